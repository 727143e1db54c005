"""The claims and results that stand, read off the public talk. The twin in SQL is 2_talk.sql.

A set of players is an int, with one bit a seat.
"""

from __future__ import annotations

from typing import NamedTuple

from jinrolog.core.records import EventKind
from jinrolog.core.roles import Role
from jinrolog.sim.view import Board, Statement

NONE, SEER, MEDIUM = "none", "seer", "medium"

_CLAIM_OF = {role: NONE if role in (Role.VILLAGER, Role.HAMSTER) else role.value for role in Role}
_VOICES = {
    EventKind.DIVINED: (SEER,),
    EventKind.IDENTIFIED: (MEDIUM,),
    EventKind.RETRACT_RESULT: (SEER, MEDIUM),
}


class Claimant(NamedTuple):
    """A standing seer or medium, with whom they call human and werewolf."""

    seat: int
    whites: int
    blacks: int


class Standing(NamedTuple):
    """How things stood when one day's talk ended. Claims are in the order made, and outlive death."""

    day: int
    alive: tuple[int, ...]
    claims: dict[int, str]
    seers: list[Claimant]
    mediums: list[Claimant]
    posers: int  # whoever has ended a day as a seer or medium


class Notes:
    """One game's notes, which all its players share."""

    def __init__(self, board: Board) -> None:
        self._board, self._read = board, 0
        self._when, self._spoken = (0, 0), 0  # the day and turn last read, and who has spoken in it
        self._last_claimed: dict[int, Role | None] = {}
        self._verdicts: dict[tuple[int, str], Claimant] = {}
        rules = board.cast.rules
        self._evenings = [Standing(0, tuple(range(rules.gerd, len(board.cast.roles))), {}, [], [], 0)]
        self._claims: dict[int, str] = {}

    @classmethod
    def of(cls, board: Board) -> Notes:
        """The notes on this board."""
        notes: Notes = board.memo.get(__name__) or board.memo.setdefault(__name__, cls(board))
        return notes

    def claims(self) -> dict[int, str]:
        """The claims that stand at this moment of the talk."""
        self.evening(self._board.day - 1)
        self._read_through(self._board.day)
        return self._claims

    def spoken(self) -> int:
        """Who has had their say in the present turn, as far as the talk has been read."""
        return self._spoken if self._when == (self._board.day, self._board.turn) else 0

    def claimant(self, seat: int, voice: str) -> Claimant:
        """What a player has said as a seer or medium, as far as the talk has been read."""
        return self._verdicts.get((seat, voice)) or Claimant(seat, 0, 0)

    def evening(self, day: int) -> Standing:
        """How things stood after the talk of this day, which must be over."""
        while len(self._evenings) <= day:
            self._evenings.append(self._close(self._evenings[-1]))
        return self._evenings[day]

    def _close(self, before: Standing) -> Standing:
        self._read_through(before.day + 1)
        executed, killed, day = self._board.executed, self._board.killed, before.day + 1
        alive = tuple(
            [seat for seat in before.alive if executed.get(seat, day) >= day <= killed.get(seat, day)]
        )
        seers: list[Claimant] = []
        mediums: list[Claimant] = []
        posers = before.posers
        for seat, claim in self._claims.items():
            if claim in (SEER, MEDIUM):
                (seers if claim == SEER else mediums).append(self.claimant(seat, claim))
                posers |= 1 << seat
        return Standing(day, alive, self._claims.copy(), seers, mediums, posers)

    def _read_through(self, last_day: int) -> None:
        read, when, spoken = self._read, self._when, self._spoken
        for day, turn, speaker, said in self._board.talk[read:]:
            if day > last_day:
                break
            if turn != when[1] or day != when[0]:
                when, spoken = (day, turn), 0
            read, spoken = read + 1, spoken | 1 << speaker
            if said is not None and isinstance(said, Statement) and day:
                self._hear(speaker, said)
        self._read, self._when, self._spoken = read, when, spoken

    def _hear(self, speaker: int, said: Statement) -> None:
        kind, role, target, species = said
        if kind in _VOICES and target is not None:
            for voice in _VOICES[kind]:
                _, whites, blacks = self.claimant(speaker, voice)
                bit, verdict = 1 << target, None if kind == "retract_result" else species
                whites = whites | bit if verdict == "human" else whites & ~bit
                blacks = blacks | bit if verdict == "werewolf" else blacks & ~bit
                self._verdicts[speaker, voice] = Claimant(speaker, whites, blacks)
        elif kind is EventKind.CO and role:
            self._last_claimed[speaker] = role
            if self._claims.get(speaker) != _CLAIM_OF[role]:
                self._claims.pop(speaker, None)
                if _CLAIM_OF[role] != NONE:
                    self._claims[speaker] = _CLAIM_OF[role]
        elif kind is EventKind.RETRACT_CO and self._last_claimed.get(speaker) is role:
            self._claims.pop(speaker, None)
