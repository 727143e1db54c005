"""The WebSocket connections to a natural-language server, through its organisers' client library."""

from __future__ import annotations

import re
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from functools import partial
from threading import Event
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from aiwolf_nlp_common.client import Client
from aiwolf_nlp_common.packet import Packet, Request
from websocket import WebSocketBadStatusException, WebSocketException, WebSocketTimeoutException

from jinrolog.core.casts import MOST_PLAYERS
from jinrolog.core.errors import InputError, UsageError
from jinrolog.core.support.parallel import Progress, no_progress
from jinrolog.sim.agents.base import Agent
from jinrolog.sim.agents.registry import find_agent
from jinrolog.sim.aiwolf.client import ServerGames, check_call
from jinrolog.sim.aiwolf.nl_game import TimedGame
from jinrolog.sim.aiwolf.nl_responder import WordsResponder
from jinrolog.sim.aiwolf.packets import PacketError
from jinrolog.sim.play.faults import FaultLog
from jinrolog.sim.talk.conversation import TalkLanguage, talk_language

if TYPE_CHECKING:
    from jinrolog.analysis.model import Model

_SECONDS_TO_GREET = 10  # the server asks for the name as soon as it accepts a connection
_SECONDS_TO_POLL = 0.25
_SECONDS_BEFORE_A_NOTICE = 60
_SECONDS_TO_RECONNECT = 6 * 3600
_PAUSES = (0.5, 30)  # the first and the longest between two tries, in seconds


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
    timeout: float | None = None,
    notify: Callable[[str], object] = lambda _: None,
) -> ServerGames:
    """Play `games` games in each of `seats` seats of a natural-language server, and return the sums.

    `name` is a team and a number, by default the agent's name and 1. Further seats count up from it.
    `language` is a code such as `en`. By default the agent speaks the server's.
    `timeout` is how many seconds the server may be silent or away, and `notify` is told of each such wait.
    Once a game has been played, a failure is not raised but given in the result, beside the totals.
    """
    language = talk_language(language) if isinstance(language, str) else language
    maker = find_agent(agent, model=model, in_words=True)
    name = f"{maker.name}1" if name is None else name
    check_call(maker, name)
    address = _check_url(url)
    if token is not None and not (token.isascii() and token.isprintable()):
        raise UsageError("the token has characters that no token has; copy it again, on one line.")
    stop = Event()
    links = [
        _Link(partial(WordsResponder, maker, seed + place, language), each, url, token, timeout, stop, notify)
        for place, each in enumerate(_seat_names(name, seats))
    ]

    def play(link: _Link) -> None:
        for _ in range(games):
            link.play_a_game()
            progress(sum(each.begun for each in links), games * seats)

    failure = None
    with ThreadPoolExecutor(seats) as threads:
        try:
            for done in as_completed([threads.submit(play, link) for link in links]):
                done.result()
        except (InputError, UsageError) as error:
            if not any(link.begun for link in links):
                raise
            failure = error if isinstance(error, InputError) else InputError(address, str(error))
        except KeyboardInterrupt:
            notify(f"Stopped. {_totals(links)}")
            raise
        finally:  # after an error or Ctrl-C, the other seats would wait for ever
            stop.set()
    responders = [responder for link in links for responder in link.responders]
    log = FaultLog()
    for responder in responders:
        log.add(responder.faults, responder.tracebacks, [maker.name] * MOST_PLAYERS)
    return ServerGames(
        sum(link.games for link in links),
        sum(link.wins for link in links),
        max(link.slowest for link in links),
        tuple(fault for responder in responders for fault in responder.faults),
        any(link.begun > link.games + link.aborted for link in links),
        log,
        sum(link.aborted for link in links),
        failure,
    )


def _totals(links: list[_Link]) -> str:
    return f"Games: {sum(link.games for link in links):,}. Won: {sum(link.wins for link in links):,}."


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


class _RefusedError(InputError):
    """The server will not have this player, so trying again is of no use."""


