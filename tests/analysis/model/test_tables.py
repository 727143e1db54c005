from dataclasses import replace

import pytest

from jinrolog.analysis import Model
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
        ("vote", {"seers": 1}, "by day alone"),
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
