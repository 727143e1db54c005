"""What a talker says for a scripted agent, and that it tells no secret."""

import os
import shutil
import subprocess
import sys
from collections import Counter
from random import Random

import pytest

from benchmarks.rebuild.steps.speaker import read_back, silent_game
from benchmarks.rebuild.steps.typed_lines import readings, typed_lines
from jinrolog.core import EventKind, Role, Species
from jinrolog.core.casts import CASTS
from jinrolog.core.public_events import Death, Morning, TalkTurn
from jinrolog.core.records import Fate
from jinrolog.core.state import set_of
from jinrolog.patterns.languages import OWN_LANGUAGES, language_folders
from jinrolog.sim import Agent, Statement, View
from jinrolog.sim.play.game import Game
from jinrolog.sim.play.referee import Referee
from jinrolog.sim.play.view import Board, Proposal, Result
from jinrolog.sim.talk.conversation import Conversation, talk_language
from jinrolog.sim.talk.speaker import length
from jinrolog.sim.talk.talker import Talker

NAMES = ["アオイ", "レン", "ツバキ", "ハルト", "コハク", "ナギ", "ユズ", "ソウタ", "リツ"]
SEER = Statement(EventKind.CO, Role.SEER)
QUESTIONS = [
    "役職は何？",
    "あなたは人狼ですか？",
    "占い結果を教えて",
    "誰に投票する？",
    "なんで？",
    "あなたが怪しい。",
]


def white(target):
    return Statement(EventKind.DIVINED, None, target, Species.HUMAN)


def vote(target):
    return Statement(EventKind.WILL_VOTE, None, target)


class Scripted(Agent):
    def __init__(self, script):
        self.script, self.votes = list(script), iter([4, 5, 6])

    def talk(self):
        return self.script.pop(0) if self.script else None

    def vote(self):
        return next(self.votes)


class Scene:
    """Seat 0 on day 1, with a script of things to say."""

    def __init__(self, *script, role=Role.VILLAGER, known=None, results=(), declares_vote=False):
        self.board, agent = Board.of(CASTS["aiwolf9"]), Scripted(script)
        self.board.apply(Morning(1))
        agent.view = View(0, role, self.board, {0: role} | (known or {}), Random(role), list(results))
        self.talk = Conversation(NAMES, self.board, talk_language(), Random(0))
        referee = Referee([agent] * 9, Game(self.board, ()), Random(0))
        self.talker = Talker(agent, referee, self.talk, declares_vote=declares_vote)

    def hear(self, text, speaker=1):
        for said in self.talk.hear(speaker, text):
            self.board.apply(TalkTurn(1, 0, speaker, said))

    def line(self, after=None, **options):
        if after:
            self.hear(after)
        line = self.talker.talk(50, **options)
        assert length(line.text) <= 50
        self.talk.hear(0, line.text)
        return line


def test_a_claim_takes_its_results_into_one_line_and_the_rest_waits():
    scene = Scene(SEER, white(1), vote(2))
    assert [scene.line().statements for _ in range(3)] == [[SEER, white(1)], [vote(2)], []]
    assert scene.board.state.declared_votes == {0: 2}


def test_no_result_is_lost_for_want_of_room():
    script = [SEER, *map(white, range(1, 6))]
    scene = Scene(*script)
    assert [said for _ in range(4) for said in scene.line().statements] == script


def test_a_call_for_its_own_execution_is_not_said():
    assert Scene(Statement(EventKind.DECIDE_EXECUTE, None, 0), vote(3)).line().statements == [vote(3)]


@pytest.mark.parametrize(
    ("question", "statements"),
    [
        ("@アオイ 役職は？", [SEER]),
        ("＠アオイ　占い師なの？", [SEER]),
        ("アオイさん、結果を教えてください", [white(2)]),
        (">>アオイ 誰を占ったの", [white(2)]),
        ("@あおい 誰が怪しいと思う？", [vote(3)]),
        ("@アオイ 好きな食べ物は？", []),
        ("@アオイ おはよう", []),
        ("@アオイ ありがとう", []),
        ("@アオイ 昨日は誰に入れた？", []),
        ("@アオイ ナギのことどう思う？", []),
        ("@アオイ 誰を信じてる？", [SEER]),
        ("@アオイ ナギに投票して", [vote(3)]),
        ("アオイさんは誰に投票するの？", [vote(3)]),
    ],
)
def test_a_question_is_answered_with_what_has_been_said(question, statements):
    scene = Scene(SEER, white(2), vote(3))
    scene.line(), scene.line()
    line = scene.line(question)
    assert line.text.startswith("@レン ") and line.statements == statements
    assert scene.talk.question_for(0) is None


def test_why_gets_the_public_reason():
    scene = Scene(vote(3))
    scene.hear("私は占い師です。ハルトを占ったら人狼でした。", 2)
    scene.line()
    assert "ツバキ" in scene.line("@アオイ どうして？").text


def test_a_line_about_a_player_is_no_question_to_them():
    scene = Scene()
    scene.hear("アオイは人狼ですか？")
    assert scene.talk.question_for(0) is None


def test_an_answer_is_not_answered():
    scene = Scene()
    assert scene.line("@アオイ 今日は静かですね。").text.startswith("@レン ")
    assert scene.talk.question_for(1) is None


