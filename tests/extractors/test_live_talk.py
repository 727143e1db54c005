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
        ["逆でした"],
        ["結果逆でした、すみません"],
        ["あれ", "うわ、逆だった"],
        ["逆でした", "○です"],
        ["↑○"],
        ["●は間違いで○です"],
        ["●は間違い"],
        ["●→○"],
        ["おはよう", "誰吊る？", "グレランかな", "うーん", "訂正　コハク○"],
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
        (["占いCO　レン○", "逆"], "レン werewolf"),
        (["占いCO　レン○", "●"], "レン werewolf"),
        (["占いCO　レン○", "ごめん黒"], "レン werewolf"),
        (["占いCO　レン○", "つばめ○"], "つばめ human"),
        (["占いCO　レン○", "↑つばめ"], "つばめ human"),
        (["占いCO　レン○", "ミス", "つばめ"], "つばめ human"),
        (["占いCO　レン○", "つばめの間違いです"], "つばめ human"),
        (["占いCO　レン○", "すみません占ったのはつばめさんです"], "つばめ human"),
        (["占いCO　レン", "○"], "レン human"),
        (["占いCO　レンちゃんまる"], "レン human"),
        (["占いCO　レン○", "つばめ"], "レン human"),
        (["占いCO　レン○", "あれ", "え", "逆"], "レン human"),
        (["占いCO　レン○", "嘘だ", "つばめは狼だ"], "レン human"),
        (["占いCO　レン○", "レンじゃなくてつばめ吊りで"], "レン human"),
        (["占いCO　レン●", "投票ミスった", "つばめ○かな"], "レン werewolf"),
        (["占いCO　レン●", "違うよ", "つばめは○っぽい"], "レン werewolf"),
        (["占いCO　レン●", "違う、つばめは白いと思う"], "レン werewolf"),
        (["占いCO　レン●", "対抗の結果はつばめ○"], "レン werewolf"),
    ],
    ids=lambda value: "/".join(value) if isinstance(value, list) else "",
)
def test_a_seer_has_one_result_after_a_slip(posts, result):
    assert results(2, *posts) == [result]


@pytest.mark.parametrize(
    "remark",
    [["○が2つあるね"], ["○3人から選ぼう"], ["逆に怪しい"], [("レン", "霊能CO コハク○"), "○"]],
    ids=str,
)
def test_a_remark_after_a_result_mends_nothing(remark):
    events = told(3, "霊能CO コハク●", *remark)
    assert [event.species for event in events if event.species and event.speaker == "ナギ"] == ["werewolf"]


@pytest.mark.parametrize(
    ("day", "posts", "result"),
    [
        (3, ["占いCO コハク○", "間違えた霊能CO"], ("identified", "コハク")),
        (3, ["占いCO コハク○", "占いじゃなくて霊能"], ("identified", "コハク")),
        (2, ["霊能CO レン○", "占いCOの間違いです"], ("divined", "レン")),
        (3, ["霊能CO レン○", "↑コハク"], ("identified", "コハク")),
        (3, ["占いCO レン○", "名前間違えた、つばめ○"], ("divined", "つばめ")),
    ],
    ids=str,
)
def test_a_result_follows_a_mended_role_or_name(day, posts, result):
    assert [(event.kind, event.target) for event in told(day, *posts) if event.species] == [result]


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


@pytest.mark.parametrize(
    ("word", "name"),
    [
        ("ジョーカー", "Joker"),
        ("おれんじ", "Orange"),
        ("スワイプ", "swipe"),
        ("ディーケー", "DK"),
        ("night", "ナイト"),
        ("たろう", "山田太郎"),
        ("さくや", "十六夜咲夜"),
        ("くろねこ", "黒猫"),
        ("白雪", "白雪姫"),
        ("霊夢", "博麗霊夢"),
    ],
)
def test_a_name_is_found_by_a_loanword_or_a_part_of_its_sound(word, name):
    listener = Listener(["ナギ", "レン", "雪", name], dialect="live")
    listener.apply(Morning(1))
    assert listener.hear(0, f"占いCO　{word}●")[-1] == ("divined", None, 3, "werewolf")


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
