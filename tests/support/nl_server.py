"""Stand-ins for the natural-language server, on loopback: one replays packets, and one runs the engine."""

import gzip
import json
import threading
from contextlib import contextmanager, suppress
from dataclasses import replace
from queue import Queue
from random import Random

from websockets.exceptions import ConnectionClosed
from websockets.sync.server import serve

from jinrolog.core import Role
from jinrolog.core.rule_sets import AIWOLF_NL
from jinrolog.sim import SKIP, Agent
from jinrolog.sim.play.engine import Engine, deal
from jinrolog.sim.play.sentences import WORD_BY_ROLE

NAMES = ["アオイ", "イブキ", "カエデ", "クリスティーナ", "コハク", "スミレ", "ソウタ", "チトセ", "ツバキ"]
NAMES += ["ナギ", "ハルト", "ヒナタ", "レン"]
TARGETS = ("VOTE", "DIVINE", "GUARD", "ATTACK")
WAIT = 120  # seconds, so that a fault fails a test and does not hang it


@contextmanager
def serving(handler, **options):
    """The address of a server that calls `handler` with each connection. Its errors fail the test."""
    errors = []

    def guarded(connection):
        try:
            handler(connection)
        except ConnectionClosed:
            pass
        except Exception as error:
            errors.append(error)

    with serve(guarded, "127.0.0.1", 0, ping_interval=None, close_timeout=1, **options) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"ws://127.0.0.1:{server.socket.getsockname()[1]}/ws"
    if errors:
        raise errors[0]


def ask(connection, packet):
    """Send a packet, and return the answer if one is due. It must be legal."""
    connection.send(json.dumps(packet, ensure_ascii=False))
    request = packet["request"]
    if request not in (*TARGETS, "TALK", "WHISPER", "NAME"):
        return None
    answer = connection.recv(WAIT).strip()
    if request in TARGETS:
        info = packet["info"]
        assert info["status_map"].get(answer) == "ALIVE" and answer != info["agent"], (request, answer)
        assert request != "ATTACK" or answer not in info["role_map"]
    elif request != "NAME":
        check_line(answer)
    return answer


def check_line(text):
    assert 0 < len(text.replace(" ", "")) <= 50 and not set(text) & set(",\n{}[]"), text
    assert text == "Over" or not text.isascii(), text


def replay(connection, packets):
    """Send one seat's packets, and return its answers as pairs of a request and an answer.

    After a free-form phase the name is asked again. What comes before the name was said unasked.
    """
    name, answers, lines = ask(connection, {"request": "NAME"}), [], []
    for packet in packets:
        request = packet["request"]
        if packet.get("new_talk", {}).get("agent") == packets[0]["info"]["agent"]:
            with suppress(TimeoutError):
                lines.append(connection.recv(0.05).strip())
        if (answer := ask(connection, packet)) is not None:
            answers.append((request, answer))
        if request.endswith("_PHASE_START"):
            lines = [connection.recv(WAIT).strip()]
        if request.endswith("_PHASE_END"):
            connection.send('{"request": "NAME"}')
            lines += iter(lambda: connection.recv(WAIT).strip(), name)
            assert len(lines) <= 4 and "Over" not in lines[:-1], lines
            for line in lines:
                check_line(line)
                answers.append((request.removesuffix("_PHASE_END"), line))
    return answers


def recorded_seats(path):
    """The packets of each seat of a contest's .json.gz. Those of the free-form track lack the talk's."""
    seats = {}
    for entry in json.loads(gzip.decompress(path.read_bytes()))["entries"]:
        seats.setdefault(entry["agent"], []).append(json.loads(entry["request"]))
    return [free_form(seat) if "duration" in seat[0]["setting"]["talk"] else seat for seat in seats.values()]


def free_form(packets):
    """A seat's packets with each day's talk as a free-form phase."""
    changed, talk = [], []
    for packet in packets:
        talk += packet.get("talk_history", [])
        if packet["request"] == "DAILY_FINISH":
            info = packet["info"]
            if info["status_map"][info["agent"]] == "ALIVE":
                changed.append({"request": "TALK_PHASE_START", "info": info})
                changed += [{"request": "TALK_BROADCAST", "new_talk": line} for line in talk]
                changed.append({"request": "TALK_PHASE_END"})
            packet, talk = packet | {"talk_history": talk}, []
        if packet["request"] != "TALK":
            changed.append(packet)
    return changed


