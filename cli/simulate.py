"""`jinrolog simulate`: play games with one kind of agent."""

from typing import Annotated

import typer

from jinrolog.cli.options import AsJson, Games, Jobs, Seed
from jinrolog.cli.output import print_json, progress, say

commands = typer.Typer()


@commands.command("simulate")
def simulate_command(
    agent: Annotated[str, typer.Option(metavar="NAME")] = "random",
    cast: Annotated[str, typer.Option(metavar="CAST")] = "bbs16",
    games: Games = 10_000,
    seed: Seed = 0,
    jobs: Jobs = None,
    as_json: AsJson = False,
) -> None:
    """Play games with one kind of agent in every seat."""
    from jinrolog.sim.simulation import simulate

    with progress("Playing") as shown:
        summary = simulate(agent, cast, games=games, seed=seed, jobs=jobs, progress=shown)
    rate = summary.village_win_rate
    if as_json:
        last_day = dict(sorted(summary.last_day.items()))
        print_json({"games": games, "village_win_rate": rate.value, "ci95": rate.ci95, "last_day": last_day})
    else:
        say(f"The village wins {rate}.")
