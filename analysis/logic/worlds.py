"""A quick count of the packs of werewolves that claims, results and deaths allow, for the game loop.

It takes microseconds because it leaves out the finer clues of `deals`: guards, partners, foxes, and the
number of a night's dead. So it may allow a pack that `deals` excludes, but never the reverse.

A world names the true seer, the true medium and the werewolves. It is possible if the true results hold,
those found dead in the morning are human, the game is not yet over, and every fake seer or medium is a
werewolf or one of the cast's human liars, such as the possessed.

Worlds are counted rather than listed. Those that agree on who is true and on which fakes are human form a
`WorldGroup`, in which the rest of the pack is any choice of players from one pool.
"""

from __future__ import annotations

from functools import cache
from math import comb
from typing import Final

from jinrolog.core.roles import Role, Side, Species
from jinrolog.core.state import PublicState, Results, count, seats_in

_SEER: Final = Role.SEER
_MEDIUM: Final = Role.MEDIUM
_BODYGUARD: Final = Role.BODYGUARD
_ENEMIES: Final = {role for role in Role if role.side is not Side.VILLAGE}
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

    `total` is 0 if nothing adds up, as after a misread post or a villager's bluff, or if the state does not
    know its cast. Private knowledge, or a fake's story, adds the sets `humans`, `werewolves` and `true`.

    >>> from jinrolog.core.public_events import Statement, TalkTurn
    >>> from jinrolog.core.records import EventKind
    >>> state = PublicState(5, 1, (Role.VILLAGER, Role.VILLAGER, Role.SEER, Role.POSSESSED, Role.WEREWOLF))
    >>> for seat in (0, 1):
    ...     state.apply(TalkTurn(0, 0, seat, Statement(EventKind.CO, Role.SEER)))
    >>> worlds = PossibleWorlds(state)
    >>> worlds.total, worlds.as_true(0), worlds.as_werewolf(0), worlds.as_werewolf(4)
    (8, 4, 1, 2)
    """

    def __init__(self, state: PublicState, *, humans: int = 0, werewolves: int = 0, true: int = 0) -> None:
        gerd = 0 if state.gerd is None else 1 << state.gerd
        self._everyone = (1 << state.size) - 1
        self._living, self._humans, self._werewolves = state.living & ~gerd, gerd | humans, werewolves
        cast = _cast_counts(state.roles)
        self._wolves, self._liars = cast.werewolves, cast.liars
        if not cast.has_nekomata:
            for seat in state.killed:
                self._humans |= 1 << seat
        self._most_alive = (count(self._living) - 1) // 2
        self._posers = 0
        self._judged = state.claimants(_SEER) | state.claimants(_MEDIUM)
        self.groups: list[WorldGroup] = []
        self.total = 0
        self._count(state, cast, true)

    def as_true(self, claimant: int) -> int:
        """In how many worlds a player is the true seer, medium or disputed bodyguard."""
        worlds = 0
        for group in self.groups:
            if group.true >> claimant & 1:
                worlds += group.worlds
        return worlds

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

    def suspects(self) -> int:
        """The set of the living who are a werewolf in some world. The other living are certainly human."""
        players = 0
        for group in self.groups:
            players |= group.named | group.pool if group.worlds_each else group.named
        return players & self._living

    def certain_werewolves(self) -> int:
        """The set of the living who are a werewolf in every world. It is empty if there is no world."""
        players = self._living if self.groups else 0
        for group in self.groups:
            players &= group.named | group.pool if group.worlds_each == group.worlds else group.named
        return players

    def broken(self) -> int:
        """The set of the seer and medium claimants who are true in no world. It is empty without a world."""
        players = self._judged if self.groups else 0
        for group in self.groups:
            players &= ~group.true
        return players

    def _count(self, state: PublicState, cast: _CastCounts, true: int) -> None:
        if cast.seers > 1:  # where several can be true, claims are left to the exact reasoner
            self._judged &= ~state.claimants(_SEER)
        if cast.mediums > 1:
            self._judged &= ~state.claimants(_MEDIUM)
        self._posers = self._judged
        for seat, claim in state.claims.items():
            if claim.role in _ENEMIES:
                self._posers |= 1 << seat
        guards: list[Results | None] = [None]
        if cast.bodyguards == 1 and (rivals := state.claimants(_BODYGUARD)) & (rivals - 1):
            self._posers |= rivals
            guards += [Results(seat) for seat in seats_in(rivals)]
        mediums = _who_can_be_true(state, _MEDIUM, cast.mediums)
        for seer in _who_can_be_true(state, _SEER, cast.seers):
            for medium in mediums:
                for guard in guards:
                    self._believe([one for one in (seer, medium, guard) if one is not None], true)

    def _believe(self, believed: list[Results], required: int) -> None:
        """Add the groups in which these claimants are true, and no others."""
        true, humans, blacks = 0, self._humans, self._werewolves
        for one in believed:
            true, humans, blacks = true | 1 << one.seat, humans | one.whites, blacks | one.blacks
        if not (humans | true) & blacks and not required & self._posers & ~true:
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


def _choose(n: int, k: int) -> int:
    return _COMBINATIONS[n][k] if n < _TABULATED and k < _TABULATED else comb(n, k)


def _who_can_be_true(state: PublicState, role: Role, dealt: int) -> list[Results | None]:
    """The claimants of a role, and None if the true one may have died before the first of them claimed."""
    able: list[Results | None] = []
    first_day = state.day
    for seat, claim in state.claims.items():
        if claim.role is role and dealt == 1:
            able.append(state.results(seat, role))
            first_day = min(first_day, claim.day)
    for seat, day in state.died.items():
        if day < first_day and seat != state.gerd:
            return [*able, None]
    return able or [None]


class _CastCounts:
    def __init__(self, roles: tuple[Role, ...]) -> None:
        self.werewolves = roles.count(Role.WEREWOLF)
        self.liars = len([role for role in roles if role in _LIARS])  # humans with a reason to fake
        self.seers, self.mediums = roles.count(_SEER), roles.count(_MEDIUM)
        self.bodyguards = roles.count(_BODYGUARD)
        self.has_nekomata = Role.NEKOMATA in roles


@cache
def _cast_counts(roles: tuple[Role, ...]) -> _CastCounts:
    return _CastCounts(roles)
