"""Extraction for the live sites and for prose, on synthetic villages."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from jinrolog.core import Channel, Player, Post, Role, Village
from jinrolog.core.records import Basis, Fate
from jinrolog.extractors import find_events
from jinrolog.extractors.public import public_view

CAST = ("つばめ", "七色の紙飛行機", "ｶﾞﾗｽ細工", "る", "月見 団子", "ナギサ", "コハク", "人間観察")
DEATHS = {"コハク": (2, Fate.EXECUTED), "る": (2, Fate.ATTACKED), "人間観察": (3, Fate.EXECUTED)}


def village(*posts, source="ruru"):
    """A village of four days from (day, speaker, text) posts. Its first vote is on day 2."""
    players = tuple(
        Player(name, None, *DEATHS.get(name, (4, Fate.SURVIVED)), Basis.RECORDED) for name in CAST
    )
    talk = tuple(Post(n, day, who, Channel.PUBLIC, text) for n, (day, who, text) in enumerate(posts, 1))
    return Village("test-1", source, None, 2, 4, players, talk)


def told(*posts, source="ruru"):
    events = [event for event in find_events(village(*posts, source=source)) if not event.dropped]
    return [
        " ".join(str(part) for part in (e.day, e.kind, e.role, e.target, e.species) if part) for e in events
    ]


@pytest.mark.parametrize(
    ("text", "result"),
    [
        ("占いCO　ナギサ●", "ナギサ werewolf"),
        ("占いＣＯ：ナギサさん〇", "ナギサ human"),
        ("占ＣＯなぎさ◯でしたにゃ", "ナギサ human"),
        ("占い結果\nナギサ　白", "ナギサ human"),
        ("占いCO 紙飛行機○", "七色の紙飛行機 human"),
        ("占いCO 七色さん●", "七色の紙飛行機 werewolf"),
        ("占いCO ガラス細工○", "ｶﾞﾗｽ細工 human"),
        ("占いCO 団子○", "月見 団子 human"),
        ("占いCO 月見　団子●", "月見 団子 werewolf"),
        ("占いCO ナギザ○", "ナギサ human"),
        ("占いCOする　るさん○", "る human"),
        ("占いCO\nナギサ\n●", "ナギサ werewolf"),
        ("占いCO ナギサ 村人", "ナギサ human"),
        ("占いCO 「ナギサ」さんを占いました　結果：【人　狼】", "ナギサ werewolf"),
        ("占いCO 「ナギサ」さんは【村　人】でした", "ナギサ human"),
        ("占いCO【ナギサ】●", "ナギサ werewolf"),
        ("【占いCO】ナギサ→白", "ナギサ human"),
        ("占いCO ナギサさんは狼でした！", "ナギサ werewolf"),
        ("占いCO ナギサしろ", "ナギサ human"),
        ("占いCO ナギサ⚪︎", "ナギサ human"),
        ("占いCO ナギサ呪殺", "ナギサ human"),
        ("おはよう　占いCO　初日ナギサさん占い○です", "ナギサ human"),
        ("占い師です。ナギサさん結果は黒", "ナギサ werewolf"),
        ("占い　ナギサ○", "ナギサ human"),
        ("占：ナギサ●", "ナギサ werewolf"),
        ("占いCOやで ナギサは白やったで", "ナギサ human"),
        ("占いCOなのじゃ ナギサは白なのじゃ", "ナギサ human"),
        ("占いCOクマー ナギサ白クマー", "ナギサ human"),
        ("占いCOもふ ナギサ○もふ", "ナギサ human"),
        ("占いCO ナギサは人間でした", "ナギサ human"),
        ("占いCO ナギサ●\n理由はコハク○っぽいから", "ナギサ werewolf"),
    ],
)
def test_a_claim_comes_with_its_result(text, result):
    assert told((2, "つばめ", text))[:2] == ["2 co seer", f"2 divined {result}"]


def test_a_claim_repeated_with_all_results_so_far_gives_only_the_new_one():
    posts = (2, "つばめ", "占いCO ナギサ○"), (3, "つばめ", "占いCO ナギサ○ 人間観察●")
    assert told(*posts) == ["2 co seer", "2 divined ナギサ human", "3 divined 人間観察 werewolf"]


def test_a_late_claimant_tells_every_night():
    assert told((3, "つばめ", "占いCO る○ ナギサ●"))[1:] == [
        "3 divined る human",
        "3 divined ナギサ werewolf",
    ]


@pytest.mark.parametrize(
    "text",
    ["霊能CO ○●", "霊CO 白 黒", "霊能CO コハク○と人間観察●", "霊能結果\n2日目コハク白\n3日目人間観察黒"],
)
def test_a_late_medium_tells_every_execution(text):
    assert told((4, "つばめ", text))[1:] == ["4 identified コハク human", "4 identified 人間観察 werewolf"]


@pytest.mark.parametrize(
    "text",
    ["霊能CO 白", "霊能CO！ 結果は○", "霊CO あの子は○でした", "霊能　○", "霊能COコハクさん村人", "霊能CO\n○"],
)
def test_a_medium_claims_with_the_result(text):
    assert told((3, "つばめ", text)) == ["3 co medium", "3 identified コハク human"]


def test_a_mediums_bare_verdict_is_about_the_executed():
    posts = (2, "つばめ", "霊CO"), (3, "つばめ", "おはよう"), (3, "つばめ", "●でした"), (4, "つばめ", "○")
    assert told(*posts) == ["2 co medium", "3 identified コハク werewolf", "4 identified 人間観察 human"]


@pytest.mark.parametrize(
    "texts", [("占いCO", "ナギサさん●"), ("ナギサ●", "占いCO"), ("占いです", "ナギサを占いました", "●でした")]
)
def test_several_short_posts_are_read_together(texts):
    assert sorted(told(*((2, "つばめ", text) for text in texts))) == [
        "2 co seer",
        "2 divined ナギサ werewolf",
    ]


def test_others_who_repeat_or_paste_a_result_report_nothing():
    others = (
        (2, "コハク", "ナギサ●か"),
        (2, "る", "◆つばめさん\t「占いCO ナギサ●」"),
        (2, "ナギサ", "占いCO把握"),
    )
    assert told((2, "つばめ", "占いCO ナギサ●"), *others) == ["2 co seer", "2 divined ナギサ werewolf"]


def test_a_freemasons_claim_gets_the_partner_named_last():
    posts = (
        (2, "つばめ", "共有CO 相方はコハク"),
        (3, "つばめ", "本当の相方はナギサです"),
        (3, "ナギサ", "共有CO"),
    )
    assert told(*posts) == ["2 co freemason ナギサ", "3 co freemason"]


def test_a_slide_retracts_the_first_claim():
    posts = (2, "つばめ", "霊能CO"), (2, "つばめ", "霊能撤回 共有CO")
    assert told(*posts) == ["2 co medium", "2 retract_co medium", "2 co freemason"]


def test_a_diary_posted_again_gives_only_its_new_nights():
    posts = (3, "つばめ", "狩人CO\n2日目 ナギサ"), (4, "つばめ", "狩人CO\n2日目 ナギサ\n3日目 ナギサ")
    assert told(*posts) == ["3 co bodyguard", "3 guarded ナギサ", "4 guarded ナギサ"]


@pytest.mark.parametrize(
    ("text", "result"),
    [
        ("@コハク 占い師です。ナギサさんは人間でした。", "ナギサ human"),
        (" @ナギサ  さんを占いました。結果は「黒（人狼）」です。", "ナギサ werewolf"),
        ("@ナギサ 私が占い師よ。あなたは人狼だったわ。", "ナギサ werewolf"),
        ("私が占い師です。コハクのナギサ白は嘘で、つばめの結果はコハク黒です。", "コハク werewolf"),
        ("ナギサを占ったところ、人狼ではありませんでした。私が占い師です。", "ナギサ human"),
    ],
)
def test_prose_tells_the_addressee_from_the_target(text, result):
    events = told((2, "つばめ", text), source="aiwolf-nl")
    assert sorted(event for event in events if "estimate" not in event) == [
        "2 co seer",
        f"2 divined {result}",
    ]


def test_a_better_reading_replaces_a_guess():
    posts = (
        (1, "つばめ", "占い師です。"),
        (2, "つばめ", "コハクは人狼だ。"),
        (2, "つばめ", "ナギサを占ったら白でした。"),
    )
    assert told(*posts, source="aiwolf-nl") == ["1 co seer", "2 divined ナギサ human"]


@pytest.mark.parametrize(
    ("text", "dialect"),
    [("占いCO ナギサ●", "live"), ("@ナギサ どう思う？", "prose"), ("【占いCO】", "bbs"), ("おはよ", "live")],
)
def test_the_talk_of_a_csv_shows_its_dialect(text, dialect):
    assert public_view(village((2, "つばめ", text), source="csv")).dialect == dialect
    assert public_view(village((2, "つばめ", text), source="site")).dialect == "bbs"


WORDS = (
    "占いCO",
    "霊能CO",
    "共有CO",
    "狩人CO",
    "相方",
    "撤回",
    "護衛",
    "○",
    "●",
    "は",
    "でした",
    " ",
    "\n",
    *CAST,
)
TALK = st.lists(
    st.tuples(
        st.integers(2, 4), st.sampled_from(CAST), st.lists(st.sampled_from(WORDS), max_size=6).map("".join)
    ),
    max_size=10,
).map(lambda posts: sorted(posts, key=lambda post: post[0]))


@settings(max_examples=60, deadline=None, derandomize=True)
@given(TALK, st.lists(st.sampled_from(Role), min_size=len(CAST), max_size=len(CAST)))
def test_true_roles_change_nothing(posts, roles):
    blind = village(*posts)
    players = tuple(replace(player, role=role) for player, role in zip(blind.players, roles, strict=True))
    assert find_events(replace(blind, players=players)) == find_events(blind)