class _Link:
    """One seat's connections, of which each game has its own, and its totals."""

    def __init__(
        self,
        new_responder: Callable[[], WordsResponder],
        name: str,
        url: str,
        token: str | None,
        timeout: float | None,
        stop: Event,
        notify: Callable[[str], object],
    ) -> None:
        self._new_responder, self._name, self._url, self._token = new_responder, name, url, token
        self._timeout, self._stop, self._notify = timeout, stop, notify
        self.responders = [new_responder()]  # a further one for each whose agent never returned
        self._game: TimedGame | None = None
        self._is_stuck = self._was_welcome = False
        self.begun = self.games = self.wins = self.aborted = 0
        self.slowest = 0.0

    def play_a_game(self) -> None:
        """Connect, and answer until a game ends. A server that has once had the player is tried again."""
        if self._is_stuck and not self._stop.is_set():
            self.responders.append(self._new_responder())
            self._is_stuck = False
        pause, lost_at = _PAUSES[0], None
        while not self._stop.is_set():
            tried_at = time.monotonic()
            try:
                return self._play_a_connection()
            except InputError as error:
                if not self._was_welcome or isinstance(error, _RefusedError):
                    raise
                if lost_at is None or time.monotonic() - tried_at > _SECONDS_BEFORE_A_NOTICE:
                    pause, lost_at = _PAUSES[0], time.monotonic()
                    self._tell(f"lost the server, and is connecting again. {_totals([self])}")
                if time.monotonic() - lost_at > (self._timeout or _SECONDS_TO_RECONNECT):
                    raise
            self._stop.wait(pause)
            pause = min(2 * pause, _PAUSES[1])
        return None

    def _play_a_connection(self) -> None:
        """Raise `InputError` if it ends before a game begins."""
        self._client, game = Client(self._url, self._token), None
        try:
            self._connect()
            try:
                self._serve()
            finally:
                with suppress(OSError, WebSocketException):
                    self._client.socket.close(timeout=1)
                self._client.socket.shutdown()
                game, self._game = self._game, None
                if game:
                    self._is_stuck = not game.close(wait=not self._stop.is_set())
                    self.slowest = max(self.slowest, game.slowest)
            if game:
                game.keep_time()  # raises what the last packets caused
        except PacketError as error:
            cause = f"what it speaks is not the natural-language protocol ({error})"
            if not self.begun:
                raise self._error(f"{cause}; check the address and the server's version.") from error
            if not game:
                raise self._error(f"{cause}; check the server's version.") from error
            self._tell(f"left a game, as {cause}.")
        if game:
            self.begun, self._was_welcome = self.begun + 1, True
        elif not self._stop.is_set():
            raise self._error("it hung up before a game began; check the name and the token.")

    def _connect(self) -> None:
        self._client.socket.settimeout(_SECONDS_TO_GREET)
        try:
            self._client.connect()
        except WebSocketBadStatusException as error:
            cause: object = f"it refused the connection with status {error.status_code}"
            if error.status_code in (401, 403):
                raise self._error(f"{cause}; check the token.", _RefusedError) from None
            raise self._error(f"{cause}; check the address, which usually ends in /ws.") from None
        except (OSError, ValueError, LookupError, WebSocketException) as error:
            cause = getattr(error, "strerror", None) or error
            raise self._error(
                f"no WebSocket server answers there ({cause}); start it, or mend the address."
            ) from error

    def _serve(self) -> None:
        """Answer until FINISH, the end of the connection, or too long a silence."""
        heard_at, greeted, noticed = time.monotonic(), False, False
        with suppress(OSError, WebSocketException):
            while not self._stop.is_set():
                left = self._game.keep_time() if self._game else _SECONDS_TO_POLL
                if packet := self._receive(min(left, _SECONDS_TO_POLL)):
                    heard_at, greeted, noticed = time.monotonic(), True, False
                    self._take(packet)
                    if packet.request is Request.FINISH:
                        return
                silence = time.monotonic() - heard_at
                if silence > _SECONDS_TO_GREET and not greeted:
                    raise self._error(
                        f"it did not ask for a name within {_SECONDS_TO_GREET} s as an AIWolf server does; "
                        "check the address."
                    )
                self._was_welcome |= silence > _SECONDS_TO_GREET  # a wrong name is turned away at once
                if self._game and silence > (self._timeout or self._game.longest_silence):
                    self._tell(f"left a game in which the server said nothing for {silence:.0f} s.")
                    return
                if self._timeout and silence > self._timeout:
                    raise self._error(f"it began no game within {silence:.0f} s; try later.", _RefusedError)
                if silence > _SECONDS_BEFORE_A_NOTICE and not noticed:
                    noticed, awaited = True, "the server" if self._game else "a game to begin"
                    self._tell(f"has waited {silence:.0f} s for {awaited}, and waits on; see --timeout.")

    def _take(self, packet: Packet) -> None:
        if packet.request is Request.NAME:
            if self._game:
                self._game.give_up_answer()
            self._client.send(self._name)
            return
        if packet.request is Request.INITIALIZE and not self._game:
            self._game = TimedGame(packet, self.responders[-1], partial(_send, self._client))
        if self._game is None:
            raise PacketError(f"{packet.request.name} outside a game")
        self._game.take(packet)
        if packet.request is Request.FINISH:
            won = self._game.has_won()
            self.aborted += won is None
            self.games += won is not None
            self.wins += bool(won)

    def _receive(self, seconds: float) -> Packet | None:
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

    def _tell(self, news: str) -> None:
        self._notify(f"{self._name} {news}")

    def _error(self, cause: str, kind: type[InputError] = InputError) -> InputError:
        after = f"after game {self.games:,}, " if self.games else ""
        return kind(without_secrets(self._url), after + cause)


def _send(client: Client, text: str) -> None:
    with suppress(OSError, WebSocketException):  # the next attempt to receive will tell
        client.send(text)
