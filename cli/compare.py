"""`jinrolog compare`: simulated games beside real ones."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from jinrolog.cli.agent_options import plain_warnings
from jinrolog.cli.options import AsJson, Games, Jobs, ModelFile, Population, Seed, load_model
from jinrolog.cli.output import print_json, progress
from jinrolog.cli.summaries import print_comparison
from jinrolog.core.errors import UsageError

commands = typer.Typer()


@commands.command("compare")
def compare_command(
    db: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Cross-validate on the games in this database.")
    ] = None,
    model: ModelFile = None,
    agent: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Repeat it for several. Default: random, hirata and human."),
    ] = None,
    cast: Annotated[
        str | None, typer.Option("--cast", metavar="CAST", help="Default: the commonest in the real games.")
    ] = None,
    population: Population = None,
    games: Games = 10_000,
    seed: Seed = 0,
    jobs: Jobs = None,
    as_json: AsJson = False,
) -> None:
    """Compare simulated games with real games of the same cast."""
    from contextlib import nullcontext

    from jinrolog.core import Store
    from jinrolog.sim.studies.comparison import DEFAULT_AGENTS, compare

    if db and model:
        raise UsageError("--db fits its own models; give either --db or --model.")
    with (
        Store(db, read_only=True) if db else nullcontext() as store,
        plain_warnings(),
        progress("Playing") as shown,
    ):
        comparison = compare(
            store or load_model(model),
            agents=agent or DEFAULT_AGENTS,
            cast=cast,
            population=population,
            games=games,
            seed=seed,
            jobs=jobs,
            progress=shown,
        )
    if as_json:
        names = ("win_rates", "distances", "measures", "classifier", "giveaways")
        tables: dict[str, object] = {name: getattr(comparison, name).to_dict("records") for name in names}
        tables["traits"] = [trait.as_json() for trait in comparison.traits]
        print_json({"cast": comparison.cast, "folds": comparison.folds} | tables)
    else:
        print_comparison(comparison, in_full=True)
