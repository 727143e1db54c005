"""Exact worlds, each weighted by soft evidence on who holds which role."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache
from math import inf, prod
from random import Random
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jinrolog.analysis.logic.deals import Branch, Step, Worlds
from jinrolog.core.roles import Role

_FITTING_ROUNDS = 5
_LEAST = 1e-6  # so that evidence alone rules out no world


class _Moves(NamedTuple):
    """The ways through a step: a row for each of its dealings, and a column for each headcount before it."""

    step: Step
    before: NDArray[np.intp]
    after: NDArray[np.intp]
    weights: NDArray[np.float64]  # of all the deals that a move begins


class WeightedWorlds:
    """A world weighs the product of `weights[seat][role]` over its seats, and all weigh `total`."""

    def __init__(self, worlds: Worlds, weights: Sequence[Mapping[Role, float]]) -> None:
        self._size = worlds.state.size
        self._branches = [_moves(branch, weights) for branch in worlds.branches]
        self._totals = [float(steps[0].weights.sum()) for steps in self._branches]
        self.total = sum(self._totals)

    def chances(self) -> list[dict[Role, float]]:
        """For each seat, the chance of each role that it can hold."""
        chances: list[dict[Role, float]] = [defaultdict(float) for _ in range(self._size)]
        for steps, total in zip(self._branches, self._totals, strict=True):
            shares = np.full(steps[0].before[0] + 1, total and total / self.total)  # by headcount
            for step, before, after, weights in steps:
                sums = weights.sum(axis=0)
                taken = weights / np.where(sums, sums, 1) * shares[before]
                shares = np.bincount(after.ravel(), taken.ravel(), len(shares))
                for dealing, chance in zip(step.dealings, taken.sum(axis=1).tolist(), strict=True):
                    for seat, role in zip(step.seats, dealing.roles, strict=True) if chance else ():
                        chances[seat][role] += chance
        return chances

    def draw(self, rng: Random) -> tuple[Role, ...]:
        """Every seat's role in one world, drawn by its weight."""
        [steps] = rng.choices(self._branches, self._totals)
        headcount, roles = steps[0].before[0], dict[int, Role]()
        for step, before, _, weights in steps:
            [dealing] = rng.choices(step.dealings, weights[:, before.searchsorted(headcount)].tolist())
            roles.update(zip(step.seats, dealing.roles, strict=True))
            headcount -= dealing.shift
        return tuple(roles[seat] for seat in range(self._size))


def weights_for(worlds: Worlds, chances: Sequence[Mapping[Role, float]]) -> list[dict[Role, float]]:
    """Weights that give the worlds about these chances, found by proportional fitting.

    The chances themselves would not do as weights: what the worlds already imply would count twice.
    """
    wanted = [{role: max(chance, _LEAST) for role, chance in own.items()} for own in chances]
    best = trial = found = wanted
    least_error, step = inf, 0.5
    for _ in range(_FITTING_ROUNDS if worlds else 0):
        shares = WeightedWorlds(worlds, trial).chances()
        error = sum(
            abs(aim[role] - own[role]) for aim, own in zip(wanted, shares, strict=True) for role in own
        )
        if error < least_error:
            best, least_error, found = trial, error, shares
        else:  # all seats move at once, so a step can overshoot
            step /= 4
        trial = [
            own | {role: own[role] * (aim[role] / max(share, _LEAST)) ** step for role, share in has.items()}
            for own, aim, has in zip(best, wanted, found, strict=True)
        ]
    return best


def _moves(branch: Branch, weights: Sequence[Mapping[Role, float]]) -> list[_Moves]:
    """The moves of each step, weighed from the last step back."""
    size = branch.reached[0].bit_length()
    steps: list[_Moves] = []
    ahead = np.bincount([0], [1.0], size)  # by headcount, the weight of the deals of the later steps
    for step, reached in zip(reversed(branch.steps), reversed(branch.reached[:-1]), strict=True):
        before = np.flatnonzero(_flags(reached, size))
        after = np.maximum(before - np.array([[dealing.shift] for dealing in step.dealings]), 0)
        fits = np.array([_flags(dealing.before, size) for dealing in step.dealings])[:, before]
        own = [
            [prod(weights[seat].get(role, 0.0) for seat, role in zip(step.seats, dealing.roles, strict=True))]
            for dealing in step.dealings
        ]
        steps.insert(0, _Moves(step, before, after, ahead[after] * fits * own))
        ahead = np.bincount(before, steps[0].weights.sum(axis=0), size)
    return steps


@lru_cache(maxsize=512)
def _flags(headcounts: int, size: int) -> NDArray[np.uint8]:
    """For each of `size` headcounts, 1 if the set holds it."""
    packed = np.frombuffer(headcounts.to_bytes(size // 8 + 1, "little"), np.uint8)
    return np.unpackbits(packed, count=size, bitorder="little")
