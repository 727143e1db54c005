"""The chances of named options, such as the roles that a player may claim or the colours of a result.

A weight is the product of one factor from each of the model's terms. Situations recur, so chances are kept.
"""

from collections.abc import Mapping, Sequence
from typing import Any, Final

from jinrolog.analysis.model.board_features import BOARD_FEATURES, PLAYER_FEATURES, OfPlayer, board_features
from jinrolog.analysis.model.chooser_features import CHOOSER_FEATURES, OfChooser
from jinrolog.analysis.model.contents import Term
from jinrolog.analysis.model.snapshot import BoardFeatures, Chooser, Snapshot, Value
from jinrolog.sim.agents.human.grid import TermGrid

_MOST_KEPT: Final = 50_000  # situations, of about 500 bytes each


class Chances:
    """The chance of `each` option. That of the first is kept apart too, as it settles most draws."""

    def __init__(self, each: list[float]) -> None:
        self.each, self._of_others = each, 1 - each[0]

    def place_of(self, lot: float) -> int:
        """The option on which a lot from 0 to 1 falls. The first option has the highest lots."""
        place = 0 if lot >= self._of_others else len(self.each) - 1
        while place and lot >= self.each[place]:
            lot -= self.each[place]
            place -= 1
        return place


class OptionWeights:
    """One model's terms for one kind of choice between named options. `own` has the user's features."""

    def __init__(self, kind: str, terms: Sequence[Term], own: Mapping[str, OfChooser]) -> None:
        self.has_data = bool(terms)
        self._used = list(
            dict.fromkeys([name for term in terms for name in term.features if name != "option"])
        )
        of_chooser = {
            name: how for name, how in {**CHOOSER_FEATURES[kind], **own}.items() if name in self._used
        }
        public = [name for name in PLAYER_FEATURES if name in self._used]
        self._board_places = [place for place, name in enumerate(BOARD_FEATURES) if name in self._used]
        self._public_places = [list(PLAYER_FEATURES).index(name) for name in public]
        self._public: list[OfPlayer] = list(PLAYER_FEATURES.values())
        self._of_chooser: list[OfChooser] = list(of_chooser.values())
        self._situation: tuple[str, ...] = (*BOARD_FEATURES, *public, *of_chooser)
        self._grids = [TermGrid(term, self._situation) for term in terms]
        seen = {
            key[term.features.index("option")]
            for term in terms
            if "option" in term.features
            for key in term.cells
        }
        self._columns = {option: [grid.column({"option": option}) for grid in self._grids] for option in seen}
        self._kept: dict[object, Chances] = {}
        self._boards: dict[object, object] = {}  # a token for the used features of each board
        self._last_board: BoardFeatures = ()
        self._token = object()  # of that board

    def chances(self, now: Snapshot, who: Chooser, seat: int, options: tuple[str, ...]) -> Chances:
        """The chances of these options about a player. The first is the one that has no factors."""
        board = board_features(now)
        if board is not self._last_board:
            used = tuple([board[place] for place in self._board_places])
            self._last_board, self._token = (
                board,
                self._boards.get(used) or self._boards.setdefault(used, object()),
            )
        values = self._values(now, who, seat)
        values.append(self._token)
        values.append(options)
        values.append(who.role)
        key = tuple(values)
        chances = self._kept.get(key)
        if chances is None:
            if len(self._kept) >= _MOST_KEPT:
                self._kept.clear()
            chances = self._kept[key] = Chances(self._work_out(board + key, options, who.role))
        return chances

    def features(self, now: Snapshot, who: Chooser, seat: int) -> dict[str, Value]:
        """The features that a choice about this player depends on, in the order of the terms."""
        values = dict(
            zip(self._situation, [*board_features(now), *self._values(now, who, seat)], strict=True)
        )
        return {name: values[name] for name in self._used}

    def _values(self, now: Snapshot, who: Chooser, seat: int) -> list[Any]:
        known = now.player_features[seat]
        values = [known[place] if known else self._public[place](now, seat) for place in self._public_places]
        for feature in self._of_chooser:
            values.append(feature(now, who, seat))
        return values

    def _work_out(self, situation: tuple[Value, ...], options: tuple[str, ...], role: str) -> list[float]:
        """An option that the model never saw on offer has no chance, unless it is to claim one's own role."""
        rows, weights, total = [grid.row(situation) for grid in self._grids], [1.0], 1.0
        for option in options[1:]:
            columns = self._columns.get(option)
            weight = 1.0 if columns is not None or option == role or not self.has_data else 0.0
            for place, column in enumerate(columns or []):
                weight *= rows[place][column]
            weights.append(weight)
            total += weight
        return [weight / total for weight in weights]
