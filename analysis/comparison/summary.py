"""A set of games boiled down to a few tallies, whose size does not grow with the number of games."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import NamedTuple

from jinrolog.core.roles import Side
from jinrolog.core.support.intervals import Rate


class Outcome(NamedTuple):
    """What is compared of one game. Days are in the game's own numbers."""

    winner: str
    first_vote_day: int
    last_day: int
    formation: str  # the seer and medium claims that stand at the end of day 1, as in "3-1"
    wolf_executions: Sequence[int]  # their days
    seer_last_day: int | None  # None without a seer
    first_executed: str | None = None  # the role of whoever the first vote hit, if that is known


@dataclass(frozen=True, slots=True)
class Summary:
    """Numbers of games, by each thing that is compared. Summaries add up with `+`."""

    winners: Counter[str] = field(default_factory=Counter)
    last_day: Counter[int] = field(default_factory=Counter)
    formations: Counter[str] = field(default_factory=Counter)
    village_wins: Counter[str] = field(default_factory=Counter)  # by formation
    votes: Counter[int] = field(default_factory=Counter)  # by day: the games with an execution to decide
    wolves_executed: Counter[int] = field(default_factory=Counter)  # by day
    seer_last_day: Counter[int] = field(default_factory=Counter)
    first_executed: Counter[str] = field(default_factory=Counter)  # by role

    @classmethod
    def of(cls, outcomes: Iterable[Outcome]) -> Summary:
        """Tally games."""
        total = cls()
        for game in outcomes:
            total.winners[game.winner] += 1
            total.last_day[game.last_day] += 1
            total.formations[game.formation] += 1
            if game.winner == Side.VILLAGE:
                total.village_wins[game.formation] += 1
            total.votes.update(range(game.first_vote_day, game.last_day + 1))
            total.wolves_executed.update(game.wolf_executions)
            if game.seer_last_day is not None:
                total.seer_last_day[game.seer_last_day] += 1
            if game.first_executed is not None:
                total.first_executed[game.first_executed] += 1
        return total

    def __add__(self, other: Summary) -> Summary:
        return Summary(*(getattr(self, tally.name) + getattr(other, tally.name) for tally in fields(self)))

    @property
    def games(self) -> int:
        """How many games there were."""
        return self.winners.total()

    @property
    def village_win_rate(self) -> Rate:
        """The games that the village won, out of all."""
        return Rate(self.winners[Side.VILLAGE], self.games)


@dataclass(frozen=True, slots=True)
class RealGames:
    """The real games that were played with one cast."""

    roles: Mapping[str, int]
    first_vote_day: int
    summary: Summary