class Host:
    """A handler that seats each `len(cast.roles)` connections at a game of the engine."""

    def __init__(self, cast, seed=0):
        self.cast, self._rng = replace(cast, rules=AIWOLF_NL), Random(seed)
        self.games, self.seats = [], []  # the engine's records, and the `RemoteSeat`s of all of them
        self._waiting, self._lock = [], threading.Lock()

    def __call__(self, connection):
        seat = RemoteSeat(connection)
        with self._lock:
            self._waiting.append(seat)
            table = sorted(self._waiting, key=lambda each: each.name)
            if is_full := len(table) == len(self.cast.roles):
                self._waiting = []
        if not is_full:
            return seat.released.get(timeout=WAIT)
        try:
            lines = {"talk": [], "whisper": []}
            engine = Engine(self.cast, table, self._rng, deal(self.cast, self._rng))
            for each in table:
                each.lines, each.game, each.table = lines, engine.game, table
            self.games.append(engine.game)
            self.seats += table
            engine.seat_agents()
            engine.opening_day()
            assert not engine.play_on().faults, engine.game.faults
        finally:
            for each in table:
                each.released.put(None)
        return None


class RemoteSeat(Agent):
    """Turns the engine's requests into packets, and keeps them in `packets`."""

    def __init__(self, connection):
        self._connection, self.released, self.packets = connection, Queue(), []
        self.name = ask(connection, {"request": "NAME"})
        self._seen, self._day, self._is_evening, self._is_over = {"talk": 0, "whisper": 0}, -1, False, False

    def start(self):
        roles, limits = self.game.roles, {"max_count": {"per_agent": 4}, "max_length": {"base_length": 50}}
        setting = {"agent_count": len(roles), "vote_visibility": True, "talk": limits, "whisper": limits}
        counts = {WORD_BY_ROLE[role]: roles.count(role) for role in roles}
        self._send("INITIALIZE", setting=setting | {"role_num_map": counts, "vote": {"max_count": 1}})

    def talk(self):
        return self._speak("talk")

    def whisper(self):
        return self._speak("whisper")

    def vote(self):
        return self._target("VOTE")

    def divine(self):
        return self._target("DIVINE")

    def guard(self):
        return self._target("GUARD")

    def attack(self):
        return self._target("ATTACK", **self._unseen("whisper"))

    def finish(self, roles, winner):
        self._end_the_talk()
        self._is_over = True
        self._send("FINISH")

    def _speak(self, channel):
        self._wake() if channel == "talk" else self._end_the_talk()
        board, lines = self.view.board, self.lines[channel]
        text = self._send(channel.upper(), {"remain_count": 4 - board.turn}, **self._unseen(channel))
        number = sum(line["day"] == board.day for line in lines)
        line = {"idx": number, "day": board.day, "turn": board.turn, "agent": NAMES[self.view.seat]}
        lines.append(line | {"text": text, "skip": False, "over": text == "Over"})
        return None if text == "Over" else SKIP

    def _target(self, request, **more):
        self._end_the_talk()
        return NAMES.index(self._send(request, **more))

    def _wake(self):
        for seat in self.table:
            if seat._day < self.view.board.day:
                seat._day, seat._is_evening = self.view.board.day, False
                seat._send("DAILY_INITIALIZE")

    def _end_the_talk(self):
        self._wake()
        for seat in self.table:
            if not seat._is_evening:
                seat._is_evening = True
                seat._send("DAILY_FINISH", **seat._unseen("talk"))

    def _unseen(self, channel):
        unseen = self.lines[channel][self._seen[channel] :]
        self._seen[channel] += len(unseen)
        return {f"{channel}_history": unseen}

    def _send(self, request, counts=None, **more):
        self.packets.append({"request": request, "info": self._info() | (counts or {}), **more})
        return ask(self._connection, self.packets[-1])

    def _info(self):
        view, state = self.view, self.view.state
        day = state.day + 1 if self._is_over else max(self._day, 0)
        known = dict(enumerate(self.game.roles)) if self._is_over else view.known
        info = {"game_id": "synthetic", "day": day, "agent": NAMES[view.seat]}
        info["role_map"] = {NAMES[seat]: WORD_BY_ROLE[role] for seat, role in known.items()}
        info["status_map"] = {NAMES[s]: "ALIVE" if s in state.alive else "DEAD" for s in range(state.size)}
        for key, deaths in (("executed_agent", state.executed), ("attacked_agent", state.killed)):
            for seat, died in deaths.items():
                if died == day - 1:
                    info[key] = NAMES[seat]
        votes = next((ballot.votes for ballot in state.ballots if ballot.day == day - 1), {})
        info["vote_list"] = [
            {"day": day - 1, "agent": NAMES[a], "target": NAMES[b]} for a, b in votes.items()
        ]
        for night, target, species in view.results:
            if night == day - 1:
                judge = {
                    "day": night,
                    "agent": info["agent"],
                    "target": NAMES[target],
                    "result": species.name,
                }
                info["divine_result" if view.role is Role.SEER else "medium_result"] = judge
        return info
