"""Wishes, decisions, declared votes and the morning's remarks, from talk to events."""

import pytest
from talk_villages import told


def of(kind, *posts, **options):
    return [event for event in told(*posts, **options) if f" {kind} " in event]


def test_a_players_last_wish_stands():
    posts = [(2, "リーザ", "【▼ペーター】"), (2, "ヤコブ", "【▼ペーター】"), (2, "リーザ", "【▼オットー】")]
    assert of("call_execute", *posts) == ["2 ヤコブ call_execute ペーター", "2 リーザ call_execute オットー"]
    assert "post 3 overrides it" in told(*posts, dropped=True)


@pytest.mark.parametrize("ending", ["にします。", "を希望します。", "かな。", "とします。"])
def test_an_ending_that_adopts_a_call_is_no_quotation(ending):
    assert of("call_execute", (2, "リーザ", f"【▼ペーター】{ending}")) == ["2 リーザ call_execute ペーター"]


@pytest.mark.parametrize(
    "text",
    ["【▼ペーター】には反対。", "ヤコブの【▼ペーター】", "明日は【▼ペーター】", "【▼ペーター】なら乗る。"],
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
