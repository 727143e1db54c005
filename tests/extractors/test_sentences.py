"""Every kind of sentence in Tables 1, 2 and 4 of Hirata et al. (2015), and other moods."""

import pytest
from talk_villages import short, told, village

from jinrolog.extractors import explain_sentence, find_events

CLAIM = (1, "シモン", "【占い師CO】")
CLAIMED = "1 シモン co seer"


def outcomes(text, *kinds):
    return {each.outcome for each in explain_sentence(text).findings if each.rule.kind in kinds}


def test_table_1_a_plain_claim_and_a_plain_result():
    assert told((1, "シモン", "僕が占い師です。"), (2, "シモン", "クララは人狼です。")) == [
        CLAIMED,
        "2 シモン divined クララ werewolf",
    ]


def test_table_1_a_claim_known_only_from_others():
    acks = [(1, who, "シモンの占い師CO確認。") for who in ("クララ", "ヤコブ", "パメラ")]
    assert told((1, "シモン", "星が僕を選んだのさ。"), *acks) == [CLAIMED]


@pytest.mark.parametrize(
    "text",
    [
        pytest.param("僕が霊能者です。って名乗ったら皆はどうする？", id="a question about a claim"),
        pytest.param("占い師は僕だ。冗談だよ。水晶なんて持ってない。", id="a joke taken back"),
        pytest.param("占いは出来ないけど、クララは人狼だ。", id="an opinion"),
        pytest.param("誰の占い師COを信じるかが鍵だ。まずヤコブの占い師CO確認。話はそれからだ。", id="a plan"),
    ],
)
def test_table_2_says_nothing(text):
    assert [event for event in told((2, "シモン", text)) if "deny_co" not in event] == []


def test_table_4_a_result_in_the_players_own_imagery_with_no_name():
    call = (1, "クララ", "【本決定】【●ヤコブ】")
    echoes = [(2, who, "【ヤコブ白確認】") for who in ("クララ", "パメラ", "リーザ")]
    event = find_events(village(CLAIM, call, (2, "シモン", "振り子は少しも反応しなかった。"), *echoes))[-1]
    assert (short(event.target), event.species, event.rule_id) == ("ヤコブ", "human", "verdict.no-reaction")


def test_table_4_a_target_far_from_its_result():
    text = "ヤコブを占った。昨日の発言がどうも気になって、夜通し考えてしまったんだ。眠いね。結果は黒。"
    assert told(CLAIM, (2, "シモン", text)) == [CLAIMED, "2 シモン divined ヤコブ werewolf"]


def test_table_4_a_verdict_that_the_next_sentence_takes_back():
    assert told(CLAIM, (2, "シモン", "ヤコブは黒。って言い切るのはまだ早い。")) == [CLAIMED]


@pytest.mark.parametrize(
    ("text", "mood"),
    [
        ("ヤコブは人狼ですか？", "a question"),
        ("ヤコブは人狼だったら困る。", "a supposition"),
        ("私が占い師ぢゃったら困る。", "a supposition"),
        ("ヤコブは人狼だろう。", "a guess"),
        ("【私が占い師なわけないでしょ】", "negated"),
        ("【占い師CO】の後で話そう。", "a quotation"),
        ("【私が占い師です】なんちゃって。", "a joke taken back"),
    ],
)
def test_the_mood_of_a_sentence_is_told(text, mood):
    assert f"doubted: {mood}" in outcomes(text, "co", "result")
    assert "an assertion" not in outcomes(text, "co", "result")


@pytest.mark.parametrize("text", ["【私、占い師なんです】", "【ヤコブの鍋に狼の味はしなかったよ】"])
def test_an_assertion_is_not_doubted(text):
    assert "an assertion" in outcomes(text, "co", "result")
