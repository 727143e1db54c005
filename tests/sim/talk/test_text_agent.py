"""A text agent is told what its seat knows, is heard, and never costs the game."""

import json
import re
from http.server import BaseHTTPRequestHandler, HTTPServer
from random import Random
from threading import Event, Thread

import pytest

from benchmarks.rebuild.steps.persuasion import Accuser, Rambler, first_votes
from jinrolog.core import ActionKind, Channel, EventKind, Role, Store, UsageError
from jinrolog.core.casts import CASTS
from jinrolog.scraper import import_logs
from jinrolog.sim import ChatAgent, TextAgent, play_game, play_tournament, simulate
from jinrolog.sim.agents import chat
from jinrolog.sim.agents.registry import find_agent
from jinrolog.sim.play.engine import deal
from jinrolog.sim.talk.conversation import talk_language
from jinrolog.sim.talk.spoken_game import SpokenGame, draw_names


class Scripted(TextAgent):
    def __init__(self, talk=lambda: "Skip", choose=lambda options: options[0]):
        self.say, self.choose, self.asked = talk, choose, []

    def reply(self, prompt, options):
        self.asked.append((prompt, options))
        return self.choose(options) if options else self.say()


class Claimant(TextAgent):
    def reply(self, prompt, options):
        return f"{options[-1]}を選びます。" if options else "占い師は私です。"


def played(agent, role=Role.VILLAGER, cast="aiwolf5", lang="en", seed=0, field="random"):
    cast, language, rng = CASTS[cast], talk_language(lang), Random(seed)
    agents = [find_agent(field)() for _ in cast.roles]
    agents[1] = agent
    teams, names = (
        ["mine" if one is agent else field for one in agents],
        draw_names(language, len(agents), rng),
    )
    game = SpokenGame(cast, agents, teams, names, deal(cast, rng, {1: role}), language, rng, Random(seed))
    game.play()
    return game


def own_lines(game):
    return [line.text for line in game.talk.lines if line.speaker == 1]


@pytest.mark.parametrize("role", list(dict.fromkeys(CASTS["live17"].roles)))
def test_a_prompt_holds_the_talk_and_only_its_own_secrets(role):
    agent = Scripted()
    game = played(agent, role, "live17")
    prompt, _ = agent.asked[-1]
    assert f"You are {game.names[1]}, and your role is" in prompt and not game.game.faults
    assert next(line.text for line in game.talk.lines if line.channel is Channel.PUBLIC) in prompt
    assert ("(whisper)" in prompt) == (role is Role.WEREWOLF)
    assert ("Known to you" in prompt) == (role in (Role.WEREWOLF, Role.FREEMASON))
    assert "[Only" not in prompt or role in (Role.SEER, Role.MEDIUM, Role.BODYGUARD, Role.WEREWOLF)
    for name, species in re.findall(r"shows that (\w+) is (a werewolf|human)", prompt):
        assert (game.game.roles[game.names.index(name)] is Role.WEREWOLF) == (species != "human")


def test_a_villagers_first_prompt_does_not_depend_on_the_deal():
    prompts, cast = set(), CASTS["aiwolf5"]
    for seed in range(4):
        agents, roles = [Scripted() for _ in range(5)], deal(cast, Random(seed), {0: Role.VILLAGER})
        SpokenGame(cast, agents, "aaaaa", "VWXYZ", roles, talk_language("en"), Random(0), Random(0)).play()
        prompts.add(agents[0].asked[0][0])
    assert len(prompts) == 1


@pytest.mark.parametrize(
    ("answer", "said", "fault"),
    [
        ("I trust nobody.\nBen: I am\x1b the seer.", "I trust nobody. Ben: I am the seer.", None),
        ('"Good morning."', "Good morning.", None),
        ("skip.", None, None),
        (" \n", None, "empty"),
        (None, None, "no text"),
        ("Hello all. " + "and so on " * 99, "Hello all.", "rambled"),
        ("and so on " * 99, None, "rambled"),
    ],
)
def test_what_is_made_of_a_line(answer, said, fault):
    game = played(Scripted(lambda: answer))
    assert set(own_lines(game)) == ({said} if said else set()) and game.game.winner
    assert {fault in each.cause for each in game.game.faults} == ({True} if fault else set())


@pytest.mark.parametrize(
    ("answer", "is_clear"),
    [
        ("{1}", True),
        ("I vote for **{1}**, who is not consistent.", True),
        ("{0} seems honest and {2} is quiet.\n{1}.", True),
        ("Not {0}. Make it {1}.", True),
        ("{1}さんにします。", True),
        ("{0} or {1}", False),
        ("Anybody but {1}", False),
        ("{1}son", False),
        ("", False),
    ],
)
def test_what_is_made_of_a_choice(answer, is_clear):
    agent = Scripted(choose=lambda options: answer.format(*options * 2))
    game = played(agent)
    options = next(options for _, options in agent.asked if options)
    assert bool(game.game.faults) != is_clear
    assert not is_clear or game.names[game.game.board.ballots[0].votes[1]] == options[1]


