"""Counting what happened, in whole numbers, so that sets add up to the same in any order."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from jinrolog.core.records import ActionKind
from jinrolog.core.roles import Role, Side
from jinrolog.core.support.intervals import Rate
from jinrolog.sim.play.faults import FaultLog
from jinrolog.sim.play.game import Game

WIN, VOTE, DIVINE = "win", "vote", "divine"
ALL_ROLES = "all"  # in the tables, for a `Key` without a role


class TallyKey(NamedTuple):
    """What is counted: wins, or the votes or divinations of one day that hit a werewolf."""

    measure: str
    agent: str
    role: Role | None  # None for all roles together
    day: int | None = None


@dataclass(slots=True)
class ClusteredRate:
    """Hits among tries, where the tries of one game may go together: teammates all win or all lose."""

    games: int = 0
    hits: int = 0
    tries: int = 0
    hits_squared: int = 0
    tries_squared: int = 0
    products: int = 0

    def count(self, hits: int, tries: int) -> None:
        """Add one game."""
        self.merge(ClusteredRate(1, hits, tries, hits**2, tries**2, hits * tries))

    def merge(self, other: "ClusteredRate") -> None:
        """Add other games."""
        self.games += other.games
        self.hits += other.hits
        self.tries += other.tries
        self.hits_squared += other.hits_squared
        self.tries_squared += other.tries_squared
        self.products += other.products

    @property
    def rate(self) -> float:
        """The fraction of tries that hit."""
        return self.hits / self.tries

    @property
    def ci95(self) -> tuple[float, float]:
        """Wilson's interval, for as many independent tries as would vary like these games do.

        That number is kept between the two extremes: a game's tries all alike, and all independent.
        """
        rate = self.rate
        worth = self.tries**2 / self.tries_squared
        spread = self.hits_squared - 2 * rate * self.products + rate**2 * self.tries_squared
        if spread > 1e-6:
            worth = min(max(worth, rate * (1 - rate) * self.tries**2 / spread), self.tries)
        low, high = Rate(round(rate * round(worth)), round(worth)).ci95
        return min(low, rate), max(high, rate)


@dataclass(slots=True)
class Tally:
    """The counts of any number of games."""

    games: int = 0
    shares: defaultdict[TallyKey, ClusteredRate] = field(default_factory=lambda: defaultdict(ClusteredRate))
    faults: FaultLog = field(default_factory=FaultLog)

    def count(self, game: Game, names: list[str], scored: tuple[int, ...]) -> None:
        """Add a game. Faults count in every seat, the rest in the `scored` ones."""
        self.games += 1
        outcomes: dict[TallyKey, list[bool]] = defaultdict(list)
        for key, hit in _tries(game, {seat: names[seat] for seat in scored}):
            outcomes[key].append(hit)
        for key, hits in outcomes.items():
            self.shares[key].count(sum(hits), len(hits))
        self.faults.add(game.faults, game.tracebacks, names)

    def merge(self, later: "Tally") -> None:
        """Add later games."""
        self.games += later.games
        for key, share in later.shares.items():
            self.shares[key].merge(share)
        self.faults.merge(later.faults)


def _tries(game: Game, names: Mapping[int, str]) -> Iterator[tuple[TallyKey, bool]]:
    roles = game.roles
    for seat, name in names.items():
        for role in (roles[seat], None):
            yield TallyKey(WIN, name, role), roles[seat].side is game.winner
    villagers = [seat for seat in names if roles[seat].side is Side.VILLAGE]
    for day, revote, votes in game.board.ballots:
        for seat in villagers:
            if not revote and seat in votes:
                yield TallyKey(VOTE, names[seat], roles[seat], day), roles[votes[seat]] is Role.WEREWOLF
    for day, kind, seer, target in game.nights:
        if kind is ActionKind.DIVINE and seer is not None and seer in names:
            yield TallyKey(DIVINE, names[seer], Role.SEER, day), roles[target] is Role.WEREWOLF
