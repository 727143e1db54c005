"""Putting the report together."""

from __future__ import annotations

import os
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING

from jinrolog.analysis.report.accuracy import Accuracy
from jinrolog.analysis.report.explorer.folder import explorer_folder
from jinrolog.analysis.report.wording import Language, Words
from jinrolog.core.errors import InputError, UsageError
from jinrolog.core.files import StrPath, refuse_same_file, write_file
from jinrolog.core.parallel import Progress, no_progress
from jinrolog.core.store import Store, require_villages

if TYPE_CHECKING:
    from jinrolog.analysis.comparison import Comparison
    from jinrolog.analysis.model import Model


def write_report(
    store: Store,
    path: StrPath,
    *,
    evaluation: Accuracy | None = None,
    model: Model | None = None,
    comparison: Comparison | None = None,
    lang: Language = "en",
    explorer: bool = True,
    synthetic: bool = False,
    progress: Progress = no_progress,
) -> Path | None:
    """Write the report as one HTML file, and the explorer beside it. Return the explorer's index, if any.

    `evaluation` is from `extractors.evaluate`, `model` from `fit` and `comparison` from `sim.compare`.
    The section of one that is not given says so. `synthetic` labels the villages as generated.
    """
    from jinrolog.analysis.report.explorer.site import write_explorer
    from jinrolog.analysis.report.pages import asset, render_page
    from jinrolog.analysis.report.play import plays
    from jinrolog.analysis.report.probabilities import probabilities
    from jinrolog.analysis.report.simulation import simulation
    from jinrolog.analysis.report.tables import rows
    from jinrolog.analysis.statistics import statistic

    report, t = Path(path), Words(lang)
    check_report(report, explorer=explorer)
    refuse_same_file(report, store.path)
    require_villages(store)
    index = None
    if explorer:
        index = write_explorer(store, report, t, accuracy=evaluation, synthetic=synthetic, progress=progress)
    page = render_page(
        "report.html",
        t,
        style=asset("base.css") + asset("report.css"),
        version=version("jinrolog"),
        synthetic=synthetic,
        explorer=index and index.parent.name,
        plays=plays(store, t, synthetic=synthetic),
        borrowed=model and _borrowed(model, store),
        excluded=rows(statistic(store, "excluded")),
        messages=rows(statistic(store, "unknown_messages")),
        accuracy=evaluation,
        scores={score.kind: score for score in rows(evaluation.scores)} if evaluation else {},
        model=model and probabilities(model, t),
        simulation=comparison and simulation(comparison, t),
    )
    write_file(report, page)
    return index


def check_report(path: Path, *, explorer: bool) -> None:
    """Refuse a report that could not be written. Call it before long work, to fail early."""
    if path.suffix.lower() not in (".html", ".htm"):
        raise UsageError(f"{path}: a report's name must end in .html, as in report.html.")
    if os.path.isdir(path):  # noqa: PTH112  (unlike Path.is_dir, it never raises)
        raise InputError(path, "it is a folder; give the name of a file.")
    if explorer:
        explorer_folder(path)


def _borrowed(model: Model, store: Store) -> str | None:
    """`shipped` or `elsewhere` if the model is known not to come from this store's games."""
    if model is model.shipped():
        return "shipped"
    [(games,)] = store.rows(
        "SELECT count(*) FROM games WHERE talk_read AND population = ?", [model.population]
    )
    return "elsewhere" if games < model.villages else None
