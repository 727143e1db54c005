"""Rule experiments: the same agent plays two or more casts or rule sets on the same seeds."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from functools import partial
from math import sqrt
from typing import TYPE_CHECKING, NamedTuple

from jinrolog.analysis.model import Model
from jinrolog.core.casts import Cast, Rules, find_cast
from jinrolog.core.errors import UsageError
from jinrolog.core.roles import Side
from jinrolog.core.support.intervals import Rate
from jinrolog.core.support.parallel import Progress, no_progress
from jinrolog.sim.agents.base import Agent
from jinrolog.sim.agents.registry import AgentMaker, find_agent
from jinrolog.sim.play.engine import play
from jinrolog.sim.play.faults import FaultLog
from jinrolog.sim.studies.batches import game_rng, play_sets
from jinrolog.sim.studies.extrapolation import warn_of_extrapolation

if TYPE_CHECKING:
    import pandas as pd


class _Ending(NamedTuple):
    winner: Side | None
    vote_days: int


def compare_rules(
    casts: str | Cast | Sequence[str | Cast] = "bbs16",
    rules: str | Rules | Sequence[str | Rules] = (),
    *,
    agent: str | type[Agent] = "human",
    games: int = 10_000,
    seed: int = 0,
    model: Model | None = None,
    jobs: int | None = None,
    traceback: bool = False,
    progress: Progress = no_progress,
) -> pd.DataFrame:
    """Play `games` games in each setup, with the same seeds, and give each one's difference from the first.

    The nth of `casts` plays by the nth of `rules`, and a single cast or rule set goes with all the others.
    One cast and one rule set are compared with that cast under its own rules. The other arguments are
    as for `simulate`.

    Returns one row a setup: `cast`, `rules`, `games`, `village_win_rate` with its 95% interval `low` to
    `high`, `difference` from the first row with `difference_low` and `difference_high`, the other winners'
    shares `werewolf`, `hamster` and `draw`, and the mean number of `vote_days`.

    >>> table = compare_rules("aiwolf15", "repeat_guard=no", agent="random", games=20, jobs=1)
    >>> list(table["rules"])
    ['aiwolf', 'aiwolf,repeat_guard=no']
    """
    import pandas as pd

    setups = _setups(
        [casts] if isinstance(casts, str | Cast) else casts,
        [rules] if isinstance(rules, str | Rules) else rules,
    )
    maker = find_agent(agent, model=model)
    for setup in setups:
        maker.check_cast(setup)
        warn_of_extrapolation([maker], setup)
    endings: list[list[_Ending]] = [[] for _ in setups]
    faults = FaultLog()
    for played, log in play_sets(
        partial(_play_set, maker, setups, seed), games, jobs=jobs, progress=progress
    ):
        faults.merge(log)
        for so_far, more in zip(endings, played, strict=True):
            so_far += more
    for sentence in faults.warnings(traceback=traceback):
        warnings.warn(sentence, RuntimeWarning, 2)
    return pd.DataFrame([_row(setup, own, endings[0]) for setup, own in zip(setups, endings, strict=True)])


def _setups(casts: Sequence[str | Cast], rules: Sequence[str | Rules | None]) -> list[Cast]:
    if len(casts) == len(rules) == 1:
        rules = [None, *rules]
    count = max(len(casts), len(rules))
    if count < 2 or len(casts) not in (1, count) or len(rules) not in (0, 1, count):
        raise UsageError(
            "there is nothing to compare; give two casts, two rule sets, two of each, or one change of rules."
        )
    rules = rules or [None]
    return [find_cast(casts[place % len(casts)], rules[place % len(rules)]) for place in range(count)]


def _play_set(
    maker: AgentMaker, setups: Sequence[Cast], seed: int, numbers: range
) -> tuple[list[list[_Ending]], FaultLog]:
    endings: list[list[_Ending]] = []
    faults = FaultLog()
    for cast in setups:
        agents, names = [maker() for _ in cast.roles], [maker.name] * len(cast.roles)
        endings.append([])
        for number in numbers:
            game = play(cast, agents, game_rng(seed, number))
            faults.add(game.faults, game.tracebacks, names)
            endings[-1].append(_Ending(game.winner, game.board.state.round))
    return endings, faults


def _row(cast: Cast, endings: Sequence[_Ending], first: Sequence[_Ending]) -> dict[str, object]:
    games, winners = len(endings), [ending.winner for ending in endings]
    rate = Rate(winners.count(Side.VILLAGE), games)
    changes = [
        (ours.winner is Side.VILLAGE) - (theirs.winner is Side.VILLAGE)
        for ours, theirs in zip(endings, first, strict=True)
    ]
    low, high = (
        (0.0, 0.0) if endings is first else _paired_interval(changes.count(1), changes.count(-1), games)
    )
    return {
        "cast": cast.name,
        "rules": cast.rules.name,
        "games": games,
        "village_win_rate": rate.value,
        "low": rate.ci95[0],
        "high": rate.ci95[1],
        "difference": sum(changes) / games,
        "difference_low": low,
        "difference_high": high,
        **{side.value: winners.count(side) / games for side in (Side.WEREWOLF, Side.HAMSTER, Side.DRAW)},
        "vote_days": sum(ending.vote_days for ending in endings) / games,
    }


def _paired_interval(gained: int, lost: int, games: int) -> tuple[float, float]:
    """The 95% interval of a difference between paired games: Wald's, with half a game added to each cell."""
    total = games + 2
    difference = (gained - lost) / total
    margin = 1.96 * sqrt((gained + lost + 1) / total - difference**2) / sqrt(total)
    return max(difference - margin, -1.0), min(difference + margin, 1.0)
