from dataclasses import replace

import pytest
from played_games import games, stored

from jinrolog.analysis import Model, fit
from jinrolog.analysis.model.actions import KIND_OF
from jinrolog.analysis.model.contents import Count
from jinrolog.core import UsageError

COUNTS = (
    Count(2, "seers=2 h1w0=2", "none_h0w0", 6),
    Count(3, "seers=2 h1w0=2", "none_h1w0", 2),
    Count(3, "seers=1 h1w1=1", "none_h1w1", 12),
    Count(3, "", "none_h0w0", 1),
)
MODEL = replace(Model.shipped(), counts={"execute": COUNTS})


@pytest.mark.parametrize(
    ("conditions", "counts"),
    [
        ({}, [12, 7, 2]),
        ({"seers": 2}, [6, 2]),
        ({"seers": 0}, [1]),
        ({"day": 3, "results": 2}, [12, 2]),
        ({"h1w1": 1}, [12]),
        ({"mediums": 1}, []),
        ({"day": "2-3", "seers": "1-"}, [12, 6, 2]),
        ({"day": range(3, 9), "seers": "0,2"}, [2, 1]),
    ],
)
def test_a_question_pools_the_situations_that_meet_it(conditions, counts):
    assert MODEL.ask("execute", **conditions)["count"].tolist() == counts


def test_a_class_is_put_in_words():
    assert MODEL.ask("execute")["meaning"][0] == "another player, called human by 1 and werewolf by 1"


@pytest.mark.parametrize(
    ("action", "conditions", "cause"),
    [
        ("poison", {}, "no action 'poison'"),
        ("execute", {"moon": 1}, "no condition 'moon'"),
        ("execute", {"h01w0": 1}, "no condition 'h01w0'"),
        ("execute", {"seers": -1}, "whole number"),
        ("execute", {"seers": "two"}, "whole number"),
        ("execute", {"wolf_seers": 1}, "only werewolves know"),
        ("execute", {"day": "3-2"}, "a range such as"),
        ("fake_verdict", {"results": 1}, "no condition 'results'"),
        ("execute", {"formation": "3"}, "never '3' here; choose from .*3-1"),
    ],
)
def test_a_wrong_question_is_refused(action, conditions, cause):
    with pytest.raises(UsageError, match=cause):
        MODEL.ask(action, **conditions)


@pytest.mark.parametrize("action", KIND_OF)
def test_probabilities_add_up_and_lie_in_their_intervals(action):
    paper, human = (Model.shipped().table(action, agent) for agent in ("hirata", "human"))
    assert paper.groupby("situation")["probability"].sum().tolist() == pytest.approx(
        [1] * paper["situation"].nunique()
    )
    for table in (paper, human):
        assert table.query("not 0 <= low <= probability <= high <= 1").empty


@pytest.mark.parametrize(
    ("action", "conditions", "where"),
    [
        ("attack", {"formation": "2-2", "day": "2-3"}, "formation = '2-2' AND day IN (2, 3)"),
        (
            "first_turn",
            {"actor": ["seer", "medium"], "fresh": False},
            "actor IN ('seer', 'medium') AND fresh = 'no'",
        ),
        ("execute", {"verdicts": "split", "seers": 2}, "verdicts = 'split' AND seers = 2"),
    ],
)
def test_a_question_by_features_gives_what_sql_gives(action, conditions, where, fitted):
    model, store = fitted
    answer = model.ask(action, **conditions).set_index("choice")["count"].to_dict()
    rows = f"FROM choices WHERE action = '{action}' AND {where}"
    if action == "execute":
        [(picked, offered)] = store.rows(f"SELECT sum(n), count(*) {rows}")
        assert answer == {"picked": picked, "passed_over": offered - picked}
    else:
        assert answer == dict(store.rows(f"SELECT choice, sum(n) {rows} AND chosen GROUP BY 1")) != {}


@pytest.fixture(scope="module")
def fitted():
    with stored(games("human", "bbs16", 10)) as store:
        yield fit(store), store


def test_the_shipped_model_answers_by_features_and_an_old_one_says_that_it_cannot():
    shipped = Model.shipped()
    by_phase = [shipped.ask("attack", phase=phase)["count"].sum() for phase in ("opening", "middle,endgame")]
    assert sum(by_phase) == pytest.approx(shipped.ask("attack")["count"].sum(), abs=1)
    trusted, suspected = (
        shipped.ask("execute", standing=grades).set_index("choice")["probability"]["picked"]
        for grades in ("-3--2", "2-3")
    )
    assert 3 * trusted < suspected
    with pytest.raises(UsageError, match="no counts by formation"):
        replace(shipped, options={}).ask("attack", formation="3-1")
