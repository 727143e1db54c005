"""The weight of each option: the product of one factor from each of the model's terms.

A term is laid out as a grid, with a row for each situation and a column for each sort of option. A choice
then finds its rows once, and the columns of an option are the same in every game.
"""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Final

from jinrolog.analysis.model.board_features import (
    BOARD_FEATURES,
    PLAYER_FEATURES,
    OfPlayer,
    board_features,
    player_features,
)
from jinrolog.analysis.model.chooser_features import CHOOSER_FEATURES, PICKS, POSING, OfChooser
from jinrolog.analysis.model.contents import ModelContents, Term
from jinrolog.analysis.model.options import PLAIN_OPTIONS
from jinrolog.analysis.model.snapshot import Chooser, Snapshot, Value

_BLANK: Final = ("-", "0", "none", "no")
_GRADED: Final = ("suspicion", "suspicion_if_true", "credit")  # for these, 0 is news
_REMEMBERED: Final = 30_000  # situations, for each kind of choice
_LEAST_SHARE: Final = 0.05  # of its weight that a cue leaves an option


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

    def row(self, situation: tuple[Value, ...]) -> list[float]:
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
        self.if_hostile: _Option | None = None
        self._last_rows: object = None  # several players are often alike
        self._last_weight = 0.0

    def weight(self, rows: list[list[float]]) -> float:
        if rows is not self._last_rows:
            weight = self._weight
            for place, column in enumerate(self._columns):
                if column:
                    weight *= rows[place][column]
            self._last_rows, self._last_weight = rows, weight
        return self._last_weight


class WeightTable:
    """One model's terms for one kind of choice.

    With a `cue_accuracy`, the terms have the feature `posing`, and a public cue stands in for it.
    """

    def __init__(self, kind: str, terms: Sequence[Term], cue_accuracy: float = 0.0) -> None:
        self.has_data, self._cue_accuracy = bool(terms), cue_accuracy
        self._used = tuple(dict.fromkeys([name for term in terms for name in term.features]))
        own = [
            name
            for name in CHOOSER_FEATURES[kind]
            if name in self._used and not (cue_accuracy and name == POSING)
        ]
        self._own: list[OfChooser] = [CHOOSER_FEATURES[kind][name] for name in own]
        self.is_cued = cue_accuracy > 0
        self._is_pick = kind in PICKS  # picks share all of a player's features; the others need few
        public = [name for name in PLAYER_FEATURES if self._is_pick or name in self._used]
        self._public: list[OfPlayer] = [PLAYER_FEATURES[name] for name in public]
        self._of_a_player = (*public, *own)
        situation = (*BOARD_FEATURES, *(() if self._is_pick else self._of_a_player))
        self._grids = [_Grid(term, situation) for term in terms]
        self._varying = [grid for grid in self._grids if grid.varies]
        self._options: dict[object, _Option] = {option: _Option(1.0, []) for option in PLAIN_OPTIONS}
        self._rows: dict[object, list[list[float]]] = {}
        self._weights: dict[object, list[float]] = {}
        self.seen_options = {
            values[term.features.index("option")]
            for term in terms
            if "option" in term.features
            for values in term.cells
        }

    def targets(self, now: Snapshot, who: Chooser, seats: list[int], cues: int) -> list[float]:
        """The weights of picking these players. `cues` is the set of those who seem suspicious."""
        board = board_features(now)
        rows = self._rows.get(board)
        if rows is None:
            if len(self._rows) == _REMEMBERED:
                self._rows.clear()
            rows = self._rows[board] = [grid.row(board) for grid in self._varying]
        weights = []
        for seat in seats:
            values = self._values(now, who, seat)
            option = self._options.get(values) or self._meet_player(values)
            weight, if_hostile = option.weight(rows), option.if_hostile
            if if_hostile is not None:
                weight = self._by_cue(weight, if_hostile.weight(rows), cues >> seat & 1 == 1)
            weights.append(weight)
        return weights

    def options(self, now: Snapshot, who: Chooser, seat: int, names: tuple[str, ...]) -> list[float]:
        """The weights of these options about a player.

        An option that the model never saw on offer has none, unless it is to claim one's own role.
        """
        key = board_features(now), self._values(now, who, seat), names, who.role
        weights = self._weights.get(key)
        if weights is None:
            situation = key[0] + key[1]
            rows, weights = [grid.row(situation) for grid in self._varying], []
            for name in names:
                is_open = (
                    name in self.seen_options
                    or name in PLAIN_OPTIONS
                    or name == who.role
                    or not self.has_data
                )
                option = self._options.get(name) or self._meet(name, {"option": name})
                weights.append(option.weight(rows) if is_open else 0.0)
            if len(self._weights) == _REMEMBERED:
                self._weights.clear()
            self._weights[key] = weights
        return weights

    def describe(self, now: Snapshot, who: Chooser, seat: int) -> str:
        """The features that a choice about this player depends on, but for those at 0, none or no."""
        names, values = (
            (*BOARD_FEATURES, *self._of_a_player),
            board_features(now) + self._values(now, who, seat),
        )
        features = {name: str(value) for name, value in zip(names, values, strict=True)}
        shown = [
            name
            for name in self._used
            if features.get(name, "-") not in (("-",) if name in _GRADED else _BLANK)
        ]
        return " ".join([f"{name}={features[name]}" for name in shown]) or (
            "nothing of note" if self._used else "no data"
        )

    def _values(self, now: Snapshot, who: Chooser, seat: int) -> tuple[Value, ...]:
        values = (
            list(player_features(now, seat)) if self._is_pick else [one(now, seat) for one in self._public]
        )
        for feature in self._own:
            values.append(feature(now, who, seat))
        return tuple(values)

    def _by_cue(self, if_friendly: float, if_hostile: float, is_cued: bool) -> float:
        """A weight that, over the cues which a player may be dealt, averages to that of their true side."""
        right = self._cue_accuracy
        likely, other = (if_hostile, if_friendly) if is_cued else (if_friendly, if_hostile)
        return max((right * likely - (1 - right) * other) / (2 * right - 1), _LEAST_SHARE * likely)

    def _meet_player(self, values: tuple[Value, ...]) -> _Option:
        features = {name: str(value) for name, value in zip(self._of_a_player, values, strict=True)}
        if not self.is_cued or features["is_claimant"] == "no":
            return self._meet(values, {POSING: "no"} | features)
        if_hostile = self._meet(values, features | {POSING: "yes"})
        option = self._meet(values, features | {POSING: "no"})
        option.if_hostile = if_hostile
        return option

    def _meet(self, key: object, features: dict[str, str]) -> _Option:
        fixed = 1.0
        for grid in self._grids:
            fixed *= 1.0 if grid.varies else grid.row(())[grid.column(features)]
        option = self._options[key] = _Option(fixed, [grid.column(features) for grid in self._varying])
        return option


@lru_cache(maxsize=16)
def weight_tables(model: ModelContents, sees_roles: bool, has_cues: bool) -> dict[str, WeightTable]:
    """A table for each kind of choice, which all agents with this model share."""
    tables = {}
    for kind in CHOOSER_FEATURES:
        if sees_roles and kind in model.insight:
            tables[kind] = WeightTable(kind, model.insight[kind])
        elif has_cues and kind in model.cued:
            tables[kind] = WeightTable(kind, model.cued[kind], model.cue_accuracy)
        else:
            tables[kind] = WeightTable(kind, model.weights.get(kind, ()))
    return tables
