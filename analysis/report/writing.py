"""What Python programs call: writing the report, and one village's table as a DataFrame."""

from __future__ import annotations

import os
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING

from jinrolog.analysis.report.explorer.folder import explorer_folder
from jinrolog.analysis.report.wording import Language, Words
from jinrolog.analysis.statistics import statistic
from jinrolog.core.errors import InputError, UsageError
from jinrolog.core.records import Basis
from jinrolog.core.store.store import Store, require_villages
from jinrolog.core.support.files import StrPath, refuse_same_file, write_file
from jinrolog.core.support.parallel import Progress, no_progress

if TYPE_CHECKING:
    import pandas as pd

    from jinrolog.analysis.comparison import Comparison
    from jinrolog.analysis.model import Model
    from jinrolog.analysis.report.explorer.curve import Forecaster
    from jinrolog.extractors import Evaluation, UnlabelledEvaluation


def write_report(
    store: Store,
    path: StrPath,
    *,
    evaluation: Evaluation | None = None,
    due_results: UnlabelledEvaluation | None = None,
    model: Model | None = None,
    comparison: Comparison | None = None,
    forecast: Forecaster | None = None,
    lang: Language = "en",
    explorer: bool = True,
    synthetic: bool = False,
    progress: Progress = no_progress,
) -> Path | None:
    """Write the report as one HTML file, and the explorer beside it. It fits and plays nothing itself.

    Args:
        store: The games.
        path: The report's file. The explorer goes in the folder `NAME-explorer` beside it.
        evaluation: From `extractors.evaluate` with labels. A section whose input is not given says so.
        due_results: From `extractors.evaluate` without labels, which is called if they are not given.
        model: From `fit`.
        comparison: From `sim.compare`.
        forecast: Draws the village's chance on its page. It is given the ids of the finished villages, and
            returns rows of `sim.forecast` for any of them, best with `noons` and `evenings`.
        lang: `en` or `ja`.
        explorer: Whether to write a page for each village.
        synthetic: Whether to say on every page that the villages are generated.
        progress: Told of each village's page.

    Returns:
        The explorer's index, or None without an explorer.
    """
    from jinrolog.analysis.report import accuracy
    from jinrolog.analysis.report.corpus import corpus
    from jinrolog.analysis.report.explorer.site import write_explorer
    from jinrolog.analysis.report.pages import asset, render_page
    from jinrolog.analysis.report.play import plays
    from jinrolog.analysis.report.probabilities import probabilities
    from jinrolog.analysis.report.simulation import simulation
    from jinrolog.analysis.report.tables import population_words
    from jinrolog.extractors import evaluate

    report, t = Path(path), Words(lang)
    check_report(report, explorer=explorer)
    refuse_same_file(report, store.path)
    require_villages(store)
    with suppress(InputError):  # no village has both free talk and recorded night actions
        due_results = due_results or evaluate(store)
    index = None
    if explorer:
        index = write_explorer(
            store, report, t, labels=evaluation, forecast=forecast, synthetic=synthetic, progress=progress
        )
    populations = plays(store, t, synthetic=synthetic)
    page = render_page(
        "report.html",
        t,
        style=asset("base.css") + asset("report.css"),
        script=asset("report.js"),
        version=version("jinrolog"),
        synthetic=synthetic,
        explorer=index and index.parent.name,
        plays=populations,
        borrowed=model and _borrowed(model, store),
        corpus=corpus(store, populations, t),
        accuracy=evaluation and accuracy.accuracy(evaluation, t),
        due_results=due_results and accuracy.due_results(due_results, t),
        model=model and probabilities(model, t),
        simulation=comparison
        and simulation(comparison, population_words(model.population, t) if model else t),
    )
    write_file(report, page)
    return index


def claim_table(
    store: Store, village: str, *, roles: bool = False, votes: bool = False, lang: Language = "en"
) -> pd.DataFrame:
    """A village's claims, results, deaths and views, as `jinrolog show` gives them.

    Returns a row for each entry, with its `village`, `group`, `row`, `day` and `text`, in `lang`.
    `votes` adds the recorded ballots. Without `roles`, nothing in it follows from a true role.
    """
    import pandas as pd

    from jinrolog.analysis.report.explorer.text import COLUMNS, claim_table_text

    return pd.DataFrame(
        claim_table_text(store, village, lang, roles=roles, votes=votes).records, columns=COLUMNS
    )


def check_report(path: Path, *, explorer: bool) -> None:
    """Refuse a report that could not be written. Call it before long work, to fail early."""
    if path.suffix.lower() not in (".html", ".htm"):
        raise UsageError(f"{path}: a report's name must end in .html, as in report.html.")
    if os.path.isdir(path):  # noqa: PTH112  (unlike Path.is_dir, it never raises)
        raise InputError(path, "it is a folder; give the name of a file.")
    if explorer:
        explorer_folder(path)


def _borrowed(model: Model, store: Store) -> str | None:
    """`shipped` or `elsewhere` if the model is known not to come from this store's games as they stand."""
    if model is model.shipped():
        return "shipped"
    [(games,)] = store.rows(
        "SELECT count(*) FROM games WHERE talk_read AND population = ?", [model.population]
    )
    known = statistic(store, "known_targets")
    stored = known[known["population"] == model.population].set_index("action")["total"]
    fitted = model.observations.set_index("action")[list(Basis)].sum(axis="columns")
    return None if games >= model.villages and (stored == fitted[stored.index]).all() else "elsewhere"
