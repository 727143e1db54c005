"""What the agents that play by the action model have in common: the course of their day."""

from abc import ABC, abstractmethod

from jinrolog.analysis.model import Model
from jinrolog.core.records import EventKind
from jinrolog.core.roles import Role, Species
from jinrolog.sim.agents.base import Agent
from jinrolog.sim.agents.notes import MEDIUM, NONE, SEER, Notes
from jinrolog.sim.view import SKIP, Reason, Skip, Statement

STAY = "stay"

_REPORT_OF = {SEER: EventKind.DIVINED, MEDIUM: EventKind.IDENTIFIED}


class ModelledAgent(Agent, ABC):
    """Each day, standing seers and mediums report first. Then players decide, one after another,
    whether to change their claim, and new claimants give the results of all the nights so far.
    Villagers take their turns like the rest, or their silence would give them away.
    """

    uses_model = True

    def __init__(self, model: Model | None = None) -> None:
        self.model = model or Model.shipped()

    def start(self) -> None:
        self.notes = Notes.of(self.view.board)
        self.claim = NONE
        self._reported = {SEER: 0, MEDIUM: 0}
        self._divined = 0  # the players reported on as a seer
        self._opened = self._decided = 0  # the last day on which each was done

    def talk(self) -> Statement | Skip | None:
        day = self.view.board.day
        if self._opened != day:
            self._opened = day
            return (self.claim in _REPORT_OF and self._report()) or SKIP
        option = self.revise_claim() if self._decided == day else self.decide_claim()
        self._decided = day
        if option == STAY:
            return self._report() if self.claim in _REPORT_OF else None
        was, self.claim = self.claim, option
        return (
            Statement(EventKind.RETRACT_CO, Role(was))
            if option == NONE
            else Statement(EventKind.CO, Role(option))
        )

    def divine(self) -> int:
        done = sum({1 << result.target for result in self.view.results})
        return self.pick_divination(self.view.board.day, done)

    @abstractmethod
    def decide_claim(self) -> str:
        """A role to claim, `NONE` to retract, or `STAY`."""

    def revise_claim(self) -> str:
        """Likewise, at each later turn of the same day."""
        return STAY

    @abstractmethod
    def pick_divination(self, night: int, done: int) -> int:
        """Whom to divine in that night, or to pretend to have, after the players in `done`."""

    @abstractmethod
    def invent_species(self, target: int) -> Species:
        """The colour of a made-up result."""

    def divinable(self, night: int, seer: int, done: int) -> list[int]:
        """Whom a seer could divine in that night: somebody new, if there is anybody."""
        executed, alive = self.view.board.executed, self.notes.evening(night).alive
        others = [seat for seat in alive if seat != seer and executed.get(seat) != night]
        return [seat for seat in others if not done >> seat & 1] or others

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

    def _report(self) -> Statement | None:
        """The earliest result that the claim calls for and that has not been told."""
        view, board, claim = self.view, self.view.board, self.claim
        told = self._reported[claim]
        night = board.cast.rules.first_vote_day - 1 + told
        if claim == view.role:
            if told == len(view.results):
                return None
            _, target, species = view.results[told]
        elif claim == SEER and night < board.day:
            target = self.pick_divination(night, self._divined)
            species = self.invent_species(target)
            self._divined |= 1 << target
        elif claim == MEDIUM and told < len(board.executed):
            target = list(board.executed)[told]
            species = self.invent_species(target)
        else:
            return None
        self._reported[claim] += 1
        return Statement(_REPORT_OF[claim], None, target, species)
