"""Claims and results, weighed against the whole village."""

import pytest
from talk_villages import told

from jinrolog.core import UsageError

SEER, MEDIUM = (1, "シモン", "【占い師CO】"), (1, "クララ", "【霊能者CO】")
OTHERS = ("ペーター", "リーザ", "アルビン", "エルナ", "トーマス")


def result(day, name, verdict="人間", speaker="シモン"):
    return day, speaker, f"【{name}は{verdict}でした】"


def test_a_result_needs_a_standing_claim():
    assert told(result(2, "ヤコブ"), dropped=True) == ["no standing claim"]


def test_the_claim_decides_whose_result_it_is():
    posts = SEER, MEDIUM, result(3, "ヤコブ"), result(3, "ヤコブ", speaker="クララ")
    assert told(*posts, died={"ヤコブ": 2})[2:] == [
        "3 シモン divined ヤコブ human",
        "3 クララ identified ヤコブ human",
    ]


def test_a_medium_speaks_of_the_executed():
    posts = MEDIUM, result(3, "パメラ", speaker="クララ")
    assert told(*posts, died={"ヤコブ": 2}, dropped=True) == ["a medium speaks of the executed"]


def test_a_seer_has_one_new_result_a_night():
    posts = SEER, result(2, "ヤコブ"), result(2, "パメラ")
    assert told(*posts)[1:] == ["2 シモン divined ヤコブ human"]
    assert told(*posts, dropped=True) == ["a better-supported result was given that day"]


def test_a_late_claimant_tells_every_night():
    assert len(told((3, "シモン", "【占い師CO】【ヤコブは人間】【パメラは人狼】"))) == 3


def test_a_seer_who_held_a_result_back_may_give_two():
    assert len(told(SEER, (3, "シモン", "【ヤコブとパメラは人間でした】"))) == 3


def test_repeats_and_summaries_are_not_new():
    posts = SEER, SEER, result(2, "ヤコブ"), (3, "シモン", "【パメラは人狼】昨日の結果は【ヤコブは人間】")
    assert told(*posts)[1:] == ["2 シモン divined ヤコブ human", "3 シモン divined パメラ werewolf"]
    assert told(*posts, dropped=True) == ["repeats a standing claim", "already reported on day 2"]


def test_an_opinion_does_not_use_up_a_later_result():
    assert told(SEER, (2, "シモン", "ヤコブは白だ。"), result(3, "ヤコブ"))[1:] == [
        "3 シモン divined ヤコブ human"
    ]


def test_a_retraction_ends_the_claim():
    assert told(SEER, (1, "シモン", "【占いCO撤回】")) == ["1 シモン co seer", "1 シモン retract_co seer"]


def test_a_slide_is_followed():
    posts = SEER, (2, "シモン", "【霊能者CO】"), result(3, "ヤコブ")
    assert told(*posts, died={"ヤコブ": 2})[1:] == [
        "2 シモン retract_co seer",
        "2 シモン co medium",
        "3 シモン identified ヤコブ human",
    ]


@pytest.mark.parametrize("words", ["【CO撤回】", "【非霊】"])
def test_a_claim_can_be_taken_back_in_its_own_post(words):
    assert told((1, "クララ", f"【霊能者CO】言ってみたかっただけ。{words}")) == [
        "1 クララ co medium",
        "1 クララ retract_co medium",
    ]


def test_a_move_to_bodyguard_is_a_retraction_only_before_results_are_due():
    assert "1 シモン retract_co seer" in told(SEER, (1, "シモン", "【狩人CO】"))
    late = told(SEER, result(2, "ヤコブ"), (3, "シモン", "【狩人CO】"))
    assert late[2:] == ["3 シモン co bodyguard"]


def test_a_slide_that_no_rule_reads_is_known_from_others():
    first, second = ([(1, name, f"【シモンの{role}CO確認】") for name in OTHERS] for role in "占霊")
    posts = SEER, *first, (1, "シモン", "本業はあっちのほうだ。"), *second, result(3, "ヤコブ")
    assert told(*posts, died={"ヤコブ": 2})[1:] == [
        "1 シモン retract_co seer",
        "1 シモン co medium",
        "3 シモン identified ヤコブ human",
    ]


