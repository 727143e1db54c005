"""The WebSocket connections to a natural-language server, through its organisers' client library."""

from __future__ import annotations

import re
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from threading import Event, Lock
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from aiwolf_nlp_common.client import Client
from aiwolf_nlp_common.packet import Packet
from websocket import WebSocketBadStatusException, WebSocketException, WebSocketTimeoutException

from jinrolog.core.casts import MOST_PLAYERS
from jinrolog.core.errors import InputError, UsageError
from jinrolog.core.support.parallel import Progress, no_progress
from jinrolog.sim.agents.base import Agent
from jinrolog.sim.agents.registry import find_agent
from jinrolog.sim.aiwolf.client import ServerGames, check_call
from jinrolog.sim.aiwolf.nl_responder import WordsResponder
from jinrolog.sim.aiwolf.packets import PacketError
from jinrolog.sim.play.faults import FaultLog
from jinrolog.sim.talk.conversation import TalkLanguage, talk_language

if TYPE_CHECKING:
    from jinrolog.analysis.model import Model

_SECONDS_TO_GREET = 10  # the server asks for the name as soon as it accepts a connection
_SECONDS_TO_LISTEN = 0.02  # for news that has already come, before speaking unasked
_SECONDS_OF_PATIENCE = 10  # between two unasked lines, if the others are slow
_ONE_AT_A_TIME = Lock()  # the seats share MeCab and the agents' tables


def join_nl_server(
    agent: str | type[Agent],
    url: str,
    language: TalkLanguage | str | None = None,
    *,
    name: str | None = None,
    token: str | None = None,
    seats: int = 1,
    games: int = 1,
    seed: int = 0,
    model: Model | None = None,
    progress: Progress = no_progress,
) -> ServerGames:
    """Play `games` games in each of `seats` seats of a natural-language server, and return the sums.

    `name` is a team and a number, by default the agent's name and 1. Further seats count up from it.
    `language` is a code such as `en`. By default the agent speaks the server's.
    """
    language = talk_language(language) if isinstance(language, str) else language
    maker = find_agent(agent, model=model, in_words=True)
    name = f"{maker.name}1" if name is None else name
    check_call(maker, name)
    address = _check_url(url)
    if token is not None and not (token.isascii() and token.isprintable()):
        raise UsageError("the token has characters that no token has; copy it again, on one line.")
    responders = [
        WordsResponder(maker, seat_name, seed + number, language)
        for number, seat_name in enumerate(_seat_names(name, seats))
    ]
    stop = Event()
    links = [_Link(responder, url, address, token, stop) for responder in responders]

    def play(link: _Link) -> None:
        for _ in range(games):
            link.play_a_game()
            progress(sum(responder.games for responder in responders), games * seats)

    with ThreadPoolExecutor(seats) as threads:
        try:
            for done in as_completed([threads.submit(play, link) for link in links]):
                done.result()
        finally:  # after an error or Ctrl-C, the other seats would wait for ever
            stop.set()
            for link in links:
                link.abort()
    log = FaultLog()
    for responder in responders:
        log.add(responder.faults, responder.tracebacks, [maker.name] * MOST_PLAYERS)
    return ServerGames(
        sum(responder.games for responder in responders),
        sum(responder.wins for responder in responders),
        max(link.slowest for link in links),
        tuple(fault for responder in responders for fault in responder.faults),
        any(link.dropped for link in links),
        log,
    )


def without_secrets(url: str) -> str:
    """An address to show: a token may stand in its query.

    >>> without_secrets("ws://127.0.0.1:8080/ws?token=abc")
    'ws://127.0.0.1:8080/ws'
    """
    return re.sub(r"(?<=//)[^/]*@|\?.*", "", url)


def _check_url(url: str) -> str:
    with suppress(ValueError):
        parts = urlsplit(url)
        if parts.scheme in ("ws", "wss") and parts.hostname and parts.port != 0 and url.isprintable():
            return without_secrets(url)
    raise UsageError(f"{without_secrets(url)!r} is no WebSocket address; give one like ws://HOST:8080/ws.")


