"""A table at which every seat is `human`, as in a simulation or a forecast.

Nobody states opinions there. Once a day each player's standing is drawn instead, as it was counted to move in
real games. This is the only place where `human` has to do with the true roles, and no player is shown them.
"""

from typing import Final

from jinrolog.analysis.model.board_features import player_features
from jinrolog.analysis.model.options import GRADES
from jinrolog.analysis.model.snapshot import NOBODY, Chooser
from jinrolog.core.public_events import Statement
from jinrolog.core.roles import Role
from jinrolog.core.state import seats_in, set_of
from jinrolog.sim.agents.human.player import HumanPlayer
from jinrolog.sim.play.chair import Chair

_STANDINGS: Final = [float(grade) for grade in GRADES]


class PlainTable(Chair):
    """The players of one game, who share their weights and their agenda."""

    def __init__(self, players: list[HumanPlayer], roles: tuple[Role, ...]) -> None:
        self._players, self._first = players, players[0]
        self._table = Chooser()
        self._table.show(roles)
        self._seated = set_of([player.seat for player in players])
        self._drawn_on = -1  # the last day with a standing
        self._heard = -1  # as of the last turn's beginning
        self._agenda = self._first.agenda
        self._agenda.is_mixed = False

    def speakers(self) -> list[int]:
        agenda, state = self._agenda, self._first.state
        agenda.catch_up()
        if agenda.is_greeting:
            return []
        asked = self._seated if agenda.is_claim_turn else state.ever_claimed
        if agenda.is_settled():
            if self._drawn_on != state.day:
                self._draw_standing()
            if state.round > 0:
                asked |= 1 << (agenda.leader() if agenda.called == NOBODY else agenda.called)
            if agenda.settled_turns > 1 and state.heard == self._heard:
                return []
        self._heard = state.heard
        return seats_in(asked & state.living) or [state.alive[-1]]

    def statement(self, seat: int) -> Statement | None:
        said = self._players[seat - self._first.seat].talk()
        self._agenda.spoken |= 1 << seat
        return said if isinstance(said, Statement) else None

    def _draw_standing(self) -> None:
        first = self._first
        state, now, weights = first.state, first.snapshots.now(), first.weights.standing
        self._drawn_on = state.day
        if weights.has_data:
            standing = [0.0] * state.size
            for seat in seats_in(now.living):
                player_features(now, seat)  # once for all the plain, and the call needs them too
                chances = weights.chances(now, self._table, seat, GRADES)
                standing[seat] = _STANDINGS[chances.place_of(first.random())]
            state.suppose_standing(standing)


def plain_table(seated: list[object], roles: tuple[Role, ...]) -> PlainTable | None:
    """The table of these players, unless one of them is no `HumanPlayer`, or talks in a way of its own."""
    players = [player for player in seated if isinstance(player, HumanPlayer)]
    for player in players:
        if (
            not player.talks_unaided
            or player.weights is not players[0].weights
            or player.agenda is not players[0].agenda
        ):
            return None
    return PlainTable(players, roles) if len(players) == len(seated) else None