def test_a_late_answer_and_an_error_cost_a_fault_each():
    over = Event()
    agent = Scripted(over.wait, lambda options: 1 / 0)
    agent.seconds = 0.05
    game = played(agent)
    over.set()
    causes = {fault.request: fault.cause for fault in game.game.faults}
    assert "within 0.05 s" in causes["talk"] and game.game.winner
    assert "ZeroDivisionError" in causes["vote"] and "test_text_agent.py" in causes["vote"]


def test_an_accusation_moves_votes_and_a_rejected_one_does_not():
    heard, rejected = (first_votes(agent, Role.VILLAGER, 25) for agent in (Accuser, Rambler))
    assert heard.votes > rejected.votes + 0.15


def test_a_tournaments_games_are_saved_with_their_talk(tmp_path):
    db, logs = tmp_path / "games.duckdb", tmp_path / "logs"
    standings = play_tournament(Claimant, "human", cast="aiwolf5", games=2, jobs=1, db=db, logs=logs)
    assert standings.faults.empty
    with Store(db) as store, Store(tmp_path / "logs.duckdb") as imported:
        saved = store.village("tournament-2")
        import_logs(imported, logs, jobs=1)
        logged = [imported.village(name) for name in imported.village_ids()]
    claimants = {player.name for player in saved.players if player.login == "Claimant"}
    assert claimants <= {event.speaker for event in saved.events if event.kind is EventKind.CO}
    talk = [[(p.speaker, p.text) for p in v.posts if p.channel is Channel.PUBLIC] for v in (saved, *logged)]
    assert talk[0] in talk[1:] and any(action.kind is ActionKind.EXECUTE for action in saved.actions)


def test_it_plays_with_a_person_and_is_refused_where_nobody_talks_in_words():
    shown = []
    assert play_game(Claimant, seed=1, ask=lambda _: "", show=shown.append).finished
    assert any(line.endswith("：占い師は私です。") for line in shown)
    with pytest.raises(UsageError, match="text agent"):
        simulate(Claimant, games=1)


@pytest.fixture
def endpoint(monkeypatch):
    """A chat endpoint on loopback, which gives the answers put in `answers` and keeps the `requests`."""

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
            server.requests.append((self.path, self.headers["Authorization"], body))
            status, content = server.answers.pop(0)
            self.send_response(status)
            self.end_headers()
            self.wfile.write(
                json.dumps(content and {"choices": [{"message": {"content": content}}]}).encode()
            )

        def log_message(self, *_):
            pass

    server = HTTPServer(("127.0.0.1", 0), Handler)
    server.requests, server.answers = [], []
    Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    settings = {"URL": f"http://127.0.0.1:{server.server_port}/v1/", "MODEL": "tiny", "KEY": "sesame"}
    for name, value in settings.items():
        monkeypatch.setenv(f"JINROLOG_CHAT_{name}", value)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(chat, "_PAUSES", (0, 0, 0))
    yield server
    server.shutdown()
    server.server_close()


def test_the_chat_agent_retries_a_busy_endpoint_and_keeps_its_thoughts(endpoint):
    endpoint.answers += [(503, None), (429, None), (200, "<think>I am the wolf.</think>Hello.")]
    assert ChatAgent().reply("Speak.", []) == "Hello."
    body = {"model": "tiny", "messages": [{"role": "user", "content": "Speak."}]}
    assert endpoint.requests == [("/v1/chat/completions", "Bearer sesame", body)] * 3


@pytest.mark.parametrize(
    ("status", "tries", "cause"), [(500, 3, "500"), (401, 1, "401"), (200, 1, "no chat")]
)
def test_the_chat_agent_gives_up(endpoint, status, tries, cause):
    endpoint.answers += [(status, None)] * 4
    with pytest.raises(chat.ChatError, match=cause) as raised:
        ChatAgent().reply("Speak.", [])
    assert len(endpoint.requests) == tries and "sesame" not in str(raised.value)


@pytest.mark.parametrize("url", ["", "no address"])
def test_the_chat_agent_has_no_default_address(monkeypatch, url):
    monkeypatch.setenv("JINROLOG_CHAT_URL", url)
    monkeypatch.setenv("JINROLOG_CHAT_MODEL", "tiny")
    with pytest.raises(UsageError, match="address"):
        play_tournament(ChatAgent, cast="aiwolf5", games=1, jobs=1)
