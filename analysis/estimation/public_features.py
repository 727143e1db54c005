"""The input of the onlooker's networks: one row a seat, of the same width for any cast.

Every column is scaled to lie near 1, and none depends on the order of the seats.
"""

from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from jinrolog.analysis.estimation.facts import HUMAN, INDEX, ROLES, WOLF, Facts, Floats, Relation
from jinrolog.analysis.estimation.habits import Habits
from jinrolog.analysis.estimation.pack_chances import attack_chances, pack_chances
from jinrolog.core.roles import Role

Columns: TypeAlias = Iterator[NDArray[Any] | float]

WIDTH_WITHOUT_OPINIONS = 102
PUBLIC_WIDTH = 110

FEATURE_GROUPS = {
    "claims": slice(11, 28),
    "results": slice(28, 40),
    "votes and calls": slice(40, 84),
    "amount of talk": slice(84, 88),
    "possible packs": slice(88, 96),
    "opinions": slice(102, 110),
}
"""The columns that tell living players apart, under the names by which an estimate explains itself."""

_TRUST_IN_HABITS = 0.4  # the turns of one opening are far from independent
_LATEST_ROUND = 8


def public_features(facts: Facts, habits: Habits, words: Floats | float = 0) -> Floats:
    """What an onlooker can tell about each seat. `words` is the word model's evidence, by seat and role."""
    leaning = np.clip(_TRUST_IN_HABITS * habits.evidence(facts) + words, -4, 4)
    deduced, attacked = pack_chances(facts, leaning), attack_chances(facts)
    columns = [
        *_village(facts, deduced[:, 0]),
        *_life(facts, attacked),
        *_claims(facts, attacked),
        *_results(facts, attacked),
        *_relations(facts, deduced[:, 0]),
        *_volume(facts),
        *deduced.T,
        *np.log((deduced + 1e-3) / (1 - deduced + 1e-3)).T / 2,
        *leaning.T,
        *_opinions(facts, deduced[:, 0], attacked),
    ]
    rows = np.empty((len(columns), facts.size), np.float32)
    for row, column in zip(rows, columns, strict=True):
        row[:] = column
    return rows.T


def _village(facts: Facts, wolf: Floats) -> Columns:
    yield min(facts.round, _LATEST_ROUND) / 4
    yield facts.round <= 1
    yield facts.alive.mean()
    yield wolf @ facts.alive / max(facts.alive.sum(), 1)
    for role in (Role.SEER, Role.MEDIUM):
        yield min(facts.claims(role).sum(), 5) / 2


def _life(facts: Facts, attacked: Floats) -> Columns:
    yield facts.alive
    yield attacked
    yield ~facts.alive - attacked
    yield np.minimum(facts.death_round, _LATEST_ROUND) / 4
    yield np.log1p(facts.pressure) / 2


def _claims(facts: Facts, attacked: Floats) -> Columns:
    special = facts.claim > INDEX[Role.VILLAGER]
    rivals = (facts.claim[:, None] == facts.claim) & special & ~np.eye(facts.size, dtype=bool)
    earlier = rivals & (facts.claim_order < facts.claim_order[:, None])
    lived = np.where(facts.alive, facts.round, facts.death_round)
    yield from (facts.claims(role) for role in ROLES)
    yield special & ~rivals.any(axis=1)
    yield np.minimum(rivals.sum(axis=1), 4) / 2
    yield np.minimum(earlier.sum(axis=1), 4) / 2
    yield rivals @ attacked
    yield rivals @ (~facts.alive - attacked)
    yield special * attacked
    yield special * np.minimum(facts.claim_round, _LATEST_ROUND) / 2
    yield special * np.minimum(lived - facts.claim_round, _LATEST_ROUND) / 3
    yield np.minimum(facts.claims_dropped, 2)
    yield from (facts.denied[:, INDEX[role]] for role in (Role.SEER, Role.MEDIUM))


def _results(facts: Facts, attacked: Floats) -> Columns:
    said = facts.verdicts()
    seers, mediums = facts.claims(Role.SEER), facts.claims(Role.MEDIUM)
    for verdict in (HUMAN, WOLF):
        yield np.log1p((said == verdict).sum(axis=1))
        yield np.minimum((said[seers] == verdict).sum(axis=0), 3)
        yield np.minimum((said[mediums] == verdict).sum(axis=0), 3)
    yield (said[seers] == HUMAN).all(axis=0) & seers.any()
    yield (said == WOLF) @ attacked
    yield (said == WOLF).sum(axis=1) > facts.cast.get(Role.WEREWOLF, 0)
    yield facts.results_changed > 0
    due = np.where(facts.alive, facts.round, facts.death_round) - mediums
    surplus = (seers | mediums) * ((said != 0).sum(axis=1) - due)
    yield surplus > 0
    yield np.clip(-surplus, 0, 4) / 2


def _relations(facts: Facts, wolf: Floats) -> Columns:
    """For each kind of relation: how many go out and come in, and whether they lead to likely wolves."""
    suspicion = wolf - wolf.mean()
    days = np.where(facts.alive, facts.round, facts.death_round) + 1
    for relation in Relation:
        today = facts.relations_today[relation]
        made = (facts.relations[relation] + today).astype(float)
        given, taken = made.sum(axis=1), made.sum(axis=0)
        yield np.log1p(given / days)
        yield np.log1p(taken / days)
        yield np.log1p(today.sum(axis=0)) / 2
        yield 4 * made @ suspicion / (given + 2)
        yield 4 * suspicion @ made / (taken + 2)
        yield np.tanh(made @ facts.alive / days / 2)
        yield made @ (taken / (taken.max() + 1)) / (given + 1)  # going with the crowd
    yield facts.broken_votes / days
    yield facts.declared >= 0


def _opinions(facts: Facts, wolf: Floats, attacked: Floats) -> Columns:
    """How likely humans, likely wolves and the attacked lean on one, and how one leans on others."""
    leans, today = np.tanh(facts.leans / 2)
    human = 1 - wolf
    yield human @ np.maximum(leans, 0) / 3
    yield human @ np.maximum(-leans, 0) / 3
    yield (human * facts.alive) @ today / 3
    yield wolf @ leans
    yield attacked @ leans
    yield 2 * leans @ (wolf - wolf.mean())
    yield leans @ attacked
    yield leans @ (human @ leans) / 15


def _volume(facts: Facts) -> Columns:
    """How much one writes, against the rest of the village."""
    days = np.where(facts.alive, facts.round, facts.death_round) + 1
    players = np.arange(facts.size) != facts.gerd
    for written in (facts.posts, facts.letters):
        for amount, among in ((written[0] / days, players), (written[1], facts.alive & players)):
            logged = np.log1p(amount)
            yield among * np.clip(logged - logged @ among / max(among.sum(), 1), -2, 2)
