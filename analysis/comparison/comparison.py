"""Simulated games beside real ones."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from jinrolog.analysis.comparison.summary import Summary
from jinrolog.core.support.intervals import Rate

if TYPE_CHECKING:
    import pandas as pd

REAL = "real"
ENOUGH_REAL_GAMES = 30
"""With fewer, the bootstrap of a distance looks far too sure."""

_RESAMPLES = 2000


class DeclaredTrait(NamedTuple):
    """What an agent's games draw from the true roles, and how its `public_twin`, which does not, fares."""

    agent: str
    from_true_roles: str
    public_twin: str | None = None
    public_win_rate: Rate | None = None  # of the village

    def __str__(self) -> str:
        text = f"{self.agent}: {self.from_true_roles}"
        if self.public_twin is None:
            return text
        if self.public_win_rate is None:
            return f"{text} The agent {self.public_twin} plays from public facts alone."
        games = f"{self.public_twin}, {self.public_win_rate.total:,} games"
        return f"{text} From public facts alone ({games}) the village wins {self.public_win_rate}."

    def as_json(self) -> dict[str, object]:
        """The same, with the rate as plain numbers."""
        rate = self.public_win_rate
        figures = rate and {"village_win_rate": rate.value, "ci95": rate.ci95, "games": rate.total}
        return self._asdict() | {"public_win_rate": figures}


@dataclass(frozen=True, slots=True)
class Comparison:
    """The games of each agent, and under "real" the real games of the same cast if there are any.

    `folds` is the number of models that played, each fitted without one fold of the real games; it is 0
    if one model, fitted on them all, played. `facts` has, for the same names, the facts of a sample
    of the games, if a database held enough real ones. All intervals are 95%.
    """

    cast: str
    folds: int
    summaries: Mapping[str, Summary]
    facts: Mapping[str, Sequence[Mapping[str, int]]] = field(default_factory=dict, repr=False)
    traits: Sequence[DeclaredTrait] = ()  # of the agents whose games draw on the true roles
    _aucs: dict[str, tuple[float, float, float]] = field(
        default_factory=dict, init=False, repr=False, compare=False
    )

    @property
    def win_rates(self) -> pd.DataFrame:
        """How often the village wins: Table 9 of Hirata et al."""
        rates = {agent: games.village_win_rate for agent, games in self.summaries.items()}
        rows = [(agent, rate.total, rate.hits, rate.value, *rate.ci95) for agent, rate in rates.items()]
        return _frame(rows, "agent games wins rate low high")

    @property
    def measures(self) -> pd.DataFrame:
        """One row for each measure, value (a day, a formation or a role) and agent."""
        rows = [
            (measure, value, agent, rate.hits, rate.total, rate.value, *rate.ci95)
            for measure in _tallies(Summary())
            for value in sorted(
                {value for games in self.summaries.values() for value in _values(games, measure)}
            )
            for agent, games in self.summaries.items()
            for rate in [_rate(games, measure, value)]
        ]
        return _frame(rows, "measure value agent count total rate low high")

    @property
    def distances(self) -> pd.DataFrame:
        """Total variation distances to the real games, with bootstrap intervals.

        The row for "real" is how far a sample of this size lies from its own distribution.
        """
        return _frame(list(self._distances()), "measure agent distance low high")

    @property
    def classifier(self) -> pd.DataFrame:
        """For each agent, the cross-validated AUC of a random forest that tells its games from real ones.

        At 0.5 the forest can only guess. The table is empty without `facts`.
        """
        for agent in self.facts.keys() - {REAL, *self._aucs}:
            from jinrolog.analysis.comparison.classifier import forest_auc

            self._aucs[agent] = forest_auc(self.facts[REAL], self.facts[agent])
        rows = [(agent, *self._aucs[agent]) for agent in self.facts if agent != REAL]
        return _frame(rows, "agent auc low high")

    @property
    def giveaways(self) -> pd.DataFrame:
        """For each agent every fact, the most telling first, with its two means and the AUC of it alone."""
        from jinrolog.analysis.comparison.classifier import giveaways

        agents = [agent for agent in self.facts if agent != REAL]
        rows = [(agent, *fact) for agent in agents for fact in giveaways(self.facts[REAL], self.facts[agent])]
        return _frame(rows, "agent fact real simulated auc")

    def _distances(self) -> Iterator[tuple[object, ...]]:
        for measure in (
            ("last_day", "formation", "seer_last_day", "first_executed") if REAL in self.summaries else ()
        ):
            real = _tallies(self.summaries[REAL])[measure][0]
            for agent, games in self.summaries.items():
                if real and (tally := _tallies(games)[measure][0]):
                    yield measure, agent, *_distance(real, None if agent == REAL else tally)


def _tallies(games: Summary) -> dict[str, tuple[Counter[Any], Counter[Any] | None]]:
    """For each measure, its counts and what they are out of, unless that is their sum."""
    return {
        "last_day": (games.last_day, None),
        "formation": (games.formations, None),
        "formation_win_rate": (games.village_wins, games.formations),
        "wolves_executed": (games.wolves_executed, games.votes),
        "seer_last_day": (games.seer_last_day, None),
        "first_executed": (games.first_executed, None),
    }


def _values(games: Summary, measure: str) -> Counter[Any]:
    counts, totals = _tallies(games)[measure]
    return counts if totals is None else totals


def _rate(games: Summary, measure: str, value: object) -> Rate:
    counts, totals = _tallies(games)[measure]
    return Rate(counts[value], counts.total() if totals is None else totals[value])


def _distance(real: Counter[Any], other: Counter[Any] | None) -> tuple[float, float, float]:
    import numpy as np

    rng = np.random.default_rng(0)
    values = sorted(real + (other or Counter()))

    def shares(tally: Counter[Any]) -> tuple[Any, Any]:
        exact = np.array([tally[value] for value in values]) / tally.total()
        return exact, rng.multinomial(tally.total(), exact, _RESAMPLES) / tally.total()

    ours, ours_again = shares(real)
    theirs, theirs_again = (ours, ours) if other is None else shares(other)
    again = np.abs(ours_again - theirs_again).sum(axis=1) / 2
    distance = again.mean() if other is None else np.abs(ours - theirs).sum() / 2
    low, high = np.clip(
        np.quantile(again, [0.025, 0.975]) - again.mean() + distance, 0, 1
    )  # resampling inflates it
    return float(distance), float(low), float(high)


def _frame(rows: list[Any], columns: str) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(rows, columns=columns.split())
