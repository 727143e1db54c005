"""What the players of the action model have in common: their claim, and the results that it calls for."""

from collections.abc import Callable
from typing import Final

from jinrolog.analysis.model.options import LIARS, at_night
from jinrolog.analysis.model.snapshot import MEDIUM, NOBODY, NONE, SEER, WEREWOLF, claim_name
from jinrolog.core.public_events import Skip, Statement
from jinrolog.core.records import EventKind
from jinrolog.core.roles import Role, Species
from jinrolog.core.state import PublicState, count, set_of
from jinrolog.sim.agents.snapshots import snapshots_of
from jinrolog.sim.play.view import Board, Reason, View

_DIVINED: Final = EventKind.DIVINED
_IDENTIFIED: Final = EventKind.IDENTIFIED
_SEER: Final = Role.SEER
_MEDIUM: Final = Role.MEDIUM
_ROLES: Final = {role.value: role for role in Role}
_NAMES: Final = {role: role.value for role in Role}


class BasePlayer:
    """One seat in one game, which may begin in the middle: it keeps the claim and results that stand."""

    def __init__(self, view: View) -> None:
        self.view = view
        self.board: Board = view.board
        self.state: PublicState = self.board.state
        self.seat: int = view.seat
        self.role: str = _NAMES[view.role]
        self.pack: int = set_of(view.known) if self.role == WEREWOLF else 0
        self.snapshots = snapshots_of(self.board)
        self.is_explaining: bool = view.reasons is not None
        self.random: Callable[[], float] = view.rng.random
        self.claim = claim_name(self.state.claims.get(self.seat))
        self._divined = self._identified = 0  # the sets of players reported on
        self._own_told = 0  # how many true results need no telling
        self._nights_told = 0  # by a fake seer
        if self.state.ever_claimed >> self.seat & 1:
            self._resume()

    def talk(self) -> Statement | Skip | None:
        """As `Agent.talk`."""
        raise NotImplementedError

    def whisper(self) -> Statement | None:
        """As `Agent.whisper`."""
        return None

    def vote(self) -> int:
        """As `Agent.vote`."""
        raise NotImplementedError

    def divine(self) -> int:
        """As `Agent.divine`."""
        return self.pick_divination(self.state.day, set_of([result.target for result in self.view.results]))

    def guard(self) -> int:
        """As `Agent.guard`."""
        raise NotImplementedError

    def attack(self) -> int:
        """As `Agent.attack`."""
        raise NotImplementedError

    def pick_divination(self, night: int, done: int) -> int:
        """Whom to divine in that night, or to pretend to have, after the set of players `done`."""
        raise NotImplementedError

    def invent_species(self, target: int) -> Species:
        """The colour of a made-up result."""
        raise NotImplementedError

    def executed_on(self, day: int) -> int:
        """Who was executed on a day, or `NOBODY`."""
        for seat, died in self.state.executed.items():
            if died == day:
                return seat
        return NOBODY

    def divinable(self, night: int, done: int) -> int:
        """The set of players to choose from in that night: somebody new, if there is anybody."""
        others = at_night(self.snapshots.evening(night), self.executed_on(night), self.seat)
        if night == self.state.day:
            others &= self.state.living  # under some rules an execution takes a second player with it
        return others & ~done or others

    def change_claim(self, claim: str) -> Statement:
        """Claim a role, or with `NONE` retract."""
        was, self.claim = self.claim, claim
        if claim == NONE:
            return Statement(EventKind.RETRACT_CO, _ROLES[was])
        return Statement(EventKind.CO, _ROLES[claim])

    def report(self) -> Statement | None:
        """The earliest result that the claim calls for and that has not been told."""
        claim = self.claim
        if claim != SEER and claim != MEDIUM:
            return None
        if claim == self.role:
            return self._own_result()
        if self.role not in LIARS:
            return None
        return self._fake_divination() if claim == SEER else self._fake_identification()

    def draw(self, weights: list[float]) -> int:
        """A place in this list, in proportion to its weight."""
        total = 0.0
        for weight in weights:
            total += weight
        lot = self.random() * total
        for place, weight in enumerate(weights):
            lot -= weight
            if lot < 0:
                return place
        return weights.index(max(weights))

    def explain(self, action: str, situation: str, choice: int | str, probability: float) -> None:
        """Give the reason for a choice, if the game is being transcribed."""
        if (reasons := self.view.reasons) is not None:
            moment = len(self.board.talk)
            reasons.append(
                Reason(self.state.day, moment, self.seat, action, situation, choice, probability, False)
            )

    def _resume(self) -> None:
        """Take over from a real player. A standing fake seer owes no result for the nights gone by."""
        as_seer, as_medium = self.state.results(self.seat, _SEER), self.state.results(self.seat, _MEDIUM)
        self._divined, self._identified = as_seer.whites | as_seer.blacks, as_medium.whites | as_medium.blacks
        nights = max(self.state.day - self._first_night(), 0)
        self._nights_told = nights if self.claim == SEER else min(count(self._divined), nights)

    def _first_night(self) -> int:
        rules = self.board.cast.rules
        return rules.first_vote_day - rules.first_divination

    def _own_result(self) -> Statement | None:
        results, is_seer = self.view.results, self.role == SEER
        while self._own_told < len(results):
            _, target, species = results[self._own_told]
            self._own_told += 1
            if self.state.results(self.seat, _SEER if is_seer else _MEDIUM).of(target) is not species:
                return Statement(_DIVINED if is_seer else _IDENTIFIED, None, target, species)
        return None

    def _fake_divination(self) -> Statement | None:
        night = self._first_night() + self._nights_told
        if night >= self.state.day:
            return None
        target = self.pick_divination(night, self._divined)
        self._nights_told += 1
        self._divined |= 1 << target
        return Statement(_DIVINED, None, target, self.invent_species(target))

    def _fake_identification(self) -> Statement | None:
        for target in self.state.executed:
            if not self._identified >> target & 1:
                self._identified |= 1 << target
                return Statement(_IDENTIFIED, None, target, self.invent_species(target))
        return None
