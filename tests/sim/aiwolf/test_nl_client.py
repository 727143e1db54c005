"""The client of the natural-language server, against stand-ins on loopback."""

import json
import os
import sys
import threading
import time
from http import HTTPStatus

import pytest
from aiwolf_nlp_common.packet import Packet, Setting
from aiwolf_server import closed_port
from nl_server import NAMES, Host, ask, free_form, recorded_seats, replay, serving
from sample_agents import Faulty, Peeker

from jinrolog.core import InputError, Role, UsageError
from jinrolog.core.casts import CASTS
from jinrolog.sim import Agent
from jinrolog.sim.agents.human import Human
from jinrolog.sim.agents.registry import find_agent
from jinrolog.sim.aiwolf.nl_client import join_nl_server
from jinrolog.sim.aiwolf.nl_packets import room_for_a_line
from jinrolog.sim.aiwolf.nl_responder import WordsResponder
from jinrolog.sim.aiwolf.packets import Request
from jinrolog.sim.talk.conversation import talk_language


def join(agent, handler, **options):
    with serving(handler) as url:
        return join_nl_server(agent, url, talk_language(), **options)


def replay_all(agent, seats):
    """Replay each seat's packets on a connection of its own. Return the result and the answers."""
    waiting, answers = iter(seats), []
    played = join(agent, lambda link: answers.append(replay(link, next(waiting))), games=len(seats))
    return played, answers


@pytest.fixture(scope="module")
def synthetic():
    """The packets of each seat of a synthetic game of nine."""
    host = Host(CASTS["aiwolf9"])
    join("human", host, seats=9)
    return [seat.packets for seat in host.seats]


@pytest.mark.parametrize(("agent", "cast", "games"), [("human", "aiwolf5", 2), ("random", "aiwolf13", 1)])
def test_one_command_fills_a_table_game_after_game(agent, cast, games):
    host = Host(CASTS[cast])
    size = len(host.cast.roles)
    played = join(agent, host, name="team3", seats=size, games=games)
    assert (played.games, played.faults, played.dropped) == (size * games, (), False)
    assert played.wins == sum(role.side is game.winner for game in host.games for role in game.roles)
    assert {seat.name for seat in host.seats} == {f"team{number + 3}" for number in range(size)}


def test_each_seat_ends_with_the_engines_facts_and_everybodys_claims():
    views = []

    class Watcher(Human):
        def finish(self, roles, winner):
            views.append(self.view)

    host = Host(CASTS["aiwolf9"], seed=3)
    join(Watcher, host, seats=9)
    truth = host.games[0].board
    for view in views:
        real = host.seats[view.seat].view
        assert (view.board.executed, view.board.killed) == (truth.executed, truth.killed)
        assert view.known == real.known and view.results == real.results[: len(view.results)]
        assert len(view.results) >= len(real.results) - 1  # the last one comes only with the end
        assert view.board.ballots == truth.ballots
    claims = {(repr(v.state.claims), repr(v.state.standing_results(Role.SEER))) for v in views}
    assert len(views) == 9 and len(claims) == 1 and views[0].state.claims


@pytest.mark.parametrize("track", [list, free_form])
@pytest.mark.parametrize("agent", ["human", "random", "hirata"])
def test_a_synthetic_game_is_replayed_seat_by_seat(synthetic, agent, track):
    seats = synthetic[:2]
    played, answers = replay_all(agent, [track(seat) for seat in seats])
    assert (played.games, played.faults, played.dropped) == (len(seats), (), False)
    assert all(any(request == "TALK" and text != "Over" for request, text in seat) for seat in answers)


def kind_of_seat(first):
    return first["info"]["role_map"][first["info"]["agent"]], "duration" in first["setting"]["talk"]


def test_recorded_games_get_legal_answers(data):
    """One seat of each role on each track, or all seats if JINROLOG_EVERY_GAME is set."""
    files = sorted((data / "aiwolf" / "nl-2026").glob("*/*.json.gz"))
    if os.environ.get("JINROLOG_EVERY_GAME"):
        seats = [seat for file in files for seat in recorded_seats(file)]
    else:
        sample = (seat for file in files[::16] for seat in recorded_seats(file))
        seats = list({kind_of_seat(seat[0]): seat for seat in sample}.values())
    played, answers = replay_all("human", seats)
    assert (played.games, played.faults, played.dropped) == (len(seats), (), False)
    assert {request for seat in answers for request, _ in seat} >= {
        "TALK",
        "WHISPER",
        "VOTE",
        "DIVINE",
        "ATTACK",
    }
    print(f"{len(seats)} seats, {sum(map(len, answers))} answers, slowest {played.slowest:.2f} s")


