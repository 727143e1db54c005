"""`jinrolog tournament`: play agents against each other."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from jinrolog.cli.options import AsJson, Jobs, Seed
from jinrolog.cli.output import print_json, print_table, progress, warn

if TYPE_CHECKING:
    from jinrolog.sim.tournament import Standings

commands = typer.Typer()


@commands.command("tournament")
def tournament_command(
    agents: Annotated[
        list[str],
        typer.Argument(
            metavar="AGENT...",
            help="random, hirata, human, nakamura-one, nakamura-multi, tot, or your own as file.py:Class "
            "or module:Class. They share the seats; one listed twice gets twice as many.",
        ),
    ],
    cast: Annotated[
        str, typer.Option("--cast", metavar="CAST", help="A cast's name, or counts of roles.")
    ] = "aiwolf15",
    field: Annotated[
        str | None,
        typer.Option(metavar="AGENT", help="Seat each agent alone, with this one in all other seats."),
    ] = None,
    role: Annotated[
        list[str] | None,
        typer.Option(
            "--role", metavar="ROLE", help="The role to play against the field. Default: each in turn."
        ),
    ] = None,
    games: Annotated[
        int,
        typer.Option(min=1, metavar="N", help="How many games; against a field, for each agent and role."),
    ] = 1000,
    seed: Seed = 0,
    model: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The model for hirata and human. Default: the shipped one."),
    ] = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the win rates to a .png, .svg or .pdf.")
    ] = None,
    plot_by_day: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw how often votes and divinations hit a werewolf.")
    ] = None,
    logs: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write each game as an AIWolf log.")
    ] = None,
    jobs: Jobs = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Play on the Dask cluster at tcp://HOST:PORT.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Play agents against each other, and give their win rates by role."""
    from jinrolog.sim.tournament import play_tournament

    for path in filter(None, (plot, plot_by_day)):
        from jinrolog.analysis.plotting import plot_format

        plot_format(path)
    with progress("Playing") as shown:
        standings = play_tournament(
            *agents,
            cast=cast,
            field=field,
            roles=role or (),
            games=games,
            seed=seed,
            model=load_model(model),
            logs=logs,
            jobs=jobs,
            scheduler=scheduler,
            progress=shown,
        )
    _print_json(standings) if as_json else _print_win_rates(standings)
    warn_of_faults(standings.faults.itertuples(index=False))
    if plot:
        standings.plot(plot)
    if plot_by_day:
        standings.plot_by_day(plot_by_day)


def warn_of_faults(faults: Iterable[tuple[str, str, int, str]]) -> None:
    """One line for each agent and request, given with its count of faults and the first cause."""
    for agent, request, count, first in faults:
        times = "once" if count == 1 else f"{count:,} times"
        warn(f"{agent} failed {times} in {request}, and the game went on; first it {first}.")


def load_model(path):
    if path is None:
        return None
    from jinrolog.analysis import Model

    return Model.load(path)


def _print_json(standings: Standings) -> None:
    tables = {name: getattr(standings, name).to_dict("records") for name in ("win_rates", "by_day", "faults")}
    print_json({"cast": standings.cast, "field": standings.field, "games": standings.games} | tables)


def _print_win_rates(standings: Standings) -> None:
    rows = [
        (agent, role, f"{seats:,}", f"{wins:,}", f"{rate:.1%}", f"{low:.1%} to {high:.1%}")
        for agent, role, _, seats, wins, rate, low, high in standings.win_rates.itertuples(index=False)
    ]
    title = f"Win rates in {standings.games:,} games ({standings.setting})"
    print_table(title, ("agent", "role", "played", "won", "rate", "95% interval"), rows)
