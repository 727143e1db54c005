"""The tables of weights that the `human` agent chooses by."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from jinrolog.analysis.model.actions import Features


class Cell(NamedTuple):
    """How often an option with these features was on offer and was chosen, and the factor that follows."""

    offered: float
    chosen: float
    weight: float

    @classmethod
    def rounded(cls, offered: float, chosen: float, weight: float) -> Cell:
        """With no more digits than a reader wants."""
        return cls(round(float(offered), 2), round(float(chosen), 2), float(f"{weight:.4g}"))


@dataclass(frozen=True, slots=True)
class Term:
    """A cell for each combination of these features that was seen."""

    features: Features
    cells: Mapping[Features, Cell]
