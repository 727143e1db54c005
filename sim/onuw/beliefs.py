"""What a player believes, and what it believes that the others believe.

A player keeps the worlds that fit its own night, and weighs each by what the others have said:

    weight = chance of the world × cost of each speaker's lie in it / (1 + statements false in it)

The divisor is the authors'. The cost of a lie is ours. A liar is taken to make up each story as often as it
really happens, so a world in which a speaker has lied about their night is multiplied by the chance of the
night that they have described. If all lies cost the same, the commonest story, "I am a villager", is always
the most believed and a seer's true account the least. A story that contradicts itself is a lie in every
world, and leaves only the question of who would lie: see `VILLAGE_LIES`.
"""

from collections.abc import Sequence
from functools import lru_cache
from math import prod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jinrolog.sim.onuw.night import SEATS, Card, Observation
from jinrolog.sim.onuw.speech import Fact, FactTopic, StatedFact, others
from jinrolog.sim.onuw.worlds import Flags, Floats, Ints, all_worlds, false_in, possible, werewolf_in

DIGITS = 9
"""Qualities are rounded, so that equal ones tie whatever the order of a sum."""
NEGLIGIBLE = 0.001
"""A speaker who plans leaves out the nights of a listener to which it gives no more than this chance."""
VILLAGE_LIES = 0.25
"""How readily a player who never had a werewolf card lies, if a werewolf's readiness is 1.

The paper says that the village has an interest in the truth, and gives no number. This one is our choice.
"""


@lru_cache(maxsize=64)
def _credibility(speaker: int, story: frozenset[Fact]) -> tuple[Flags, Floats]:
    """The worlds in which some of a speaker's story is a lie, and the factor on each world."""
    chance = all_worlds().chance
    lied = np.zeros(len(chance), dtype=bool)
    for fact in story:
        lied |= false_in(fact)
    story_chance = float(chance @ ~lied) or 1
    return lied, np.where(lied, story_chance * np.where(werewolf_in(speaker), 1, VILLAGE_LIES), 1)


class Beliefs:
    """First-order beliefs: the worlds that fit the night that a player has `seen`, weighted by the talk.

    Nobody counts their own statements among those `heard`.

    >>> seer = Observation(0, Card.SEER, looked=2, seen=(Card.WEREWOLF,))
    >>> Beliefs(seer, heard=[]).suspicion(2)
    1.0
    """

    def __init__(self, seen: Observation, heard: Sequence[StatedFact]) -> None:
        self.seat = seen.seat
        self._false_by = np.zeros((len(SEATS), len(all_worlds().chance)), dtype=np.uint8)
        for speaker, fact in heard:
            self._false_by[speaker] += false_in(fact).view(np.uint8)
        self._false: NDArray[np.uint8] = self._false_by.sum(axis=0, dtype=np.uint8)
        stories = (frozenset(f for by, f in heard if by == seat and f.is_known) for seat in SEATS)
        lied, self._factors = zip(*map(_credibility, SEATS, stories), strict=True)
        self.own_lies: Flags = lied[self.seat]
        """The worlds in which the player has itself lied about its night."""
        self._listeners: dict[int, tuple[Ints, Floats, NDArray[np.uint8], Floats]] = {}
        self.worlds = possible(seen)
        weights = self.weigh(self.worlds)
        self.weights: Floats = weights / weights.sum()

    def weigh(self, worlds: Ints) -> Floats:
        """The weights that the others' talk gives to these worlds, whether or not they fit one's night."""
        chance, false = self._heard_by(self.seat, worlds)
        return np.asarray(chance / (1 + false))

    def of_listener(self, listener: int) -> tuple[Ints, Floats, NDArray[np.uint8], Floats]:
        """How the talk so far looks to a `listener`, as far as the player can tell.

        Gives the worlds in which the listener had a night that the player takes seriously; for each, its
        chance times the cost of the other three players' lies, and how many statements it makes false;
        and the player's belief in each night of the listener.
        """
        if listener not in self._listeners:
            cells = all_worlds().cells[listener]
            odds = np.bincount(cells[self.worlds], self.weights, cells.max() + 1)
            odds *= odds > NEGLIGIBLE
            worlds = np.flatnonzero((odds > 0)[cells])
            self._listeners[listener] = worlds, *self._heard_by(listener, worlds), odds / odds.sum()
        return self._listeners[listener]

    def _heard_by(self, seat: int, worlds: Ints) -> tuple[Floats, NDArray[np.uint8]]:
        factors = (self._factors[speaker][worlds] for speaker in others(self.seat) if speaker != seat)
        return prod(factors, start=all_worlds().chance[worlds]), (self._false - self._false_by[seat])[worlds]

    def quality(self, fact: Fact) -> float:
        """The weighted share of the player's worlds in which `fact` holds."""
        return round(float(self.weights @ ~false_in(fact)[self.worlds]), DIGITS)

    def suspicion(self, seat: int) -> float:
        """The quality of the belief that `seat` holds a werewolf card now."""
        return self.quality(Fact(seat, FactTopic.HOLDS, Card.WEREWOLF))


