"""What the players of the action model have in common: the course of their day."""

from typing import Final

from jinrolog.core.records import EventKind
from jinrolog.core.roles import Role, Species
from jinrolog.sim.agents.notes import MEDIUM, NONE, SEER, notes_on
from jinrolog.sim.view import SKIP, Reason, Skip, Statement, View

STAY: Final = "stay"

_DIVINED: Final = EventKind.DIVINED
_IDENTIFIED: Final = EventKind.IDENTIFIED


class Player:
    """One seat in one game.

    Each day, standing seers and mediums report first. Then players decide, one after another,
    whether to change their claim, and new claimants give the results of all the nights so far.
    Villagers take their turns like the rest, or their silence would give them away.
    """

    def __init__(self, view: View) -> None:
        self.view = view
        self.board = view.board
        self.seat = view.seat
        self.role: str = view.role
        self.notes = notes_on(self.board)
        self.claim = NONE
        self._divinations = self._identifications = 0  # how many have been reported
        self._divined = 0  # the players reported on as a seer
        self._opened = self._decided = 0  # the last day on which each was done

    def talk(self) -> Statement | Skip | None:
        """As `Agent.talk`."""
        day = self.board.day
        if self._opened != day:
            self._opened = day
            report = self._report()
            return SKIP if report is None else report
        option = self.revise_claim() if self._decided == day else self.decide_claim()
        self._decided = day
        if option == STAY:
            return self._report()
        was, self.claim = self.claim, option
        if option == NONE:
            return Statement(EventKind.RETRACT_CO, Role(was))
        return Statement(EventKind.CO, Role(option))

    def divine(self) -> int:
        """As `Agent.divine`."""
        done = 0
        for result in self.view.results:
            done |= 1 << result.target
        return self.pick_divination(self.board.day, done)

    def vote(self) -> int:
        """As `Agent.vote`."""
        raise NotImplementedError

    def guard(self) -> int:
        """As `Agent.guard`."""
        raise NotImplementedError

    def attack(self) -> int:
        """As `Agent.attack`."""
        raise NotImplementedError

    def decide_claim(self) -> str:
        """A role to claim, `NONE` to retract, or `STAY`."""
        raise NotImplementedError

    def revise_claim(self) -> str:
        """Likewise, at each later turn of the same day."""
        return STAY

    def pick_divination(self, night: int, done: int) -> int:
        """Whom to divine in that night, or to pretend to have, after the players in `done`."""
        raise NotImplementedError

    def invent_species(self, target: int) -> Species:
        """The colour of a made-up result."""
        raise NotImplementedError

    def divinable(self, night: int, seer: int, done: int) -> list[int]:
        """Whom a seer could divine in that night: somebody new, if there is anybody."""
        executed, alive = self.board.executed, self.notes.evening(night).alive
        others = [seat for seat in alive if seat != seer and executed.get(seat, -1) != night]
        return [seat for seat in others if not done >> seat & 1] or others

    def explain(
        self, action: str, situation: str, choice: int | str, probability: float, *, for_all: bool = False
    ) -> None:
        """Give the reason for a choice, if the game is being transcribed."""
        board, reasons = self.board, self.view.reasons
        if reasons is not None:
            reasons.append(
                Reason(board.day, len(board.talk), self.seat, action, situation, choice, probability, for_all)
            )

    def _report(self) -> Statement | None:
        """The earliest result that the claim calls for and that has not been told."""
        if self.claim == SEER:
            report = self._own_result(_DIVINED, self._divinations) if self.role == SEER else self._fake_seer()
            self._divinations += report is not None
        elif self.claim == MEDIUM:
            told = self._identifications
            report = self._own_result(_IDENTIFIED, told) if self.role == MEDIUM else self._fake_medium()
            self._identifications += report is not None
        else:
            return None
        return report

    def _own_result(self, kind: EventKind, told: int) -> Statement | None:
        results = self.view.results
        if told == len(results):
            return None
        return Statement(kind, None, results[told].target, results[told].species)

    def _fake_seer(self) -> Statement | None:
        night = self.board.cast.rules.first_vote_day - 1 + self._divinations
        if night >= self.board.day:
            return None
        target = self.pick_divination(night, self._divined)
        self._divined |= 1 << target
        return Statement(_DIVINED, None, target, self.invent_species(target))

    def _fake_medium(self) -> Statement | None:
        if self._identifications >= len(self.board.executed):
            return None
        target = list(self.board.executed)[self._identifications]
        return Statement(_IDENTIFIED, None, target, self.invent_species(target))