def test_a_users_sentences_become_japanese_and_its_faults_are_answered_for(synthetic):
    class Mine(Agent):
        def talk(self):
            return f"VOTE Agent[{self.view.others[0] + 1:02}]" if self.view.board.day else None

    _, [answers] = replay_all(Mine, synthetic[-1:])
    assert any(request == "TALK" and NAMES[0] in text for request, text in answers)
    played, _ = replay_all(Faulty, synthetic[:1])
    assert played.games == 1 and played.faults


def test_the_name_is_given_again_in_mid_game_and_the_token_is_sent(synthetic):
    seen = []

    def handler(link):
        seen.append(link.request.headers["Authorization"])
        seen.extend(replay(link, [*synthetic[0][:3], {"request": "NAME"}, *synthetic[0][3:]]))

    assert join("random", handler, name="team1", token="abc").games == 1
    assert seen[0] == "Bearer abc" and ("NAME", "team1") in seen


def test_in_a_free_form_phase_it_waits_for_the_others_unless_it_is_addressed(synthetic):
    responder = WordsResponder(find_agent("random"), 0, talk_language())

    def tell(request, speaker=None, text="なるほど。", number=0):
        line = {"idx": number, "day": 0, "turn": 0, "agent": NAMES[speaker or 0], "text": text}
        assert (
            responder.answer(
                Packet.from_dict({"request": request} | ({} if speaker is None else {"new_talk": line}))
            )
            is None
        )
        return responder.is_due_to_speak

    responder.answer(Packet.from_dict(synthetic[0][0]))
    assert tell("TALK_PHASE_START")
    assert not tell("TALK_BROADCAST", 0, responder.speak_unasked())
    assert tell("TALK_BROADCAST", 1, "@アオイ 役職は何ですか？", 1)
    reply = responder.speak_unasked()
    assert reply.startswith("@イブキ ")
    dues = [tell("TALK_BROADCAST", seat, "なるほど。" if seat else reply, seat + 2) for seat in range(9)]
    assert dues == [False] * 8 + [True]
    assert not tell("TALK_PHASE_END") and not responder.may_speak


@pytest.mark.parametrize(
    ("lengths", "remaining", "room"),
    [
        ({"base_length": 50}, None, 50),
        ({"base_length": 50, "per_talk": -1, "per_agent": -1}, None, 50),
        ({"per_talk": 30, "count_spaces": True}, None, 29),
        ({"base_length": 20, "per_agent": 100}, 10, 30),
        ({"per_agent": 100}, 100, 25),
        ({}, None, 100),
    ],
)
def test_the_room_for_a_line_follows_the_setting(lengths, remaining, room):
    talk = {"max_count": {"per_agent": 4}, "max_length": lengths}
    setting = Setting.from_dict({"agent_count": 5, "role_num_map": {}, "talk": talk})
    assert room_for_a_line(setting, Request.TALK, remaining) == room


def test_a_dropped_game_is_told_and_the_next_is_played(synthetic):
    waiting = iter([synthetic[0][:5], synthetic[1]])
    played = join("random", lambda link: replay(link, next(waiting)), games=2)
    assert (played.games, played.dropped) == (1, True)


@pytest.mark.parametrize(
    "message",
    ["hello", "[]", b"\xff", '{"request": "DANCE"}', '{"request": "VOTE"}', '{"request": "INITIALIZE"}'],
)
def test_another_protocol_is_refused(message):
    with pytest.raises(InputError, match="not the natural-language protocol"):
        join("random", lambda link: (link.send(message), link.recv()))


def test_an_unknown_player_is_refused(synthetic):
    line = {"idx": 0, "day": 0, "turn": 0, "agent": "だれか", "text": "やあ"}
    with pytest.raises(InputError, match="'だれか' is no player"):
        join(
            "random",
            lambda link: replay(link, [synthetic[0][0], {"request": "TALK", "talk_history": [line]}]),
        )


