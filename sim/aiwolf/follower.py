"""Following a game on the server, so that an agent gets the view that the engine would give it."""

from collections import Counter
from collections.abc import Iterable, Mapping
from random import Random

from jinrolog.sim.aiwolf.packets import Info, Line, Packet, Request
from jinrolog.sim.casts import Cast
from jinrolog.sim.sentences import statements_in
from jinrolog.sim.view import Ballot, Board, TalkTurn, View


class Follower:
    """One player's view of one game. Packets repeat much, and each fact enters the view once."""

    def __init__(self, cast: Cast, info: Info, rng: Random) -> None:
        self._board = Board(cast, info.day, info.alive)
        self.view = View(info.seat, info.roles[info.seat], self._board, info.roles, rng)
        self._heard: set[tuple[Request, int, int]] = set()
        self._asked: Counter[tuple[Request, int]] = Counter()  # how often, by day

    def follow(self, packet: Packet) -> None:
        """Add a packet's news to the view."""
        board, request = self._board, packet.request
        if packet.info:
            self._take(packet.info)
            # The last packet is dated the morning after the last day played.
            board.day = packet.info.day - (request is Request.FINISH)
        self._hear(Request.TALK, packet.talk, board.talk)
        self._hear(Request.WHISPER, packet.whispers, self.view.whispers)
        if request in (Request.TALK, Request.WHISPER):
            board.turn = self._asked[request, board.day]
        self._asked[request, board.day] += 1

    def _take(self, info: Info) -> None:
        view, board, yesterday = self.view, self._board, info.day - 1
        self._count(yesterday, info.votes_yesterday)
        self._count(info.day, info.votes_today)
        for seat, day in ((info.executed_yesterday, yesterday), (info.executed_today, info.day)):
            if seat is not None:
                board.executed.setdefault(seat, day)
        for seat in board.alive:
            if seat not in info.alive and seat not in board.executed:
                board.killed[seat] = yesterday
        board.alive = info.alive
        if info.target_last_night is not None:
            view.targets[yesterday] = info.target_last_night
        if info.result and info.result not in view.results:
            view.results.append(info.result)

    def _count(self, day: int, votes: Mapping[int, int]) -> None:
        """A ballot has no number in the packet: it is the last one that this player was asked to vote in."""
        ballots, revote = self._board.ballots, max(self._asked[Request.VOTE, day] - 1, 0)
        if votes and (not ballots or (ballots[-1].day, ballots[-1].revote) < (day, revote)):
            ballots.append(Ballot(day, revote, votes))

    def _hear(self, channel: Request, lines: Iterable[Line], record: list[TalkTurn]) -> None:
        for day, number, turn, speaker, text in lines:
            if (channel, day, number) not in self._heard:
                self._heard.add((channel, day, number))
                self._board.turn = turn
                statements = statements_in(text, speaker, len(self._board.cast.roles))
                record += [TalkTurn(day, turn, speaker, said) for said in statements]
