"""Bodyguards' claims and reports, from talk to events."""

import pytest
from talk_villages import told

CLAIM = "4 シモン co bodyguard"


def said(*texts, day=4, **options):
    return told(*((day, "シモン", text) for text in texts), **options)


def test_a_report_follows_a_claim():
    assert said("【狩人CO】護衛先はペーター→リーザ。") == [
        CLAIM,
        "4 シモン guarded ペーター",
        "4 シモン guarded リーザ",
    ]


def test_a_bystanders_guess_is_no_report():
    assert said("護衛先はリーザです。") == []


def test_a_report_bears_out_a_claim_too_faint_to_stand_alone():
    assert said("【判定確認】狩CO。") == []
    assert said("【判定確認】狩CO。", "ずっとリーザを守っていた。") == [CLAIM, "4 シモン guarded リーザ"]


@pytest.mark.parametrize(
    "text",
    [
        "私は【今日の狩COに反対】",
        "【狩人CO】回してください。",
        "【僕が狩人なわけないでしょう】",
        "【私が狩人ならリーザを守る】昨日はリーザ護衛だろう。",
    ],
)
def test_talk_about_claiming_is_no_claim(text):
    assert CLAIM not in said(text)


@pytest.mark.parametrize(
    "text",
    [
        "今夜はリーザ護衛にする。",
        "2日目にリーザを護衛できなかった。",
        "護衛先はリーザにセットしました。",
        "本当はリーザを護衛したい。",
        "ペーターの護衛先はリーザだそうだ。",
    ],
)
def test_plans_regrets_and_other_peoples_guards_are_no_reports(text):
    assert said("【狩人CO】", text) == [CLAIM]


def test_comment_after_a_full_report_adds_no_target():
    texts = ("【狩人CO】護衛先はずっとリーザです。", "定石ならペーター護衛です。")
    assert said(*texts) == [CLAIM, "4 シモン guarded リーザ"]


def test_loose_wording_counts_only_right_after_the_claim():
    report, chatter = "迷った末にリーザ護衛です。", ["おはよう。"] * 3
    assert said("【狩人CO】", report) == [CLAIM, "4 シモン guarded リーザ"]
    assert said("【狩人CO】", *chatter, report) == [CLAIM]


def test_there_are_no_more_targets_than_nights():
    assert said("【狩人CO】護衛先はリーザです。", day=2) == ["2 シモン co bodyguard"]
    assert "more targets than nights" in said("【狩人CO】護衛先はペーター→リーザ。", day=3, dropped=True)


@pytest.mark.parametrize(("mediums", "guarded"), [(["リーザ"], ["リーザ"]), (["リーザ", "ヤコブ"], [])])
def test_the_medium_is_a_target_only_where_one_player_claims_to_be_it(mediums, guarded):
    claims = [(1, name, "【霊能CO】") for name in mediums]
    events = told(*claims, (4, "シモン", "【狩人CO】護衛はずっと霊能者です。"))
    assert [event.split()[-1] for event in events if " guarded " in event] == guarded


@pytest.mark.parametrize(
    "text", ["護衛は全部妙。", "護衛先:妙理由は後で。", "2日目妙護衛。", "結構妙護衛でした。"]
)
def test_a_letter_is_read_although_it_touches_other_kanji(text):
    assert said(f"【狩人CO】{text}") == [CLAIM, "4 シモン guarded リーザ"]


@pytest.mark.parametrize("text", ["リーザを必死に守り抜いた。"])
def test_a_name_near_guard_words_fills_only_a_night_not_told_of(text):
    assert said("【狩人CO】", text) == [CLAIM, "4 シモン guarded リーザ"]
    assert said("【狩人CO】ずっとペーター護衛。", text) == [CLAIM, "4 シモン guarded ペーター"]
    assert "3 シモン guarded リーザ" not in said("【狩人CO】昨日はペーター護衛。", text, day=3)


