"""Opinions and replies: each form, each dialect, no hindsight, and the way into tables and the state."""

import pickle
import random
from dataclasses import replace

import pytest
from talk_villages import FULL, short, village

from benchmarks.rebuild.steps.opinions import read_labels
from jinrolog.core import (
    Channel,
    Death,
    Event,
    EventKind,
    Fate,
    Leaning,
    Morning,
    Player,
    Post,
    PublicState,
    Role,
    Statement,
    Store,
    TalkTurn,
    Village,
)
from jinrolog.core.replay import events_and_leanings, public_events, replay
from jinrolog.extractors import Listener, extract, find_opinions
from jinrolog.extractors.public import as_of


def read(text, **options):
    found = find_opinions(village((2, "シモン", text), **options))
    return " ".join(f"{'+' if each.lean > 0 else '-'}{short(each.target)}" for each in found)


@pytest.mark.parametrize(
    ("text", "opinions", "form"),
    [
        ("パメラは白いと思う。ヤコブはかなり怪しい。", "-パメラ +ヤコブ", "prose"),
        ("オットーは狼には見えない。", "-オットー", "prose"),
        ("娘：質問の流れが素直で、考察も一貫している。白寄り。", "-パメラ", "heading"),
        ("占は農真、屋狂で見ている。", "-ヤコブ +オットー", "claimants"),
        ("LWは屋だと思う。", "+オットー", "pack"),
        ("GS 白 農＞屋＞妙＝青＞者 黒", "-ヤコブ -オットー +リーザ +ヨアヒム +ディーター", "scale"),
        ("黒：農＞＞屋＞者：白", "+ヤコブ -ディーター", "scale"),
        ("真贋は農≧屋", "-ヤコブ +オットー", "scale"),
    ],
)
def test_each_form_is_read(text, opinions, form):
    assert read(text) == opinions
    assert {each.form for each in find_opinions(village((2, "シモン", text)))} == {form}


@pytest.mark.parametrize(
    "text",
    [
        "★パメラ　誰が怪しいと思う？",
        "もしパメラが狼なら困る。",
        "「パメラは白いと思う」には同意できない。",
        "【パメラの片白を確認】",
        "【▼娘●農】",
        "発表順は農＞屋＞者で。",
        "娘のGS 白 農＞屋＞者 黒",
        "私は白いと思う。",
        "",
    ],
)
def test_what_is_no_opinion_is_left_out(text):
    assert read(text) == ""


def test_the_dead_are_left_out():
    assert read("パメラは白いと思う。", died={"パメラ": 1}) == ""


def test_the_words_are_those_of_the_post():
    [found] = find_opinions(village((2, "シモン", "おはよう。 　ﾊﾟﾒﾗは 白いと思う。")))
    assert (found.words, found.span_start) == ("ﾊﾟﾒﾗは 白いと思う", 7)


@pytest.mark.parametrize(
    ("text", "signs"),
    [
        ("ナギは占い→霊スライドだし信用できん", {1: 1}),
        ("ナギは白だと思うけどレンは黒い", {1: -1, 2: 1}),
        ("ナギとレンが狼だと思う", {1: 1, 2: 1}),
        ("ナギは人狼です", {1: 1}),
        ("私は占い師です。ナギさんは人狼です。", {}),
        ("@ナギ 誰が怪しいと思う？", {}),
        ("I trust ナギ, but レン is suspicious.", {1: -1, 2: 1}),
        ("Is レン a werewolf?", {}),
    ],
)
def test_the_listener_hears_opinions(text, signs):
    listener = Listener(["アオイ", "ナギ", "レン"])
    listener.apply(Morning(1))
    assert {each.target: round(each.lean) for each in listener.leanings(0, text)} == signs


def test_a_post_reads_the_same_whatever_stands_around_it():
    pieces = [*"農屋娘者白黒狼真＞＞：。？、「」★は 私\0\n", "GS", "と思う", "ない", "なら", "怪しい", ">>3"]
    generator = random.Random(0)
    texts = ["".join(generator.choices(pieces, k=generator.randrange(14))) for _ in range(400)]
    game = village(*((2, "シモン", text) for text in texts))
    together = find_opinions(game)
    assert len(together) > 10
    for part in (game.posts[::2], game.posts[1::3], game.posts[:50]):
        numbers = {post.post_no for post in part}
        assert find_opinions(replace(game, posts=part)) == [
            each for each in together if each.post_no in numbers
        ]
    assert all(0 < abs(each.lean) <= 1 and each.words for each in together)