def test_a_claimant_who_goes_on_reporting_has_not_retracted():
    posts = SEER, (1, "シモン", "【私は占い師ではありません】"), result(2, "ヤコブ")
    assert told(*posts, dropped=True) == ["the player goes on reporting results"]


def test_a_counter_claim_takes_the_contested_role():
    acks = [(1, who, "【ヤコブの対抗確認】") for who in OTHERS[:2]]
    assert told(MEDIUM, (1, "ヤコブ", "【対抗します】"), *acks)[1:] == ["1 ヤコブ co medium"]


def test_a_claim_that_nobody_answers_and_nothing_follows_is_dropped():
    acks = [(1, who, "【シモンの占CO確認】") for who in OTHERS]
    assert told(SEER, *acks, (1, "ヤコブ", "【占い師CO】"), last_day=3) == ["1 シモン co seer"]


def test_a_claim_known_from_others_can_be_retracted():
    acks = [(1, who, "【シモンの占CO確認】") for who in OTHERS]
    posts = (1, "シモン", "星が僕を選んだのさ。"), *acks, (2, "シモン", "【占いCO撤回】")
    assert told(*posts) == ["1 シモン co seer", "2 シモン retract_co seer"]


def test_a_retraction_that_no_rule_reads_is_known_from_others():
    acks = [(1, who, "【シモンの占撤回確認】") for who in OTHERS[:2]]
    assert told(SEER, (1, "シモン", "お芝居はここまで。"), *acks)[1:] == ["1 シモン retract_co seer"]


def test_a_role_under_another_name_is_known_by_its_results():
    posts = (1, "シモン", "【探偵CO】"), result(2, "ヤコブ"), result(3, "パメラ")
    assert told(*posts)[0] == "1 シモン co seer"


def test_a_result_that_no_rule_reads_is_known_from_others():
    acks = [(2, who, "【兵→農白確認】") for who in OTHERS[:3]]
    assert told(SEER, (2, "シモン", "今日の麦は豊作だ。"), *acks)[1:] == ["2 シモン divined ヤコブ human"]


def test_an_unknown_nickname_goes_to_the_player_it_sounds_like():
    assert told(SEER, result(2, "ぱむぱむ"))[1:] == ["2 シモン divined パメラ human"]


def test_a_verdict_that_fits_several_players_is_not_guessed():
    assert told(SEER, (2, "シモン", "【人間でした】"))[1:] == []


@pytest.mark.parametrize("mend", ["ごめん、間違えた。【ヤコブは人狼】", "【ヤコブは人狼】です、ごめん"])
def test_a_corrected_result_is_retracted_and_replaced(mend):
    assert told(SEER, result(2, "ヤコブ"), (2, "シモン", mend))[1:] == [
        "2 シモン divined ヤコブ human",
        "2 シモン retract_result ヤコブ human",
        "2 シモン divined ヤコブ werewolf",
    ]


def test_where_nobody_uses_brackets_a_told_divination_is_a_claim():
    assert told((2, "シモン", "昨夜 @ヤコブ  さんを占った結果、白でした。")) == [
        "2 シモン co seer",
        "2 シモン divined ヤコブ human",
    ]


def test_without_filters_every_statement_counts():
    assert told(result(2, "ヤコブ"), result(2, "パメラ"), filters="none") == [
        "2 シモン divined ヤコブ human",
        "2 シモン divined パメラ human",
    ]


def test_the_papers_filters_ask_for_a_result_on_every_day():
    posts = SEER, MEDIUM, result(2, "パメラ"), result(3, "ヤコブ", speaker="クララ")
    options = {"filters": "paper", "died": {"ヤコブ": 2}}
    assert told(*posts, **options) == ["1 クララ co medium", "3 クララ identified ヤコブ human"]
    assert told(*posts, **options, dropped=True) == ["no result on day 3", "no standing claim"]


def test_unknown_filters_are_refused():
    with pytest.raises(UsageError, match="none, paper, all"):
        told(SEER, filters="some")
