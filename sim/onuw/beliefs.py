"""What a player believes, and what it believes that the others believe."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jinrolog.sim.onuw.night import SEATS, Card, Observation
from jinrolog.sim.onuw.speech import Fact, FactTopic, StatedFact, others
from jinrolog.sim.onuw.worlds import Flags, Floats, Ints, all_worlds, false_in, possible

DIGITS = 9
"""Qualities are rounded, so that equal ones tie whatever the order of a sum."""


class Beliefs:
    """First-order beliefs: the worlds that fit a player's night, weighted by the talk so far.

    A world that makes f statements false has the weight chance / (1 + f). Nobody counts their own.
    """

    def __init__(self, seen: Observation, heard: Sequence[StatedFact]) -> None:
        chance = all_worlds().chance
        self.seat = seen.seat
        self._false_by = np.zeros((len(SEATS), len(chance)), dtype=np.uint8)
        for speaker, fact in heard:
            self._false_by[speaker] += false_in(fact).view(np.uint8)
        self.contradicted: NDArray[np.uint8] = self._false_by.sum(axis=0, dtype=np.uint8)
        """How many statements each world makes false."""
        self.worlds = possible(seen)
        weights = chance[self.worlds] / (1 + self.counted_by(self.seat)[self.worlds])
        self.weights: Floats = weights / weights.sum()

    def counted_by(self, seat: int) -> NDArray[np.uint8]:
        """How many statements each world makes false, as that player counts them."""
        return np.asarray(self.contradicted - self._false_by[seat])

    def quality(self, fact: Fact) -> float:
        """The weighted share of the player's worlds in which `fact` holds."""
        return round(float(self.weights @ ~false_in(fact)[self.worlds]), DIGITS)

    def suspicion(self, seat: int) -> float:
        """The quality of the belief that `seat` holds a werewolf card now."""
        return self.quality(Fact(seat, FactTopic.HOLDS, Card.WEREWOLF))


class _ListenerWorlds(NamedTuple):
    """One listener's worlds, merged into groups that no sentence at hand tells apart."""

    false: Floats
    """By sentence and group: 1 where the sentence is false."""
    mass: Floats
    """By group and number of further false statements: the group's weight."""
    starts: Ints
    """The first group of each cell, that is, of each night that the listener may have had."""
    odds: Floats
    """The speaker's belief that the listener had that night."""


class ListenerBeliefs:
    """Second-order beliefs: what each listener would believe if the speaker said some of `sentences`.

    The speaker does not know the listener's night. So it works out the listener's belief for each
    night that the listener may have had, and takes the mean under its own weights.
    """

    def __init__(self, beliefs: Beliefs, sentences: Sequence[Fact], turns: int) -> None:
        self.sentences = list(sentences)
        pattern = np.zeros(len(beliefs.contradicted), dtype=np.uint16)
        for bit, fact in enumerate(sentences):
            pattern |= false_in(fact) * np.uint16(1 << bit)
        self._minds = {seat: self._model(beliefs, seat, pattern, turns) for seat in others(beliefs.seat)}

    def belief(self, listener: int, fact: Fact, plans: Floats) -> Floats:
        """The listener's expected belief in `fact` after each plan.

        A plan is a row that says how often each sentence is said. `fact` is one of the sentences.
        """
        false, mass, starts, odds = self._minds[listener]
        weights = mass.take((plans @ false).astype(np.intp) + np.arange(0, mass.size, mass.shape[1]))
        true = 1 - false[self.sentences.index(fact)]
        shares = np.add.reduceat(weights * true, starts, axis=1) / np.add.reduceat(weights, starts, axis=1)
        return np.asarray(shares @ odds)

    def _model(
        self, beliefs: Beliefs, listener: int, pattern: NDArray[np.uint16], turns: int
    ) -> _ListenerWorlds:
        worlds, bits = all_worlds(), len(self.sentences)
        cells = worlds.cells[listener]
        keys = cells << bits | pattern
        occurs: Flags = np.bincount(keys) > 0
        groups = np.flatnonzero(occurs)
        group_of_key = np.zeros(len(occurs), dtype=np.intp)
        group_of_key[groups] = np.arange(len(groups))

        counts = beliefs.counted_by(listener)
        span = int(counts.max()) + 1
        chance = np.bincount((group_of_key * span)[keys] + counts, worlds.chance, len(groups) * span)
        mass = chance.reshape(-1, span) @ (1 / (1 + np.add.outer(np.arange(span), np.arange(turns + 1))))

        odds = np.bincount(cells[beliefs.worlds], beliefs.weights, (groups[-1] >> bits) + 1)
        matters = odds[groups >> bits] > 0
        groups = groups[matters]
        live, starts = np.unique(groups >> bits, return_index=True)
        false = (groups >> np.arange(bits)[:, None] & 1).astype(np.float64)
        return _ListenerWorlds(false, mass[matters], starts, odds[live])