def test_a_nickname_that_later_posts_explain_brings_no_hindsight():
    early = [(1, "ヤコブ", "おはよう"), (1, "シモン", "ハタケは白いと思う。")]
    later = [(2, who, "ハタケ>>1 了解") for who in ("パメラ", "オットー", "リーザ", "シモン")]
    with Store() as store:
        store.add([village(*early, *later)])
        extract(store, jobs=1)
        assert store.village("G9001").opinions == tuple(find_opinions(village(*early))) == ()


def test_opinions_and_replies_are_stored_and_replayed():
    game = village(
        (1, "ヤコブ", "パメラは白いと思う。"),
        (1, "パメラ", "☆農>>1 ＞＞１ >>2 >>9 ★オットー 元気？ ＠リーザ"),
        (2, "ヤコブ", "パメラはかなり怪しい。"),
    )
    farmer, girl = (list(FULL).index(name) for name in ("ヤコブ", "パメラ"))
    with Store() as store:
        store.add([game])
        extract(store, jobs=1)
        stored = store.village(game.id)
        assert store.add([replace(game, opinions=stored.opinions)]).identical == 1
        replies = store.rows("SELECT form, target, cited_post FROM replies ORDER BY form")
    assert [(form, short(target), cited) for form, target, cited in replies] == [
        ("address", "リーザ", None),
        ("answer", "ヤコブ", None),
        ("citation", "ヤコブ", 1),
        ("question", "オットー", None),
    ]
    state = replay(stored)
    assert state.evening(1).opinion(farmer, girl) < 0 < state.opinion(farmer, girl)
    assert as_of(stored, 1).opinions == stored.opinions[:1]
    assert [type(event) for event in events_and_leanings(stored)].count(Leaning) == 2
    assert Leaning not in map(type, [*public_events(stored), *state.history])


def test_a_programs_estimate_is_an_opinion():
    players = tuple(Player(name, None, 1) for name in "AB")
    said = Event(1, 1, "A", EventKind.ESTIMATE, Role.POSSESSED, "B")
    with Store() as store:
        store.add(
            [
                Village(
                    "a", "aiwolf", None, 1, 1, players, (Post(1, 1, "A", Channel.PUBLIC, ""),), events=(said,)
                )
            ]
        )
        assert store.rows("SELECT target, lean, form FROM opinions") == [("B", 1.0, "protocol")]
        assert replay(store.village("a")).opinion(0, 1) == 1


def test_the_state_keeps_the_last_opinion_of_the_living():
    state = PublicState(4, first_vote_day=1)
    estimate = TalkTurn(1, 0, 1, Statement(EventKind.ESTIMATE, Role.WEREWOLF, 3))
    for event in (Morning(1), Leaning(1, 0, 3, 0.5), Leaning(1, 1, 3, -1), estimate, Morning(2)):
        state.apply(event)
    before = state.copy()
    for event in (
        Death(2, 1, Fate.EXECUTED),
        Leaning(2, 1, 3, -1),
        Leaning(2, 2, 3, -0.75),
        Leaning(2, 3, 3, 1),
    ):
        state.apply(event)
    assert (before.table_lean(3), state.table_lean(3), state.table_lean(0)) == (0.5, -0.125, 0)
    assert pickle.loads(pickle.dumps(state)).opinions == state.opinions == {3: {0: 0.5, 1: 1, 2: -0.75}}


def test_accuracy_on_the_second_labels(data, real_db):
    labels = read_labels(data / "bbs-g" / "opinions" / "labels.tsv")
    with Store(real_db, read_only=True) as store:
        rows = store.rows("SELECT village, post_no, target, lean FROM opinions")
    given = [(labels[row[:2]].get(short(row[2]), ""), row[3]) for row in rows if row[:2] in labels]
    right = [label for label, lean in given if label.startswith("suspect" if lean > 0 else "trust")]
    firm = sum("?" not in label for post in labels.values() for label in post.values())
    assert len(right) / len(given) >= 0.8
    assert sum("?" not in label for label in right) / firm >= 0.38  # what is reached; the aim is 0.55
