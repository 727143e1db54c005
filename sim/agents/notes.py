"""The claims and results that stand, read off the public talk. The twin in SQL is 2_talk.sql.

A set of players is an int, with one bit a seat.
"""

from __future__ import annotations

from typing import Any, Final

from jinrolog.core.roles import Role
from jinrolog.sim.casts import MOST_PLAYERS
from jinrolog.sim.view import SKIP, Board, Statement

NONE: Final = "none"
SEER: Final = "seer"
MEDIUM: Final = "medium"
WEREWOLF: Final = "werewolf"

_CLAIM_OF: Final = {role: NONE if role in (Role.VILLAGER, Role.HAMSTER) else role.value for role in Role}


def set_of(seats: list[int]) -> int:
    """The set of these players."""
    players = 0
    for seat in seats:
        players |= 1 << seat
    return players


def count(players: int, most: int = MOST_PLAYERS) -> int:
    """How many players the set holds, counting no further than `most`."""
    found = 0
    while players and found < most:
        players &= players - 1
        found += 1
    return found


class Claimant:
    """A standing seer or medium, with whom they call human and werewolf."""

    def __init__(self, seat: int, whites: int = 0, blacks: int = 0) -> None:
        self.seat, self.whites, self.blacks = seat, whites, blacks

    def saying(self, target: int, verdict: str) -> Claimant:
        """The claimant after this word on a target, which replaces any earlier one."""
        bit = 1 << target
        return Claimant(
            self.seat,
            self.whites | bit if verdict == "human" else self.whites & ~bit,
            self.blacks | bit if verdict == WEREWOLF else self.blacks & ~bit,
        )


class Standing:
    """How things stood when one day's talk ended. Claims are in the order made, and outlive death."""

    def __init__(self, day: int, alive: list[int], claims: dict[int, str], posers: int) -> None:
        self.day, self.alive, self.claims = day, alive, claims
        self.posers = posers  # whoever has ended a day as a seer or medium
        self.seers: list[Claimant] = []
        self.mediums: list[Claimant] = []


class Notes:
    """One game's notes, which all its players share."""

    def __init__(self, board: Board) -> None:
        self.board = board
        self.worked_out: dict[int, Any] = {}  # by day: what `human` makes of the evening
        self._read = 0
        self._day = self._turn = self._spoken = 0  # the turn last read, and who has spoken in it
        self._last_claimed: dict[int, Role] = {}
        self._claims: dict[int, str] = {}
        self._as_seer: dict[int, Claimant] = {}
        self._as_medium: dict[int, Claimant] = {}
        seats = list(range(board.cast.rules.gerd, len(board.cast.roles)))
        self._evenings = [Standing(0, seats, {}, 0)]

    def __reduce__(self) -> tuple[type[None], tuple[()]]:
        """A copy of the board gets no notes, and takes them afresh. Compiled objects cannot be copied."""
        return type(None), ()

    def claims(self) -> dict[int, str]:
        """The claims that stand at this moment of the talk."""
        day = self.board.day
        self.evening(day - 1)
        self._read_through(day)
        return self._claims

    def spoken(self) -> int:
        """Who has had their say in the present turn, as far as the talk has been read."""
        return self._spoken if self._day == self.board.day and self._turn == self.board.turn else 0

    def claimant(self, seat: int, voice: str) -> Claimant:
        """What a player has said as a seer or medium, as far as the talk has been read."""
        said = (self._as_seer if voice == SEER else self._as_medium).get(seat)
        return Claimant(seat) if said is None else said

    def evening(self, day: int) -> Standing:
        """How things stood after the talk of this day, which must be over."""
        while len(self._evenings) <= day:
            self._evenings.append(self._close(self._evenings[-1]))
        return self._evenings[day]

    def _close(self, before: Standing) -> Standing:
        executed, killed, day = self.board.executed, self.board.killed, before.day + 1
        self._read_through(day)
        alive = [seat for seat in before.alive if executed.get(seat, day) >= day <= killed.get(seat, day)]
        standing = Standing(day, alive, self._claims.copy(), before.posers)
        for seat, claim in self._claims.items():
            if claim in (SEER, MEDIUM):
                (standing.seers if claim == SEER else standing.mediums).append(self.claimant(seat, claim))
                standing.posers |= 1 << seat
        return standing

    def _read_through(self, last_day: int) -> None:
        talk = self.board.talk
        while self._read < len(talk):
            day, turn, speaker, said = talk[self._read]
            if day > last_day:
                return
            if turn != self._turn or day != self._day:
                self._day, self._turn, self._spoken = day, turn, 0
            self._read += 1
            self._spoken |= 1 << speaker
            if day and said is not None and said is not SKIP:
                self._hear(speaker, said)

    def _hear(self, speaker: int, said: Statement) -> None:
        kind: str = said.kind
        role, target = said.role, said.target
        if target is not None:
            verdict: str = "" if kind == "retract_result" else said.species or ""
            if kind in ("divined", "retract_result"):
                self._as_seer[speaker] = self.claimant(speaker, SEER).saying(target, verdict)
            if kind in ("identified", "retract_result"):
                self._as_medium[speaker] = self.claimant(speaker, MEDIUM).saying(target, verdict)
        elif kind == "co" and role:
            self._last_claimed[speaker] = role
            if self._claims.get(speaker) != _CLAIM_OF[role]:
                self._claims.pop(speaker, None)
                if _CLAIM_OF[role] != NONE:
                    self._claims[speaker] = _CLAIM_OF[role]
        elif kind == "retract_co" and self._last_claimed.get(speaker) is role:
            self._claims.pop(speaker, None)


def notes_on(board: Board) -> Notes:
    """The notes on this board."""
    notes: Notes | None = board.memo.get(__name__)
    if notes is None:
        notes = board.memo[__name__] = Notes(board)
    return notes
