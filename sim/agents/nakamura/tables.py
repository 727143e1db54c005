"""Psychological tables (section IV-A), for many viewpoints at once.

The viewpoint is the last axis of every array here: it is the long one, which numpy sweeps fastest.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from jinrolog.core.roles import Species
from jinrolog.sim.agents.nakamura.score_sums import Flags, Floats, ScoreSums
from jinrolog.sim.agents.nakamura.situations import (
    COLUMNS,
    MEDIUM,
    POSSESSED,
    SEER,
    STANDINGS,
    VILLAGER,
    WOLF,
)

UNKNOWN = -1
_ROLES = np.arange(len(COLUMNS))


@dataclass(frozen=True, slots=True)
class ViewpointTables:
    """Scores and probabilities by [role, player, viewpoint]. A role that is ruled out has 0."""

    scores: Floats
    chances: Floats
    known: Flags  # [species, player, viewpoint]


def own_table(sums: ScoreSums, roles: Mapping[int, int], results: Mapping[int, Species]) -> Floats:
    """The table, [role, player], of somebody who knows these players' `roles` and these `results`."""
    fixed = np.full((sums.seats, 1), UNKNOWN)
    fixed[list(roles), 0] = list(roles.values())
    found = np.zeros((len(Species), *fixed.shape), bool)
    for target, species in results.items():
        found[int(species is Species.WEREWOLF), target] = True
    return tables(sums, fixed, found).chances[:, :, 0]


def human_tables(sums: ScoreSums) -> ViewpointTables:
    """Every player's table as a villager, a seer, a medium and the possessed: `role * seats + player`.

    A claimant who is supposed genuine knows what it has reported.
    """
    seats = sums.seats
    fixed = np.where(np.eye(seats, dtype=bool)[:, None], _ROLES[:WOLF, None], UNKNOWN).reshape(seats, -1)
    found = np.zeros((len(Species), *fixed.shape), bool)
    for seat, claim in sums.claims.items():
        found[:, :, claim * seats + seat] = sums.reported[:, seat]
    return tables(sums, fixed, found)


def tables(sums: ScoreSums, fixed: NDArray[np.int_], found: Flags) -> ViewpointTables:
    """The tables of viewpoints that know the `fixed` roles of players and have `found` their species."""
    human = found[0] | sums.killed[:, None] | ((fixed != UNKNOWN) & (fixed != WOLF))
    wolf = (found[1] | (fixed == WOLF)) & ~human
    human |= ~wolf & (wolf.sum(0) >= sums.dealt[WOLF])
    known = np.array([human, wolf])
    possible = _possible(sums, fixed, known)
    premises = np.concatenate([known, _standings(sums, possible)], dtype=float)
    premises = premises.reshape(-1, fixed.shape[1])
    scores = (sums.given.reshape(len(premises), -1).T @ premises).reshape(possible.shape)
    scores += sums.plain[:, :, None]
    scores *= possible
    return ViewpointTables(scores, scores / scores.sum(0), known)


def _possible(sums: ScoreSums, fixed: NDArray[np.int_], known: Flags) -> Flags:
    """Which roles are left for each player, if the village side does not lie."""
    (human, wolf), dealt = known, sums.dealt
    is_fixed = fixed == _ROLES[:, None, None]
    possible: Flags = (is_fixed.sum(1) < dealt[:, None])[:, None] & (fixed == UNKNOWN)
    for seat, claim in sums.claims.items():
        possible[VILLAGER, seat] = possible[SEER + MEDIUM - claim, seat] = False
        said_human, said_wolf = sums.reported[:, seat, :, None] > 0
        wolves = wolf | said_wolf
        contradicted = (wolves & said_human | human & said_wolf).any(0)
        possible[claim, seat] &= ~contradicted & (wolves.sum(0) <= dealt[WOLF])
    possible[WOLF] &= ~human
    possible[:WOLF] &= ~wolf
    only_possessed = possible[POSSESSED] & ~possible[WOLF] & ~possible[:POSSESSED].any(0)
    possible[POSSESSED] &= only_possessed | (only_possessed.sum(0) < dealt[POSSESSED])
    possible |= is_fixed
    possible[WOLF] |= wolf
    possible[VILLAGER] |= ~possible.any(0)  # a human who lied all the same
    return possible


def _standings(sums: ScoreSums, possible: Flags) -> Flags:
    """[standing, player, viewpoint]: whether each claimant is sole, contested or false."""
    standings = np.zeros((len(STANDINGS), *possible.shape[1:]), bool)
    for claim in (SEER, MEDIUM):
        if claimants := sums.claimants(claim):
            genuine = possible[claim, claimants]
            contested = genuine.sum(0) > sums.dealt[claim]
            standings[:, claimants] = genuine & ~contested, genuine & contested, ~genuine
    return standings
