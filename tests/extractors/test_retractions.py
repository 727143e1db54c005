"""Claims and retractions that are oddly worded, only heard of, or only talked about."""

import pytest
from talk_villages import told, village

from jinrolog.extractors import find_events

SEER, MEDIUM, GUARD = (
    (1, "シモン", "【占い師CO】"),
    (1, "シモン", "【霊能者CO】"),
    (2, "シモン", "【狩人CO】"),
)
OTHERS = ("ペーター", "リーザ", "アルビン", "エルナ", "トーマス")


def answers(text, count=3, day=1):
    return [(day, who, text) for who in OTHERS[:count]]


def claims(*posts, **options):
    return [event for event in told(*posts, **options) if " co " in event or " retract_co " in event]


@pytest.mark.parametrize(
    "words",
    [
        "【狩人COを取り下げます】",
        "【狩人撤回・非狩】",
        "【狩人COはネタです】",
        "【実は狩人を騙ってました】",
        "【ごめん、村騙りだったんだ】",
        "【さっきのCOは撤回】",
        "【実は非狩】",
        "【狩人やめた】",
        "【ヤコブの対抗確認、狩人CO撤回】",
        "【僕は狩人でも人狼でも狂人でもない】",
        "僕の狩人宣言を撤回する。",
        "ごめん、狩人COは嘘です。",
        "僕は狩人ではありません。村騙りでした。",
    ],
)
def test_a_plain_retraction_needs_no_witness(words):
    assert claims(GUARD, (2, "シモン", words))[1:] == ["2 シモン retract_co bodyguard"]


@pytest.mark.parametrize(
    "words",
    [
        "【撤回、スライドはないよ】",
        "【霊CO撤回してもいいよ】",
        "【対抗は霊能者じゃない】",
        "【対抗の霊COは嘘です】",
        "【霊能者じゃない人は教えて】",
        "まだの人は【非霊】お願いね。",
        "ヤコブは朝一番で【非霊】だったね。",
        "【非霊】の人が多いね。",
        "もう寝ると言ったな。あれは嘘だ。",
    ],
)
def test_talk_of_retractions_is_none_though_no_result_follows(words):
    assert claims(MEDIUM, (1, "シモン", words), last_day=3) == ["1 シモン co medium"]


def test_a_denial_in_other_brackets_is_too_often_a_quotation_to_retract():
    assert claims(GUARD, (2, "シモン", "あの『非狩』、軽かったね。")) == ["2 シモン co bodyguard"]


@pytest.mark.parametrize(
    "words", ["【占い師CO】いや、僕は占いなんかできないよ。", "【僕が占い師です】冗談だよ。【占CO撤回】"]
)
def test_a_joke_that_its_post_takes_back_is_a_claim_and_a_retraction(words):
    assert claims((1, "シモン", words)) == ["1 シモン co seer", "1 シモン retract_co seer"]


def test_a_claim_to_be_a_villager_is_never_what_is_retracted():
    assert claims((1, "シモン", "【私は村人です】"), (1, "シモン", "【CO撤回】")) == ["1 シモン co villager"]


def test_an_answer_that_names_no_role_does_not_bear_out_a_denial():
    assert claims((1, "シモン", "【僕は霊能者】じゃないよ。"), *answers("【シモンのCO確認】")) == []


def test_an_answer_that_names_no_role_is_about_the_latest_claim():
    posts = (1, "シモン", "昔から霊感があるんだ。"), SEER, *answers("【シモンのCO確認】")
    assert claims(*posts) == ["1 シモン co seer"]


@pytest.mark.parametrize(
    "words",
    [
        "【全員で狩CO/非COを回そう】",
        "狩COまとめ。賛成が三人。",
        "【灰】ヤコブ パメラ【狩人】【処刑】オットー",
        ">>12ヤコブ では【狩人CO】>>15パメラ 対抗なし",
    ],
)
def test_a_call_a_table_or_a_digest_is_no_claim(words):
    assert claims((2, "シモン", words), *answers("【シモンのCO確認】", day=2)) == []


def test_a_claim_that_is_read_only_when_repeated_dates_from_its_acknowledgement():
    posts = (
        (1, "シモン", "星が僕を選んだのさ。"),
        *answers("【シモンの占CO確認】"),
        (2, "シモン", "【占い師CO】"),
    )
    assert claims(*posts) == ["1 シモン co seer"]


def test_one_stray_answer_does_not_date_a_claim_back():
    stray = (1, "シモン", "おはよう。"), *answers("【シモンの占CO確認】", 1)
    results = (2, "シモン", "【占い師CO】【ヤコブは人間】"), (3, "シモン", "【パメラは人間】")
    assert claims(*stray, *results) == ["2 シモン co seer"]


def test_a_withdrawal_that_leads_up_to_a_claim_is_not_of_that_claim():
    assert claims((2, "シモン", "【撤回する、本当は僕が狩人だ】")) == ["2 シモン co bodyguard"]


def test_a_heard_claim_is_placed_in_the_telling_post():
    posts = (1, "シモン", "【占の星の下に生まれた】"), (1, "シモン", "お腹が空いた。")
    [claim] = find_events(village(*posts, *answers("【シモンの占CO確認】", 2)))
    assert (claim.post_no, claim.role) == (1, "seer")


def test_a_claim_at_the_days_end_may_be_heard_next_morning():
    posts = (2, "シモン", "【霊の道を行く者だ】"), (3, "シモン", "おはよう。")
    assert claims(*posts, *answers("【シモンの霊CO確認】朝ご飯にしよう。", day=3)) == ["2 シモン co medium"]


def test_one_witness_is_enough_for_a_retraction_after_a_telling_post():
    heard = answers("【シモンの撤回とヤコブの対抗確認】", 1, day=2)
    assert claims(GUARD, (2, "シモン", "騙るのも疲れた。"), *heard)[1:] == ["2 シモン retract_co bodyguard"]
    assert claims(GUARD, (2, "シモン", "おはよう。"), *heard)[1:] == []


@pytest.mark.parametrize("words", ["シモンが撤回した方が自然だ。", "【●シモン撤回確認】", "シモン撤回かよ。"])
def test_loose_talk_of_another_players_retraction_is_not_enough(words):
    assert claims(SEER, (1, "シモン", "おはよう。"), *answers(words)) == ["1 シモン co seer"]


def test_each_of_a_players_claims_can_be_heard_retracted():
    first = SEER, (1, "シモン", "お芝居はここまで。"), *answers("【シモンの占撤回確認】")
    assert claims(*first, GUARD, (2, "シモン", "【狩人CO撤回】"))[1::2] == [
        "1 シモン retract_co seer",
        "2 シモン retract_co bodyguard",
    ]


def test_the_answers_to_a_slide_do_not_retract_the_new_claim():
    posts = SEER, (1, "シモン", "【占CO撤回】【霊CO】"), *answers("【シモンのスライド確認】")
    assert claims(*posts)[1:] == ["1 シモン retract_co seer", "1 シモン co medium"]


def test_the_answers_to_a_retraction_do_not_end_the_same_claim_made_again():
    posts = SEER, (1, "シモン", "【占CO撤回】"), (1, "シモン", "やっぱり【占い師CO】")
    assert claims(*posts, *answers("【シモンの占COと撤回を確認】")) == [
        "1 シモン co seer",
        "1 シモン retract_co seer",
        "1 シモン co seer",
    ]


def test_a_howl_that_fills_its_mark_is_a_wolfs_claim():
    assert claims((5, "シモン", "長かったね。【わおーん】")) == ["5 シモン co werewolf"]
