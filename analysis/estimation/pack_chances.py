"""The networks' inputs that come from weighing every pack of werewolves against the evidence.

`analysis.logic` says what is possible if everybody is read rightly and nobody slips. These inputs are
instead the chances under soft evidence, such as a player's words. Weight files depend on their exact values.
"""

from functools import lru_cache
from itertools import combinations
from math import comb

import numpy as np

from jinrolog.analysis.estimation.facts import HUMAN, INDEX, ROLES, WOLF, Facts, Floats
from jinrolog.core.public_events import Statement, TalkTurn
from jinrolog.core.roles import Role
from jinrolog.extractors.timeline.deaths import execution_points

DEDUCED = (Role.WEREWOLF, Role.SEER, Role.MEDIUM, Role.POSSESSED)

_MOST_PACKS = 5000
_SLIP = 0.02  # the weight of a true seer's or medium's false result: a slip, or a misread post
_IMPOSSIBLE = 1e-9
_ODDS_A_POINT = 3.0  # of having been executed, for each of `execution_points`

# Rough chances of each claim. The networks learn how far to trust what follows from them.
_CLAIMS = np.array(
    [  # villager, seer, medium, bodyguard, possessed, werewolf
        [1.000, 0.02, 0.05, 1.000, 0.15, 0.75],  # claims villager
        [0.004, 1.00, 0.01, 0.004, 0.70, 0.17],  # seer
        [0.004, 0.01, 1.00, 0.004, 0.15, 0.08],  # medium
        [0.010, 0.01, 0.01, 1.000, 0.05, 0.05],  # bodyguard
        [0.020, 0.02, 0.02, 0.020, 1.00, 0.20],  # possessed
        [0.020, 0.02, 0.02, 0.020, 1.00, 0.50],  # werewolf
        [1.000, 0.01, 0.01, 0.010, 0.02, 0.02],  # freemason
        *[[1.0, 0.01, 0.01, 0.010, 0.50, 0.50]] * (len(INDEX) - len(ROLES) - 1),  # any further role
        [1.000, 1.00, 1.00, 1.000, 0.15, 0.75],  # nothing
    ]
)


def attack_chances(facts: Facts) -> Floats:
    """For each seat, the chance that the wolves killed it.

    Where the log records no cause, one of a day's dead was executed, and the talk tells which.
    """
    chances = facts.attacked.astype(float)
    unexplained = ~(facts.alive | facts.attacked | facts.executed)
    said = [
        (event.day, event.statement.kind, event.statement.target)
        for event in (facts.state.history if unexplained.any() else ())
        if isinstance(event, TalkTurn) and isinstance(event.statement, Statement)
    ]
    odds = np.ones(facts.size)
    for seat in np.flatnonzero(unexplained).tolist():
        odds[seat] = _ODDS_A_POINT ** execution_points(seat, facts.state.died[seat], said)
    for day in np.unique(facts.death_round[unexplained]):
        dead = unexplained & (facts.death_round == day)
        chances[dead] = 1 - odds[dead] / odds[dead].sum()
    return chances


