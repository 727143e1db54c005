import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binomtest

from jinrolog.core import Rate


@given(st.integers(0, 5000), st.integers(0, 5000))
def test_the_interval_is_wilsons(hits, misses):
    total = max(hits + misses, 1)
    assert Rate(hits, total).ci95 == pytest.approx(
        tuple(binomtest(hits, total).proportion_ci(method="wilson"))
    )


def test_nothing_is_known_out_of_nothing():
    assert math.isnan(Rate(0, 0).value)
    assert (Rate(0, 0).ci95, str(Rate(0, 0))) == ((0, 1), "no data")
