"""Sets of headcounts. A headcount says how many of each role are still to be dealt.

The reasoner deals the roles to the players in the order of their deaths. What is left to deal after a day's
dead is then what lived on the next morning, which is all that the rules ask about: whether the game went on,
and whether a bodyguard, a seer or a fox was there to explain the night.

A headcount is a number with one digit a role, and a set of them is an int with one bit a headcount. So one
mask and one shift deal a role in all headcounts at once. Villagers need no digit, as they are the rest.
"""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from jinrolog.core.casts import FOXES
from jinrolog.core.errors import UsageError
from jinrolog.core.roles import Role

_MOST_HEADCOUNTS = 200_000


class Dealing(NamedTuple):
    """One way to give roles to some players. It lowers any of the headcounts `before` by `shift`."""

    roles: tuple[Role, ...]
    before: int
    shift: int


class Headcounts:
    """The headcounts of one cast. `start` is the set of the whole cast alone, and `every` that of all."""

    def __init__(self, roles: tuple[Role, ...]) -> None:
        self.cast = Counter(roles)
        self._places, self._size = {Role.VILLAGER: 0}, 1
        for role in self.cast:
            if role is not Role.VILLAGER:
                self._places[role] = self._size
                self._size *= self.cast[role] + 1
        if self._size > _MOST_HEADCOUNTS:
            raise UsageError("the cast has too many special roles to reason about.")
        self.start, self.every = 1 << self._size - 1, (1 << self._size) - 1
        self._at_least: dict[tuple[Role, int], int] = {}

    def at_least(self, role: Role, number: int = 1) -> int:
        """The headcounts with at least so many of a role."""
        if number > self.cast[role]:
            return 0
        if number <= 0 or role is Role.VILLAGER:
            return self.every
        if (role, number) not in self._at_least:
            place, digits = self._places[role], self.cast[role] + 1
            period = "1" * place * (digits - number) + "0" * place * number
            self._at_least[role, number] = int(period * (self._size // len(period)), 2)
        return self._at_least[role, number]

    def dealing(self, roles: Sequence[Role], after: int = -1) -> Dealing:
        """The dealing of these roles that leaves one of the headcounts `after`."""
        shift = sum(self._places[role] for role in roles)
        before = after << shift & self.every
        for role in roles:
            before &= self.at_least(role, roles.count(role))
        return Dealing(tuple(roles), before, shift)

    def together_at_least(self, roles: Sequence[Role], number: int) -> int:
        """The headcounts with at least so many of these roles together. One named twice counts twice."""
        if not roles:
            return self.every if number <= 0 else 0
        found, others = 0, [role for role in roles if role is not roles[0]]
        for held in range(self.cast[roles[0]] + 1):
            rest = number - held * roles.count(roles[0])
            found |= self.at_least(roles[0], held) & self.together_at_least(others, rest)
        return found

    def going_on(self, alive: int) -> int:
        """The headcounts of so many living in which werewolves live, and are fewer than the humans."""
        has_parity = self.together_at_least([Role.WEREWOLF, Role.WEREWOLF, *FOXES], alive)
        return self.at_least(Role.WEREWOLF) & ~has_parity


headcounts_of = lru_cache(maxsize=64)(Headcounts)
