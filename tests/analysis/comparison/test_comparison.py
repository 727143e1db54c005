import pytest

from jinrolog.analysis import Comparison, Summary
from jinrolog.analysis.comparison import Outcome

SHORT = Outcome("village", 2, 3, "2-2", [2, 3], 3)
LONG = Outcome("werewolf", 2, 4, "3-1", [3], 2)
COMPARISON = Comparison(
    "bbs16", 0, {"human": Summary.of([SHORT] * 250 + [LONG] * 750), "real": Summary.of([SHORT, LONG] * 100)}
)


def test_summaries_add_up():
    assert Summary.of([SHORT]) + Summary.of([LONG, LONG]) == Summary.of([SHORT, LONG, LONG])


def test_each_rate_has_its_own_denominator():
    real = COMPARISON.measures.query("agent == 'real'").set_index(["measure", "value"])[["count", "total"]]
    assert {
        key: tuple(row) for key, row in real.iterrows() if key[0] in ("wolves_executed", "formation_win_rate")
    } == {
        ("wolves_executed", 2): (100, 200),
        ("wolves_executed", 3): (200, 200),
        ("wolves_executed", 4): (0, 100),
        ("formation_win_rate", "2-2"): (100, 100),
        ("formation_win_rate", "3-1"): (0, 100),
    }
    assert COMPARISON.win_rates["rate"].tolist() == [0.25, 0.5]


def test_distance_is_total_variation_beside_the_noise_of_the_real_sample():
    distances = COMPARISON.distances.set_index(["measure", "agent"])
    assert distances.loc["last_day", "human"].tolist() == pytest.approx([0.25, 0.176, 0.324], abs=0.01)
    assert distances.loc["last_day", "real"]["distance"] == pytest.approx(0.028, abs=0.003)
