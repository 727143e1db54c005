"""What an estimator has to beat: the base rate, and a table of claims."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from jinrolog.analysis.estimation.facts import HUMAN, INDEX, WOLF, Facts, Flags, Floats
from jinrolog.core.roles import Role

LAST_DAY = 7
"""Later days are counted with this one."""

_STATES_A_CLAIM = 8
_SHAPE = (LAST_DAY + 1, (len(INDEX) + 1) * _STATES_A_CLAIM, len(INDEX))
_SEATS_OF_DOUBT = 5


@dataclass(frozen=True, slots=True)
class Baselines:
    """How often each role sat behind each state of claims, by day.

    A state is the role one claims, whether somebody else claims it too, and whether a claimed seer or
    medium has called one human, and a werewolf.
    """

    counts: Floats  # day, state, role

    @classmethod
    def count(cls, days: Iterable[tuple[Facts, Flags, NDArray[np.intp]]]) -> Self:
        """Count over days, each with the seats to count and every seat's true role."""
        counts = np.zeros(_SHAPE, np.float32)
        for facts, seats, roles in days:
            np.add.at(counts[min(facts.day, LAST_DAY)], (_states(facts)[seats], roles[seats]), 1)
        return cls(counts)

    @classmethod
    def from_file(cls, counts: Floats, roles: Sequence[Role]) -> Self:
        """The counts of a file that knew only these `roles`, in this order. Any other role gets zeros."""
        places = [INDEX[role] for role in roles]
        claims = np.array([0, *(place + 1 for place in places)])
        states = (_STATES_A_CLAIM * claims[:, None] + np.arange(_STATES_A_CLAIM)).ravel()
        if counts.shape != (LAST_DAY + 1, len(states), len(places)):
            raise ValueError("the baselines are damaged")
        widened = np.zeros(_SHAPE, np.float32)
        widened[:, states[:, None], places] = counts
        return cls(widened)

    def base_rate(self, facts: Facts) -> Floats:
        """Each role's share on this day."""
        totals = self.counts[min(facts.day, LAST_DAY)].sum(axis=0) + 0.5 * self.counts.any(axis=(0, 1))
        shares: Floats = totals / totals.sum()
        return shares

    def from_claims(self, facts: Facts) -> Floats:
        """Each role's share in each seat's state. A rare state leans on the base rate."""
        seen = self.counts[min(facts.day, LAST_DAY), _states(facts)] + _SEATS_OF_DOUBT * self.base_rate(facts)
        shares: Floats = seen / seen.sum(axis=1, keepdims=True)
        return shares


def _states(facts: Facts) -> NDArray[np.intp]:
    claim, said = facts.claim.astype(np.intp), facts.verdicts()
    contested = (claim > 0) & ((claim[:, None] == claim).sum(axis=1) > 1)
    states: NDArray[np.intp] = _STATES_A_CLAIM * (claim + 1) + 4 * contested
    states += 2 * (said == HUMAN).any(axis=0) + (said == WOLF).any(axis=0)
    return states
