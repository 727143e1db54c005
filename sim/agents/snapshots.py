"""The snapshots of one game's public state. All its players share them, and so work out each feature once."""

from __future__ import annotations

from jinrolog.analysis.model.snapshot import Snapshot
from jinrolog.core.state import PublicState
from jinrolog.sim.play.view import Board


class Snapshots:
    """It holds public facts alone, so a player with one of their own, as on a server, plays the same."""

    def __init__(self, board: Board) -> None:
        rules = board.cast.rules
        self._state: PublicState = board.state
        self.first_talk_day: int = max(rules.first_vote_day - rules.opening_talk, 1)
        self._now = Snapshot(self._state, self.first_talk_day)
        self.evenings: dict[int, Snapshot] = {}  # by day, as last taken

    def __reduce__(self) -> tuple[type[None], tuple[()]]:
        """A copy of the board gets none, and takes them afresh. Compiled objects cannot be copied."""
        return type(None), ()

    def now(self) -> Snapshot:
        """How things stand at this moment."""
        if self._now.news != self._state.news or self._now.state.heard != self._state.heard:
            self._now = Snapshot(self._state, self.first_talk_day)
        return self._now

    def evening(self, day: int) -> Snapshot:
        """How things stood after the talk of this day, or stand now if it is still going on."""
        evening, state = self.evenings.get(day), self._state
        if evening is None or evening.state.heard != state.heard_by_evening(day):
            has_voted = day in state.died.values() or (
                len(state.ballots) > 0 and state.ballots[-1].day == day
            )
            if day == state.day and not has_voted:
                evening = self.now().keep()
            else:
                evening = Snapshot(state.evening(day), self.first_talk_day)
                evening.state.heard = state.heard_by_evening(day)  # a supposed standing is not replayed
            self.evenings[day] = evening
        return evening


def snapshots_of(board: Board) -> Snapshots:
    """The snapshots that are kept on this board."""
    snapshots: Snapshots | None = board.memo.get(__name__)
    if snapshots is None:
        snapshots = board.memo[__name__] = Snapshots(board)
    return snapshots
