"""The client against servers on loopback: recorded packets, synthetic games and broken connections."""

import gzip
import json
import socket
import struct
import time
from dataclasses import replace
from itertools import count

import pytest
from aiwolf_server import HOST, TARGET, Guest, closed_port, games_script, join
from sample_agents import FAIR_AGENTS, Chatter, Faulty, Peeker

from jinrolog.core import EventKind, InputError, Role, UsageError
from jinrolog.core.casts import CASTS
from jinrolog.core.protocol import parse_sentence
from jinrolog.sim import Agent, Statement, join_server

FIFTEEN, FIVE = CASTS["aiwolf15"], CASTS["aiwolf5"]
ROLES = list(dict.fromkeys(FIFTEEN.roles))


@pytest.fixture(scope="module")
def recorded(data):
    with gzip.open(data / "aiwolf" / "packets15.jsonl.gz", "rt", encoding="utf-8") as lines:
        return [json.loads(line) for line in lines]


def knowledge(view, request):
    """All that a view holds. The server never sends the Overs that end day 0's whispers."""
    board = view.board
    whispers = [talk for talk in view.whispers if talk.statement is not None]
    ballots = [(day, revote, dict(votes)) for day, revote, votes in board.ballots]
    turn = board.turn if request in ("TALK", "WHISPER") else None
    public = board.cast, board.day, turn, board.alive, [*board.talk], ballots, {**board.executed}
    private = view.seat, view.role, {**view.known}, whispers
    earlier = [result for result in view.results if result.day < board.day]  # told in the morning
    state = view.state
    claims = {seat: (claim.role, claim.day) for seat, claim in state.claims.items()}
    return request, state.history[:], claims, public, {**board.killed}, private, earlier, {**view.targets}


@pytest.mark.parametrize("agent", FAIR_AGENTS)
def test_every_recorded_request_gets_a_legal_answer_in_the_exact_form(agent, recorded):
    played, (answers, unasked) = join(agent, lambda link: ([*map(link.send, recorded)], link.hang_up()))
    assert (played.games, played.faults, played.dropped, unasked) == (10, (), False, b"")
    info = None
    for packet, answer in zip(recorded, answers, strict=True):
        info = packet["gameInfo"] or info
        if packet["request"] == "TALK":
            assert parse_sentence(answer)
        elif packet["request"] in ("VOTE", "GUARD"):
            target = TARGET.fullmatch(answer)[1]
            assert info["statusMap"][target] == "ALIVE" and int(target) != info["agent"]
        else:
            assert answer == {"NAME": agent, "ROLE": "none"}.get(packet["request"])


def test_the_recorded_games_are_followed_to_their_ends(recorded):
    ends = []

    class Witness(Agent):
        def finish(self, roles, winner):
            ends.append((self.view.board, winner))

    played, _ = join(Witness, lambda link: [*map(link.send, recorded)])
    finishes = [packet["gameInfo"] for packet in recorded if packet["request"] == "FINISH"]
    for (board, winner), info in zip(ends, finishes, strict=True):
        living = [info["roleMap"][seat] for seat, state in info["statusMap"].items() if state == "ALIVE"]
        assert (winner == "werewolf") == ("WEREWOLF" in living)
        assert board.cast == FIFTEEN and len(board.alive) == len(living)
        assert list(board.executed.values()) == list(range(1, info["day"]))
        assert sorted([*board.alive, *board.executed, *board.killed]) == list(range(15))
        assert {ballot.day for ballot in board.ballots} == set(board.executed.values())
    revotes = sum(packet["request"] == "VOTE" and bool(packet["gameInfo"]) for packet in recorded)
    assert sum(ballot.revote for board, _ in ends for ballot in board.ballots) == revotes
    assert played.wins == sum(winner == "village" for _, winner in ends)


@pytest.mark.parametrize("cast", [FIFTEEN, FIVE], ids=lambda cast: cast.name)
@pytest.mark.parametrize("agent", FAIR_AGENTS)
def test_every_agent_plays_every_role_among_players_who_say_anything(agent, cast):
    roles = list(dict.fromkeys(cast.roles))
    played, games = join(agent, games_script(cast, roles, Chatter))
    assert [game.faults for game in games] == [[]] * len(roles)
    assert (played.games, played.faults, played.dropped) == (len(roles), (), False)
    assert played.wins == sum(role.side is game.winner for role, game in zip(roles, games, strict=True))


@pytest.mark.parametrize("agent", FAIR_AGENTS)
def test_every_agent_copes_with_other_settings_and_secret_ballots(agent):
    class Secretive(Guest):
        def _votes(self, day):
            return []

    cast = replace(FIFTEEN, rules=replace(FIFTEEN.rules, skips=3, attack_revotes=0, opening_talk=True))
    played, games = join(agent, games_script(cast, ROLES, Chatter, guest=Secretive))
    assert [fault for game in games for fault in game.faults] == []
    assert (played.games, played.faults) == (len(ROLES), ())


