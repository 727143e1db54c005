"""Reading a game line by line."""

import pytest

from jinrolog.core import UsageError
from jinrolog.core.public_events import Death, Morning
from jinrolog.core.records import Fate
from jinrolog.extractors import Listener

NAMES = ("アオイ", "レン", "ツバキ", "カエデ", "ソウタ")


@pytest.fixture
def listener():
    listener = Listener(NAMES)
    listener.apply(Morning(1))
    return listener


def heard(listener, text, speaker=0):
    parts = [
        (s.kind, s.role, s.target is not None and NAMES[s.target], s.species)
        for s in listener.hear(speaker, text)
    ]
    return "; ".join(" ".join(part for part in statement if part) for statement in parts)


SENTENCES = """
占いCO | co seer
【占いCO】 | co seer
うらないしです | co seer
実は私、霊媒師なんです | co medium
騎士です | co bodyguard
ぼくはただの村人だよ | co villager
私は占い師じゃないよ | deny_co seer
占いCO レン● | co seer; divined レン werewolf
占い師です。レンさんを占ったら人狼でした | co seer; divined レン werewolf
つばきを占った。白だった | co seer; divined ツバキ human
レンに投票します | will_vote レン
れんさんに入れる | will_vote レン
今日はレンに入れようかな | will_vote レン
投票はツバキで | will_vote ツバキ
レンは怪しいのでレンに投票する | estimate werewolf レン; will_vote レン
レンが怪しいからツバキには入れない | estimate werewolf レン
レン吊ろう | call_execute レン
レンを吊りたい | call_execute レン
みんなでレンに投票しましょう | call_execute レン
▼レン | call_execute レン
レンを占ってほしい | call_divine レン
レン怪しい | estimate werewolf レン
レンが人狼だと思う | estimate werewolf レン
レンは人狼です | estimate werewolf レン
レンとツバキが怪しい | estimate werewolf レン; estimate werewolf ツバキ
レンは狂人っぽい | estimate possessed レン
レンは偽物だ | estimate werewolf レン
レンは村人だと思います | estimate villager レン
レンは白だと思う | estimate villager レン
レンは人狼じゃないと思う | estimate villager レン
レンを信じる | estimate villager レン
レンが本物だと思う | estimate villager レン
@レン あなたが怪しいです | estimate werewolf レン
@レン 君に投票するよ | will_vote レン
@ツバキ レンに投票して | call_execute レン
占い師だけど、レンは白だった | co seer; divined レン human
レンを吊りませんか？ | call_execute レン
レンって怪しくない？ | estimate werewolf レン
レンは嘘をついていると思う | estimate werewolf レン
レンの発言は矛盾しているので怪しい | estimate werewolf レン
レンに投票するのはやめよう |
レンは怪しくない | estimate villager レン
実は狂人です | co possessed
レンが嘘ついてる | estimate werewolf レン
レンさんは人狼ではないでしょうか | estimate werewolf レン
レン吊らない？ | call_execute レン
こんにちは |
占い師は誰ですか？ |
レンさんは占い師ですか |
レンは誰に投票するの？ |
レンには投票しない |
レンはツバキに投票するらしい |
昨日はレンに投票しました |
レンが人狼ならツバキは白だ |
もし私が占い師なら、レンを占う |
"""


@pytest.mark.parametrize("line", SENTENCES.strip().splitlines())
def test_what_a_person_types_is_understood(listener, line):
    text, _, meaning = line.partition("|")
    assert heard(listener, text.strip()) == meaning.strip()


def test_a_medium_speaks_of_the_executed_and_nobody_votes_for_the_dead(listener):
    listener.apply(Death(1, 1, Fate.EXECUTED))
    listener.apply(Morning(2))
    assert heard(listener, "霊媒師です。結果は黒でした。") == "co medium; identified レン werewolf"
    assert heard(listener, "レンに投票します") == ""


def test_a_repeat_is_heard_again_and_an_echo_is_not(listener):
    for _ in range(2):
        assert heard(listener, "占いCO。レンは人間でした。") == "co seer; divined レン human"
    assert heard(listener, "アオイさんの占い結果はレン白ですね", speaker=2) == ""


def test_a_misread_result_is_taken_back(listener):
    listener.hear(0, "占い師です")
    assert heard(listener, "レンは黒だ") == "divined レン werewolf"
    assert heard(listener, "ツバキを占って白でした") == "retract_result レン werewolf; divined ツバキ human"


@pytest.mark.parametrize("text", ["", " ", "\0", "\ud800", "@", "●" * 9000, "レン" * 4000])
def test_any_line_can_be_heard(listener, text):
    assert listener.hear(0, text) == []


def test_a_wrong_call_says_why():
    with pytest.raises(UsageError, match="no two"):
        Listener(["レン", "レン"])
    with pytest.raises(UsageError, match="bbs, live, prose"):
        Listener(NAMES, dialect="chat")
    with pytest.raises(UsageError, match="0 to 4"):
        Listener(NAMES).hear(5, "こんにちは")
