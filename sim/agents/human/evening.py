"""One evening's public board, as the features that choices depend on. The twin in SQL is 4_boards.sql."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from jinrolog.core.roles import Role
from jinrolog.sim.agents.human.features import Mark, Scene, formation
from jinrolog.sim.agents.human.worlds import Story, Table, stories
from jinrolog.sim.agents.notes import MEDIUM, NONE, SEER, Notes
from jinrolog.sim.engine import GERD_SEAT
from jinrolog.sim.view import Board

_mark = cache(Mark)  # there are few different ones, and finding one is quicker than making it
_GRADES = ("<20", "<40", "<60", "<80", "<100", "100")


class Evening:
    """The board before the vote, and what the village then calls for. All players share one."""

    def __init__(self, board: Board, day: int) -> None:
        notes, roles, rules = Notes.of(board), board.cast.roles, board.cast.rules
        self.standing = standing = notes.evening(day)
        self.execute_call: int | None = None
        self.divine_call: int | None = None
        self._claims_before = notes.evening(max(day - 1, 0)).claims
        alive = sum([1 << seat for seat in standing.alive])
        killed = sum([1 << seat for seat, died in board.killed.items() if died < day]) | rules.gerd
        self._table = Table((1 << len(roles)) - 1, alive, killed, *_evil(roles))
        self._stories = stories(standing, self._table)
        self._worlds = sum([story.worlds for story in self._stories])
        self._as_true = {
            seat: sum([story.worlds for story in self._stories if story.true >> seat & 1])
            for seat, _, _ in standing.seers + standing.mediums
        }
        self._note_verdicts()
        self.marks = {seat: self.mark(seat) for seat in standing.alive}
        if rules.gerd:  # to attack him again is to pass
            passing = "free" if len(standing.alive) % 2 else "costly"
            self.marks[GERD_SEAT] = _mark("nobody", *self.mark(GERD_SEAT)[1:-1], passing)
        self.scene = Scene(
            min(day - rules.first_vote_day + 1, 5),
            min((len(standing.alive) - 1) // 2, 5),
            formation(len(standing.seers), len(standing.mediums)),
            min(sum([alive >> seer.seat & 1 for seer in standing.seers]), 3),
            min(sum([alive >> medium.seat & 1 for medium in standing.mediums]), 3),
        )

    @classmethod
    def of(cls, board: Board, day: int) -> Evening:
        """The evening of this day, worked out once."""
        key = __name__, day
        found: Evening = board.memo.get(key) or board.memo.setdefault(key, cls(board, day))
        return found

    def mark(self, seat: int) -> Mark:
        """A player's features, dead or alive."""
        bit, standing = 1 << seat, self.standing
        if bit & self._blacks:
            verdicts = "split" if bit & self._whites else "werewolf"
        else:
            verdicts = "none" if not bit & self._whites else "cleared" if bit & self._cleared else "human"
        suspicion = _grade(_as_wolf(bit & self._table.alive, self._stories), self._worlds)
        claim = standing.claims.get(seat, NONE)
        fresh = "no" if claim == self._claims_before.get(seat, NONE) else "yes"
        if claim == NONE:
            return _mark("retracted" if bit & standing.posers else NONE, verdicts, suspicion, fresh)
        if claim not in (SEER, MEDIUM):
            return _mark(claim, verdicts, suspicion, fresh, self._rivals(claim))
        [blacks] = [one.blacks for one in standing.seers + standing.mediums if one.seat == seat]
        credit = _grade(self._as_true[seat], self._worlds)
        return _mark(
            claim, verdicts, suspicion, fresh, self._rivals(claim), credit, min(blacks.bit_count(), 2)
        )

    def suspicion_if_true(self, claimant: int, seat: int) -> str:
        """How likely a living player is to be a werewolf, to those who believe this claimant."""
        if not self._table.alive >> seat & 1:
            return "-"
        believed = [story for story in self._stories if story.true >> claimant & 1]
        return _grade(_as_wolf(1 << seat, believed), self._as_true.get(claimant, 0))

    def _note_verdicts(self) -> None:
        """A seer whose claim is true in no world is exposed, and their verdicts no longer count."""
        self._whites, self._blacks, self._cleared = 0, 0, -1
        for seat, whites, blacks in self.standing.seers:
            if self._as_true[seat] or not self._worlds:
                self._whites |= whites
                self._blacks |= blacks
                self._cleared &= whites

    def _rivals(self, claim: str) -> str:
        same = sum([1 << seat for seat, other in self.standing.claims.items() if other == claim])
        if same.bit_count() == 1:
            return "none"
        return (
            "attacked" if same & self._table.killed else "executed" if same & ~self._table.alive else "alive"
        )


@cache
def _evil(roles: tuple[Role, ...]) -> tuple[int, bool]:
    return roles.count(Role.WEREWOLF), Role.POSSESSED in roles


def _as_wolf(player: int, told: Sequence[Story]) -> int:
    count = 0
    for _, named, pool, worlds, worlds_each in told:
        if player & pool:
            count += worlds_each
        elif player & named:
            count += worlds
    return count


def _grade(part: int, whole: int) -> str:
    """A share of the worlds, as the percentage that it falls short of, unless it is none or all."""
    return "unknown" if not whole else _GRADES[5 * part // whole] if part else "0"
