"""A term of the model, laid out with a row for each situation, a column for each sort of option."""

from collections.abc import Mapping

from jinrolog.analysis.model.contents import Term
from jinrolog.analysis.model.snapshot import Value


class TermGrid:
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
        self._rows = _RowBranch(len(self._columns) + 1)
        for features, cell in cells:
            branch = self._rows
            for place in self._down:
                branch = branch.grow(features[situation[place]])
            branch.row[self.column(features)] = float(cell.weight)

    def row(self, situation: tuple[Value, ...]) -> list[float]:
        """The factor of each column, given the values of the situation's features."""
        branch = self._rows
        for place in self._down:
            further = branch.further.get(situation[place])
            if further is None:
                break
            branch = further
        return branch.row

    def column(self, player: Mapping[str, str]) -> int:
        """The column of a player or an option with these features."""
        return self._columns.get(tuple([player[name] for name in self._across]), 0)


class _RowBranch:
    """Rows by the value of one feature after another. Only the last branches have factors other than 1."""

    def __init__(self, columns: int) -> None:
        self.row = [1.0] * columns
        self.further: dict[object, _RowBranch] = {}

    def grow(self, value: str) -> "_RowBranch":
        branch = self.further.setdefault(value, _RowBranch(len(self.row)))
        if value.removeprefix("-").isdecimal():  # a model spells its numbers
            self.further[int(value)] = branch
        return branch
