"""The survey file and its analysis, on made-up answers."""

import json
from math import comb, erfc, sqrt

import pytest
from survey_responses import response, write_survey

from jinrolog.core.errors import InputError, NewerFormatError
from jinrolog.sim.onuw import analyse_survey
from jinrolog.sim.onuw.survey import add_response, read_responses
from jinrolog.sim.onuw.survey_analysis import holm


@pytest.fixture
def file(tmp_path):
    return tmp_path / "調査 1" / "survey.jsonl"


def test_responses_come_back_as_written(file):
    written = [response(fun=2, believed=0, comment="楽しい\n\u2028<b>"), response("fanatical")]
    add_response(file, written[0])
    file.write_bytes(file.read_bytes().rstrip())  # as some editors leave it
    add_response(file, written[1])
    assert read_responses(file) == written


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"fun": 3}, "fun must be from -2 to 2"),
        ({"fun": True}, "fun must be"),
        ({"believed": 8}, "believed must be from 0 to 7"),
        ({"strategy": "random"}, "strategy must be"),
        ({"format_version": None}, "no format_version"),
    ],
)
def test_a_wrong_value_is_named_with_its_line(file, change, cause):
    add_response(file, response())
    good = file.read_text(encoding="utf-8")
    file.write_text(good + json.dumps(json.loads(good) | change), encoding="utf-8")
    with pytest.raises(InputError, match=f"line 2 .*{cause}"):
        read_responses(file)


@pytest.mark.parametrize(
    ("content", "error", "cause"),
    [
        (b'{"format_version": 1, "ga', InputError, "not a whole JSON object"),
        (b'{"format_version": 1}', InputError, "lacks game"),
        (b"\xff\xfe", InputError, "not UTF-8"),
        (b'{"format_version": 2}', NewerFormatError, "upgrade"),
    ],
)
def test_a_damaged_or_newer_file_is_refused(tmp_path, content, error, cause):
    (tmp_path / "survey").write_bytes(content)
    with pytest.raises(error, match=cause):
        analyse_survey(tmp_path / "survey")


def test_holm():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])
    assert holm([0.9, 0.6]) == [1, 1]


def test_mann_whitney_is_exact_for_a_few_distinct_answers(file):
    ranks = analyse_survey(write_survey(file, capricious=[-2, -1], balanced=[0, 1, 2])).tests.iloc[0]
    assert (ranks["test"], ranks["statistic"], ranks["sparse"]) == ("mann-whitney", 0, True)
    assert ranks["p"] == pytest.approx(2 / comb(5, 2))


def test_chi_squared_sees_the_papers_pattern_where_the_ranks_do_not(file):
    write_survey(file, balanced=[-2] * 5 + [0] * 20 + [2] * 5, fanatical=[-2] * 15 + [2] * 15)
    result = analyse_survey(file)
    ranks, spread = result.tests.to_dict("records")
    assert list(result.answers["mean"]) == [0, 0]
    assert ranks["p"] == pytest.approx(1)
    assert (spread["statistic"], spread["sparse"]) == (pytest.approx(30), False)
    assert spread["p_holm"] == pytest.approx(2 * spread["p"])


def test_chi_squared_has_no_continuity_correction(file):
    write_survey(file, capricious=[0] * 15 + [1] * 5, balanced=[0] * 5 + [1] * 15)
    assert analyse_survey(file).tests["p"][1] == pytest.approx(erfc(sqrt(10 / 2)))


def test_equal_answers_give_no_difference(file):
    assert list(analyse_survey(write_survey(file, capricious=[1, 1], fanatical=[1])).tests["p"]) == [1, 1]


def test_six_questions_and_three_types_make_36_tests(file):
    for strategy in ("capricious", "balanced", "fanatical"):
        add_response(
            file, response(strategy, reacted=1, coherent=0, skilled=2, fun=1, believed=3, sensible=7)
        )
    assert len(analyse_survey(file).tests) == 36


def test_a_game_counts_once_and_may_not_have_two_responses(file, tmp_path):
    add_response(file, response(game="one", fun=1))
    assert list(analyse_survey(file, file).answers["answers"]) == [1]
    add_response(tmp_path / "other", response(game="one", fun=2))
    with pytest.raises(InputError, match="two different responses"):
        analyse_survey(file, tmp_path / "other")


@pytest.mark.parametrize(
    ("field", "value"),
    [
        *(("blind", "no"), ("commitment", "high"), ("commitment", -1), ("commitment", float("nan"))),
        *(("scenario", 3), ("statements", 8), ("statements", -1), ("comment", None), ("game", 1)),
        *(("strategy", ["balanced"]), ("fun", 1.0), ("format_version", 0)),
    ],
)
def test_every_field_of_every_line_is_checked(file, field, value):
    write_survey(file, balanced=[0, 1])
    first, second = file.read_text(encoding="utf-8").splitlines()
    file.write_text(f"{first}\n{json.dumps(json.loads(second) | {field: value})}\n", encoding="utf-8")
    with pytest.raises(InputError, match=f"line 2 .*{field}"):
        read_responses(file)
