"""Kinds of sentence in which a standing claimant gives a result, each in several wordings."""

import pytest
from talk_villages import told

SEER, MEDIUM = (1, "シモン", "【占い師CO】"), (1, "クララ", "【霊能者CO】")


def divined(text):
    return [event.split(" ", 2)[2] for event in told(SEER, (2, "シモン", text))[1:] if "divined" in event]


@pytest.mark.parametrize(
    ("text", "species"),
    [
        ("【パメラは…人間…じゃない】", "werewolf"),
        ("【パメラは人間・・・・・・ではありませんでした】", "werewolf"),
        ("【パメラは、人間、ではなかった】", "werewolf"),
        ("【パメラは人間ではない】", "werewolf"),
        ("【パメラは人間――ではなく人狼だ】", "werewolf"),
        ("【パメラは白…じゃなかった】", "werewolf"),
        ("【パメラは人間】……ではなかった。", "werewolf"),
        ("パメラは…人間…ではありませんでした。", "werewolf"),
        ("【パメラは……人狼……ではない】", "human"),
        ("【パメラは狼～じゃなかったよ】", "human"),
        ("【パメラは人狼…ではなく人間】", "human"),
        ("【パメラは黒、ではない】", "human"),
        ("パメラは人狼……じゃなかった。", "human"),
        ("【パメラは…………人間…………です】", "human"),
        ("【パメラは人間じゃないですか】", "human"),
    ],
)
def test_a_denial_turns_the_verdict_round_even_after_a_pause(text, species):
    assert divined(text) == [f"divined パメラ {species}"]


@pytest.mark.parametrize(
    "text",
    [
        "【パメラがLWだ！】",
        "【パメラはＬＷでした】",
        "【娘LW】",
        "【パメラがラストウルフ】",
        "【パメラが最後の狼です】",
        "【パメラはラス狼】",
        "【パメラはウルフだった】",
        "【LWはパメラ】",
        "パメラがLWでした。",
    ],
)
def test_players_other_words_for_a_werewolf_are_verdicts(text):
    assert divined(text) == ["divined パメラ werewolf"]


@pytest.mark.parametrize("text", ["【パメラがLWなら勝てる】", "パメラがLWだと思う。", "【パメラはLW候補】"])
def test_guesses_at_the_last_wolf_are_none(text):
    assert divined(text) == []


@pytest.mark.parametrize(
    ("text", "species"),
    [
        ("ゆうべの●先はパメラでした。当然白。", "human"),
        ("●先はパメラ。残念ながら黒でした。", "werewolf"),
        ("占い先はパメラにしたよ。やっぱり人間。", "human"),
        ("占ったのはパメラです。人狼！", "werewolf"),
        ("昨夜は●パメラ。白でした。", "human"),
        ("パメラを占ったわ。案の定、黒。", "werewolf"),
        ("今回の占い対象はパメラだ。結果は言うまでもなく白。", "human"),
    ],
)
def test_the_verdict_may_follow_the_target_in_a_sentence_of_its_own(text, species):
    assert divined(text) == [f"divined パメラ {species}"]


@pytest.mark.parametrize(
    "text", ["昨日の▼先はパメラでした。もちろん黒。", "吊ったのはパメラだったね。人狼でした。"]
)
def test_so_may_a_mediums(text):
    assert told(MEDIUM, (3, "クララ", text), died={"パメラ": 2})[-1] == "3 クララ identified パメラ werewolf"


@pytest.mark.parametrize(
    "text",
    [
        "【本当は僕が霊能者だったんだ】【屋黒、娘白】",
        "【霊CO】【オットー黒・パメラ白】",
        "【実はわたし、霊能者だったの】【屋黒】【娘白】",
        "【霊能者CO】【屋は人狼、娘は人間でした】",
        "【私が霊能者でした】【2d屋黒 3d娘白】",
        "【霊CO 屋黒 娘白】",
    ],
)
def test_a_late_claim_brings_all_its_results(text):
    assert sorted(told((4, "クララ", text), died={"オットー": 2, "パメラ": 3})) == [
        "4 クララ co medium",
        "4 クララ identified オットー werewolf",
        "4 クララ identified パメラ human",
    ]


def test_so_does_a_late_seers():
    assert sorted(told((3, "シモン", "【実は俺が占い師だったのさ】【屋白、娘黒】"))) == [
        "3 シモン co seer",
        "3 シモン divined オットー human",
        "3 シモン divined パメラ werewolf",
    ]


@pytest.mark.parametrize(
    "text",
    [
        "猫が言った。「ヤコブは人狼だったにゃ！」ううん、違うよ。人間でした。",
        "【ヤコブは大根！じゃなくて人間】残る灰は他にないので【LWはオットーです】",
        "昨夜占ったよ。【ヤコブの白確認です】",
        "井戸に映ったヤコブは、人間の姿をしていた。",
    ],
)
def test_a_verdict_is_read_through_a_jest_a_deduction_or_a_story(text):
    events = told((1, "リーザ", "【占い師CO】"), (2, "リーザ", text))
    assert events == ["1 リーザ co seer", "2 リーザ divined ヤコブ human"]
