"""What anybody could work out from the claims, results and deaths.

A world names the true seer, the true medium and the werewolves. It is possible if the true results hold,
those found dead in the morning are human, the game is not yet over, and every fake seer or medium is a
werewolf or one of the cast's human liars, such as the possessed.

Worlds are counted rather than listed. Those that agree on who is true and on which fakes are human form a
`WorldGroup`, in which the rest of the pack is any choice of players from one pool.
"""

from __future__ import annotations

from functools import cache
from math import comb
from random import Random
from typing import Final

from jinrolog.core.errors import UsageError
from jinrolog.core.public_events import Statement, TalkTurn
from jinrolog.core.records import EventKind
from jinrolog.core.roles import Role, Side, Species
from jinrolog.core.state import PublicState, Results, count, seats_in

_SEER: Final = Role.SEER
_MEDIUM: Final = Role.MEDIUM
_LIARS: Final = [role for role in Role if role.side is not Side.VILLAGE and role.species is Species.HUMAN]
_TABULATED: Final = 32
_COMBINATIONS: Final = [[comb(n, k) for k in range(_TABULATED)] for n in range(_TABULATED)]


class WorldGroup:
    """The worlds that agree on who is true and on which fakes are human. Its players are sets."""

    def __init__(self, true: int, liars: int, named: int, pool: int) -> None:
        self.true = true  # the true seer and medium
        self.liars = liars  # the fakes who are human
        self.named = named  # werewolves in all these worlds
        self.pool = pool  # where the rest of the pack is
        self.worlds = 0
        self.worlds_each = 0  # those in which a given living player of the pool is a werewolf


