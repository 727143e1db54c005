"""What `report`, `run` and `demo` share: the report's options, its curves, and writing it."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from jinrolog.cli.agent_options import plain_warnings
from jinrolog.cli.options import LanguageOption
from jinrolog.cli.output import progress, say, warn

if TYPE_CHECKING:
    import pandas as pd

    from jinrolog.analysis import Comparison, Model
    from jinrolog.analysis.report.explorer.curve import Forecaster
    from jinrolog.core import Store
    from jinrolog.extractors import Evaluation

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
                store, villages, games=min(each, games or each), seed=seed, noons=True, evenings=True,
                model=playing, jobs=jobs, progress=shown,
            )  # fmt: skip
        for village, cause in table.attrs["skipped"].items() if every or chosen else ():
            warn(f"{village} gets no curve: {cause}")
        return table

    return curves


Lang = Annotated[LanguageOption, typer.Option("--lang", help="The language of the report.")]


Explorer = Annotated[
    bool, typer.Option("--explorer/--no-explorer", help="Write a page for each village beside the report.")
]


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
            store, out, evaluation=evaluation, model=model,
            comparison=comparison, forecast=forecast, lang=lang.value, explorer=explorer,
            synthetic=synthetic or holds_the_demo(store), progress=shown,
        )  # fmt: skip
    say(f"Report: {out}")
    if index:
        say(f"Villages: {index}")


def make_pages(
    store: Store,
    out: Path,
    villages: Sequence[str],
    *,
    evaluation: Evaluation | None,
    forecast: Forecaster | None,
    lang: LanguageOption,
) -> None:
    """Write the pages of these stored villages alone, in the explorer of the report `out`."""
    from jinrolog.analysis.report.explorer.folder import page_name
    from jinrolog.analysis.report.explorer.site import write_explorer
    from jinrolog.analysis.report.wording import Words

    with progress("Writing pages") as shown:
        index = write_explorer(
            store, out, Words(lang.value), labels=evaluation, forecast=forecast,
            synthetic=holds_the_demo(store), progress=shown, only=villages,
        )  # fmt: skip
    for village in villages:
        say(f"{village}: {index.parent / 'villages' / page_name(village)}")


def holds_the_demo(store: Store) -> bool:
    """Whether the villages are the bundled synthetic ones, whose numbers no real village has."""
    bundled = (Path(__file__).parent / "demo_villages").glob("*/village_*.csv")
    return set(store.village_ids()) <= {path.stem.removeprefix("village_").upper() for path in bundled}
