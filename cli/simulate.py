"""`jinrolog simulate`: play games with one kind of agent."""

from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from jinrolog.cli.agent_options import OneAgent, OneCast, OtherRules, Traceback, running_agents
from jinrolog.cli.options import AsJson, Games, Jobs, ModelFile, Seed, load_model
from jinrolog.cli.output import print_json, print_table, progress, say
from jinrolog.core.errors import UsageError
from jinrolog.core.support.intervals import Rate

commands = typer.Typer()


@commands.command("simulate")
def simulate_command(
    model: ModelFile = None,
    agent: OneAgent = "human",
    cast: OneCast = "bbs16",
    rules: OtherRules = None,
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
    from jinrolog.core.casts import find_cast
    from jinrolog.sim import simulate, transcript
    from jinrolog.sim.agents.registry import find_agent
    from jinrolog.sim.studies.simulation import declared_trait

    setup = find_cast(cast, rules)
    chosen = None if model is None else load_model(model)
    if one_game and (db or as_json):
        raise UsageError("a transcript is one game as text; leave out --db and --json.")
    with running_agents(traceback=traceback, as_json=as_json):
        if one_game:
            say(transcript(agent, setup, seed=seed, model=chosen, traceback=traceback))
            return
        maker = find_agent(agent, model=chosen)
        maker.check_cast(setup)  # before a database is made
        with Store(db) if db else nullcontext() as store, progress("Playing") as shown:
            summary = simulate(
                agent,
                setup,
                games=games,
                seed=seed,
                model=chosen,
                store=store,
                jobs=jobs,
                traceback=traceback,
                progress=shown,
            )
            trait = declared_trait([maker], setup, games=games, seed=seed, jobs=jobs)
    rate, last_day = summary.village_win_rate, dict(sorted(summary.last_day.items()))
    if as_json:
        call = {"agent": agent, "cast": cast, "rules": setup.rules.name, "seed": seed, "games": games}
        result = {
            "village_win_rate": rate.value,
            "ci95": rate.ci95,
            "last_day": last_day,
            "trait": trait and trait.as_json(),
        }
        tallies = {"winners": summary.winners, "formations": summary.formations}
        print_json(call | result | {name: dict(tally.most_common()) for name, tally in tallies.items()})
        return
    by_model = f", {model or 'the shipped model'}" if maker.agent_class.uses_model else ""
    for title, column, rows in (
        (f"Winners ({agent}, {setup.label}, seed {seed}{by_model})", "side", summary.winners.most_common()),
        ("Game length", "last day", last_day.items()),
    ):
        cells = [(value, f"{count:,}", Rate(count, games)) for value, count in rows]
        print_table(title, (column, "games", "share (95% interval)"), cells)
    if trait:
        say(trait)
    if db:
        say(f"The games are in {db}.")
