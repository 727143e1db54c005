"""Asking agents, and answering for those that raise or break the rules."""

from collections.abc import Sequence
from numbers import Integral
from operator import index
from random import Random
from typing import Any, Final

from jinrolog.core.records import EventKind
from jinrolog.core.roles import Role, Species
from jinrolog.sim.agents.base import Agent
from jinrolog.sim.play.faults import Fault, defined_at, raised, traceback_text
from jinrolog.sim.play.game import Game
from jinrolog.sim.play.sentences import ProtocolSentence, read_sentence
from jinrolog.sim.play.view import SKIP, Skip, Statement

_ABOUT_A_ROLE: Final = {EventKind.CO, EventKind.DENY_CO, EventKind.RETRACT_CO}
_WITH_A_ROLE: Final = _ABOUT_A_ROLE | {EventKind.ESTIMATE}
_WITH_A_SPECIES: Final = {EventKind.DIVINED, EventKind.IDENTIFIED, EventKind.RETRACT_RESULT}


def _as_seat(answer: Any) -> int:
    """The answer as a plain int, which NumPy's are not, or -1."""
    if type(answer) is int:
        return answer
    return index(answer) if isinstance(answer, Integral) else -1


def _well_formed(said: Any, seats: int) -> Statement | None:
    """The statement, if it has the fields its kind needs and no others."""
    if not isinstance(said, Statement):
        return None
    fields: tuple[Any, ...] = said
    kind, role, target, species = fields
    if not (
        type(kind) is EventKind
        and (type(role) is Role if kind in _WITH_A_ROLE else role is None)
        and (type(species) is Species if kind in _WITH_A_SPECIES else species is None)
        and (target is None if kind in _ABOUT_A_ROLE else 0 <= _as_seat(target) < seats)
    ):
        return None
    return said if target is None or type(target) is int else Statement(kind, role, index(target), species)


class Referee:
    """Stands between the engine and the agents, so that a game always goes on."""

    def __init__(self, agents: Sequence[Agent], game: Game, rng: Random) -> None:
        self._agents: list[Any] = list(agents)  # their answers need not be what `Agent` promises
        self._game, self._rng = game, rng

    def tell(self, seat: int, request: str, *arguments: object) -> Any:
        """Call an agent's method. If it raises, note the fault and return None."""
        try:
            return getattr(self._agents[seat], request)(*arguments)
        except Exception as error:
            self._note_error(seat, request, error)
            return None

    def tell_all(self, seats: Sequence[int], request: str, *arguments: object) -> None:
        """`tell` those of these seats whose agents have a method of their own for it."""
        inherited = getattr(Agent, request)
        for seat in seats:
            if getattr(type(self._agents[seat]), request) is not inherited:
                self.tell(seat, request, *arguments)

    def target(self, seat: int, request: str, legal: Sequence[int], may_pick_self: bool = False) -> int:
        """The agent's choice among `legal`, or else a random one."""
        agent = self._agents[seat]
        try:
            answer = agent.vote() if request == "vote" else getattr(agent, request)()
            choice = _as_seat(answer)
            if (choice != seat or may_pick_self) and choice in legal:
                return choice
            self._note(seat, request, f"picked the illegal target {answer!r}{defined_at(agent, request)}")
        except Exception as error:
            self._note_error(seat, request, error)
        return self._rng.choice([other for other in legal if other != seat])

    def statement(self, seat: int, request: str) -> Statement | ProtocolSentence | Skip | None:
        """What the agent says; something malformed counts as a skip."""
        said: object
        try:
            said = self._agents[seat].talk() if request == "talk" else self._agents[seat].whisper()
        except Exception as error:
            self._note_error(seat, request, error)
            return None
        if said is None or said is SKIP:
            return said
        if (statement := _well_formed(said, len(self._agents))) is not None:
            return statement
        if isinstance(said, str):
            if said.strip() in ("Skip", "Over"):
                return SKIP if said.strip() == "Skip" else None
            if (sentence := read_sentence(said, seat, len(self._agents))) is not None:
                return sentence
        what = f"{said!r}, which is no AIWolf sentence about this game's players"
        what = what if isinstance(said, str) else f"the malformed {said!r}"
        self._note(seat, request, f"said {what}{defined_at(self._agents[seat], request)}")
        return SKIP

    def _note_error(self, seat: int, request: str, error: Exception) -> None:
        self._note(seat, request, raised(error, defined_at(self._agents[seat], request)))
        if (seat, str(request)) not in self._game.tracebacks:
            self._game.tracebacks[seat, str(request)] = traceback_text(error)

    def _note(self, seat: int, request: str, cause: str) -> None:
        self._game.faults.append(Fault(self._game.board.day, seat, str(request), cause))
