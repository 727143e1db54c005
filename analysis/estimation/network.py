"""The paper's networks (section 3.2), run with numpy alone."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from jinrolog.analysis.estimation.facts import Floats

LAYERS = 3


@dataclass(frozen=True, slots=True)
class Networks:
    """One network a role, each with two ReLU layers and one sigmoid output, stacked on the first axis."""

    weights: tuple[Floats, ...]  # by layer: role, input, output
    biases: tuple[Floats, ...]  # by layer: role, 1, output

    @classmethod
    def stack(cls, parts: Sequence[Self]) -> Self:
        """Join networks of one shape."""
        return cls(
            tuple(np.concatenate([part.weights[layer] for part in parts]) for layer in range(LAYERS)),
            tuple(np.concatenate([part.biases[layer] for part in parts]) for layer in range(LAYERS)),
        )

    def part(self, start: int, count: int) -> Self:
        """So many of the networks, from the one at `start`."""
        return type(self)(
            *(tuple(layer[start : start + count] for layer in own) for own in (self.weights, self.biases))
        )

    def has_every_bias(self) -> bool:
        """Whether each layer has one bias for each role and output. Numpy would stretch too few to fit."""
        layers = zip(self.weights, self.biases, strict=True)
        roles = len(self.weights[0])
        return all(
            len(weights) == roles and biases.shape == (roles, 1, weights.shape[2])
            for weights, biases in layers
        )

    def __call__(self, rows: Floats) -> Floats:
        """A probability for each row and role, never quite 0 or 1."""
        values = rows
        for weights, biases in zip(self.weights[:-1], self.biases[:-1], strict=True):
            values = np.maximum(values @ weights + biases, 0)
        logits = (values @ self.weights[-1] + self.biases[-1])[:, :, 0].T
        chances: Floats = 1 / (1 + np.exp(-np.clip(logits, -10, 10, dtype=float)))
        return chances
