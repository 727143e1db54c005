"""Wishes, decisions, declared votes and the morning's remarks, from talk to events."""

import pytest
from talk_villages import told, village

from jinrolog.core import Store
from jinrolog.extractors import extract, find_events
from jinrolog.extractors.filters.calls import last_words


def of(kind, *posts, **options):
    return [event for event in told(*posts, **options) if f" {kind} " in event]


def test_a_wish_that_is_changed_stays_and_the_last_one_comes_last():
    posts = [(2, "リーザ", f"【▼{name}】") for name in ("ペーター", "ペーター", "オットー")]
    assert of("call_execute", *posts) == ["2 リーザ call_execute ペーター", "2 リーザ call_execute オットー"]
    assert [event.target for event in last_words(find_events(village(*posts)))] == ["パン屋 オットー"]


@pytest.mark.parametrize(
    "text",
    [
        "私は【●リーザ▼ペーター】を希望するね",
        "▼ペーターで提出する。というか眠い",
        "【▼ペーター▽なし】かなあ。",
        "迷ったけど▼ペーターでいいと思う。",
        "今日は▼ペーター。",
    ],
)
def test_a_wish_is_read_however_softly_it_is_put(text):
    assert of("call_execute", (2, "オットー", text)) == ["2 オットー call_execute ペーター"]


@pytest.mark.parametrize(
    ("text", "provisional"),
    [
        ("【本指定】▼青", False),
        ("【仮指定】▼青", True),
        ("【仮決定▼青了解】", True),
        ("【本決定▼青了解】", False),
    ],
)
def test_a_provisional_call_is_told_from_a_final_one(text, provisional, tmp_path):
    game = village((2, "ヤコブ", text))
    with Store(tmp_path / "calls.duckdb") as store:
        store.add([game])
        extract(store, jobs=1)
        assert store.rows("SELECT provisional FROM events WHERE kind = 'decide_execute'") == [(provisional,)]
    assert [e.provisional for e in find_events(game) if e.kind == "decide_execute"] == [provisional]


def test_a_loose_wish_gives_way_to_a_firm_one():
    posts = [(2, "ヤコブ", "【▼ペーター】"), (2, "リーザ", "【▼オットー】"), (2, "リーザ", "▼ペーターで。")]
    assert of("call_execute", *posts) == ["2 ヤコブ call_execute ペーター", "2 リーザ call_execute オットー"]
    assert "post 2 overrides it" in told(*posts, dropped=True)


@pytest.mark.parametrize("ending", ["にします。", "を希望します。", "かな。", "とします。"])
def test_an_ending_that_adopts_a_call_is_no_quotation(ending):
    assert of("call_execute", (2, "リーザ", f"【▼ペーター】{ending}")) == ["2 リーザ call_execute ペーター"]


@pytest.mark.parametrize(
    "text",
    [
        "【▼ペーター】には反対。",
        "ヤコブの【▼ペーター】",
        "明日は【▼ペーター】",
        "【▼ペーター】なら乗る。",
        "2dは【▼ペーター】",
        "前の>>12【▼ペーター】",
        "【▼ペーター】は撤回。",
    ],
)
def test_a_call_that_is_only_talked_about_is_not_made(text):
    assert of("call_execute", (2, "リーザ", text)) == []


def test_nobody_is_voted_for_before_the_first_vote_or_after_death():
    assert told((1, "リーザ", "【●オットー▼ペーター】")) == ["1 リーザ call_divine オットー"]
    assert told((3, "リーザ", "【▼ペーター】"), died={"ペーター": 2}, dropped=True) == ["the target is dead"]


def test_the_final_call_beats_a_provisional_one_and_any_reply():
    posts = [
        (2, "ヤコブ", "【仮決定▼オットー】"),
        (2, "ヤコブ", "【本決定▼ペーター】"),
        (2, "リーザ", "【仮決定▼オットー了解】"),
    ]
    assert of("decide_execute", *posts) == ["2 ヤコブ decide_execute ペーター"]


def test_a_free_vote_cancels_the_call():
    posts = [
        (2, "ヤコブ", "【仮決定▼オットー】"),
        (2, "ヤコブ", "【本決定：自由投票】"),
        (2, "リーザ", "【本決定了解】【セット完了】"),
    ]
    assert of("decide_execute", *posts) == of("will_vote", *posts) == []


def test_a_ballot_without_a_name_follows_the_call_as_it_then_stood():
    posts = [
        (2, "パメラ", "【決定了解】【セット完了】"),
        (2, "ヤコブ", "【仮決定▼オットー】"),
        (2, "リーザ", "【仮決定了解】【セット完了】"),
        (2, "ヤコブ", "【本決定▼ペーター】"),
        (2, "トーマス", "【本決定了解】【セット完了】"),
        (2, "ペーター", "【本決定了解】【セット完了】"),
    ]
    assert of("will_vote", *posts) == ["2 リーザ will_vote オットー", "2 トーマス will_vote ペーター"]


def test_a_later_ballot_replaces_a_more_formal_one():
    posts = [(2, "リーザ", "【▼オットーにセット済み】"), (2, "リーザ", "僕は▼ペーターでいく。")]
    assert of("will_vote", *posts) == ["2 リーザ will_vote ペーター"]


def test_a_remark_on_an_attack_must_name_one_of_last_nights_dead():
    posts = [(3, "リーザ", "オットー襲撃か。"), (3, "ヤコブ", "パメラ襲撃か。")]
    assert told(*posts, died={"オットー": 2, "ペーター": 2}) == ["3 リーザ ack_attack オットー"]
