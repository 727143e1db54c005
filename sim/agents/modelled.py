"""What the agents that play by the action model have in common: the course of their day."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from jinrolog.analysis.model import Model
from jinrolog.core.records import EventKind
from jinrolog.core.roles import Role, Species
from jinrolog.sim.agents.base import Agent
from jinrolog.sim.agents.notes import MEDIUM, NONE, SEER, Notes
from jinrolog.sim.view import SKIP, Reason, Skip, Statement

STAY = "stay"


class ModelledAgent(Agent, ABC):
    """Each day, standing seers and mediums report first. Then players decide, one after another,
    whether to change their claim, and new claimants give the results of all the nights so far.
    """

    uses_model = True

    def __init__(self, model: Model | None = None) -> None:
        self.model = model or Model.shipped()

    def start(self) -> None:
        self.notes = Notes.of(self.view.board)
        self.claim = NONE
        self.judged = 0  # the players given a made-up result under the present claim
        self._day = self._reported = 0
        self._decided = False
        self._to_say: list[Statement] = []

    def talk(self) -> Statement | Skip | None:
        day = self.view.board.day
        if self._day != day:
            self._day, self._decided = day, False
            return self._report() or SKIP
        if not self._decided:
            self._decided = True
            if (option := self.decide_claim()) != STAY:
                self._change_claim(option)
        return self._to_say.pop(0) if self._to_say else self._report()

    @abstractmethod
    def decide_claim(self) -> str:
        """A role to claim, `NONE` to retract, or `STAY`."""

    @abstractmethod
    def invent_target(self, night: int) -> int | None:
        """Whom to pretend to have divined in that night, if there is anybody."""

    @abstractmethod
    def invent_species(self, target: int) -> Species:
        """The colour of a made-up result."""

    def explain(
        self, action: str, situation: str, choice: int | str, probability: float, *, for_all: bool = False
    ) -> None:
        """Give the reason for a choice, if the game is being transcribed."""
        view, board = self.view, self.view.board
        if view.reasons is not None:
            reason = Reason(
                board.day, len(board.talk), view.seat, action, situation, choice, probability, for_all
            )
            view.reasons.append(reason)

    def _change_claim(self, option: str) -> None:
        if self.claim != NONE:
            self._to_say.append(Statement(EventKind.RETRACT_CO, Role(self.claim)))
        if option != NONE:
            self._to_say.append(Statement(EventKind.CO, Role(option)))
        self.claim = option
        self._reported = self.judged = 0

    def _report(self) -> Statement | None:
        """The earliest result that the claim calls for and that has not been told."""
        view, claim, count = self.view, self.claim, self._reported
        if claim not in (SEER, MEDIUM):
            return None
        kind = EventKind.DIVINED if claim == SEER else EventKind.IDENTIFIED
        if claim == view.role:
            if count == len(view.results):
                return None
            _, target, species = view.results[count]
        elif (invented := self._next_fake_target()) is None:
            return None
        else:
            target, species = invented, self.invent_species(invented)
            self.judged |= 1 << target
        self._reported += 1
        return Statement(kind, None, target, species)

    def _next_fake_target(self) -> int | None:
        board = self.view.board
        if self.claim == MEDIUM:
            return list(board.executed)[self._reported] if self._reported < len(board.executed) else None
        night = board.cast.rules.first_vote_day - 1 + self._reported
        return self.invent_target(night) if night < board.day else None

    def after_execution(self, day: int) -> Sequence[int]:
        """The others who were alive at the start of that day's night."""
        seat, executed = self.view.seat, self.view.board.executed
        return [
            other for other in self.notes.evening(day).alive if other != seat and executed.get(other) != day
        ]
