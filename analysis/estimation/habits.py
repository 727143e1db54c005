"""Utterance patterns: how each seat opened the talk in each role, over the earlier games of a set."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from jinrolog.analysis.estimation.facts import ROLES, TURNS, Facts, Floats, UtteranceKind
from jinrolog.core.roles import Role

_START_COUNT = 0.01
_OFFSET = 0.2
_GAMES_OF_DOUBT = 2  # a role's own games outweigh the seat's general manner after this many


@dataclass(frozen=True)
class Habits:
    """Counts by seat, role, turn and topic."""

    counts: Floats

    @classmethod
    def blank(cls, seats: int) -> Self:
        """Before the first game."""
        return cls(np.zeros((seats, len(ROLES), TURNS, len(UtteranceKind)), np.float32))

    def after(self, facts: Facts, roles: Sequence[Role | None]) -> Self:
        """These habits and one more game, now that it is over and its roles are shown."""
        played = np.array([[role is known for known in ROLES] for role in roles])
        return type(self)(self.counts + played[:, :, None, None] * _observed(facts))

    def patterns(self, facts: Facts) -> Floats:
        """The paper's f_u for each seat: how typical of each role its utterances of this game are.

        Where the paper has the frequency itself, this has the log of its ratio to the seat's general
        frequency, which a network only has to add up. An offset keeps what was said visible in a first game.
        """
        return ((_OFFSET + self._log_ratios / 2) * _observed(facts)).reshape(facts.size, -1)

    def evidence(self, facts: Facts) -> Floats:
        """By seat and role, the log of how much likelier this opening is in that role than in general."""
        ratios: Floats = (self._log_ratios * _observed(facts)).sum(axis=(2, 3))
        return ratios

    @cached_property
    def _log_ratios(self) -> Floats:
        general = _shares(self.counts.sum(axis=1, keepdims=True) + _START_COUNT)
        return np.log(_shares(self.counts + _GAMES_OF_DOUBT * general) / general)


def _observed(facts: Facts) -> Floats:
    one_hot: Floats = (facts.opening[:, None, :, None] == np.arange(len(UtteranceKind))).astype(np.float32)
    return one_hot


def _shares(counts: Floats) -> Floats:
    shares: Floats = counts / counts.sum(axis=-1, keepdims=True)
    return shares
