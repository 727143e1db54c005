"""The weight of each player who may be picked: the product of one factor from each of the model's terms.

A pick finds its row of each term's `TermGrid` once, and the columns of a sort of player never change.
"""

from collections.abc import Mapping, Sequence
from math import log

from jinrolog.analysis.model.board_features import (
    BOARD_FEATURES,
    PLAYER_FEATURES,
    board_features,
    player_features,
)
from jinrolog.analysis.model.chooser_features import (
    CHOOSER_FEATURES,
    HIDDEN,
    OF_STANDING,
    OF_THE_CHOOSER,
    STANDING,
    OfChooser,
)
from jinrolog.analysis.model.contents import Term
from jinrolog.analysis.model.snapshot import MOST_STANDING, NOBODY, Chooser, Snapshot, Value, standing_grade
from jinrolog.core.state import is_among
from jinrolog.sim.agents.human.grid import TermGrid


class _Target:
    """One sort of player: their weight by the terms that no situation changes, and column in the others."""

    def __init__(self, weight: float, columns: list[int]) -> None:
        self._weight, self._columns = weight, columns

    def weight(self, rows: list[list[float]]) -> float:
        weight = self._weight
        for place, column in enumerate(self._columns):
            if column:
                weight *= rows[place][column]
        return weight


class TargetWeights:
    """One model's terms for one kind of pick. `own` has the user's features.

    The term of `standing` alone is applied last, so that the other terms weigh all plain players as one.
    """

    def __init__(self, kind: str, terms: Sequence[Term], own: Mapping[str, OfChooser]) -> None:
        self._terms = terms
        by_standing = [term for term in terms if term.features == (STANDING,)]
        others = [term for term in terms if term.features != (STANDING,)]
        self._by_standing: list[float] = [
            _factor(by_standing[0], {STANDING: grade}) if by_standing else 1.0
            for grade in range(-MOST_STANDING, MOST_STANDING + 1)
        ]
        self._of_chooser: dict[str, OfChooser] = {**CHOOSER_FEATURES[kind], **own}
        used = [name for name in self._of_chooser if any(name in term.features for term in others)]
        self._tells_plain_apart = any(name in HIDDEN or name in OF_STANDING or name in own for name in used)
        once = [name for name in used if name in OF_THE_CHOOSER]
        each = [name for name in used if name not in OF_THE_CHOOSER]
        self._once: list[OfChooser] = [self._of_chooser[name] for name in once]
        self._each: list[OfChooser] = [self._of_chooser[name] for name in each]
        self._of_a_target: tuple[str, ...] = (*PLAYER_FEATURES, *each)
        self._grids = [TermGrid(term, (*BOARD_FEATURES, *once)) for term in others]
        self._varying = [grid for grid in self._grids if grid.varies]
        self._targets: dict[object, _Target] = {}

    def weights(self, now: Snapshot, who: Chooser, seats: list[int]) -> list[float]:
        """The weights of picking these players."""
        situation = board_features(now)
        if self._once:
            situation += tuple([own(now, who, NOBODY) for own in self._once])
        rows, weights = [grid.row(situation) for grid in self._varying], [0.0] * len(seats)
        alike = 0 if self._tells_plain_apart else now.plain & ~who.marked()
        weight_of_alike = -1.0
        for place, seat in enumerate(seats):
            is_alike, weight = is_among(seat, alike), weight_of_alike
            if not is_alike or weight < 0:
                values = player_features(now, seat)
                if self._each:
                    values += tuple([own(now, who, seat) for own in self._each])
                weight = (self._targets.get(values) or self._meet(values)).weight(rows)
            if is_alike:
                weight_of_alike = weight
            weights[place] = (
                weight * self._by_standing[standing_grade(now.state.standing[seat]) + MOST_STANDING]
            )
        return weights

    def features(self, now: Snapshot, who: Chooser, seat: int) -> dict[str, Value]:
        """The features that the pick of this player depends on, in the order of the terms."""
        public = dict(
            zip(
                (*BOARD_FEATURES, *PLAYER_FEATURES),
                board_features(now) + player_features(now, seat),
                strict=True,
            )
        )
        used = dict.fromkeys([name for term in self._terms for name in term.features])
        return {
            name: public[name] if name in public else self._of_chooser[name](now, who, seat) for name in used
        }

    def leads(self, now: Snapshot, who: Chooser, seat: int, others: list[int]) -> dict[str, float]:
        """By how much each feature raises the logarithm of a player's weight above the mean of the others'.

        A term counts for the first of its features in which the players differ.
        """
        mine, theirs = self.features(now, who, seat), [self.features(now, who, other) for other in others]
        leads: dict[str, float] = {}
        for term in self._terms:
            differing = [name for name in term.features if any(one[name] != mine[name] for one in theirs)]
            if differing:
                lead = sum([log(_factor(term, mine) / _factor(term, one)) for one in theirs]) / len(theirs)
                leads[differing[0]] = leads.get(differing[0], 0.0) + lead
        return leads

    def _meet(self, values: tuple[Value, ...]) -> _Target:
        features = {name: str(value) for name, value in zip(self._of_a_target, values, strict=True)}
        fixed = 1.0
        for grid in self._grids:
            fixed *= 1.0 if grid.varies else grid.row(())[grid.column(features)]
        target = self._targets[values] = _Target(fixed, [grid.column(features) for grid in self._varying])
        return target


def _factor(term: Term, features: Mapping[str, Value]) -> float:
    cell = term.cells.get(tuple([str(features[name]) for name in term.features]))
    return 1.0 if cell is None else float(cell.weight)
