"""One game on the natural-language server, answered in time whatever the agent does.

The agent thinks in a thread of its own. If it is late, a legal answer is sent for it, and its own is
thrown away: the server would take that for the answer to its next request, and eject the player.
"""

import ctypes
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from queue import Empty, SimpleQueue
from random import Random
from threading import Lock, Thread

from aiwolf_nlp_common import packet as nl

from jinrolog.core import protocol
from jinrolog.sim.aiwolf.nl_responder import BROADCASTS, WordsResponder
from jinrolog.sim.aiwolf.packets import PacketError
from jinrolog.sim.aiwolf.responder import winner_among
from jinrolog.sim.play.faults import Fault

_USUAL_ACTION_SECONDS = 60
_SHARE_FOR_THE_AGENT = 0.9  # of the server's limit; the rest is for the way there and back
_LEAST_SILENCE_SECONDS = 240
_SECONDS_TO_LISTEN = 0.02  # for news that has already come, before speaking unasked
_SECONDS_OF_PATIENCE = 10  # between two unasked lines, if the others are slow
_SECONDS_TO_QUEUE = 1  # behind another seat of a user's agent, which may be waiting for a language model
_SPEECHES = (nl.Request.TALK, nl.Request.WHISPER)
_QUESTIONS = (*_SPEECHES, nl.Request.VOTE, nl.Request.DIVINE, nl.Request.GUARD, nl.Request.ATTACK)
_ONE_AT_A_TIME = Lock()  # the seats share MeCab and the agents' tables


class TimedGame:
    """A game from its INITIALIZE on. Hand it each packet with `take`, and call `keep_time` in between.

    Each packet but a broadcast begins a new turn, and a line is sent only in the turn that it is for.
    """

    def __init__(self, first: nl.Packet, responder: WordsResponder, send: Callable[[str], object]) -> None:
        if first.info is None or first.setting is None:
            raise PacketError("INITIALIZE without a setting")
        self._responder, self._send, self._setting = responder, send, first.setting
        self._first, self._info, self._rng = first.info, first.info, Random(first.info.game_id)
        self._seconds_to_answer = _SHARE_FOR_THE_AGENT * (
            max(first.setting.timeout.action, 0) / 1000 or _USUAL_ACTION_SECONDS
        )
        self._turn, self._asked_at = 0, time.monotonic()
        self._owed: nl.Request | None = None
        self._sending = Lock()
        self._inbox: SimpleQueue[tuple[nl.Packet, int] | None] = SimpleQueue()
        self._error: Exception | None = None
        self.slowest = 0.0
        self._thinker = Thread(target=self._think, daemon=True)
        self._thinker.start()

    @property
    def longest_silence(self) -> float:
        """The seconds that a day takes if every other player uses all their time; the dead hear nothing."""
        setting = self._setting
        actions = len(self._first.status_map) * (min(setting.talk.max_count.per_agent, 20) + 2)
        return max(_LEAST_SILENCE_SECONDS, actions * setting.timeout.action / 1000)

    def take(self, packet: nl.Packet) -> None:
        """Pass a packet on to the agent."""
        self._info = packet.info or self._info
        with self._sending:
            if packet.request not in BROADCASTS:
                self._turn, self._asked_at = self._turn + 1, time.monotonic()
                self._owed = packet.request if packet.request in _QUESTIONS else None
            self._inbox.put((packet, self._turn))

    def give_up_answer(self) -> None:
        """The server asks for the name when it has stopped waiting for an answer."""
        with self._sending:
            if self._owed:
                self._turn, self._owed = self._turn + 1, None

    def keep_time(self) -> float:
        """Answer for an agent whose time is up, and return the seconds that may pass before the next call."""
        if self._error:
            raise self._error
        owed, left = self._owed, self._asked_at + self._seconds_to_answer - time.monotonic()
        if owed and left > 0:
            return left
        if owed and self._say(self._stand_in_answer(owed), self._turn):
            self._note(owed, f"gave no answer within {self._seconds_to_answer:g} s")
        return self._seconds_to_answer

    def has_won(self) -> bool | None:
        """After FINISH, whether the player's side won, or None if the server aborted the game."""
        info = self._info
        if info.role_map.keys() != info.status_map.keys() or info.agent not in info.role_map:
            raise PacketError("FINISH without the roles")
        roles = {name: protocol.ROLE_BY_WORD[role.value] for name, role in info.role_map.items()}
        winner = winner_among([roles[name] for name in roles if info.status_map[name] is nl.Status.ALIVE])
        return None if winner is None else roles[info.agent].side is winner

    def close(self, *, wait: bool) -> bool:
        """End the game, and say whether the agent has returned. One that has not is of no further use."""
        with self._sending:
            self._turn, self._owed = self._turn + 1, None
        self._inbox.put(None)
        self._thinker.join(self._seconds_to_answer if wait else 0)
        if self._thinker.is_alive():  # an endless loop would go on using a core
            thread = ctypes.c_ulong(self._thinker.ident or 0)
            ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(SystemExit))
            return False
        self._responder.leave()
        return True

    def _say(self, text: str, turn: int) -> bool:
        with self._sending:
            if turn != self._turn:
                return False
            if self._owed:
                self._turn, self._owed = turn + 1, None
                self.slowest = max(self.slowest, time.monotonic() - self._asked_at)
            self._send(text)
            return True

    def _stand_in_answer(self, request: nl.Request) -> str:
        if request in _SPEECHES:
            return protocol.SKIP
        spared = self._first.role_map if request is nl.Request.ATTACK else [self._first.agent]
        living = [name for name, status in self._info.status_map.items() if status is nl.Status.ALIVE]
        return str(self._rng.choice([name for name in living if name not in spared] or [self._first.agent]))

    def _note(self, request: nl.Request, cause: str) -> None:
        names = list(self._first.status_map)
        seat = names.index(self._first.agent) if self._first.agent in names else 0
        self._responder.faults.append(Fault(self._info.day, seat, request.name.lower(), cause))

    def _think(self) -> None:
        """The agent's thread: follow each packet, and speak when asked or when a free-form phase allows."""
        responder, turn, spoke, request = self._responder, 0, time.monotonic(), nl.Request.INITIALIZE
        queueing = min(_SECONDS_TO_QUEUE, self._seconds_to_answer / 4)
        try:
            while True:
                left = 0 if responder.is_due_to_speak else spoke + _SECONDS_OF_PATIENCE - time.monotonic()
                packet = None
                with suppress(Empty):
                    news = self._inbox.get(
                        timeout=max(left, _SECONDS_TO_LISTEN) if responder.may_speak else None
                    )
                    if news is None:
                        return
                    packet, turn = news
                    request = packet.request
                    if turn != self._turn and request in _QUESTIONS:  # only its news still counts
                        packet = replace(packet, request=nl.Request.DAILY_FINISH)
                try:
                    with _in_turn(self._seconds_to_answer if responder.is_built_in else queueing):
                        answer = responder.answer(packet) if packet else responder.speak_unasked()
                except (SystemExit, KeyboardInterrupt) as error:
                    self._note(request, f"raised {error!r}")
                    answer = self._stand_in_answer(request) if request in _QUESTIONS else None
                if answer is not None:
                    self._say(answer, turn)
                    spoke = time.monotonic()
        except Exception as error:
            self._error = error


@contextmanager
def _in_turn(seconds: float) -> Iterator[None]:
    """Wait for the other seats, but not for one that is so slow that it must be in its agent's own code."""
    is_held = _ONE_AT_A_TIME.acquire(timeout=seconds)
    try:
        yield
    finally:
        if is_held:
            _ONE_AT_A_TIME.release()
