"""How people type in real time: slips that they mend, and names written by their sound. All synthetic."""

import pytest

from jinrolog.core import Channel, Death, Morning, Player, Post, Village
from jinrolog.core.records import Basis, Fate
from jinrolog.extractors import Listener, find_events

CAST = ("ナギ", "レン", "つばめ", "青空", "Alice", "ひまわり", "小鳥遊 翼", "コハク", "sakura99", "雪")
DEATHS = {"コハク": (2, Fate.EXECUTED)}


def told(day, *posts):
    """The kept events of posts by ナギ, or of (speaker, text) pairs, on one day."""
    players = tuple(Player(n, None, *DEATHS.get(n, (4, Fate.SURVIVED)), Basis.RECORDED) for n in CAST)
    said = [post if isinstance(post, tuple) else ("ナギ", post) for post in posts]
    talk = tuple(Post(n, day, who, Channel.PUBLIC, text) for n, (who, text) in enumerate(said, 1))
    events = find_events(Village("test-1", "ruru", None, 2, 4, players, talk))
    return [event for event in events if not event.dropped]


def results(day, *posts):
    return [f"{event.target} {event.species}" for event in told(day, *posts) if event.species]


@pytest.mark.parametrize(
    "mending",
    [
        ["逆でした、○です"],
        ["ごめん間違えた○"],
        ["ミス", "○です"],
        ["訂正　コハク○"],
        ["すみません、白です"],
        ["○の間違い"],
        ["○でした"],
        ["霊能CO コハク○"],
        ["●じゃなくて○"],
        ["あ、違う", "白でした"],
        ["嘘です。人間でした"],
        ["コピペミスった、正しくは○"],
    ],
    ids="/".join,
)
def test_a_medium_mends_a_verdict(mending):
    assert results(3, "霊能CO コハク●", *mending) == ["コハク human"]


@pytest.mark.parametrize(
    ("posts", "result"),
    [
        (["占いCO　レン●", "冗談。つばめ○"], "つばめ human"),
        (["占いCO　レン●", "うそうそ", "つばめ○"], "つばめ human"),
        (["占いCO　レン●", "占いCO　つばめ○"], "つばめ human"),
        (["占いCO　レン○", "間違えた、●です"], "レン werewolf"),
        (["占いCO　レン○", "レン●の間違いです"], "レン werewolf"),
        (["占いCO　レン○", "レンじゃなくてつばめ○"], "つばめ human"),
        (["占いCO　レン○", "名前間違えた、つばめです"], "つばめ human"),
        (["占いCO　レン○", "レンじゃなくてつばめでした"], "つばめ human"),
        (["占いCO　レン●…じゃなくて○"], "レン human"),
        (["占いCO　レン●\n嘘です、つばめ○"], "つばめ human"),
        (["占いCO　レン●", "投票ミスった", "つばめ○かな"], "レン werewolf"),
        (["占いCO　レン●", "違うよ", "つばめは○っぽい"], "レン werewolf"),
        (["占いCO　レン●", "違う、つばめは白いと思う"], "レン werewolf"),
        (["占いCO　レン●", "対抗の結果はつばめ○"], "レン werewolf"),
    ],
    ids=lambda value: "/".join(value) if isinstance(value, list) else "",
)
def test_a_seer_has_one_result_after_a_slip(posts, result):
    assert results(2, *posts) == [result]


def test_a_second_result_that_is_owed_replaces_nothing():
    assert results(3, "占いCO　レン○", "占いCO　つばめ●") == ["レン human", "つばめ werewolf"]


def test_the_listener_retracts_a_slip():
    listener = Listener(CAST, 2, dialect="live")
    for event in (Morning(2), Death(2, 7, Fate.EXECUTED), Morning(3)):
        listener.apply(event)
    listener.hear(0, "霊能CO ●")
    heard = [(said.kind, said.species) for said in listener.hear(0, "逆でした、○です")]
    assert heard == [("retract_result", "werewolf"), ("identified", "human")]


@pytest.mark.parametrize(
    ("text", "target"),
    [
        ("占いCO　あおぞら○", "青空"),
        ("占いCO　アオゾラさんは村人でした", "青空"),
        ("占いCO　向日葵○", "ひまわり"),
        ("占いCO　アリス○", "Alice"),
        ("占いCO　ありす 白", "Alice"),
        ("占いCO　たかなし○", "小鳥遊 翼"),
        ("占いCO　つばさ○", "小鳥遊 翼"),
        ("占いCO　さくら○", "sakura99"),
        ("占いCO　桜○", "sakura99"),
        ("占いCO　ゆき○", "雪"),
        ("占いCO　雪○", "雪"),
        ("占いCO　tsubame○", "つばめ"),
    ],
)
def test_a_name_is_found_by_its_sound(text, target):
    assert results(2, text) == [f"{target} human"]


def test_a_word_that_sounds_like_nobody_names_nobody():
    assert results(2, "占いCO　ごぼう○") == []


@pytest.mark.parametrize(("role", "species"), [("子狐", "human"), ("大狼", "werewolf")])
def test_a_medium_may_name_a_role(role, species):
    assert results(3, f"霊能CO　コハクは{role}でした") == [f"コハク {species}"]


@pytest.mark.parametrize(
    ("others", "claims"), [([], ["seer", "freemason"]), ([("つばめ", "共有CO")], ["seer"])]
)
def test_an_unopposed_freemasons_partner_gives_up_another_claim_by_agreeing(others, claims):
    events = told(2, "占いCO", "はい", *others, ("レン", "共有CO　相方はナギ"), "はい、そうです")
    assert [event.role for event in events if event.speaker == "ナギ"] == claims


def test_typed_talk_about_a_claim_or_a_result_is_neither():
    listener = Listener(CAST)
    listener.apply(Morning(1))
    assert listener.hear(1, "ナギは占い→霊スライドだし信用できん") == [("estimate", "werewolf", 0, None)]
    listener.hear(0, "占いCO")
    assert listener.hear(0, "@レン 黒出されたけどCOある？") == []
