"""The options of `report` and `run` that choose whose pages show the village's chance day by day."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from jinrolog.cli.agent_options import plain_warnings
from jinrolog.cli.output import progress, warn

if TYPE_CHECKING:
    import pandas as pd

    from jinrolog.analysis import Model
    from jinrolog.analysis.report.explorer.curve import Forecaster
    from jinrolog.core import Store

_BY_DEFAULT = 3  # villages: enough to show what a curve is, at little cost
_QUICK_GAMES = 400  # a position, for intervals within 5 points

AllCurves = Annotated[
    bool | None,
    typer.Option(
        "--curves/--no-curves",
        help="Draw the village's chance day by day on every village's page, at a few seconds each, or on "
        f"none. Default: on the first {_BY_DEFAULT}.",
    ),
]
Curve = Annotated[
    list[str] | None,
    typer.Option(
        "--curve", metavar="VILLAGE", help="Draw it for this village, more finely. May be repeated."
    ),
]


def forecaster(
    store: Store,
    model: Model,
    *,
    every: bool | None = None,
    named: Sequence[str] | None = None,
    games: int,
    seed: int,
    jobs: int | None,
) -> Forecaster | None:
    """The function that gives the report its curves, or None if none is wanted.

    `every` is from `--curves`, and `named` are the stored ids from `--curve`. No position is played more
    often than the command's `games`, and where those are 0 no curve is drawn unasked. The shipped model
    plays in place of a `model` of only a handful of villages.
    """
    from jinrolog.analysis.comparison.comparison import ENOUGH_REAL_GAMES
    from jinrolog.sim.studies.forecasts import GAMES, forecast

    chosen = list(named or ())
    if not chosen and not (every or (every is None and games)):
        return None
    each = GAMES if chosen and not every else _QUICK_GAMES

    playing = model if model.villages >= ENOUGH_REAL_GAMES else None

    def curves(finished: Sequence[str]) -> pd.DataFrame:
        villages = [*finished, *chosen] if every else chosen or finished[:_BY_DEFAULT]
        with plain_warnings(), progress("Forecasting") as shown:
            table = forecast(
                store, villages, games=min(each, games or each), seed=seed, evenings=True, model=playing,
                jobs=jobs, progress=shown,
            )  # fmt: skip
        for village, cause in table.attrs["skipped"].items() if every or chosen else ():
            warn(f"{village} gets no curve: {cause}")
        return table

    return curves
