"""Psychological tables (section IV-A), for many viewpoints at once."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from jinrolog.core.roles import Species
from jinrolog.sim.agents.nakamura.evidence import Evidence, Flags, Floats
from jinrolog.sim.agents.nakamura.situations import COLUMNS, MEDIUM, POSSESSED, SEER, VILLAGER, WOLF
from jinrolog.sim.view import Result

UNKNOWN = -1
_ROLES = np.arange(len(COLUMNS))[:, None]


@dataclass(frozen=True, slots=True)
class Tables:
    """Scores and probabilities by [viewpoint, role, player]. A role that is ruled out has 0."""

    scores: Floats
    chances: Floats
    known: Flags  # [viewpoint, species, player]


def own_table(evidence: Evidence, roles: Mapping[int, int], results: Iterable[Result]) -> Floats:
    """The table, [role, player], of somebody who knows these roles and results."""
    fixed = np.full((1, evidence.seats), UNKNOWN)
    fixed[0, list(roles)] = list(roles.values())
    found = np.zeros((1, len(Species), evidence.seats), bool)
    for _, target, species in results:
        found[0, int(species is Species.WEREWOLF), target] = True
    table: Floats = tables(evidence, fixed, found).chances[0]
    return table


def human_tables(evidence: Evidence) -> Tables:
    """Every player's table as a villager, a seer, a medium and the possessed: `role * seats + player`.

    A claimant who is supposed genuine knows what it has reported.
    """
    seats = evidence.seats
    fixed = np.where(np.eye(seats, dtype=bool), _ROLES[:WOLF, :, None], UNKNOWN).reshape(-1, seats)
    found = np.zeros((len(fixed), len(Species), seats), bool)
    for seat, claim in evidence.observer.claims.items():
        found[claim * seats + seat] = evidence.reported[:, seat]
    return tables(evidence, fixed, found)


def tables(evidence: Evidence, fixed: NDArray[np.int_], found: Flags) -> Tables:
    """The tables of viewpoints that know the `fixed` roles and have `found` these species."""
    human = found[:, 0] | evidence.killed | ((fixed != UNKNOWN) & (fixed != WOLF))
    wolf = (found[:, 1] | (fixed == WOLF)) & ~human
    human |= ~wolf & (wolf.sum(1, keepdims=True) >= evidence.dealt[WOLF])
    known = np.stack([human, wolf], axis=1)
    possible = _possible(evidence, fixed, known)
    premises = np.concatenate([known, _standings(evidence, possible)], axis=1, dtype=float)
    added = premises.reshape(len(fixed), -1) @ evidence.given.reshape(premises[0].size, -1)
    scores = (added.reshape(possible.shape) + evidence.plain) * possible
    return Tables(scores, scores / scores.sum(1, keepdims=True), known)


def _possible(evidence: Evidence, fixed: NDArray[np.int_], known: Flags) -> Flags:
    """Which roles are left for each player, if the village side does not lie."""
    human, wolf, dealt = known[:, 0], known[:, 1], evidence.dealt
    is_fixed = fixed[:, None] == _ROLES
    possible: Flags = (is_fixed.sum(2) < dealt)[:, :, None] & (fixed == UNKNOWN)[:, None]
    for seat, claim in evidence.observer.claims.items():
        possible[:, VILLAGER, seat] = possible[:, SEER + MEDIUM - claim, seat] = False
        said_human, said_wolf = evidence.reported[:, seat] > 0
        contradicted = ((wolf | said_wolf) & said_human | human & said_wolf).any(1)
        possible[:, claim, seat] &= ~contradicted & ((wolf | said_wolf).sum(1) <= dealt[WOLF])
    possible[:, WOLF] &= ~human
    possible[:, :WOLF] &= ~wolf[:, None]
    only_possessed = possible[:, POSSESSED] & (possible.sum(1) == 1)
    possible[:, POSSESSED] &= only_possessed | (only_possessed.sum(1, keepdims=True) < dealt[POSSESSED])
    possible |= is_fixed
    possible[:, WOLF] |= wolf
    possible[:, VILLAGER] |= ~possible.any(1)  # a human who lied all the same
    return possible


def _standings(evidence: Evidence, possible: Flags) -> Flags:
    """[viewpoint, standing, player]: whether each claimant is sole, contested or false."""
    standings = np.zeros((len(possible), 3, evidence.seats), bool)
    for claim in (SEER, MEDIUM):
        if claimants := evidence.observer.claimants(claim):
            genuine = possible[:, claim, claimants]
            contested = genuine.sum(1, keepdims=True) > evidence.dealt[claim]
            standings[:, 0, claimants] = genuine & ~contested
            standings[:, 1, claimants] = genuine & contested
            standings[:, 2, claimants] = ~genuine
    return standings
