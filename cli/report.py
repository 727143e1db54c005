"""`jinrolog report`: one HTML file, and the explorer beside it."""

from __future__ import annotations

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from jinrolog.cli.agent_options import plain_warnings
from jinrolog.cli.curves import AllCurves, Curve, forecaster
from jinrolog.cli.evaluate import print_warnings
from jinrolog.cli.options import Database, Jobs, Seed
from jinrolog.cli.output import progress, say, warn
from jinrolog.core.errors import InputError
from jinrolog.core.support.files import refuse_same_file

if TYPE_CHECKING:
    from jinrolog.analysis import Comparison, Model
    from jinrolog.analysis.report.explorer.curve import Forecaster
    from jinrolog.core import Store
    from jinrolog.extractors import Evaluation, UnlabelledEvaluation

commands = typer.Typer()


class LanguageOption(StrEnum):
    """The languages that the report is written in."""

    EN = "en"
    JA = "ja"


Lang = Annotated[LanguageOption, typer.Option("--lang", help="The language of the report.")]
Explorer = Annotated[
    bool, typer.Option("--explorer/--no-explorer", help="Write a page for each village beside the report.")
]


@commands.command("report")
def report_command(
    db: Database,
    out: Annotated[Path, typer.Option(metavar="FILE.html", help="The report to write.")],
    annotations: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Labels to score the extraction against.")
    ] = None,
    model: Annotated[
        Path | None,
        typer.Option("--model", metavar="MODEL", help="A file from `fit`. Default: fit one on the database."),
    ] = None,
    cast: Annotated[
        str | None, typer.Option("--cast", metavar="CAST", help="Default: the commonest in the real games.")
    ] = None,
    games: Annotated[
        int, typer.Option(min=0, metavar="N", help="How many games each agent plays; 0 for none.")
    ] = 10_000,
    seed: Seed = 0,
    jobs: Jobs = None,
    lang: Lang = LanguageOption.EN,
    explorer: Explorer = True,
    curves: AllCurves = None,
    curve: Curve = None,
) -> None:
    """Write the report, and a page for each village."""
    from jinrolog.analysis import Model
    from jinrolog.analysis.report import check_report
    from jinrolog.core.casts import find_cast
    from jinrolog.core.store.store import Store, require_villages
    from jinrolog.extractors import evaluate
    from jinrolog.sim import compare

    check_report(out, explorer=explorer)
    refuse_same_file(out, db)
    refuse_same_file(out, model)
    chosen = None if cast is None else find_cast(cast)
    with Store(db, read_only=True) as store:
        require_villages(store)
        named = store.stored_ids(curve or ())
        evaluation = evaluate(store, annotations) if annotations else None
        if evaluation:
            print_warnings(evaluation)
        fitted = None if model else _fit(store)
        shown_model = fitted or (Model.load(model) if model else Model.shipped())
        comparison = None
        if games:
            with plain_warnings(), progress("Playing") as shown:
                source = store if fitted else shown_model
                comparison = compare(source, cast=chosen, games=games, seed=seed, jobs=jobs, progress=shown)
        forecast = forecaster(
            store, shown_model, every=curves, named=named, games=games, seed=seed, jobs=jobs
        )
        make_report(
            store, out, evaluation=evaluation, model=shown_model, comparison=comparison, lang=lang,
            explorer=explorer, forecast=forecast,
        )  # fmt: skip
    if evaluation and evaluation.failures:
        raise typer.Exit(1)


def make_report(
    store: Store,
    out: Path,
    *,
    evaluation: Evaluation | None = None,
    model: Model | None = None,
    comparison: Comparison | None = None,
    forecast: Forecaster | None = None,
    lang: LanguageOption = LanguageOption.EN,
    explorer: bool = True,
    synthetic: bool = False,
) -> None:
    """Write the report with a progress bar, and say where it is."""
    from jinrolog.analysis import write_report

    with progress("Writing pages") as shown:
        index = write_report(
            store, out, evaluation=evaluation, due_results=_due_results(store), model=model,
            comparison=comparison, forecast=forecast, lang=lang.value, explorer=explorer,
            synthetic=synthetic or _holds_the_demo(store), progress=shown,
        )  # fmt: skip
    say(f"Report: {out}")
    if index:
        say(f"Villages: {index}")


def _due_results(store: Store) -> UnlabelledEvaluation | None:
    """The scores without labels, if any village records its night actions."""
    from jinrolog.extractors import evaluate

    try:
        return evaluate(store)
    except InputError:
        return None


def _fit(store: Store) -> Model | None:
    """A model of the store's games, if they can give one that says something about real play."""
    from jinrolog.analysis import fit

    if _holds_the_demo(store):
        return None
    try:
        with progress("Fitting") as shown:
            return fit(store, progress=shown)
    except InputError as error:
        warn(f"the report shows the shipped model, as none can be fitted on {error}")
        return None


def _holds_the_demo(store: Store) -> bool:
    """Whether the villages are the bundled synthetic ones, whose numbers no real village has."""
    bundled = (Path(__file__).parent / "demo_villages").glob("*/village_*.csv")
    return set(store.village_ids()) <= {path.stem.removeprefix("village_").upper() for path in bundled}
