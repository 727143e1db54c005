"""Results in words that no rule knows."""

import pytest
from talk_villages import FULL, line, short, told, village

from jinrolog.extractors import find_events
from jinrolog.extractors.filters.bbs.verdict_words import verdict_words

SEER, MEDIUM = (1, "シモン", "【占い師CO】"), (1, "クララ", "【霊能者CO】")
UNKNOWN_WORDS = "鐘が三つ鳴った。ヤコブときたら人狼なり。"


def best(text):
    hints = verdict_words(line(text), 0, [FULL["ヤコブ"], FULL["パメラ"]])
    hint = max(hints, key=lambda hint: hint.points, default=None)
    return hint and f"{short(hint.target)} {hint.match.species}"


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        (UNKNOWN_WORDS, "ヤコブ werewolf"),
        ("パメラは〇。", "パメラ human"),
        ("【パメラの鍋から狼の湯気は立たなかった】", "パメラ human"),
        ("パメラの手相を見た。なんだ、人間じゃないか", "パメラ human"),
        ("ヤコブおはよう。パメラの影を踏んでみたら、黒でした", "パメラ werewolf"),
        ("ヤコブの白要素を探そう", None),
        ("ヤコブ人間確認", None),
        ("ヤコブは面白い", None),
        ("俺は人狼だ", None),
        ("トーマスときたら人狼なり", None),
    ],
)
def test_what_a_post_hints_at(text, reading):
    assert best(text) == reading


def test_a_hint_fills_a_day_without_a_result():
    *_, event = find_events(village(SEER, (2, "シモン", UNKNOWN_WORDS)))
    assert (event.kind, short(event.target), event.species) == ("divined", "ヤコブ", "werewolf")
    assert event.rule_id == "hint.any-verdict"
    assert UNKNOWN_WORDS[event.span_start : event.span_end] == "ヤコブときたら人狼"


def test_a_hint_needs_a_standing_claim():
    assert told((2, "シモン", UNKNOWN_WORDS)) == []
    assert told(SEER, (1, "シモン", "【占いCO撤回】"), (2, "シモン", UNKNOWN_WORDS))[2:] == []


def test_a_hint_yields_to_an_announcement():
    posts = SEER, (2, "シモン", UNKNOWN_WORDS), (2, "シモン", "【パメラは人間でした】")
    assert told(*posts)[1:] == ["2 シモン divined パメラ human"]


def test_only_the_first_posts_of_a_day_give_hints():
    assert told(SEER, *[(2, "シモン", "眠い")] * 3, (2, "シモン", UNKNOWN_WORDS))[1:] == []


def test_a_mediums_hint_is_about_the_executed():
    posts = (
        MEDIUM,
        (2, "ペーター", "【本決定▼ヤコブ】"),
        (3, "クララ", "棺を開けてみたの。【どう見ても白ね】"),
    )
    assert told(*posts, died={"ヤコブ": 2})[-1] == "3 クララ identified ヤコブ human"


def test_a_hint_that_fits_anyone_is_no_result():
    assert told(SEER, (2, "シモン", "【どう見ても白ね】"))[1:] == []


def test_a_nickname_may_keep_the_end_of_a_name():
    assert told(SEER, (2, "シモン", "【ポコブは人狼でした】"))[1:] == ["2 シモン divined ヤコブ werewolf"]