def test_an_agent_sees_on_the_server_what_it_would_in_the_engine():
    in_engine, on_server = [], []

    class Watched(Guest):
        def ask(self, request):
            in_engine.append(knowledge(self.view, request))
            return super().ask(request)

    def watching(request):
        def answer(self):
            on_server.append(knowledge(self.view, request.upper()))
            return getattr(Chatter, request)(self)

        return answer

    requests = ("talk", "whisper", "vote", "divine", "guard", "attack")
    spy = type("Spy", (Agent,), {request: watching(request) for request in requests})
    _, games = join(spy, games_script(FIFTEEN, ROLES * 3, Chatter, guest=Watched))
    assert {seen[0].lower() for seen in on_server} == set(requests)
    assert any(ballot.revote for game in games for ballot in game.board.ballots)
    assert on_server == in_engine


def test_whispers_of_day_0_are_heard_and_kept():
    kept = []

    class Plotter(Agent):
        def whisper(self):
            return None if self.view.board.turn else Statement(EventKind.CO, Role.SEER)

    class Listener(Plotter):
        def finish(self, roles, winner):
            kept.extend(self.view.whispers)

    _, (game,) = join(Listener, games_script(FIFTEEN, [Role.WEREWOLF], Plotter))

    def opening(whispers):
        return [talk for talk in whispers if talk.day == 0 and talk.statement]

    assert len(opening(game.whispers)) == 3
    assert opening(kept) == opening(game.whispers)


def test_a_faulty_agent_is_answered_for():
    played, games = join(Faulty, games_script(FIFTEEN, ROLES * 2, Agent))
    assert [fault for game in games for fault in game.faults] == []
    assert {fault.request for fault in played.faults} == {"talk", "vote", "divine", "guard", "attack"}


def test_a_seed_repeats_the_answers():
    def votes(seed):
        _, games = join("random", games_script(FIFTEEN, ROLES, Agent), seed=seed)
        return [game.board.ballots for game in games]

    assert votes(1) == votes(1) != votes(2)


def test_name_and_role_are_as_given():
    def greet(link):
        return link.send({"request": "NAME"}), link.send({"request": "ROLE"})

    assert join("random", greet, name="月の狼", role="seer")[1] == ("月の狼", "SEER")


@pytest.mark.parametrize("how", ["closed", "reset", "cut"])
def test_a_dropped_connection_keeps_the_finished_games(how):
    starts = count()

    class Leaver(Guest):
        def start(self):
            super().start()
            if next(starts):
                self.ask("TALK")
                raise SystemExit

    def script(link):
        with pytest.raises(SystemExit):
            games_script(FIVE, [Role.SEER] * 2, Agent, guest=Leaver)(link)
        if how == "reset":
            link.connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
        if how == "cut":
            link.connection.sendall(b'{"request": "TA')

    played, _ = join("random", script)
    assert (played.games, played.dropped) == (1, True)


def test_a_packet_cut_between_games_is_a_drop():
    played, _ = join("random", lambda link: link.connection.sendall(b'{"request": "RO'))
    assert (played.games, played.dropped) == (0, True)


@pytest.mark.parametrize(
    "sent",
    [b"HTTP/1.1 400 Bad Request\r\n", b"hello", b"\xff\xfe\n", b"[]\n", b'{"request": "DANCE"}\n',
     b'{"request": "VOTE"}\n', b'{"request": "INITIALIZE"}\n'],
)  # fmt: skip
def test_another_protocol_is_named_as_such(sent):
    with pytest.raises(InputError, match="not AIWolf's protocol"):
        join("random", lambda link: link.connection.sendall(sent))


def test_no_server_is_one_sentence():
    with closed_port() as port, pytest.raises(InputError, match=f"{port}: no server answers"):
        join_server("random", host=HOST, port=port)


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        ({"agent": Peeker}, "sees more"),
        ({"agent": "nobody"}, "no agent"),
        ({"name": "a,b"}, "without commas"),
        ({"name": "two\nlines"}, "on one line"),
        ({"role": "king"}, "no role"),
        ({"port": 0}, "no port"),
    ],
)
def test_a_wrong_call_is_refused_before_connecting(wrong, cause):
    with closed_port() as port, pytest.raises(UsageError, match=cause):
        join_server(**{"agent": "random", "host": HOST, "port": port} | wrong)


def test_a_listener_that_never_greets_is_given_up_on(monkeypatch):
    monkeypatch.setattr("jinrolog.sim.aiwolf.client._SECONDS_TO_GREET", 0.05)
    with pytest.raises(InputError, match="did not ask for a name"):
        join("random", lambda link: link.connection.recv(1))


def test_a_server_may_wait_long_once_it_has_greeted(monkeypatch):
    def script(link):
        name = link.send({"request": "NAME"})
        time.sleep(1.2)
        return name, link.send({"request": "ROLE"})

    monkeypatch.setattr("jinrolog.sim.aiwolf.client._SECONDS_TO_GREET", 1)
    assert join("random", script, role="占い師")[1] == ("random", "SEER")


def test_an_agents_own_sentence_is_sent_as_it_is():
    sent = []

    class Agreeable(Agent):
        def talk(self):
            return "AGREE TALK day1 ID:0"

    class Listener(Guest):
        def talk(self):
            sent.append(self.ask("TALK"))

    played, _ = join(Agreeable, games_script(FIVE, [Role.SEER], Agent, guest=Listener))
    assert (set(sent), played.faults) == ({"AGREE TALK day1 ID:0"}, ())
