"""What anybody could work out from the claims, results and deaths. The twin in SQL is 3_worlds.sql.

A world names the true seer, the true medium and the werewolves. It is possible if the true results
hold, the attacked are human, whoever else has posed as seer or medium is a werewolf or the possessed,
and the game is not yet over.
"""

from math import comb
from typing import Final

from jinrolog.sim.agents.notes import Claimant, Standing, count
from jinrolog.sim.casts import MOST_PLAYERS

_COMBINATIONS: Final = [[comb(n, k) for k in range(MOST_PLAYERS // 2 + 1)] for n in range(MOST_PLAYERS + 1)]


class Story:
    """The worlds that agree on who is true and on the possessed among the fakes."""

    def __init__(self, true: int, named: int, pool: int, worlds: int, worlds_each: int) -> None:
        self.true = true  # the true seer and medium
        self.named = named  # werewolves in all these worlds
        self.pool = pool  # where the rest of the pack is
        self.worlds = worlds
        self.worlds_each = worlds_each  # those in which a given living player of the pool is a werewolf


class Table:
    """The public facts besides the talk."""

    def __init__(self, everyone: int, alive: int, killed: int, wolves: int, has_possessed: bool) -> None:
        self.everyone, self.alive, self.killed = everyone, alive, killed
        self.wolves, self.has_possessed = wolves, has_possessed


def stories(standing: Standing, table: Table) -> list[Story]:
    """All possible stories. A true seer or medium is taken to be missing only when nothing else adds up."""
    seers, mediums, posers = standing.seers, standing.mediums, standing.posers
    return (
        [story for seer in seers for medium in mediums for story in _told([seer, medium], posers, table)]
        or [story for one in seers + mediums for story in _told([one], posers, table)]
        or _told([], posers, table)
    )


def _told(believed: list[Claimant], posers: int, table: Table) -> list[Story]:
    """The stories in which these claimants are true, and no others."""
    true, whites, blacks = 0, table.killed, 0
    for one in believed:
        true, whites, blacks = true | 1 << one.seat, whites | one.whites, blacks | one.blacks
    fakes, found = posers & ~true, []
    suspects, possessed = fakes if table.has_possessed else 0, 0
    while True:  # first nobody is the possessed, then each fake in turn
        humans, named = whites | true | possessed, blacks | fakes & ~possessed
        if not humans & named:
            story = _count(true, named, table.everyone & ~(humans | named), table)
            if story.worlds:
                found.append(story)
        if not suspects:
            return found
        possessed = suspects & -suspects
        suspects ^= possessed


def _count(true: int, named: int, pool: int, table: Table) -> Story:
    """The story with its worlds: the ways to hide the rest of the pack in the pool."""
    living, dead = count(pool & table.alive), count(pool & ~table.alive)
    wolves, named_alive = table.wolves - count(named), count(named & table.alive)
    most_alive, worlds, each = (count(table.alive) - 1) // 2, 0, 0
    for hidden in range(min(wolves, living) + 1):
        if 1 <= named_alive + hidden <= most_alive:
            ways = _COMBINATIONS[living][hidden] * _COMBINATIONS[dead][wolves - hidden]
            worlds += ways
            each += ways * hidden // living if hidden else 0
    return Story(true, named, pool, worlds, each)
