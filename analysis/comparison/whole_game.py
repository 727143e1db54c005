"""A finished game in the one form in which real and simulated games are compared."""

from __future__ import annotations

from typing import NamedTuple

from jinrolog.analysis.comparison.summary import Outcome
from jinrolog.core.records import Village
from jinrolog.core.replay import first_talk_day, replay
from jinrolog.core.roles import Role
from jinrolog.core.state import PublicState, count

_SEER, _MEDIUM, _WEREWOLF = Role.SEER, Role.MEDIUM, Role.WEREWOLF


class WholeGame(NamedTuple):
    """The public state at the end of a game, with every seat's role and the winner."""

    state: PublicState
    roles: tuple[Role, ...]
    winner: str
    first_talk_day: int = 1

    @classmethod
    def of(cls, village: Village) -> WholeGame:
        """A stored game whose roles are all known."""
        roles = tuple(player.role or Role.VILLAGER for player in village.players)
        return cls(replay(village, inferred=True), roles, str(village.winner), first_talk_day(village))

    def outcome(self) -> Outcome:
        """The few facts that a `Summary` tallies."""
        state, roles, formation = self.state, self.roles, "0-0"
        if state.ever_claimed:
            opening = state.evening(self.first_talk_day)
            formation = f"{count(opening.claimants(_SEER))}-{count(opening.claimants(_MEDIUM))}"
        first = [roles[seat].value for seat, day in state.executed.items() if day == state.first_vote_day]
        return Outcome(
            self.winner,
            state.first_vote_day,
            state.day,
            formation,
            [day for seat, day in state.executed.items() if roles[seat] is _WEREWOLF],
            state.died.get(roles.index(_SEER), state.day) if _SEER in roles else None,
            first[0] if first else None,
        )
