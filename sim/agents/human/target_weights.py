"""The weight of each player who may be picked: the product of one factor from each of the model's terms.

A term is laid out as a grid, with a row for each situation and a column for each sort of player. A pick
then finds its rows once, and the columns of a sort of player are the same in every game.
"""

from collections.abc import Mapping, Sequence
from typing import Final

from jinrolog.analysis.model.board_features import (
    BOARD_FEATURES,
    PLAYER_FEATURES,
    board_features,
    player_features,
)
from jinrolog.analysis.model.chooser_features import (
    CHOOSER_FEATURES,
    HIDDEN,
    OF_THE_CHOOSER,
    POSING,
    OfChooser,
)
from jinrolog.analysis.model.contents import Term
from jinrolog.analysis.model.snapshot import NOBODY, Chooser, Snapshot, Value

_LEAST_SHARE: Final = 0.05  # of its weight that a cue leaves a player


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
        self._rows = _RowBranch(len(self._columns) + 1)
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

    def column(self, player: Mapping[str, str]) -> int:
        return self._columns.get(tuple([player[name] for name in self._across]), 0)


class _RowBranch:
    """Rows by the value of one feature after another. Only the last branches have factors other than 1."""

    def __init__(self, columns: int) -> None:
        self.row = [1.0] * columns
        self.further: dict[object, _RowBranch] = {}

    def grow(self, value: str) -> "_RowBranch":
        branch = self.further.setdefault(value, _RowBranch(len(self.row)))
        if value.isdecimal():  # a model spells its numbers
            self.further[int(value)] = branch
        return branch


class _Target:
    """One sort of player: their weight by the terms that no situation changes, and column in the others."""

    def __init__(self, weight: float, columns: list[int]) -> None:
        self._weight, self._columns = weight, columns
        self.if_hostile: _Target | None = None

    def weight(self, rows: list[list[float]]) -> float:
        weight = self._weight
        for place, column in enumerate(self._columns):
            if column:
                weight *= rows[place][column]
        return weight


class TargetWeights:
    """One model's terms for one kind of pick.

    With a `cue_accuracy`, the terms have the feature `posing`, and a public cue stands in for it.
    """

    def __init__(self, kind: str, terms: Sequence[Term], cue_accuracy: float = 0.0) -> None:
        self._cue_accuracy = cue_accuracy
        self._used = list(dict.fromkeys([name for term in terms for name in term.features]))
        own = [name for name in CHOOSER_FEATURES[kind] if name in self._used]
        if cue_accuracy and POSING in own:
            own.remove(POSING)
        self._sees_roles = any(name in HIDDEN for name in own)
        once = [name for name in own if name in OF_THE_CHOOSER]
        each = [name for name in own if name not in OF_THE_CHOOSER]
        self._once: list[OfChooser] = [CHOOSER_FEATURES[kind][name] for name in once]
        self._each: list[OfChooser] = [CHOOSER_FEATURES[kind][name] for name in each]
        self._of_a_situation: tuple[str, ...] = (*BOARD_FEATURES, *once)
        self._of_a_target: tuple[str, ...] = (*PLAYER_FEATURES, *each)
        self._grids = [_Grid(term, self._of_a_situation) for term in terms]
        self._varying = [grid for grid in self._grids if grid.varies]
        self._targets: dict[object, _Target] = {}

    def weights(self, now: Snapshot, who: Chooser, seats: list[int], cues: int) -> list[float]:
        """The weights of picking these players. `cues` is the set of those who seem suspicious."""
        situation = self._situation(now, who)
        rows, weights = [grid.row(situation) for grid in self._varying], [0.0] * len(seats)
        alike = 0 if self._sees_roles else now.plain & ~who.marked()
        weight_of_alike = -1.0
        for place, seat in enumerate(seats):
            is_alike = alike >> seat & 1 == 1
            if is_alike and weight_of_alike >= 0:
                weights[place] = weight_of_alike
                continue
            values = self._values(now, who, seat)
            target = self._targets.get(values) or self._meet(values)
            weight, if_hostile = target.weight(rows), target.if_hostile
            if if_hostile is not None:
                weight = self._by_cue(weight, if_hostile.weight(rows), cues >> seat & 1 == 1)
            weights[place] = weight
            if is_alike:
                weight_of_alike = weight
        return weights

    def features(self, now: Snapshot, who: Chooser, seat: int) -> dict[str, Value]:
        """The features that the pick of this player depends on, in the order of the terms."""
        values = dict(zip(self._of_a_situation, self._situation(now, who), strict=True))
        values.update(zip(self._of_a_target, self._values(now, who, seat), strict=True))
        return {name: values[name] for name in self._used if name in values}

    def _situation(self, now: Snapshot, who: Chooser) -> tuple[Value, ...]:
        board = board_features(now)
        return board + tuple([own(now, who, NOBODY) for own in self._once]) if self._once else board

    def _values(self, now: Snapshot, who: Chooser, seat: int) -> tuple[Value, ...]:
        public = player_features(now, seat)
        return public + tuple([own(now, who, seat) for own in self._each]) if self._each else public

    def _by_cue(self, if_friendly: float, if_hostile: float, is_cued: bool) -> float:
        """A weight that, over the cues which a player may be dealt, averages to that of their true side."""
        right = self._cue_accuracy
        likely, other = (if_hostile, if_friendly) if is_cued else (if_friendly, if_hostile)
        return max((right * likely - (1 - right) * other) / (2 * right - 1), _LEAST_SHARE * likely)

    def _meet(self, values: tuple[Value, ...]) -> _Target:
        features = {name: str(value) for name, value in zip(self._of_a_target, values, strict=True)}
        target = self._target({POSING: "no"} | features)
        if self._cue_accuracy and features["is_claimant"] == "yes":
            target.if_hostile = self._target(features | {POSING: "yes"})
        self._targets[values] = target
        return target

    def _target(self, features: dict[str, str]) -> _Target:
        fixed = 1.0
        for grid in self._grids:
            fixed *= 1.0 if grid.varies else grid.row(())[grid.column(features)]
        return _Target(fixed, [grid.column(features) for grid in self._varying])