def test_a_refusal_names_its_cause_and_never_the_token(monkeypatch):
    def refuse(link, _):
        return link.respond(HTTPStatus.UNAUTHORIZED, "")

    with (
        serving(print, process_request=refuse) as url,
        pytest.raises(InputError, match="401; check the token") as no,
    ):
        join_nl_server("random", f"{url}?token=secret", talk_language())
    assert "secret" not in str(no.value)
    with pytest.raises(InputError, match="hung up before a game began"):
        join("random", lambda link: ask(link, {"request": "NAME"}))
    with closed_port() as port, pytest.raises(InputError, match="no WebSocket server answers"):
        join_nl_server("random", f"ws://127.0.0.1:{port}/ws", talk_language())
    monkeypatch.setattr("jinrolog.sim.aiwolf.nl_client._SECONDS_TO_GREET", 1)
    with pytest.raises(InputError, match="did not ask for a name"):
        join("random", lambda link: link.recv())


def test_one_seats_error_ends_the_seats_that_wait():
    def handler(link):
        if ask(link, {"request": "NAME"}) == "random2":
            link.send(json.dumps("nonsense"))
        link.recv()

    with pytest.raises(InputError, match="not the natural-language protocol"):
        join("random", handler, seats=3)


def test_wrong_calls(synthetic):
    with closed_port() as port:
        url = f"ws://127.0.0.1:{port}/ws"
        for agent, address, options in [
            ("random", f"http://127.0.0.1:{port}", {}),
            ("random", "ws://", {}),
            ("random", url, {"name": "a,b"}),
            ("random", url, {"token": "a\nb"}),
            (Peeker, url, {}),
        ]:
            with pytest.raises(UsageError):
                join_nl_server(agent, address, talk_language(), **options)
    with pytest.raises(UsageError, match="cannot play the cast aiwolf9"):
        replay_all("tot", synthetic[:1])


def with_a_limit(packets, milliseconds):
    first = packets[0] | {"setting": packets[0]["setting"] | {"timeout": {"action": milliseconds}}}
    return [first, *packets[1:]]


def test_an_aborted_game_has_no_winner(synthetic):
    for packets in synthetic[:3]:
        everybody = {"status_map": packets[0]["info"]["status_map"], "day": 1}
        aborted = [packets[0], packets[-1] | {"info": packets[-1]["info"] | everybody}]
        played, _ = replay_all("random", [aborted])
        assert (played.games, played.wins, played.aborted, played.dropped) == (0, 0, 1, False)


@pytest.mark.parametrize("trouble", ["waits", "loops", "exits"])
def test_an_agent_that_does_not_return_is_answered_for_and_its_late_answer_is_not_sent(synthetic, trouble):
    released, made = threading.Event(), []

    class Stuck(Agent):
        def __init__(self):
            made.append(self)

        def vote(self):
            while trouble == "loops":
                time.sleep(0.001)
            if trouble == "exits":
                sys.exit()
            released.wait(60)
            return self.view.others[0]

    seat = next(each for each in synthetic if any(packet["request"] == "VOTE" for packet in each))
    first, *_, last = with_a_limit(seat, 200)
    vote = next(packet for packet in seat if packet["request"] == "VOTE")

    def handler(link):
        replay(link, [first, vote])
        released.set()
        assert ask(link, {"request": "NAME"}) == ask(link, {"request": "NAME"}) == "team1"
        ask(link, last)

    played = join(Stuck, handler, name="team1", games=2)
    assert (played.games, played.dropped, played.faults[0].request) == (2, False, "vote")
    assert trouble != "loops" or len(made) >= 2


def test_it_reconnects_and_keeps_its_totals(synthetic, monkeypatch):
    monkeypatch.setattr("jinrolog.sim.aiwolf.nl_client._PAUSES", (0.01, 0.01))
    statuses, notices = iter([None, 503, 502, None, 401]), []

    def gate(link, _):
        return (status := next(statuses)) and link.respond(status, "")

    with serving(lambda link: replay(link, synthetic[0]), process_request=gate) as url:
        played = join_nl_server("random", url, talk_language(), games=3, notify=notices.append)
    assert played.games == 2 and "after game 2, it refused" in str(played.error)
    assert len(notices) == 1 and "connecting again. Games: 1." in notices[0]


def test_a_silent_server_is_left_and_an_impossible_day_is_refused(synthetic):
    first, notices = synthetic[0][0], []
    played = join(
        "random", lambda link: (replay(link, [first]), link.recv()), timeout=0.1, notify=notices.append
    )
    assert played.dropped and "said nothing" in notices[0]
    with pytest.raises(InputError, match="day 1000000000"):
        replay_all("random", [[first, {"request": "VOTE", "info": first["info"] | {"day": 10**9}}]])