def test_a_declared_vote_is_kept_until_there_is_news():
    scene = Scene(declares_vote=True)
    assert scene.line("@アオイ 誰に投票する？").statements == [vote(4)]
    assert scene.line(is_last=True).statements == []
    assert scene.line("私は霊媒師です。", is_last=True).statements == [vote(5)]
    assert [scene.talker.vote(), scene.talker.vote()] == [5, 6]  # the second is a revote


def test_an_answer_does_not_crowd_out_the_vote():
    line = Scene(declares_vote=True).line("@アオイ 静かですね。", is_last=True)
    assert line.statements == [vote(4)] and "@レン " in line.text


def test_a_users_agent_keeps_its_vote_to_itself():
    scene = Scene()
    assert scene.line("@アオイ 誰に投票する？", is_last=True).statements == []
    assert scene.talker.vote() == 4


@pytest.mark.parametrize("script", [(), (SEER, white(2), vote(3))])
def test_the_words_are_the_same_whatever_the_agent_hides(script):
    secrets = [
        {"role": Role.VILLAGER},
        {"role": Role.WEREWOLF, "known": {3: Role.WEREWOLF}},
        {"role": Role.POSSESSED},
        {"role": Role.BODYGUARD},
        {"role": Role.SEER, "results": [Result(0, 3, Species.WEREWOLF)]},
    ]
    prompts = [
        None,
        "私が占い師です。アオイさんは人狼でした。",
        *(f"@アオイ {text}" for text in QUESTIONS),
        None,
    ]
    talks = set()
    for secret in secrets:
        scene = Scene(*script, declares_vote=True, **secret)
        talks.add(tuple(scene.line(prompt, must_speak=True).text for prompt in prompts))
    assert len(talks) == 1 and all(talks.pop())


def test_the_listener_reads_whole_games_as_they_were_meant():
    games = [("human", 5, seed) for seed in range(6)] + [("human", 9, 0), ("human", 15, 0), ("tot", 5, 0)]
    lines = [line for game in games for line in read_back(silent_game(*game))]
    wrong = [line for line in lines if Counter(line.meant) != Counter(line.heard)]
    assert len(lines) > 200 and len(wrong) <= len(lines) / 100, wrong


def test_the_typed_lines_that_rules_were_written_from_are_understood():
    lines = [
        *typed_lines("tune"),
        ("ナギは霊に変えたし信用できん", {"suspect ナギ"}),
        ("反対", {"object ミチル"}),
    ]
    assert {text: got for text, right in lines if (got := readings(text, right)) != right} == {}


@pytest.mark.parametrize(
    ("text", "players", "is_objection"),
    [
        ("霊能ローラーしよう", [4, 5], False),
        ("Let's execute both mediums.", [4, 5], False),
        ("I'd rather not vote for the mediums.", [4, 5], True),
        ("グレランで", [0, 3, 6, 7, 8], False),
        ("Don't vote for me!", [1], True),
        ("ハルトは吊らないで", [3], True),
    ],
)
def test_a_plan_reaches_the_board_and_gets_an_answer(text, players, is_objection):
    scene = Scene(declares_vote=True)
    for seat, line in ((2, "占いCO。レンは人間でした。"), (4, "霊能CO"), (5, "霊能CO"), (1, text)):
        scene.hear(line, seat)
    assert scene.board.proposals == [Proposal(1, 1, set_of(players), is_objection)]
    assert [question.about for question in scene.talk.lines[-1].questions.values()] == ["plan"]


def test_a_bare_why_goes_to_the_accuser_and_gets_the_agents_own_ground():
    scene = Scene(vote(1), declares_vote=True)
    scene.talker._agent.grounds = lambda target: [("true_worlds", "<20"), ("claim", "none")]
    scene.line()
    scene.hear("静かだね。", 2)
    assert "役職" in scene.line("理由は？").text


def test_a_broken_claim_is_named_once_with_its_cause():
    scene = Scene(declares_vote=True)
    scene.hear("占いCO。ハルトは人狼でした。", 2)
    scene.hear("占いCO。ナギは人間でした。", 4)
    for event in (Death(1, 8, Fate.EXECUTED), Death(1, 3, Fate.ATTACKED), Morning(2)):
        scene.board.apply(event)
    scene.board.turn = 3
    first, second = scene.line(), scene.line()
    assert first.statements == [Statement(EventKind.ESTIMATE, Role.WEREWOLF, 2)] and "ハルト" in first.text
    assert "偽物" not in second.text


@pytest.mark.parametrize("lang", ["ja", "en"])
def test_no_remark_is_made_twice_in_a_game(lang):
    village = silent_game("human", 15, 1, lang)
    stating = {event.post_no for event in village.events}
    remarks = [post.text for post in village.posts if post.post_no and post.post_no not in stating]
    assert len(set(remarks)) == len(remarks) > 10


def test_a_third_language_is_data_alone(tmp_path):
    shutil.copytree(language_folders()["en"], tmp_path / "xx", ignore=shutil.ignore_patterns("rules"))
    play = tmp_path / "xx" / "play.toml"
    play.write_text(play.read_text("utf-8").replace("was executed.", "was banished."), "utf-8")
    command = [sys.executable, "-m", "jinrolog.cli", "play", "--lang", "xx", "--seed", "1"]
    environment = os.environ | {OWN_LANGUAGES: str(tmp_path)}
    done = subprocess.run(command, input="\n" * 99, env=environment, capture_output=True, encoding="utf-8")
    assert "was banished." in done.stdout and not done.stderr
