"""`jinrolog report`: one HTML file, and the explorer beside it."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from jinrolog.cli.agent_options import plain_warnings
from jinrolog.cli.options import Database, Jobs, LanguageOption, Seed, load_model
from jinrolog.cli.output import progress, warn
from jinrolog.cli.reporting import (
    AllCurves,
    Curve,
    Explorer,
    Lang,
    forecaster,
    holds_the_demo,
    make_pages,
    make_report,
)
from jinrolog.cli.score_tables import print_warnings
from jinrolog.core.errors import InputError, UsageError
from jinrolog.core.support.files import refuse_same_file

if TYPE_CHECKING:
    from jinrolog.analysis import Model
    from jinrolog.core import Store

commands = typer.Typer()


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
    village: Annotated[
        list[str] | None,
        typer.Option(
            "--village",
            metavar="VILLAGE",
            help="Write only this village's page, with its curve. No model is fitted. Repeatable.",
        ),
    ] = None,
) -> None:
    """Write the report, and a page for each village."""
    from jinrolog.analysis.report import check_report
    from jinrolog.core.casts import find_cast
    from jinrolog.core.store.store import Store, require_villages
    from jinrolog.extractors import evaluate
    from jinrolog.sim import compare

    if village and not explorer:
        raise UsageError("--village writes a page of the explorer; leave out --no-explorer.")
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
        only = store.stored_ids(village or ())
        fitted = None if model or only else _fit(store)
        shown_model = fitted or load_model(model)
        comparison = None
        if games and not only:
            with plain_warnings(), progress("Playing") as shown:
                source = store if fitted else shown_model
                comparison = compare(source, cast=chosen, games=games, seed=seed, jobs=jobs, progress=shown)
        every = True if only and games and curves is None and not named else curves
        forecast = forecaster(store, shown_model, every=every, named=named, games=games, seed=seed, jobs=jobs)
        if only:
            make_pages(store, out, only, evaluation=evaluation, forecast=forecast, lang=lang)
        else:
            make_report(
                store, out, evaluation=evaluation, model=shown_model, comparison=comparison, lang=lang,
                explorer=explorer, forecast=forecast,
            )  # fmt: skip
    if evaluation and evaluation.failures:
        raise typer.Exit(1)


def _fit(store: Store) -> Model | None:
    """A model of the store's games, if they can give one that says something about real play."""
    from jinrolog.analysis import fit

    if holds_the_demo(store):
        return None
    try:
        with progress("Fitting") as shown:
            return fit(store, progress=shown)
    except InputError as error:
        warn(f"the report shows the shipped model, as none can be fitted on {error}")
        return None