def pack_chances(facts: Facts, leaning: Floats) -> Floats:
    """By seat, the chance of each role in `DEDUCED`, weighing every possible pack of werewolves.

    A true seer or medium agrees with the pack, the attacked are not in it, and it has neither died out
    nor won. `leaning` holds further log-likelihoods by seat and role. A role that the cast has twice
    counts once.
    """
    packs = _packs(facts.size, facts.cast.get(Role.WEREWOLF, 0))
    likely = _claim_likelihoods(facts) * np.exp(leaning)
    wolf, seer, medium, possessed = (likely[:, INDEX[role]] / likely[:, 0] for role in DEDUCED)
    said = facts.verdicts()
    said_wolf, said_human = (said == WOLF).astype(float), (said == HUMAN).astype(float)
    exposed, covered = packs @ said_wolf.T, packs @ said_human.T  # by pack and speaker
    at_random = 0.25 ** said_wolf.sum(axis=1) * 0.75 ** said_human.sum(axis=1)
    truthful = _SLIP ** np.minimum(said_wolf.sum(axis=1) - exposed + covered, 3) / at_random
    humans = 1 - packs
    ways, shares = _deal(
        [
            _seats(facts, Role.SEER, humans * seer * np.where(facts.claims(Role.SEER), truthful, 1)),
            _seats(facts, Role.MEDIUM, humans * medium * np.where(facts.claims(Role.MEDIUM), truthful, 1)),
            _seats(facts, Role.POSSESSED, humans * possessed),
        ]
    )
    living = packs @ facts.alive
    log_weights = (
        packs @ np.log(wolf * (1 - attack_chances(facts)) + _IMPOSSIBLE)
        + np.log(0.3) * (packs * exposed).sum(axis=1)  # wolves seldom give each other away
        + np.log(np.where((living > 0) & (2 * living < facts.alive.sum()), 1, _IMPOSSIBLE) * ways)
    )
    weights = np.exp(log_weights - log_weights.max())
    weights /= weights.sum()
    return np.column_stack([weights @ packs, *(weights @ share[:, : facts.size] for share in shares)])


def fit_to_cast(weights: Floats, counts: Floats) -> Floats:
    """The probabilities nearest to `weights` whose rows sum to 1 and whose columns sum to `counts`.

    It finds one factor a role, by proportional scaling and Newton's method in turn. A zero stays zero.
    """
    shares = _by_row(weights.astype(float))
    for _ in range(200):
        shares = _by_row(shares * counts / np.maximum(shares.sum(axis=0), 1e-100))
        totals = shares.sum(axis=0)
        if np.abs(counts - totals).max() < 1e-10:
            break
        step = np.linalg.solve(np.diag(totals + 1e-9) - shares.T @ shares, counts - totals)
        shares = _by_row(shares * np.exp(step / max(1, np.abs(step).max())))
    return shares


def _by_row(weights: Floats) -> Floats:
    shares: Floats = weights / weights.sum(axis=1, keepdims=True)
    return shares


@lru_cache(maxsize=16)
def _packs(seats: int, wolves: int) -> Floats:
    """One row for each possible pack, or for a fixed sample of them if there are too many."""
    if comb(seats, wolves) > _MOST_PACKS:
        one = np.tile(np.arange(seats) < wolves, (_MOST_PACKS, 1))
        return np.random.default_rng(0).permuted(one, axis=1).astype(float)
    return np.array([np.isin(np.arange(seats), pack) for pack in combinations(range(seats), wolves)], float)


def _claim_likelihoods(facts: Facts) -> Floats:
    likely: Floats = _CLAIMS[facts.claim]
    lived = np.where(facts.alive, facts.round, facts.death_round)
    for role, still_hidden in ((Role.SEER, 0.3), (Role.MEDIUM, 0.5)):
        hidden = np.maximum(still_hidden ** (lived + 0.5), 0.02)
        likely[:, ROLES.index(role)] *= np.where(facts.claim < 0, hidden, 1)
    if facts.gerd is not None:
        likely[facts.gerd, 1:] = _IMPOSSIBLE
    return likely


def _seats(facts: Facts, role: Role, weights: Floats) -> Floats:
    """Add three spare seats, one of which takes the role if the cast lacks it."""
    padded = np.zeros((len(weights), facts.size + 3))
    if role in facts.cast:
        padded[:, : facts.size] = weights
    else:
        padded[:, facts.size + DEDUCED.index(role) - 1] = 1
    return padded


def _deal(roles: list[Floats]) -> tuple[Floats, list[Floats]]:
    """Give three roles to three different seats: by pack, the total weight and each seat's share of it."""
    weights = []
    for turn in range(3):
        own, second, third = roles[turn:] + roles[:turn]
        pairs = _but_own(second) * _but_own(third) - _but_own(second * third)
        weights.append(own * np.maximum(pairs, 0) + 1e-100)
    return weights[0].sum(axis=1), [_by_row(weight) for weight in weights]


def _but_own(weights: Floats) -> Floats:
    """For each seat, the sum over the other seats."""
    return weights @ (1 - np.eye(weights.shape[1]))
