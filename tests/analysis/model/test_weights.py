from math import log

import pandas as pd
import pytest
from played_games import weigh

from jinrolog.analysis.model.counting import Tallies
from jinrolog.analysis.model.weights import WeightFit

COLUMNS = ["observation", "profile", "offered", "possible", "scored"]


def tallies(*situations):
    """From (round, times the one seer is chosen, times one of nine others is)."""
    profiles, options = [], []
    for round_, seer, other in situations:
        profiles += [(None, "seer", round_), (None, "none", round_)]
        for hit in [1] * seer + [0] * other:
            number = len(options) // 2
            options += [
                (number, len(profiles) - 2, 1, hit, hit),
                (number, len(profiles) - 1, 9, 1 - hit, 1 - hit),
            ]
    heads = [("attack", number % 5, 1.0) for number in range(len(options) // 2)]
    return Tallies(
        pd.DataFrame(heads, columns=["action", "fold", "weight"]),
        pd.DataFrame(profiles, columns=["option", "claim", "round"]),
        pd.DataFrame(options, columns=COLUMNS),
    )


def odds(terms, round_):
    return weigh(terms, {"claim": "seer", "round": round_}) / weigh(terms, {"claim": "none", "round": round_})


def test_the_size_of_a_class_is_allowed_for():
    choices = WeightFit(tallies((1, 500, 500)), [("claim",)])
    assert odds(choices.fit(), "1") == pytest.approx(9, rel=0.01)
    assert choices.fit()[0].cells["none",][:2] == (9000, 500)
    assert choices.log_loss["attack"] == pytest.approx((log(2) + log(18)) / 2, abs=0.001)


def test_a_rare_situation_backs_off_and_a_common_one_stands_on_its_own():
    terms = WeightFit(
        tallies((1, 500, 500), (2, 100, 900), (3, 0, 1)), [("claim",), ("claim", "round")]
    ).fit()
    assert (odds(terms, "1"), odds(terms, "2")) == pytest.approx((9, 1), rel=0.03)
    assert 1 < odds(terms, "3") < odds(terms, "4") < 9


def test_a_fold_is_predicted_without_its_own_choices():
    assert WeightFit(tallies((1, 1, 0)), [("claim",)]).log_loss["attack"] == pytest.approx(log(10))