@pytest.mark.parametrize(
    "text",
    [
        "2dはペーター護衛。3dは白く見えたリーザにした。",
        "護衛は年-妙。",
        "年→妙です。",
        "【2d】年【3d】妙",
        "護衛 2d:年理由は真目だから3d:妙理由は同じ",
        "日記 2d 悩むなあ。ペーターを守る。3d 抜かれた。リーザを守ります。",
        "2dは真目のペーターを、3dは悩んだ末にリーザを守りました。",
        "護衛はずっとペーターで、昨日だけリーザ。",
        "護り先は、年＞妙初日は勘でした。",
        "守護の記録。一夜目、ペーター。二夜目、リーザ。",
        "護衛履歴 ペーター(オットー襲撃)/リーザ(アルビン襲撃)",
    ],
)
def test_a_report_of_two_nights_is_read_in_any_layout(text):
    assert sorted(said(f"【狩人CO】{text}")) == [
        CLAIM,
        "4 シモン guarded ペーター",
        "4 シモン guarded リーザ",
    ]


@pytest.mark.parametrize(
    ("texts", "is_news"),
    [
        (["4dはリーザ護衛。"], True),
        (["2dはリーザ護衛。"], False),
        (["おはよう。"] * 3 + ["【今日はリーザ護衛だったよ】"], True),
        (["おはよう。"] * 3 + ["【今日の護衛先はリーザ】"], False),
    ],
)
def test_a_later_day_adds_only_last_nights_guard(texts, is_news):
    events = told(
        (4, "シモン", "【狩人CO】護衛はずっとリーザです。"), *((5, "シモン", text) for text in texts)
    )
    assert ("5 シモン guarded リーザ" in events) is is_news


@pytest.mark.parametrize(
    "text",
    [
        "リーザ護衛も頭をよぎった。",
        "途中までリーザにしていたが、やめた。",
        "護衛の話は後で。▼リーザは反対。",
        "護衛日記は後で。【犠牲】3dリーザ",
    ],
)
def test_a_name_near_guard_words_may_be_there_for_another_reason(text):
    assert said(f"【狩人CO】{text}") == [CLAIM]


def test_a_title_in_a_row_of_letters_is_two_players():
    events = said("【狩人CO】護衛は妙青年。", day=5)
    assert [event.split()[-1] for event in events[1:]] == ["リーザ", "ヨアヒム", "ペーター"]


def test_a_list_with_a_name_for_each_night_leaves_room_for_no_other():
    events = said("【狩人CO】次はオットー護衛。リーザ、ペーター、リーザの順で守った。", day=5)
    assert [event.split()[-1] for event in events[1:]] == ["リーザ", "ペーター"]


def test_today_is_last_night_in_the_morning_and_tonight_in_the_evening():
    report, chatter = (4, "シモン", "【狩人CO】今日はリーザ護衛。"), [(4, "ヤコブ", "ふむ。")] * 4
    assert told(report, *chatter) == [CLAIM, "4 シモン guarded リーザ"]
    assert told(*chatter, report) == [CLAIM]


@pytest.mark.parametrize(
    ("text", "target"),
    [("今日のGJ先はリーザ。", "リーザ"), ("2d3dはペーター護衛。【今日はリーザ護衛します】", "ペーター")],
)
def test_an_evenings_report_keeps_only_what_is_past(text, target):
    chatter = [(4, "ヤコブ", "ふむ。")] * 4
    assert told(*chatter, (4, "シモン", f"【狩人CO】{text}")) == [CLAIM, f"4 シモン guarded {target}"]


def test_a_successful_guard_may_be_told_as_a_guess():
    assert said("【狩人CO】", "たぶんリーザGJだったはず。") == [CLAIM, "4 シモン guarded リーザ"]


def test_a_later_days_account_of_an_early_night_is_no_news():
    events = told(
        (4, "シモン", "【狩人CO】護衛はずっとリーザです。"),
        (5, "シモン", "初回は本当に自信がなかったんだ。それでも勘を信じてリーザを守っていた。"),
    )
    assert events == [CLAIM, "4 シモン guarded リーザ"]
