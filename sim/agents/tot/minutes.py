"""The board of a live game as the `Facts` that the networks were trained on."""

from typing import Self

from jinrolog.analysis.estimation.facts import SILENT, Facts, Topic
from jinrolog.core.records import EventKind, Fate
from jinrolog.sim.engine import GERD_SEAT
from jinrolog.sim.view import Board, Statement, TalkTurn

_TOPICS = {
    EventKind.WILL_VOTE: Topic.VOTE,
    EventKind.ESTIMATE: Topic.ESTIMATE,
    EventKind.CO: Topic.CO,
    EventKind.DIVINED: Topic.DIVINED,
    EventKind.IDENTIFIED: Topic.IDENTIFIED,
    EventKind.GUARDED: Topic.SKIP,  # the paper has no topic for it
}


class Minutes:
    """Reads each new line of a board once, for all the players who share it."""

    def __init__(self, board: Board) -> None:
        cast = board.cast
        self._facts = Facts(cast.roles, cast.rules.first_vote_day, GERD_SEAT if cast.rules.gerd else None)
        self._lines_read = 0

    @classmethod
    def of(cls, board: Board) -> Self:
        """The minutes that are kept on this board."""
        if __name__ not in board.memo:
            board.memo[__name__] = cls(board)
        minutes: Self = board.memo[__name__]
        return minutes

    def facts(self, board: Board) -> Facts:
        """All that has been said so far. A day's votes and deaths enter on the next morning."""
        for line in board.talk[self._lines_read :]:
            self._reach(line.day, board)
            self._hear(line)
        self._lines_read = len(board.talk)
        self._reach(board.day, board)
        return self._facts

    def _reach(self, day: int, board: Board) -> None:
        facts = self._facts
        while facts.day < day:
            votes = next((ballot.votes for ballot in board.ballots if ballot.day == facts.day), {})
            deaths = {
                seat: fate
                for fate, days in ((Fate.EXECUTED, board.executed), (Fate.ATTACKED, board.killed))
                for seat, last_day in days.items()
                if last_day == facts.day
            }
            facts.end_day(votes, deaths)

    def _hear(self, line: TalkTurn) -> None:
        facts, said = self._facts, line.statement
        if facts.round == 1:
            past = facts.opening[:, : line.turn]
            past[past == SILENT] = Topic.SKIP  # on a server, those whom the engine never asks say Over
        if isinstance(said, Statement):
            facts.note_topic(line.speaker, line.turn, _TOPICS.get(said.kind, Topic.OPERATOR))
            facts.hear(line.speaker, *said)
        else:
            facts.note_topic(line.speaker, line.turn, Topic.SKIP)
