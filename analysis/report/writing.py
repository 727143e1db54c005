"""Putting the report together."""

from __future__ import annotations

from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING

from jinrolog.analysis.report.accuracy import Accuracy
from jinrolog.analysis.report.wording import Language, Words
from jinrolog.core.errors import UsageError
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
    from jinrolog.analysis.report.explorer import write_explorer
    from jinrolog.analysis.report.pages import asset, render_page
    from jinrolog.analysis.report.play import plays
    from jinrolog.analysis.report.probabilities import probabilities
    from jinrolog.analysis.report.simulation import simulation
    from jinrolog.analysis.report.tables import rows
    from jinrolog.analysis.statistics import statistic

    report, t = Path(path), Words(lang)
    check_report(store, report, explorer=explorer)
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
        excluded=rows(statistic(store, "excluded")),
        messages=rows(statistic(store, "unknown_messages")),
        accuracy=evaluation,
        scores={score.kind: score for score in rows(evaluation.scores)} if evaluation else {},
        model=model and probabilities(model, t),
        simulation=comparison and simulation(comparison, t),
    )
    write_file(report, page)
    return index


def check_report(store: Store, path: Path, *, explorer: bool) -> None:
    """Refuse a report that could not be written. Call it before long work, to fail early."""
    from jinrolog.analysis.report.explorer import explorer_folder

    if path.suffix.lower() not in (".html", ".htm"):
        raise UsageError(f"{path}: a report's name must end in .html, as in report.html.")
    if store.path:
        refuse_same_file(path, store.path)
    require_villages(store)
    if explorer:
        explorer_folder(path)
