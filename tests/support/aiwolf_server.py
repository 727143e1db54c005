"""A stand-in for the AIWolf server, on a loopback port of its own."""

import json
import re
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from random import Random

from jinrolog.core import Role
from jinrolog.core.protocol import parse_sentence
from jinrolog.sim import Agent, join_server
from jinrolog.sim.play.engine import deal, play
from jinrolog.sim.play.sentences import sentence_of, statements_in

HOST = "127.0.0.1"
TARGET = re.compile(r'\{"agentIdx":([0-9]+)\}')
SILENT = {"INITIALIZE", "DAILY_INITIALIZE", "DAILY_FINISH", "FINISH"}
_EMPTY = dict.fromkeys(("gameInfo", "gameSetting", "talkHistory", "whisperHistory"))


class Link:
    """The server's end of a connection."""

    def __init__(self, connection, answers):
        self.connection, self._answers = connection, answers

    def send(self, packet):
        """Send a packet, and return its answer if one is due."""
        self.connection.sendall(json.dumps(_EMPTY | packet).encode() + b"\n")
        return None if packet["request"] in SILENT else self._answers.readline().decode().removesuffix("\n")

    def hang_up(self):
        """End the connection, and return what the client sent unasked."""
        self.connection.shutdown(socket.SHUT_WR)
        return self._answers.read()


@contextmanager
def serving(script):
    """Run `script(link)` for the first client. Yields the port and the future of the script's result."""

    def run():
        connection, _ = listener.accept()
        connection.settimeout(120)
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        with connection, connection.makefile("rb") as answers:
            return script(Link(connection, answers))

    with socket.create_server((HOST, 0)) as listener, ThreadPoolExecutor(1) as thread:
        try:
            yield listener.getsockname()[1], thread.submit(run)
        finally:
            with suppress(OSError):
                listener.shutdown(socket.SHUT_RDWR)  # wakes a thread that no client came to


@contextmanager
def closed_port():
    """A loopback port that is ours, and takes no connection."""
    with socket.socket() as held:
        held.bind((HOST, 0))
        yield held.getsockname()[1]


def join(agent, script, **options):
    """Let the agent play against a script, and return what each side made of it."""
    with serving(script) as (port, served):
        return join_server(agent, host=HOST, port=port, **options), served.result()


def games_script(cast, roles, others, seat=2, guest=None):
    """A script that plays one synthetic game for each role of the client, and returns the games."""

    def script(link):
        link.send({"request": "NAME"})
        agents = [others() for _ in cast.roles]
        agents[seat] = (guest or Guest)(link)
        games = []
        for number, role in enumerate(roles):
            rng = Random(number)
            games.append(play(cast, agents, rng, deal(cast, rng, {seat: role})))
        assert link.hang_up() == b""
        return games

    return script


class Guest(Agent):
    """The client's seat in the engine. It sends the packets that the official server would."""

    def __init__(self, link):
        self._link = link

    def start(self):
        self._day, self._evening, self._sent = -1, True, {}
        counts = {
            role.name: self.view.board.cast.roles.count(role) for role in set(self.view.board.cast.roles)
        }
        rules = self.view.board.cast.rules
        setting = {
            "roleNumMap": counts | {"FOX": 0, "ANY": 0},
            "maxSkip": rules.skips,
            "maxAttackRevote": rules.attack_revotes,
            "talkOnFirstDay": rules.opening_talk,
        }
        self._link.send({"request": "ROLE"})
        self._link.send({"request": "INITIALIZE", "gameInfo": self._info(0), "gameSetting": setting})

    def talk(self):
        return self._statement("TALK")

    def whisper(self):
        return self._statement("WHISPER")

    def vote(self):
        return self._target("VOTE")

    def divine(self):
        return self._target("DIVINE")

    def guard(self):
        return self._target("GUARD")

    def attack(self):
        return self._target("ATTACK")

    def finish(self, roles, winner):
        self._catch_up(evening=True)
        shown = {str(seat): role.name for seat, role in enumerate(roles, 1)}
        self._link.send({"request": "FINISH", "gameInfo": self._info(self._day + 1) | {"roleMap": shown}})

    def ask(self, request):
        """Requests after a ballot bring the whole state, and the others only unseen talk."""
        self._catch_up(evening=request != "TALK")
        if self._votes(self._day) or self._day in self.view.board.executed.values():
            return self._link.send({"request": request, "gameInfo": self._info(self._day, evening=True)})
        return self._link.send({"request": request} | self._unseen())

    def _statement(self, request):
        answer = self.ask(request)
        assert parse_sentence(answer), answer
        (said,) = statements_in(answer, self.view.seat, len(self.view.board.cast.roles))
        return said

    def _target(self, request):
        return int(TARGET.fullmatch(self.ask(request))[1]) - 1

    def _catch_up(self, *, evening):
        while self._day < self.view.board.day:
            self._end_talk()
            self._day, self._evening, self._sent = self._day + 1, False, {}
            self._link.send({"request": "DAILY_INITIALIZE", "gameInfo": self._info(self._day)})
        if evening:
            self._end_talk()

    def _end_talk(self):
        if not self._evening:
            self._evening = True
            self._link.send({"request": "DAILY_FINISH"} | self._unseen())

    def _unseen(self):
        news = {}
        for key, record in (("talkHistory", self.view.board.talk), ("whisperHistory", self.view.whispers)):
            lines = _lines(record, self._day)
            news[key], self._sent[key] = lines[self._sent.get(key, 0) :], len(lines)
        return news

    def _votes(self, day):
        ballots = [ballot.votes for ballot in self.view.board.ballots if ballot.day == day]
        votes = ballots[-1] if ballots else {}
        return [{"day": day, "agent": voter + 1, "target": target + 1} for voter, target in votes.items()]

    def _info(self, day, evening=False):
        view, board = self.view, self.view.board
        executed = {when: seat + 1 for seat, when in board.executed.items() if when < day + evening}
        dead = {*executed.values(), *(seat + 1 for seat, when in board.killed.items() if when < day)}
        seats = range(1, len(board.cast.roles) + 1)
        judges = [
            {"day": day, "agent": view.seat + 1, "target": target + 1, "result": species.name}
            for when, target, species in view.results
            if when == day - 1
        ]
        return {
            "day": day,
            "agent": view.seat + 1,
            "roleMap": {str(seat + 1): role.name for seat, role in view.known.items()},
            "statusMap": {str(seat): "DEAD" if seat in dead else "ALIVE" for seat in seats},
            "talkList": _lines(board.talk, day) if evening else [],
            "whisperList": _lines(view.whispers, day) if evening else [],
            "voteList": self._votes(day - 1),
            "latestVoteList": self._votes(day) if evening else [],
            "executedAgent": executed.get(day - 1, -1),
            "latestExecutedAgent": executed.get(day, -1),
            "divineResult" if view.role is Role.SEER else "mediumResult": judges[0] if judges else None,
            "attackedAgent" if view.role is Role.WEREWOLF else "guardedAgent": (
                view.targets[day - 1] + 1 if day - 1 in view.targets else -1
            ),
        }


def _lines(record, day):
    said = [talk for talk in record if talk.day == day]
    return [
        {"day": day, "idx": index, "turn": turn, "agent": speaker + 1, "text": sentence_of(what, speaker)}
        for index, (_, turn, speaker, what) in enumerate(said)
    ]
