"""The weight of each option: the product of one factor from each of the model's terms.

A term is laid out as a grid, with a row for each situation and a column for each sort of option. A choice
then finds its rows once, and the columns of an option are the same in every game.
"""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from math import prod
from typing import Any, Final

from jinrolog.analysis.model import Model
from jinrolog.analysis.model.actions import FEATURES, PLAIN_OPTIONS
from jinrolog.analysis.model.terms import Term
from jinrolog.sim.agents.human.features import Mark, Moment, Private, Report, Scene, Voter, named

_SITUATIONS: Final = {"claim": Moment._fields, "verdict": Report._fields, "vote": Voter._fields}
_OF_A_PICK: Final = (*Scene._fields, "actor")
_BLANK: Final = ("-", "0", "none", "no")
_GRADED: Final = ("suspicion", "suspicion_if_true", "credit")  # for these, 0 is news


class _Grid:
    """One term. `situation` names the features that choose a row. What was never seen has the factor 1."""

    def __init__(self, term: Term, situation: tuple[str, ...]) -> None:
        self.features: tuple[str, ...] = term.features
        self._down = [situation.index(name) for name in self.features if name in situation]
        self.varies = bool(self._down)
        self._across = [name for name in self.features if name not in situation]
        cells = [(dict(zip(self.features, values, strict=True)), cell) for values, cell in term.cells.items()]
        self._columns: dict[tuple[str, ...], int] = {}
        for features, _ in cells:
            self._columns.setdefault(tuple([features[name] for name in self._across]), len(self._columns) + 1)
        self._rows = _Branch(len(self._columns) + 1)
        for features, cell in cells:
            branch = self._rows
            for place in self._down:
                branch = branch.grow(features[situation[place]])
            branch.row[self.column(features)] = float(cell.weight)

    def row(self, situation: tuple[Any, ...]) -> list[float]:
        branch = self._rows
        for place in self._down:
            further = branch.further.get(situation[place])
            if further is None:
                break
            branch = further
        return branch.row

    def column(self, option: Mapping[str, str]) -> int:
        return self._columns.get(tuple([option[name] for name in self._across]), 0)


class _Branch:
    """Rows by the value of one feature after another. Only the last branches have factors other than 1."""

    def __init__(self, columns: int) -> None:
        self.row = [1.0] * columns
        self.further: dict[object, _Branch] = {}

    def grow(self, value: str) -> "_Branch":
        branch = self.further.setdefault(value, _Branch(len(self.row)))
        if value.isdecimal():  # a model spells its numbers
            self.further[int(value)] = branch
        return branch


class _Option:
    """One sort of option: its weight by the terms that no situation changes, and its column in the others."""

    def __init__(self, weight: float, columns: list[int]) -> None:
        self._weight, self._columns = weight, columns

    def weight(self, rows: list[list[float]]) -> float:
        weight = self._weight
        for place, column in enumerate(self._columns):
            if column:
                weight *= rows[place][column]
        return weight


class Scale:
    """One model's terms for one kind of choice."""

    def __init__(self, kind: str, terms: Sequence[Term]) -> None:
        self.has_data = bool(terms)
        self._grids = [_Grid(term, _SITUATIONS.get(kind, _OF_A_PICK)) for term in terms]
        self._varying = [grid for grid in self._grids if grid.varies]
        self._options: dict[object, _Option] = {option: _Option(1.0, []) for option in PLAIN_OPTIONS}

    def targets(
        self, scene: Scene, actor: str, seats: list[int], marks: dict[int, Mark], private: dict[int, Private]
    ) -> list[float]:
        """The weights of picking these players."""
        situation = scene + (actor,)  # noqa: RUF005 - quicker than unpacking
        rows, weights = [grid.row(situation) for grid in self._varying], []
        for seat in seats:
            mark, known = marks[seat], private.get(seat) if private else None
            key: object = mark if known is None else (mark, known)
            option = self._options.get(key) or self._meet(key, named(mark) | named(known or Private()))
            weights.append(option.weight(rows))
        return weights

    def options(self, occasion: tuple[Any, ...], names: tuple[str, ...]) -> list[float]:
        """The weights of these options, on an `Occasion` of this kind."""
        rows = [grid.row(occasion) for grid in self._varying]
        return [
            (self._options.get(name) or self._meet(name, {"option": name})).weight(rows) for name in names
        ]

    def describe(self, features: Mapping[str, str]) -> str:
        """Those of these features that the choice depends on, but for the ones at 0, none or no."""
        used = dict.fromkeys([name for grid in self._grids for name in grid.features])
        shown = [
            name for name in used if features.get(name, "-") not in (("-",) if name in _GRADED else _BLANK)
        ]
        return " ".join([f"{name}={features[name]}" for name in shown]) or (
            "nothing of note" if used else "no data"
        )

    def _meet(self, key: object, features: dict[str, str]) -> _Option:
        fixed = prod(
            [grid.row(())[grid.column(features)] for grid in self._grids if not grid.varies], start=1.0
        )
        option = self._options[key] = _Option(fixed, [grid.column(features) for grid in self._varying])
        return option


@lru_cache(maxsize=8)
def scales(model: Model, insight: bool) -> dict[str, Scale]:
    """A scale for each kind of choice, which all agents with this model share."""
    terms = {**model.weights, **(model.insight if insight else {})}
    return {kind: Scale(kind, terms.get(kind, ())) for kind in FEATURES}
