"""`jinrolog simulate`: play games with one kind of agent."""

from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from jinrolog.cli.agent_options import Traceback, running_agents
from jinrolog.cli.fit import ModelFile, load_model
from jinrolog.cli.options import AsJson, Games, Jobs, Seed
from jinrolog.cli.output import print_json, print_table, progress, say
from jinrolog.core.errors import UsageError
from jinrolog.core.intervals import Rate

commands = typer.Typer()


@commands.command("simulate")
def simulate_command(
    model: ModelFile = None,
    agent: Annotated[
        str,
        typer.Option(metavar="NAME", help="random, hirata, human and others, or your own as file.py:Class."),
    ] = "human",
    cast: Annotated[
        str,
        typer.Option(
            "--cast",
            metavar="CAST",
            help="bbs16, bbs15, bbs14, paper15, aiwolf15, aiwolf5, or counts such as villager=4,werewolf=1.",
        ),
    ] = "bbs16",
    games: Games = 10_000,
    seed: Seed = 0,
    jobs: Jobs = None,
    db: Annotated[Path | None, typer.Option(metavar="FILE", help="Store the games in this database.")] = None,
    one_game: Annotated[
        bool,
        typer.Option("--transcript", help="Print the first game alone, with the reason for each choice."),
    ] = False,
    traceback: Traceback = False,
    as_json: AsJson = False,
) -> None:
    """Play games with one kind of agent in every seat."""
    from jinrolog.core import Store
    from jinrolog.sim import simulate, transcript
    from jinrolog.sim.agents.registry import find_agent
    from jinrolog.sim.casts import find_cast

    chosen = None if model is None else load_model(model)
    if one_game and (db or as_json):
        raise UsageError("a transcript is one game as text; leave out --db and --json.")
    with running_agents(traceback=traceback, as_json=as_json):
        if one_game:
            say(transcript(agent, cast, seed=seed, model=chosen, traceback=traceback))
            return
        find_agent(agent).check_cast(find_cast(cast))  # before a database is made
        with Store(db) if db else nullcontext() as store, progress("Playing") as shown:
            summary = simulate(
                agent,
                cast,
                games=games,
                seed=seed,
                model=chosen,
                store=store,
                jobs=jobs,
                traceback=traceback,
                progress=shown,
            )
    rate, last_day = summary.village_win_rate, dict(sorted(summary.last_day.items()))
    if as_json:
        call = {"agent": agent, "cast": cast, "seed": seed, "games": games}
        result = {"village_win_rate": rate.value, "ci95": rate.ci95, "last_day": last_day}
        tallies = {"winners": summary.winners, "formations": summary.formations}
        print_json(call | result | {name: dict(tally.most_common()) for name, tally in tallies.items()})
        return
    for title, column, rows in (
        (f"Winners ({agent}, {cast}, seed {seed})", "side", summary.winners.most_common()),
        ("Game length", "last day", last_day.items()),
    ):
        cells = [(value, f"{count:,}", Rate(count, games)) for value, count in rows]
        print_table(title, (column, "games", "share (95% interval)"), cells)
    if db:
        say(f"The games are in {db}.")
