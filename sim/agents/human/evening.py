"""The public board of one evening, as the features that choices depend on. The twin in SQL is 4_boards.sql."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from jinrolog.core.roles import Role
from jinrolog.sim.agents.human.worlds import Story, Table, stories
from jinrolog.sim.agents.notes import MEDIUM, NONE, SEER, Notes, Standing
from jinrolog.sim.view import Board


class Scene(NamedTuple):
    """The features of the board as a whole."""

    round: int
    executions_left: int
    formation: str
    seers: int
    mediums: int


class Mark(NamedTuple):
    """The features of one player."""

    claim: str
    verdicts: str
    suspicion: str
    prime_suspect: str
    credit: str
    rivals: str
    fresh: str
    wolves_found: int


@dataclass(slots=True)
class Evening:
    """The board before the vote, and what the village then calls for."""

    standing: Standing
    scene: Scene
    marks: dict[int, Mark]
    execute_call: int | None = None
    divine_call: int | None = None


def evening(board: Board, day: int) -> Evening:
    """The evening of this day, worked out once for all players."""
    found: Evening | None = board.memo.get((Evening, day))
    if found is None:
        found = board.memo[Evening, day] = _evening(board, day)
    return found


def formation(seers: int, mediums: int) -> str:
    """The numbers of claims as a feature."""
    return f"{min(seers, 3)}-{min(mediums, 3)}"


def _evening(board: Board, day: int) -> Evening:
    notes, roles = Notes.of(board), board.cast.roles
    standing, before = notes.evening(day), notes.evening(max(day - 1, 0))
    alive = sum([1 << seat for seat in standing.alive])
    killed = sum([1 << seat for seat, died in board.killed.items() if died < day]) | board.cast.rules.gerd
    table = Table((1 << len(roles)) - 1, alive, killed, roles.count(Role.WEREWOLF), Role.POSSESSED in roles)
    told = stories(standing, table)
    scene = Scene(
        min(day - board.cast.rules.first_vote_day + 1, 5),
        min((len(standing.alive) - 1) // 2, 5),
        formation(len(standing.seers), len(standing.mediums)),
        min(sum([alive >> seer.seat & 1 for seer in standing.seers]), 3),
        min(sum([alive >> medium.seat & 1 for medium in standing.mediums]), 3),
    )
    return Evening(standing, scene, _marks(standing, before, told, table))


def _marks(standing: Standing, before: Standing, told: list[Story], table: Table) -> dict[int, Mark]:
    worlds = sum([story.worlds for story in told])
    as_wolf = dict.fromkeys(range(table.everyone.bit_length()), 0)
    for _, named, pool, all_, each in told:
        for seat in standing.alive:
            as_wolf[seat] += all_ if named >> seat & 1 else each if pool >> seat & 1 else 0
    most = max(as_wolf.values())
    claimants = {one.seat: one for one in standing.seers + standing.mediums}
    as_true = {seat: sum([story.worlds for story in told if story.true >> seat & 1]) for seat in claimants}
    credible = [seer for seer in standing.seers if as_true[seer.seat] or not told]
    marks = {}
    for seat, count in as_wolf.items():
        claim = standing.claims.get(seat, NONE)
        humans = sum([seer.whites >> seat & 1 for seer in credible])
        wolves = sum([seer.blacks >> seat & 1 for seer in credible])
        marks[seat] = Mark(
            "retracted" if claim == NONE and standing.posers >> seat & 1 else claim,
            ("split" if humans else "werewolf")
            if wolves
            else ("cleared" if humans == len(credible) else "human")
            if humans
            else "none",
            _grade(count, worlds),
            "yes" if count == most else "no",
            _grade(as_true[seat], worlds) if claim in (SEER, MEDIUM) else "-",
            "-" if claim == NONE else _rivals(standing, claim, table),
            "yes" if claim != before.claims.get(seat, NONE) else "no",
            min(claimants[seat].blacks.bit_count(), 2) if seat in claimants else 0,
        )
    return marks


def _rivals(standing: Standing, claim: str, table: Table) -> str:
    same = sum([1 << seat for seat, other in standing.claims.items() if other == claim])
    if same.bit_count() == 1:
        return "none"
    return "attacked" if same & table.killed else "executed" if same & ~table.alive else "alive"


def _grade(part: int, whole: int) -> str:
    """A share of the worlds, as the percentage that it falls short of, unless it is none or all."""
    if not whole:
        return "unknown"
    return "0" if not part else "100" if part == whole else f"<{5 * part // whole * 20 + 20}"