class PossibleWorlds:
    """The worlds that a public state allows, each as likely as any other.

    A true seer or medium is taken to be missing from the claimants only when nothing else adds up.
    `total` is 0 if nothing adds up at all, as after a misread post or a villager's bluff, or if the state
    does not know its cast. Players in the set `fakes` count as fakes although they claim nothing now.

    >>> state = PublicState(5, 1, (Role.VILLAGER, Role.VILLAGER, Role.SEER, Role.POSSESSED, Role.WEREWOLF))
    >>> for seat in (0, 1):
    ...     state.apply(TalkTurn(0, 0, seat, Statement(EventKind.CO, Role.SEER)))
    >>> worlds = PossibleWorlds(state)
    >>> worlds.total, worlds.as_true(0), worlds.as_werewolf(0), worlds.as_werewolf(4)
    (8, 4, 1, 2)
    """

    def __init__(self, state: PublicState, fakes: int = 0) -> None:
        gerd = 0 if state.gerd is None else 1 << state.gerd
        self._roles, self._claims = state.roles, state.claims.copy()
        self._gerd, self._everyone = gerd, (1 << state.size) - 1
        self._living, self._humans = state.living & ~gerd, gerd
        for seat in state.killed:
            self._humans |= 1 << seat
        self._most_alive = (count(self._living) - 1) // 2
        wolves, liars = _evil(state.roles)
        self._wolves, self._liars = wolves, liars
        self._posers = fakes | state.claimants(_SEER) | state.claimants(_MEDIUM)
        self.groups: list[WorldGroup] = []
        self.total = 0
        seers, mediums = state.standing_results(_SEER), state.standing_results(_MEDIUM)
        for seer in seers:
            for medium in mediums:
                self._believe([seer, medium])
        if not self.groups:
            for one in seers + mediums:
                self._believe([one])
        if not self.groups:
            self._believe([])

    def as_true(self, claimant: int) -> int:
        """In how many worlds a player is the true seer or medium."""
        worlds = 0
        for group in self.groups:
            if group.true >> claimant & 1:
                worlds += group.worlds
        return worlds

    def as_liar(self, claimant: int) -> int:
        """In how many worlds a fake seer or medium is human."""
        return sum([group.worlds for group in self.groups if group.liars >> claimant & 1])

    def as_werewolf(self, seat: int, believed: int = 0) -> int:
        """In how many worlds a player is a werewolf, of those in which the set `believed` is true."""
        bit, worlds = 1 << seat, 0
        for group in self.groups:
            if group.true & believed != believed:
                continue
            if group.named & bit:
                worlds += group.worlds
            elif group.pool & bit:
                worlds += group.worlds_each if self._living & bit else self._worlds_of_a_dead_one(group)
        return worlds

    def draw(self, rng: Random) -> tuple[Role, ...]:
        """Every seat's role in one of the worlds, of which there must be some.

        Humans who claim a role that is still to be dealt, such as bodyguard, get it first.
        """
        [group] = rng.choices(self.groups, [group.worlds for group in self.groups])
        hidden = self._wolves - count(group.named)
        [alive] = rng.choices(range(hidden + 1), [self._ways(group, alive) for alive in range(hidden + 1)])
        pack = seats_in(group.named) + rng.sample(seats_in(group.pool & self._living), alive)
        pack += rng.sample(seats_in(group.pool & ~self._living), hidden - alive)
        wishes = [(seat, Role.WEREWOLF) for seat in pack]
        wishes += [(seat, Role.VILLAGER) for seat in seats_in(self._gerd)]
        wishes += [(seat, self._claims[seat].role) for seat in seats_in(group.true)]
        liars = [role for role in self._roles if role in _LIARS]
        wishes += zip(seats_in(group.liars), rng.sample(liars, count(group.liars)), strict=True)
        others = [(seat, claim.role) for seat, claim in self._claims.items()]
        left, dealt = rng.sample(self._roles, len(self._roles)), {}
        for seat, role in wishes + rng.sample(others, len(others)):
            if seat not in dealt and role in left:
                dealt[seat] = role
                left.remove(role)
        return tuple([dealt[seat] if seat in dealt else left.pop() for seat in range(len(self._roles))])

    def _believe(self, believed: list[Results]) -> None:
        """Add the groups in which these claimants are true, and no others."""
        true, humans, blacks = 0, self._humans, 0
        for one in believed:
            true, humans, blacks = true | 1 << one.seat, humans | one.whites, blacks | one.blacks
        if not (humans | true) & blacks:
            fakes = self._posers & ~true
            self._add(true, humans | true, blacks | fakes, 0, fakes & ~blacks)

    def _add(self, true: int, humans: int, named: int, liars: int, candidates: int) -> None:
        """Add the group with these liars, and those with further liars from among the candidates."""
        if not humans & named:
            group = WorldGroup(true, liars, named, self._everyone & ~(humans | named))
            living = count(group.pool & self._living)
            for alive in range(min(self._wolves - count(named), living) + 1):
                ways = self._ways(group, alive)
                group.worlds += ways
                group.worlds_each += ways * alive // living if alive else 0
            if group.worlds:
                self.groups.append(group)
                self.total += group.worlds
        while candidates and count(liars) < self._liars:
            liar = candidates & -candidates
            candidates ^= liar
            self._add(true, humans | liar, named ^ liar, liars | liar, candidates)

    def _ways(self, group: WorldGroup, alive: int) -> int:
        """The worlds of a group in which so many of the pool's werewolves live."""
        if not 1 <= count(group.named & self._living) + alive <= self._most_alive:
            return 0
        dead = self._wolves - count(group.named) - alive
        return _choose(count(group.pool & self._living), alive) * _choose(
            count(group.pool & ~self._living), dead
        )

    def _worlds_of_a_dead_one(self, group: WorldGroup) -> int:
        hidden = self._wolves - count(group.named)
        dead_wolves = sum([self._ways(group, alive) * (hidden - alive) for alive in range(hidden + 1)])
        return dead_wolves // count(group.pool & ~self._living)


def worlds_allowed(state: PublicState) -> PossibleWorlds:
    """The possible worlds of a state that knows its cast, with at least one world to draw.

    If the talk does not add up, its results are disbelieved, and failing that its claims too.
    """
    worlds = PossibleWorlds(state)
    for heard in ((EventKind.CO, EventKind.RETRACT_CO), ()):
        if not worlds.total:
            plainer = PublicState(state.size, state.first_vote_day, state.roles, state.gerd)
            for event in state.history:
                said = event.statement if isinstance(event, TalkTurn) else None
                if not isinstance(said, Statement) or said.kind in heard:
                    plainer.apply(event)
            worlds = PossibleWorlds(plainer)
    if worlds.total:
        return worlds
    raise UsageError("no deal of the cast's roles fits the deaths with the game still going on.")


def _choose(n: int, k: int) -> int:
    return _COMBINATIONS[n][k] if n < _TABULATED and k < _TABULATED else comb(n, k)


@cache
def _evil(roles: tuple[Role, ...]) -> tuple[int, int]:
    """How many werewolves a cast has, and how many humans with a reason to fake."""
    return roles.count(Role.WEREWOLF), len([role for role in roles if role in _LIARS])
