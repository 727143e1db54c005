"""Following a game on the server, so that an agent gets the view that the engine would give it."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from random import Random

from jinrolog.core.casts import Cast
from jinrolog.core.public_events import Ballot, Death, Morning, Skip, Statement, TalkTurn
from jinrolog.core.records import Fate
from jinrolog.sim.aiwolf.packets import Info, Packet, PacketError, Request, TalkLine
from jinrolog.sim.play.sentences import statements_in
from jinrolog.sim.play.view import Board, View

_LAST_DAY = 999


class Follower:
    """One player's view of one game. Packets repeat much, and each fact enters the view once.

    `read` gives what a line of a channel states. Unless it is replaced, it reads the protocol's sentences.
    """

    def __init__(self, cast: Cast, info: Info, rng: Random) -> None:
        self._board = Board.of(cast)
        self._board.apply(Morning(self._board.day))
        self.view = View(info.seat, info.roles[info.seat], self._board, info.roles, rng)
        self._heard: set[tuple[Request, int, int]] = set()
        self._asked: Counter[tuple[Request, int]] = Counter()  # how often, by day
        self.read: Callable[[Request, TalkLine], Sequence[Statement | Skip | None]] = lambda _, line: (
            statements_in(line.text, line.speaker, len(cast.roles))
        )

    def follow(self, packet: Packet) -> None:
        """Add a packet's news to the view."""
        board, request = self._board, packet.request
        days = [each.day for each in (packet.info, *packet.talk, *packet.whispers) if each]
        if impossible := [day for day in days if not 0 <= day <= _LAST_DAY]:
            raise PacketError(f"day {impossible[0]} of a game")
        if packet.info:
            self._end_yesterday(packet.info)
            # The last packet is dated the morning after the last day played.
            for day in range(board.day + 1, packet.info.day + (request is not Request.FINISH)):
                board.apply(Morning(day))
        for talk in self._unheard(Request.TALK, packet.talk):
            board.apply(talk)
        self.view.whispers += self._unheard(Request.WHISPER, packet.whispers)
        if packet.info:
            self._execute(packet.info.day, packet.info.votes_today, packet.info.executed_today)
        if request in (Request.TALK, Request.WHISPER):
            board.turn = self._asked[request, board.day]
        self._asked[request, board.day] += 1

    def _end_yesterday(self, info: Info) -> None:
        view, yesterday = self.view, info.day - 1
        self._execute(yesterday, info.votes_yesterday, info.executed_yesterday)
        for seat in self._board.alive:
            if seat not in info.alive and seat != info.executed_today:
                self._board.apply(Death(yesterday, seat, Fate.ATTACKED))
        if info.target_last_night is not None:
            view.targets[yesterday] = info.target_last_night
        if info.result and info.result not in view.results:
            view.results.append(info.result)

    def _execute(self, day: int, votes: Mapping[int, int], executed: int | None) -> None:
        """A ballot has no number in the packet: it is the last one that this player was asked to vote in."""
        ballots, revote = self._board.ballots, max(self._asked[Request.VOTE, day] - 1, 0)
        if votes and (not ballots or (ballots[-1].day, ballots[-1].revote) < (day, revote)):
            self._board.apply(Ballot(day, revote, votes))
        if executed is not None:
            self._board.apply(Death(day, executed, Fate.EXECUTED))

    def _unheard(self, channel: Request, lines: Iterable[TalkLine]) -> Iterator[TalkTurn]:
        for line in lines:
            day, number, turn, speaker, _ = line
            if (channel, day, number) not in self._heard:
                self._heard.add((channel, day, number))
                self._board.turn = turn
                for said in self.read(channel, line):
                    yield TalkTurn(day, turn, speaker, said)