class _ListenerWorlds(NamedTuple):
    """One listener's worlds, merged into groups that nothing which the speaker may say tells apart."""

    patterns: Ints
    """By group: a bit for each sentence that is false in it, and the bits `lied` and `werewolf`."""
    readiness: Floats
    """By group: how readily the speaker would lie."""
    false: Floats
    """By sentence and group: 1 where the sentence is false."""
    mass: Floats
    """By group and number of further false statements: the group's weight, but for the speaker's lie."""
    rows: Ints
    """Where each group's row begins in the flattened `mass`."""
    starts: Ints
    """The first group of each night that the listener may have had."""
    odds: Floats
    """The speaker's belief that the listener had that night."""


class ListenerBeliefs:
    """Second-order beliefs: what each listener would believe if the speaker said some of `sentences`.

    The speaker, whose own `beliefs` these are, does not know the listener's night. So it works out the
    listener's belief for each night that the listener may have had, and takes the mean under its own
    weights. `turns` is the most that it can still say.
    """

    def __init__(self, beliefs: Beliefs, sentences: Sequence[Fact], turns: int) -> None:
        self.sentences = list(sentences)
        flags = [*map(false_in, sentences), beliefs.own_lies, werewolf_in(beliefs.seat)]
        pattern = np.zeros(len(beliefs.own_lies), dtype=np.uint16)
        for bit, flag in enumerate(flags):
            pattern |= flag * np.uint16(1 << bit)
        self._beliefs, self._turns, self._pattern, self._bits = beliefs, turns, pattern, len(flags)
        self._lied, self._werewolf = 1 << len(sentences), 2 << len(sentences)
        self._known = np.array([fact.is_known << bit for bit, fact in enumerate(sentences)])
        chances = np.bincount(pattern, all_worlds().chance)
        self._patterns = np.flatnonzero(chances)
        self._chances = chances[self._patterns]
        self._listeners: dict[int, _ListenerWorlds] = {}

    def belief(self, listeners: Sequence[int], fact: Fact, plans: Floats) -> Floats:
        """The expected belief in `fact` after each plan; for several `listeners`, the geometric mean.

        A plan is a row of `plans` that says how often each sentence is said. `fact` is one of the sentences.
        """
        story = ((plans > 0) @ self._known | self._lied)[:, None]
        story_chance = (story & self._patterns == 0) @ self._chances
        story_chance = (story_chance + (story_chance == 0))[:, None]
        sentence, product = self.sentences.index(fact), np.ones(len(plans))
        for listener in listeners:
            if listener not in self._listeners:
                self._listeners[listener] = self._group(listener)
            patterns, readiness, false, mass, rows, starts, odds = self._listeners[listener]
            weights = mass.take((plans @ false).astype(np.intp) + rows)
            weights *= np.where(story & patterns, story_chance * readiness, 1)
            whole = np.add.reduceat(weights, starts, axis=1)
            product *= (1 - np.add.reduceat(weights * false[sentence], starts, axis=1) / whole) @ odds
        return np.asarray(product.clip(0) ** (1 / len(listeners)))

    def _group(self, listener: int) -> _ListenerWorlds:
        worlds, chance, counts, odds = self._beliefs.of_listener(listener)
        keys = all_worlds().cells[listener][worlds] << self._bits | self._pattern[worlds]
        occurs = np.zeros(keys.max() + 1, dtype=bool)
        occurs[keys] = True
        groups, span = np.flatnonzero(occurs), int(counts.max()) + 1
        row_of_key = np.empty(len(occurs), dtype=np.intp)
        row_of_key[groups] = np.arange(len(groups)) * span
        by_count = np.bincount(row_of_key[keys] + counts, chance, len(groups) * span).reshape(-1, span)
        mass = by_count @ (1 / (1 + np.add.outer(np.arange(span), np.arange(self._turns + 1))))
        nights, starts = np.unique(groups >> self._bits, return_index=True)
        return _ListenerWorlds(
            patterns=groups,
            readiness=np.where(groups & self._werewolf, 1, VILLAGE_LIES),
            false=(groups >> np.arange(len(self.sentences))[:, None] & 1).astype(np.float64),
            mass=mass,
            rows=np.arange(0, mass.size, mass.shape[1]),
            starts=starts,
            odds=odds[nights],
        )
