"""What anybody could work out from the claims, results and deaths. The twin in SQL is 3_worlds.sql.

A world names the true seer, the true medium and the werewolves. It is possible if the true results
hold, the attacked are human, whoever else has posed as seer or medium is a werewolf or the possessed,
and the game is not yet over.
"""

from collections.abc import Sequence
from functools import cache
from math import comb
from typing import NamedTuple

from jinrolog.sim.agents.notes import Claimant, Standing


class Story(NamedTuple):
    """The worlds that agree on who is true and on the possessed among the fakes."""

    true: int  # the true seer and medium
    named: int  # werewolves in all these worlds
    pool: int  # where the rest of the pack is
    worlds: int
    worlds_each: int  # those in which a given living player of the pool is a werewolf


class Table(NamedTuple):
    """The public facts besides the talk."""

    everyone: int
    alive: int
    killed: int
    wolves: int
    has_possessed: bool


_Teller = tuple[int, int, int]
_NOBODY: list[_Teller] = [(0, 0, 0)]


def stories(standing: Standing, table: Table) -> list[Story]:
    """All possible stories. A true seer or medium is taken to be missing only when nothing else adds up."""
    seers, mediums = _tellers(standing.seers), _tellers(standing.mediums)
    posers = standing.posers
    return (
        _stories(seers, mediums, posers, table)
        or _stories(seers, _NOBODY, posers, table) + _stories(_NOBODY, mediums, posers, table)
        or _stories(_NOBODY, _NOBODY, posers, table)
    )


def _tellers(claimants: Sequence[Claimant]) -> list[_Teller]:
    return [(1 << seat, whites, blacks) for seat, whites, blacks in claimants]


def _stories(seers: Sequence[_Teller], mediums: Sequence[_Teller], posers: int, table: Table) -> list[Story]:
    everyone, alive, killed, wolves, has_possessed = table
    most_alive = (alive.bit_count() - 1) // 2
    found = []
    for seer, seer_whites, seer_blacks in seers:
        for medium, medium_whites, medium_blacks in mediums:
            true, blacks = seer | medium, seer_blacks | medium_blacks
            whites, fakes = killed | true | seer_whites | medium_whites, posers & ~true
            if whites & blacks:
                continue
            suspects, possessed = fakes if has_possessed else 0, 0
            while True:  # first nobody is the possessed, then each fake in turn
                humans, named = whites | possessed, blacks | fakes & ~possessed
                if not humans & named:
                    pool = everyone & ~(humans | named)
                    worlds, each = _count(
                        (pool & alive).bit_count(),
                        (pool & ~alive).bit_count(),
                        wolves - named.bit_count(),
                        (named & alive).bit_count(),
                        most_alive,
                    )
                    if worlds:
                        found.append(Story(true, named, pool, worlds, each))
                if not suspects:
                    break
                possessed = suspects & -suspects
                suspects ^= possessed
    return found


@cache
def _count(living: int, dead: int, wolves: int, named_alive: int, most_alive: int) -> tuple[int, int]:
    """The ways to hide `wolves` in a pool, and how many of them have a given living player as one."""
    worlds = each = 0
    for hidden in range(min(wolves, living) + 1):
        if 1 <= named_alive + hidden <= most_alive:
            ways = comb(living, hidden) * comb(dead, wolves - hidden)
            worlds += ways
            each += hidden and ways * hidden // living
    return worlds, each
