"""`jinrolog forecast`: the village's chance at each morning of a stored game."""

from __future__ import annotations

from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from jinrolog.cli.agent_options import OneAgent, running_agents, say_trait
from jinrolog.cli.options import AsJson, Jobs, ModelFile, Seed, load_model
from jinrolog.cli.output import print_json, print_table, progress, records, warn
from jinrolog.core.errors import InputError, UsageError

if TYPE_CHECKING:
    import pandas as pd

commands = typer.Typer()

_CHANCE = ("village_win_probability", "low", "high")


@commands.command("forecast")
def forecast_command(
    db: Annotated[Path | None, typer.Option("--db", metavar="FILE", help="The database file.")] = None,
    board: Annotated[
        Path | None,
        typer.Option("--board", metavar="FILE", help="A typed board instead, seen as an onlooker."),
    ] = None,
    villages: Annotated[
        list[str] | None, typer.Argument(metavar="[VILLAGE]...", help="Their ids, such as G44. Default: all.")
    ] = None,
    day: Annotated[
        int | None, typer.Option(metavar="N", help="The morning of this day alone. Default: every day.")
    ] = None,
    view: Annotated[
        Literal["roles", "onlooker"],
        typer.Option(
            help="Play with the true roles, or with roles drawn from what the public record allows."
        ),
    ] = "roles",
    games: Annotated[
        int, typer.Option(min=1, metavar="N", help="How many games from each position. 1100 gives ±3 points.")
    ] = 1100,
    seed: Seed = 0,
    executions: Annotated[
        bool | None,
        typer.Option(
            "--executions/--no-executions",
            help="The chance after each possible execution. Default: with --board, or --day and villages.",
        ),
    ] = None,
    cast: Annotated[
        str | None, typer.Option("--cast", metavar="CAST", help="The roles dealt, if the log does not tell.")
    ] = None,
    agent: OneAgent = "human",
    model: ModelFile = None,
    jobs: Jobs = None,
    as_json: AsJson = False,
) -> None:
    """Give the village's chance on each morning of stored games, by playing on from there."""
    from jinrolog.core import Store
    from jinrolog.core.store.store import require_villages
    from jinrolog.sim import forecast

    if bool(db) == bool(board):
        raise UsageError("give either --db FILE or --board FILE.")
    opened = Store(db, read_only=True) if db else nullcontext()
    with opened as store, running_agents(as_json=as_json), progress("Positions") as shown:
        if store is None:
            view = "onlooker"
        else:
            require_villages(store)
        if executions is None:
            executions = store is None or (
                day is not None and (bool(villages) or len(store.village_ids()) == 1)
            )
        table = forecast(
            store,
            villages or None,
            board=board,
            day=day,
            view=view,
            games=games,
            seed=seed,
            executions=executions,
            cast=cast,
            agent=agent,
            model=load_model(model) if model else None,
            jobs=jobs,
            progress=shown,
        )
    mornings = _mornings(table, view)
    if as_json:
        print_json(mornings)
    elif mornings:
        when = "before the vote" if board else "each morning"
        _print_tables(mornings, f"{when} ({games:,} games a position, view {view})")
        say_trait(agent)
    for village, cause in table.attrs["skipped"].items():
        warn(f"{village}: {cause}")
    if db and not mornings and not table.attrs["skipped"]:
        raise InputError(db, f"none of its villages has a vote{'' if day is None else f' on day {day}'}.")
    if table.attrs["skipped"] and (villages or not mornings):
        raise typer.Exit(1)


def _mornings(table: pd.DataFrame, view: str) -> list[dict[str, Any]]:
    """One record a morning. Its `executions`, if there are any, come best first."""
    mornings: list[dict[str, Any]] = []
    for row in records(table.drop(columns="moment")):
        if (player := row.pop("executed")) is None:
            mornings.append(row | {"view": view})
        else:
            listed = mornings[-1].setdefault("executions", [])
            listed.append({"player": player} | {name: row[name] for name in _CHANCE})
            listed.sort(key=lambda one: -one["village_win_probability"])
    return mornings


def _print_tables(mornings: list[dict[str, Any]], method: str) -> None:
    def chance(row: dict[str, Any]) -> tuple[str, str]:
        return f"{row['village_win_probability']:.1%}", f"{row['low']:.1%} to {row['high']:.1%}"

    rows = [(row["village"], row["day"], row["alive"], *chance(row)) for row in mornings]
    header = ("village wins", "95% interval")
    print_table(f"The village's chance {method}", ("village", "day", "alive", *header), rows)
    for row in mornings:
        if "executions" in row:
            title = f"{row['village']}, after each possible execution on day {row['day']}"
            print_table(
                title, ("executed", *header), [(one["player"], *chance(one)) for one in row["executions"]]
            )
