"""One evening's public board, as the features that choices depend on. The twin in SQL is 4_boards.sql."""

from functools import cache
from typing import Final

from jinrolog.core.roles import Role
from jinrolog.sim.agents.human.features import Mark, Scene, formation
from jinrolog.sim.agents.human.worlds import Story, Table, stories
from jinrolog.sim.agents.notes import MEDIUM, NONE, SEER, WEREWOLF, Notes, count, set_of
from jinrolog.sim.engine import GERD_SEAT

_mark: Final = cache(Mark)  # there are few different ones, and finding one is quicker than making it
_GRADES: Final = ["<20", "<40", "<60", "<80", "<100", "100"]


class Evening:
    """The board before the vote, and what the village then calls for. All players share one."""

    def __init__(self, notes: Notes, day: int) -> None:
        board, standing = notes.board, notes.evening(day)
        roles, rules = board.cast.roles, board.cast.rules
        self.standing = standing
        self.has_confession = any(claim == WEREWOLF for claim in standing.claims.values())
        self.execute_call: int | None = None
        self.divine_call: int | None = None
        self._claims_before = notes.evening(max(day - 1, 0)).claims
        self._alive = set_of(standing.alive)
        self._killed = set_of([seat for seat, died in board.killed.items() if died < day]) | rules.gerd
        wolves, has_possessed = _evil(roles)
        table = Table((1 << len(roles)) - 1, self._alive, self._killed, wolves, has_possessed)
        self._stories = stories(standing, table)
        self._worlds = _worlds(self._stories)
        self._whites, self._blacks, self._cleared = 0, 0, -1
        for seer in standing.seers:
            if (
                _worlds(self._believing(seer.seat)) or not self._worlds
            ):  # else exposed: the verdicts do not count
                self._whites |= seer.whites
                self._blacks |= seer.blacks
                self._cleared &= seer.whites
        self.marks = {seat: self.mark(seat) for seat in standing.alive}
        if rules.gerd:  # to attack him again is to pass
            passing = "free" if len(standing.alive) % 2 else "costly"
            self.marks[GERD_SEAT] = _mark("nobody", *self.mark(GERD_SEAT)[1:-1], passing)
        self.scene = Scene(
            min(day - rules.first_vote_day + 1, 5),
            min((len(standing.alive) - 1) // 2, 5),
            formation(len(standing.seers), len(standing.mediums)),
            count(self._alive & set_of([seer.seat for seer in standing.seers]), 3),
            count(self._alive & set_of([medium.seat for medium in standing.mediums]), 3),
        )

    def mark(self, seat: int) -> Mark:
        """A player's features, dead or alive."""
        bit, standing = 1 << seat, self.standing
        if bit & self._blacks:
            verdicts = "split" if bit & self._whites else "werewolf"
        else:
            verdicts = "none" if not bit & self._whites else "cleared" if bit & self._cleared else "human"
        suspicion = _grade(_as_wolf(bit & self._alive, self._stories), self._worlds)
        claim = standing.claims.get(seat, NONE)
        fresh = "no" if claim == self._claims_before.get(seat, NONE) else "yes"
        if claim == NONE:
            return _mark("retracted" if bit & standing.posers else NONE, verdicts, suspicion, fresh)
        if claim not in (SEER, MEDIUM):
            return _mark(claim, verdicts, suspicion, fresh, self._rivals(claim))
        [blacks] = [
            one.blacks for one in (standing.seers if claim == SEER else standing.mediums) if one.seat == seat
        ]
        credit = _grade(_worlds(self._believing(seat)), self._worlds)
        return _mark(claim, verdicts, suspicion, fresh, self._rivals(claim), credit, count(blacks, 2))

    def suspicion_if_true(self, claimant: int, seat: int) -> str:
        """How likely a living player is to be a werewolf, to those who believe this claimant."""
        if not self._alive >> seat & 1:
            return "-"
        believed = self._believing(claimant)
        return _grade(_as_wolf(1 << seat, believed), _worlds(believed))

    def _believing(self, claimant: int) -> list[Story]:
        return [story for story in self._stories if story.true >> claimant & 1]

    def _rivals(self, claim: str) -> str:
        same = set_of([seat for seat, other in self.standing.claims.items() if other == claim])
        if count(same, 2) == 1:
            return "none"
        return "attacked" if same & self._killed else "executed" if same & ~self._alive else "alive"


def evening_of(notes: Notes, day: int) -> Evening:
    """The evening of this day, worked out once."""
    evening: Evening | None = notes.worked_out.get(day)
    if evening is None:
        evening = notes.worked_out[day] = Evening(notes, day)
    return evening


@cache
def _evil(roles: tuple[Role, ...]) -> tuple[int, bool]:
    return roles.count(Role.WEREWOLF), Role.POSSESSED in roles


def _worlds(told: list[Story]) -> int:
    return sum(story.worlds for story in told)


def _as_wolf(player: int, told: list[Story]) -> int:
    worlds = 0
    for story in told:
        if player & story.pool:
            worlds += story.worlds_each
        elif player & story.named:
            worlds += story.worlds
    return worlds


def _grade(part: int, whole: int) -> str:
    """A share of the worlds, as the percentage that it falls short of, unless it is none or all."""
    return "unknown" if not whole else _GRADES[5 * part // whole] if part else "0"
