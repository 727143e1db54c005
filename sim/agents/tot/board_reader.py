"""The board of a live game as the `Facts` that the networks were trained on."""

from typing import Self

from jinrolog.analysis.estimation.facts import SILENT, Facts, UtteranceKind
from jinrolog.core.public_events import Ballot, Death, Morning, Statement
from jinrolog.core.records import EventKind
from jinrolog.core.state import PublicState
from jinrolog.sim.play.view import Board

_TOPICS = {
    EventKind.WILL_VOTE: UtteranceKind.VOTE,
    EventKind.ESTIMATE: UtteranceKind.ESTIMATE,
    EventKind.CO: UtteranceKind.CO,
    EventKind.DIVINED: UtteranceKind.DIVINED,
    EventKind.IDENTIFIED: UtteranceKind.IDENTIFIED,
    EventKind.GUARDED: UtteranceKind.SKIP,  # the paper has no topic for it
}


class BoardReader:
    """Reads each new event of a board once, for all the players who share it."""

    def __init__(self, board: Board) -> None:
        state = board.state
        self._facts = Facts(PublicState(state.size, state.first_vote_day, state.roles, state.gerd))
        self._events_read = self._lines_read = 0
        self._evening: list[Ballot | Death] = []

    @classmethod
    def of(cls, board: Board) -> Self:
        """The reader that is kept on this board."""
        if __name__ not in board.memo:
            board.memo[__name__] = cls(board)
        reader: Self = board.memo[__name__]
        return reader

    def facts(self, board: Board) -> Facts:
        """All that has been said so far. As in training, votes and deaths enter on the next morning."""
        history = board.state.history
        for event in history[self._events_read :]:
            if isinstance(event, Ballot | Death):
                self._evening.append(event)
                continue
            if isinstance(event, Morning):
                self._note_topics(board)
                while self._evening:
                    self._facts.apply(self._evening.pop(0))
            self._facts.apply(event)
        self._events_read = len(history)
        self._note_topics(board)
        return self._facts

    def _note_topics(self, board: Board) -> None:
        """Note the kind of each new utterance of the first day with a vote, skips included."""
        facts = self._facts
        if facts.round != 1:
            return
        for day, turn, speaker, said in board.talk[self._lines_read :]:
            if day == facts.day:
                past = facts.opening[:, :turn]
                past[past == SILENT] = (
                    UtteranceKind.SKIP
                )  # on a server, those whom the engine never asks say Over
                topic = (
                    _TOPICS.get(said.kind, UtteranceKind.OPERATOR)
                    if isinstance(said, Statement)
                    else UtteranceKind.SKIP
                )
                facts.note_topic(speaker, turn, topic)
        self._lines_read = len(board.talk)
