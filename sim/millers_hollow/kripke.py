"""The formal model: who could be what, which worlds each player cannot tell apart, and announcements."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations
from math import comb

import pandas as pd

from jinrolog.core.errors import UsageError
from jinrolog.sim.millers_hollow.game import play
from jinrolog.sim.millers_hollow.rules import HollowRole, HollowRules, Setting, check_cast, parse_hollow_role
from jinrolog.sim.studies.batches import game_rng

_MOST_WORLDS = 200_000


@dataclass(frozen=True, slots=True)
class World:
    """One way to deal the roles. Seats count from 0."""

    werewolves: frozenset[int]
    little_girl: int

    def role(self, seat: int) -> HollowRole:
        """The role of a seat in this world."""
        if seat in self.werewolves:
            return HollowRole.WEREWOLF
        return HollowRole.LITTLE_GIRL if seat == self.little_girl else HollowRole.VILLAGER


@dataclass(frozen=True, slots=True)
class KripkeModel:
    """An S5 model: players know their own role, and werewolves know each other.

    >>> model = KripkeModel.initial(players=4, werewolves=1)
    >>> truth = World(werewolves=frozenset({0}), little_girl=3)
    >>> len(model.worlds), len(model.accessible(3, truth))
    (12, 3)
    >>> model = model.announce(1, "villager").announce(2, "villager")
    >>> model.knows(3, truth, lambda world: 0 in world.werewolves)
    True
    """

    players: int
    worlds: tuple[World, ...]

    @classmethod
    def initial(cls, players: int, werewolves: int) -> "KripkeModel":
        """The model after the deal. It has C(m, n) (m - n) worlds for m `players` and n `werewolves`."""
        check_cast(players, werewolves)
        count = comb(players, werewolves) * (players - werewolves)
        if count > _MOST_WORLDS:
            raise UsageError(f"that game has {count:,} worlds; choose one with at most {_MOST_WORLDS:,}.")
        packs = map(frozenset, combinations(range(players), werewolves))
        worlds = (World(pack, girl) for pack in packs for girl in range(players) if girl not in pack)
        return cls(players, tuple(worlds))

    def accessible(self, seat: int, world: World) -> tuple[World, ...]:
        """The worlds that the player at `seat` holds possible when `world` is the true one."""
        self._check_seat(seat)
        if world not in self.worlds:
            raise UsageError("that world is not in this model; take one of its `worlds`.")
        view = _view(seat, world)
        return tuple(other for other in self.worlds if _view(seat, other) == view)

    def knows(self, seat: int, world: World, fact: Callable[[World], bool]) -> bool:
        """Whether, in `world`, the player at `seat` knows `fact`.

        `fact` says whether something holds in a world. It may itself be about who knows what.
        """
        return all(map(fact, self.accessible(seat, world)))

    def announce(self, seat: int, role: HollowRole | str) -> "KripkeModel":
        """A new model, after the `role` of the player at `seat` is made public: `villager` or `村人`."""
        self._check_seat(seat)
        named = parse_hollow_role(role)
        worlds = tuple(world for world in self.worlds if world.role(seat) == named)
        if not worlds:
            possible = ", ".join(sorted({world.role(seat) for world in self.worlds}))
            raise UsageError(f"seat {seat} cannot be '{role}'; the roles left for it are: {possible}.")
        return KripkeModel(self.players, worlds)

    def _check_seat(self, seat: int) -> None:
        if seat not in range(self.players):
            raise UsageError(f"there is no seat {seat}; seats run from 0 to {self.players - 1}.")


def _view(seat: int, world: World) -> frozenset[int] | HollowRole:
    return world.werewolves if seat in world.werewolves else world.role(seat)


def trace_knowledge(players: int, werewolves: int, *, seed: int = 0) -> pd.DataFrame:
    """Play one small game, and follow its model through each announcement of a death.

    Args:
        players: How many play. The model may have up to 200,000 worlds.
        werewolves: How many of them are werewolves.
        seed: The same seed gives the same game.

    Returns:
        A row for the deal, and then one for each death. A row gives the seat that is `dead`, its `role`, the
        `worlds` left, and in `seat_0`, `seat_1` ... how many of them each player holds possible.

    >>> int(trace_knowledge(7, 3).loc[0, "worlds"])
    140
    """
    model = KripkeModel.initial(players, werewolves)
    game = play(players, werewolves, HollowRules(Setting.HIGHER_ORDER), game_rng(seed, 0))
    truth = next(world for world in model.worlds if tuple(map(world.role, range(players))) == game.roles)
    rows = []
    for dead in (None, *game.deaths):
        role = None
        if dead is not None:
            role = game.roles[dead].value
            model = model.announce(dead, role)
        counts = {f"seat_{seat}": len(model.accessible(seat, truth)) for seat in range(players)}
        rows.append({"dead": dead, "role": role, "worlds": len(model.worlds), **counts})
    return pd.DataFrame(rows).astype({"dead": "Int64"})
