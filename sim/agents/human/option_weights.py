"""The weights of named options, such as the roles that a player may claim or the colours of a result.

A weight is the product of one factor from each of the model's terms. Terms with features in common are
grouped, and a group's product is worked out when a situation first needs it.
"""

from collections.abc import Sequence
from typing import Final

from jinrolog.analysis.model.board_features import BOARD_FEATURES, PLAYER_FEATURES, OfPlayer, board_features
from jinrolog.analysis.model.chooser_features import CHOOSER_FEATURES, OfChooser
from jinrolog.analysis.model.contents import Term
from jinrolog.analysis.model.options import PLAIN_OPTIONS
from jinrolog.analysis.model.snapshot import Chooser, Snapshot, Value

_GROUP_FEATURES: Final = 5  # with more, a group meets so many situations that finding one gets slow


class _SituationBranch:
    """Situations by the value of one feature after another. The last branch has each option's factor."""

    def __init__(self) -> None:
        self.further: dict[object, _SituationBranch] = {}
        self.factors: list[float] = []


class _TermGroup:
    """Some terms, as one. `situation` names the values that `factors` is given."""

    def __init__(self, terms: list[Term], situation: list[str], options: list[str]) -> None:
        self._terms, self._situation, self._options = terms, situation, options
        self._places = [place for place, name in enumerate(situation) if name in _features_of(terms)]
        self._root = _SituationBranch()

    def factors(self, values: list[Value]) -> list[float]:
        branch = self._root
        for place in self._places:
            further = branch.further.get(values[place])
            if further is None:
                further = branch.further[values[place]] = _SituationBranch()
            branch = further
        if not branch.factors:
            features = {self._situation[place]: str(values[place]) for place in self._places}
            branch.factors = [self._factor(features | {"option": option}) for option in self._options]
        return branch.factors

    def _factor(self, features: dict[str, str]) -> float:
        """What was never seen has the factor 1."""
        factor = 1.0
        for term in self._terms:
            cell = term.cells.get(tuple([features[name] for name in term.features]))
            if cell is not None:
                factor *= float(cell.weight)
        return factor


class OptionWeights:
    """One model's terms for one kind of choice between named options."""

    def __init__(self, kind: str, terms: Sequence[Term]) -> None:
        self.has_data = bool(terms)
        self.used: list[str] = _features_of(terms)
        public = [name for name in PLAYER_FEATURES if name in self.used]
        own = [name for name in CHOOSER_FEATURES[kind] if name in self.used]
        self._public: list[OfPlayer] = [PLAYER_FEATURES[name] for name in public]
        self._own: list[OfChooser] = [CHOOSER_FEATURES[kind][name] for name in own]
        self._situation = [*BOARD_FEATURES, *public, *own]
        seen = {
            values[term.features.index("option")]
            for term in terms
            if "option" in term.features
            for values in term.cells
        }
        options = ["", *sorted(seen - {*PLAIN_OPTIONS})]  # the first stands for any other
        self._columns: dict[str, int] = {option: column for column, option in enumerate(options)}
        self._groups = [_TermGroup(group, self._situation, options) for group in _grouped(terms)]

    def weights(self, now: Snapshot, who: Chooser, seat: int, options: tuple[str, ...]) -> list[float]:
        """The weights of these options about a player, as multiples of the first one's.

        An option that the model never saw on offer has none, unless it is to claim one's own role.
        """
        values = self._values(now, who, seat)
        rows, weights = [group.factors(values) for group in self._groups], [1.0] * len(options)
        for place in range(1, len(options)):
            column = self._columns.get(options[place], 0)
            weight = 1.0 if column or options[place] == who.role or not self.has_data else 0.0
            for row in rows:
                weight *= row[column]
            weights[place] = weight
        return weights

    def features(self, now: Snapshot, who: Chooser, seat: int) -> dict[str, Value]:
        """The features that a choice about this player depends on, in the order of the terms."""
        values = dict(zip(self._situation, self._values(now, who, seat), strict=True))
        return {name: values[name] for name in self.used}

    def _values(self, now: Snapshot, who: Chooser, seat: int) -> list[Value]:
        values = list(board_features(now))
        for public in self._public:
            values.append(public(now, seat))
        for own in self._own:
            values.append(own(now, who, seat))
        return values


def _features_of(terms: Sequence[Term]) -> list[str]:
    return list(dict.fromkeys([name for term in terms for name in term.features if name != "option"]))


def _grouped(terms: Sequence[Term]) -> list[list[Term]]:
    """The widest terms first, each in the group to which it adds the fewest features."""
    groups: list[list[Term]] = []
    for term in sorted(terms, key=lambda term: -len(term.features)):
        best: list[Term] | None = None
        fewest = _GROUP_FEATURES + 1
        for group in groups:
            width = len(_features_of([*group, term]))
            if width <= _GROUP_FEATURES and (added := width - len(_features_of(group))) < fewest:
                best, fewest = group, added
        if best is None:
            groups.append([term])
        else:
            best.append(term)
    return groups
