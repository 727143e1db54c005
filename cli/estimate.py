"""`jinrolog estimate`: each player's role probabilities, from the public talk and facts."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from jinrolog.cli.options import AsJson, Database
from jinrolog.cli.output import print_json, print_table, progress, records, warn
from jinrolog.core.errors import UsageError

if TYPE_CHECKING:
    import pandas as pd

commands = typer.Typer()


@commands.command("estimate")
def estimate_command(
    db: Database,
    village: Annotated[str | None, typer.Argument(metavar="VILLAGE", help="Its id, such as G014.")] = None,
    day: Annotated[
        int | None,
        typer.Option(metavar="N", help="Stop at the end of this day's talk. Default: the last day."),
    ] = None,
    habits: Annotated[
        bool, typer.Option("--habits", help="Also use how the same AIWolf teams talked in earlier games.")
    ] = False,
    cast: Annotated[
        str | None, typer.Option("--cast", metavar="CAST", help="The roles dealt, if the log does not tell.")
    ] = None,
    weights: Annotated[
        Path | None, typer.Option(metavar="DIR", help="What `train` wrote. Default: the shipped weights.")
    ] = None,
    score: Annotated[
        bool, typer.Option("--score", help="Instead, judge the weights on all stored games they never saw.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Estimate each player's role from the public talk and facts."""
    if score and (village or cast or habits or day is not None):
        raise UsageError("--score judges all games and days; leave out VILLAGE, --day, --habits and --cast.")
    if not score and not village:
        raise UsageError("name a village, as in `jinrolog estimate G014 --db FILE`, or give --score.")
    from jinrolog.analysis import estimate_roles, score_estimators
    from jinrolog.core import Store
    from jinrolog.core.casts import find_cast

    roles = None if cast is None else find_cast(cast).roles
    with Store(db, read_only=True) as store:
        if village:
            [village] = store.stored_ids(village)
            table = estimate_roles(
                store,
                village,
                day=day,
                habits=habits,
                cast=roles,
                weights=weights,
                explain=True,
            )
            _print_estimate(village, table, as_json=as_json)
            return
        with progress("Reading games") as show:
            scores = score_estimators(store, weights=weights, progress=show)
    if as_json:
        print_json({"scores": records(scores)})
    else:
        _print_scores(scores)


def _print_scores(scores: pd.DataFrame) -> None:
    for (name, habits), table in scores.groupby(["estimator", "habits"], sort=False):
        games = table["villages"].max()
        print_table(
            f"{name}{', with habits' if habits else ''}: the living players of {games:,} unseen games",
            (
                "role",
                "day",
                "seats",
                "AUC",
                "95% interval",
                "claims AUC",
                "log-loss",
                "claims loss",
                "base loss",
            ),
            map(_score_cells, records(table)),
        )


def _score_cells(row: dict[str, Any]) -> tuple[object, ...]:
    def figure(column: str) -> str | None:
        return None if row[column] is None else f"{row[column]:.3f}"

    return (
        row["role"],
        "7+" if row["day"] == 7 else row["day"],
        row["seats"],
        figure("auc"),
        figure("auc_low") and f"{figure('auc_low')}-{figure('auc_high')}",
        *map(figure, ("claims_auc", "log_loss", "claims_log_loss", "base_log_loss")),
    )


def _print_influences(table: pd.DataFrame) -> None:
    moved = table.attrs["moved_by"]
    living = sorted((row for row in records(table) if moved[row["player"]]), key=lambda row: -row["werewolf"])
    if living:
        print_table(
            "What moved each living player's chance of being a werewolf",
            ("player", "werewolf", "points", "evidence", "reason"),
            (
                (
                    *(("", "") if place else (row["player"], f"{row['werewolf']:.0%}")),
                    *(f"{100 * one['change']:+.0f}", one["evidence"], one["reason"]),
                )
                for row in living
                for place, one in enumerate(moved[row["player"]][:3])
            ),
        )


def _print_estimate(village: str, table: pd.DataFrame, *, as_json: bool) -> None:
    roles, about = list(table.columns[3:]), table.attrs
    if as_json:
        print_json({"village": village, **about, "roles": roles, "players": records(table)})
    else:
        print_table(
            f"{village} at the end of day {about['day']}'s talk, by the {about['estimator']} estimator",
            ("player", "state", "claim", *roles),
            (
                (
                    row["player"],
                    "alive" if row["alive"] else "dead",
                    row["claim"],
                    *(f"{row[r]:.3f}" for r in roles),
                )
                for row in records(table)
            ),
        )
        _print_influences(table)
    if about["trained_on"]:
        warn(f"{village} was among the training games, so this estimate may flatter the weights a little.")
    if about["problem"]:
        warn(f"{village} has a problem, which may spoil the estimate: {about['problem']}")
