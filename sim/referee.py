"""Asking agents, and answering for those that raise or break the rules."""

from collections.abc import Sequence
from numbers import Integral
from operator import index
from random import Random
from typing import Any

from jinrolog.core.records import EventKind
from jinrolog.core.roles import Role, Species
from jinrolog.sim.agents.base import Agent
from jinrolog.sim.game import Fault, Game
from jinrolog.sim.view import SKIP, Skip, Statement

_ABOUT_A_ROLE = {EventKind.CO, EventKind.DENY_CO, EventKind.RETRACT_CO}
_WITH_A_ROLE = _ABOUT_A_ROLE | {EventKind.ESTIMATE}
_WITH_A_SPECIES = {EventKind.DIVINED, EventKind.IDENTIFIED, EventKind.RETRACT_RESULT}


def is_well_formed(said: object, seats: int) -> bool:
    """Whether this is a statement with the fields its kind needs, and no others."""
    if not isinstance(said, Statement) or not isinstance(said.kind, EventKind):
        return False
    kind, role, target, species = said
    return (
        (isinstance(role, Role) if kind in _WITH_A_ROLE else role is None)
        and (isinstance(species, Species) if kind in _WITH_A_SPECIES else species is None)
        and (
            target is None
            if kind in _ABOUT_A_ROLE
            else isinstance(target, (int, Integral)) and 0 <= target < seats
        )
    )


class Referee:
    """Stands between the engine and the agents, so that a game always goes on."""

    def __init__(self, agents: Sequence[Agent], game: Game, rng: Random) -> None:
        self._agents, self._game, self._rng = agents, game, rng

    def tell(self, seat: int, request: str, *arguments: object) -> Any:
        """Call an agent's method. If it raises, note the fault and return None."""
        try:
            return getattr(self._agents[seat], request)(*arguments)
        except Exception as error:
            self._note(seat, request, f"raised {error!r}")
            return None

    def tell_all(self, seats: Sequence[int], request: str, *arguments: object) -> None:
        """`tell` those of these seats whose agents have a method of their own for it."""
        inherited = getattr(Agent, request)
        for seat in seats:
            if getattr(type(self._agents[seat]), request) is not inherited:
                self.tell(seat, request, *arguments)

    def target(self, seat: int, request: str, legal: Sequence[int]) -> int:
        """The agent's choice among `legal` but itself, or else a random one."""
        return self.targets((seat,), request, legal)[seat]

    def targets(self, seats: Sequence[int], request: str, legal: Sequence[int]) -> dict[int, int]:
        """The `target` of each of these seats."""
        agents, choices = self._agents, {}
        for seat in seats:
            try:
                choice = agents[seat].vote() if request == "vote" else getattr(agents[seat], request)()
                if (
                    (type(choice) is int or isinstance(choice, Integral))
                    and choice != seat
                    and choice in legal
                ):
                    choices[seat] = index(choice)
                    continue
                self._note(seat, request, f"picked the illegal target {choice!r}")
            except Exception as error:
                self._note(seat, request, f"raised {error!r}")
            choices[seat] = self._rng.choice([other for other in legal if other != seat])
        return choices

    def statement(self, seat: int, request: str) -> Statement | Skip | None:
        """What the agent says; something malformed counts as a skip."""
        try:
            said = self._agents[seat].talk() if request == "talk" else self._agents[seat].whisper()
        except Exception as error:
            self._note(seat, request, f"raised {error!r}")
            return None
        if said is None or said is SKIP or is_well_formed(said, len(self._agents)):
            return said
        self._note(seat, request, f"said the malformed {said!r}")
        return SKIP

    def _note(self, seat: int, request: str, cause: str) -> None:
        self._game.faults.append(Fault(self._game.board.day, seat, request, cause))
