"""What one player knows beyond the public facts, or pretends to."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from jinrolog.analysis.estimation.facts import HUMAN, INDEX, VERDICT, Facts, Flags
from jinrolog.core.roles import Role, Species

_CLAIMED_ROLES = (Role.SEER, Role.MEDIUM, Role.BODYGUARD)


@dataclass(frozen=True, slots=True)
class Knowledge:
    """A seat, its role, and the species that the role has shown it: its results, or its pack."""

    seat: int
    role: Role
    shown: Mapping[int, Species]

    def species(self, facts: Facts) -> NDArray[np.int8]:
        """HUMAN, WOLF or 0 for each seat."""
        known = np.where(facts.attacked | (self.role is Role.WEREWOLF), HUMAN, 0).astype(np.int8)
        for seat, species in self.shown.items():
            known[seat] = VERDICT[species]
        known[self.seat] = VERDICT[self.role.species]
        return known

    def liars(self, facts: Facts) -> Flags:
        """The others who claim this player's own role, or gave a result it knows to be false."""
        lied: Flags = (facts.verdicts() * self.species(facts)).min(axis=1) < 0
        if self.role in _CLAIMED_ROLES and facts.cast.get(self.role) == 1:
            lied |= facts.claim == INDEX[self.role]
        lied[self.seat] = False
        return lied
