"""The TCP connection to an AIWolf server."""

from __future__ import annotations

import gc
import socket
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from random import Random
from typing import TYPE_CHECKING

from jinrolog.core.casts import CASTS, MOST_PLAYERS
from jinrolog.core.errors import InputError, UsageError
from jinrolog.core.roles import Role, parse_role
from jinrolog.core.support.parallel import Progress, no_progress
from jinrolog.sim.agents.base import Agent
from jinrolog.sim.agents.registry import AGENTS, AgentMaker, find_agent
from jinrolog.sim.aiwolf.packets import PacketError
from jinrolog.sim.aiwolf.responder import Responder
from jinrolog.sim.play.engine import play
from jinrolog.sim.play.faults import Fault, FaultLog
from jinrolog.sim.play.sentences import WORD_BY_ROLE

if TYPE_CHECKING:
    from jinrolog.analysis.model import Model

CONTEST_LIMIT = 0.1
"""The seconds that the contest of 2023 allowed for an answer. The server's own default is 1."""

_SECONDS_TO_CONNECT = 10
_SECONDS_TO_GREET = 5  # the server asks for the name as soon as it accepts a connection
_LONGEST_PACKET = 2**24


@dataclass(frozen=True, slots=True)
class ServerGames:
    """What came of joining a server."""

    games: int  # finished ones
    wins: int
    slowest: float  # the most seconds that one packet took
    faults: tuple[Fault, ...]  # where the agent raised or broke a rule, and a legal answer was sent for it
    dropped: bool  # the connection ended in the middle of a game or of a packet
    fault_log: FaultLog = field(default_factory=FaultLog, repr=False, compare=False)  # with tracebacks
    aborted: int = 0  # games that the server ended with no winner; they are not among `games`
    error: InputError | None = field(default=None, compare=False)  # what ended the play early


def join_server(
    agent: str | type[Agent],
    *,
    host: str = "localhost",
    port: int = 10000,
    name: str | None = None,
    role: Role | str | None = None,
    seed: int = 0,
    model: Model | None = None,
    progress: Progress = no_progress,
) -> ServerGames:
    """Play on an AIWolf server of version 0.6 until it closes the connection.

    The server is at `host` and `port`. `name` is what it calls the player, by default the agent's name.
    `role` is a wish, which the server grants only if it is set to. `agent`, `seed` and `model` are as for
    `simulate`. Returns the games played and won, the agent's faults and its slowest answer.
    """
    maker = find_agent(agent, model=model)
    name = maker.name if name is None else name
    check_call(maker, name)
    if not 0 < port < 2**16:
        raise UsageError(f"there is no port {port}; give a number from 1 to 65535.")
    wish = None if role is None else parse_role(role)
    if wish and wish not in WORD_BY_ROLE:
        raise UsageError(f"AIWolf has no role {wish}; choose from {', '.join(WORD_BY_ROLE)}.")
    responder = Responder(maker, name, wish, seed)
    if maker.name in AGENTS:
        _rehearse(maker)
    address = f"{host}:{port}"
    try:
        connection = socket.create_connection((host, port), timeout=_SECONDS_TO_CONNECT)
    except (OSError, UnicodeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(
            address, f"no server answers there ({cause}); start it, or mend the address."
        ) from error
    try:
        with connection, _without_long_collections():
            _await_greeting(connection)
            slowest, cut = _serve(connection, responder, progress)
    except TimeoutError:
        raise InputError(
            address,
            f"something listens there, but did not ask for a name within {_SECONDS_TO_GREET} s as an AIWolf "
            "server does; check the port, and that the server still has a free seat.",
        ) from None
    except PacketError as error:
        raise InputError(
            address,
            f"what it speaks is not AIWolf's protocol ({error}); check the port and the server's version.",
        ) from error
    log = FaultLog()
    log.add(responder.faults, responder.tracebacks, [maker.name] * MOST_PLAYERS)
    dropped = responder.playing or cut
    faults = tuple(responder.faults)
    return ServerGames(responder.games, responder.wins, slowest, faults, dropped, log, responder.aborted)


def check_call(maker: AgentMaker, name: str) -> None:
    """Raise `UsageError` unless this agent may sit at a server under this name."""
    if maker.agent_class.sees_hidden:
        raise UsageError(f"{maker.name} sees more than a server shows; choose another agent.")
    if not name.strip() or not name.isprintable() or "," in name:
        raise UsageError(f"{name!r} would break the server's log; give a name on one line, without commas.")


def _rehearse(maker: AgentMaker) -> None:
    """Play the server's casts once, so that whatever the agent loads on first use is loaded by now.

    One seat is a plain `Agent`'s, since a table of one kind may play by cues, which a server lacks.
    """
    for cast in (CASTS["aiwolf15"], CASTS["aiwolf5"]):
        with suppress(UsageError):
            maker.check_cast(cast)
            play(cast, [Agent(), *(maker() for _ in cast.roles[1:])], Random(0))


@contextmanager
def _without_long_collections() -> Iterator[None]:
    """Keep the garbage collector off all that is loaded by now, as a pass over it would delay an answer."""
    gc.freeze()
    try:
        yield
    finally:
        gc.unfreeze()


def _await_greeting(connection: socket.socket) -> None:
    """Raise `TimeoutError` if nothing comes, and `PacketError` if what comes cannot begin a packet."""
    connection.settimeout(_SECONDS_TO_GREET)
    try:
        first = connection.recv(80, socket.MSG_PEEK)
    except ConnectionError:
        first = b""
    if not first:
        raise PacketError("it hung up without a word")
    if first.lstrip()[:1] not in b"{":
        raise PacketError(f"it began with {first[:20]!r}")


def _serve(connection: socket.socket, responder: Responder, progress: Progress) -> tuple[float, bool]:
    """Answer until the connection ends. Return the slowest answer's seconds, and whether a packet was cut."""
    slowest, line = 0.0, b""
    with connection.makefile("rb") as packets, suppress(OSError):
        connection.settimeout(None)  # the server may wait long for its other players
        connection.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        while (line := packets.readline(_LONGEST_PACKET)).endswith(b"\n"):
            began, games = time.perf_counter(), responder.games
            if line.strip() and (answer := responder.answer(line)) is not None:
                connection.sendall(f"{answer}\n".encode())
            slowest = max(slowest, time.perf_counter() - began)
            if responder.games > games:
                progress(responder.games, None)
        if len(line) == _LONGEST_PACKET or line.lstrip()[:1] not in b"{":
            raise PacketError("a line without an end")
    return slowest, bool(line.strip()) and not line.endswith(b"\n")