def _seat_names(name: str, seats: int) -> list[str]:
    team = name.rstrip("0123456789")
    first = int(name[len(team) :] or 1)
    return [name] if seats == 1 else [f"{team}{first + number}" for number in range(seats)]


class _Link:
    """One seat's connections, of which each game has its own."""

    def __init__(
        self, responder: WordsResponder, url: str, address: str, token: str | None, stop: Event
    ) -> None:
        self._responder, self._url, self._address, self._token, self._stop = (
            responder,
            url,
            address,
            token,
            stop,
        )
        self._client = Client(url, token)
        self.slowest, self.dropped = 0.0, False

    def abort(self) -> None:
        """End the connection from another thread."""
        with suppress(OSError, AttributeError):
            self._client.socket.abort()

    def play_a_game(self) -> None:
        """Connect, and answer until the game or the connection ends."""
        if self._stop.is_set():
            return
        responder, games = self._responder, self._responder.games
        self._client = Client(self._url, self._token)
        try:
            self._connect()
            self._serve()
        except PacketError as error:
            raise self._error(
                f"what it speaks is not the natural-language protocol ({error}); "
                "check the address and the server's version."
            ) from error
        finally:
            with suppress(OSError, WebSocketException):
                self._client.close()
            self._client.socket.shutdown()
        if responder.games == games and not responder.playing and not self._stop.is_set():
            raise self._error("it hung up before a game began; check the name and the token.")
        self.dropped |= responder.playing
        responder.leave()

    def _connect(self) -> None:
        self._client.socket.settimeout(_SECONDS_TO_GREET)
        try:
            self._client.connect()
        except WebSocketBadStatusException as error:
            mend = (
                "the token" if error.status_code in (401, 403) else "the address, which usually ends in /ws"
            )
            raise self._error(
                f"it refused the connection with status {error.status_code}; check {mend}."
            ) from None
        except (OSError, ValueError, LookupError, WebSocketException) as error:
            cause = getattr(error, "strerror", None) or error
            raise self._error(
                f"no WebSocket server answers there ({cause}); start it, or mend the address."
            ) from error

    def _serve(self) -> None:
        responder, games = self._responder, self._responder.games
        patience: float | None = _SECONDS_TO_GREET
        spoke = time.monotonic()
        with suppress(OSError, WebSocketException):
            while responder.games == games and not self._stop.is_set():
                packet = self._receive(patience)
                if packet is None and not responder.may_speak:
                    raise self._error(
                        f"it did not ask for a name within {_SECONDS_TO_GREET} s as an AIWolf server does; "
                        "check the address."
                    )
                began = time.monotonic()
                with _ONE_AT_A_TIME:
                    answer = responder.answer(packet) if packet else responder.speak_unasked()
                self.slowest = max(self.slowest, time.monotonic() - began)
                if answer is not None:
                    self._client.send(answer)
                    spoke = time.monotonic()
                left = 0 if responder.is_due_to_speak else spoke + _SECONDS_OF_PATIENCE - time.monotonic()
                patience = max(left, _SECONDS_TO_LISTEN) if responder.may_speak else None

    def _receive(self, seconds: float | None) -> Packet | None:
        """The next packet, or None if none comes in time. A closed connection raises `ConnectionError`."""
        self._client.socket.settimeout(seconds)
        try:
            return self._client.receive()
        except WebSocketTimeoutException:
            return None
        except (ValueError, TypeError, AttributeError, OverflowError, RecursionError) as error:
            if not self._client.socket.connected:  # the library reads the closing frame as empty JSON
                raise ConnectionError from error
            raise PacketError(f"{type(error).__name__}: {str(error)[:80].rstrip('.')}") from error

    def _error(self, cause: str) -> InputError:
        games = self._responder.games
        return InputError(self._address, f"after game {games:,}, {cause}" if games else cause)
