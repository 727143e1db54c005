"""An agent's answers to the server's requests."""

from collections.abc import Sequence

from jinrolog.core.roles import Role, Side
from jinrolog.sim.agents.registry import AgentMaker
from jinrolog.sim.aiwolf.follower import Follower
from jinrolog.sim.aiwolf.packets import Packet, PacketError, Request, read_packet
from jinrolog.sim.play.faults import Fault
from jinrolog.sim.play.game import Game
from jinrolog.sim.play.referee import Referee
from jinrolog.sim.play.sentences import WORD_BY_ROLE, sentence_of
from jinrolog.sim.play.view import View
from jinrolog.sim.studies.batches import game_rng

TARGETS = (Request.VOTE, Request.DIVINE, Request.GUARD, Request.ATTACK)


class ServerSeat:
    """One agent through all its games on either server. The engine's referee keeps its answers legal."""

    def __init__(self, maker: AgentMaker, seed: int) -> None:
        self._maker, self._agent, self._seed = maker, maker(), seed
        self._game: tuple[Follower, Referee] | None = None
        self.games = self.wins = self.aborted = 0
        self.faults: list[Fault] = []
        self.tracebacks: dict[tuple[int, str], str] = {}

    @property
    def playing(self) -> bool:
        """Whether a game has begun and not ended."""
        return self._game is not None

    def _follow(self, packet: Packet) -> tuple[View, Referee]:
        """Take in a packet, which may begin or end a game."""
        if packet.request is Request.INITIALIZE:
            self._start(packet)
        if self._game is None:
            raise PacketError(f"{packet.request.name} outside a game")
        follower, referee = self._game
        follower.follow(packet)
        if packet.request in TARGETS and not _legal_targets(follower.view, packet.request):
            raise PacketError(f"{packet.request.name} with nobody to choose")
        if packet.request is Request.FINISH:
            self._finish(packet, follower.view, referee)
        return follower.view, referee

    @staticmethod
    def _target(view: View, referee: Referee, request: Request) -> int:
        return referee.target(view.seat, request, _legal_targets(view, request))

    def _start(self, packet: Packet) -> None:
        cast, info = packet.cast, packet.info
        if cast is None or info is None or info.seat not in info.roles:
            raise PacketError("INITIALIZE without a role")
        self._maker.check_cast(cast)
        follower = Follower(cast, info, game_rng(self._seed, self.games))
        view = self._agent.view = follower.view
        game = Game(view.board, (), faults=self.faults, tracebacks=self.tracebacks)
        referee = Referee([self._agent] * len(cast.roles), game, view.rng)
        self._game = follower, referee
        referee.tell(view.seat, "start")

    def _finish(self, packet: Packet, view: View, referee: Referee) -> None:
        if packet.info is None or len(packet.info.roles) != len(view.board.cast.roles):
            raise PacketError("FINISH without the roles")
        roles = tuple(role for _, role in sorted(packet.info.roles.items()))
        if winner := winner_among([roles[seat] for seat in view.board.alive]):
            referee.tell(view.seat, "finish", roles, winner)
            self.games += 1
            self.wins += view.role.side is winner
        else:
            self.aborted += 1
        self._game = None


class Responder(ServerSeat):
    """A seat on the TCP server."""

    def __init__(self, maker: AgentMaker, name: str, role: Role | None, seed: int) -> None:
        super().__init__(maker, seed)
        self._greetings = {Request.NAME: name, Request.ROLE: WORD_BY_ROLE[role] if role else "none"}

    def answer(self, line: bytes) -> str | None:
        """The answer to a packet, if one is due."""
        packet = read_packet(line, len(self._game[0].view.board.cast.roles) if self._game else 0)
        request = packet.request
        if request in self._greetings:
            return self._greetings[request]
        view, referee = self._follow(packet)
        if request in TARGETS:
            # The server finds the number by a pattern that allows no space.
            return f'{{"agentIdx":{self._target(view, referee, request) + 1}}}'
        if request in (Request.TALK, Request.WHISPER):
            speaks = self._agent.talks if request is Request.TALK else self._agent.whispers
            return sentence_of(referee.statement(view.seat, request) if speaks else None, view.seat)
        return None


def winner_among(living: Sequence[Role]) -> Side | None:
    """Who has won a game that ends with these roles alive, or None if it was stopped undecided."""
    werewolves = living.count(Role.WEREWOLF)
    if 0 < 2 * werewolves < len(living):
        return None
    return Side.HAMSTER if Role.HAMSTER in living else Side.WEREWOLF if werewolves else Side.VILLAGE


def _legal_targets(view: View, request: Request) -> tuple[int, ...]:
    return view.strangers if request is Request.ATTACK else view.others
