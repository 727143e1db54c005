"""Exact worlds, each weighted by soft evidence on who holds which role."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import inf, prod
from random import Random

from jinrolog.analysis.logic.deals import Branch, Worlds
from jinrolog.core.roles import Role
from jinrolog.core.state import seats_in

_FITTING_ROUNDS = 5
_LEAST = 1e-6  # so that evidence alone rules out no world

_Move = tuple[
    tuple[tuple[int, Role], ...], float, int
]  # seats with their roles, the weight, the next headcount


class WeightedWorlds:
    """A world weighs the product of `weights[seat][role]` over its seats, and all weigh `total`."""

    def __init__(self, worlds: Worlds, weights: Sequence[Mapping[Role, float]]) -> None:
        self._size = worlds.state.size
        self._branches = [_moves(branch, weights) for branch in worlds.branches]
        self._totals = [
            sum(move[1] for moves in steps[0].values() for move in moves) for steps in self._branches
        ]
        self.total = sum(self._totals)

    def chances(self) -> list[dict[Role, float]]:
        """For each seat, the chance of each role that it can hold."""
        chances: list[dict[Role, float]] = [defaultdict(float) for _ in range(self._size)]
        for steps, total in zip(self._branches, self._totals, strict=True):
            shares = dict.fromkeys(steps[0], total / self.total) if total else {}
            for step in steps:
                earlier, shares = shares, defaultdict(float)
                for headcount, share in earlier.items():
                    scale = share / sum(move[1] for move in step[headcount])
                    for dealt, weight, after in step[headcount]:
                        shares[after] += scale * weight
                        for seat, role in dealt:
                            chances[seat][role] += scale * weight
        return chances

    def draw(self, rng: Random) -> tuple[Role, ...]:
        """Every seat's role in one world, drawn by its weight."""
        [steps] = rng.choices(self._branches, self._totals)
        [headcount], roles = steps[0], dict[int, Role]()
        for step in steps:
            [(dealt, _, headcount)] = rng.choices(step[headcount], [move[1] for move in step[headcount]])
            roles.update(dealt)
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


def _moves(branch: Branch, weights: Sequence[Mapping[Role, float]]) -> list[dict[int, list[_Move]]]:
    """For each step and each headcount before it, the ways on, each weighing all the deals that it begins."""
    steps: list[dict[int, list[_Move]]] = []
    ahead = {0: 1.0}
    for step, reached in zip(reversed(branch.steps), reversed(branch.reached[:-1]), strict=True):
        moves: defaultdict[int, list[_Move]] = defaultdict(list)
        for roles, before, shift in step.dealings:
            dealt = tuple(zip(step.seats, roles, strict=True))
            own = prod(weights[seat].get(role, 0.0) for seat, role in dealt)
            for headcount in seats_in(before & reached):
                if weight := own * ahead.get(headcount - shift, 0.0):
                    moves[headcount].append((dealt, weight, headcount - shift))
        ahead = {headcount: sum(move[1] for move in ways) for headcount, ways in moves.items()}
        steps.insert(0, moves)
    return steps
