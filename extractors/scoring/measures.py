"""Precision, recall and F1, with their intervals."""

from collections.abc import Sequence
from math import nan
from typing import NamedTuple

from jinrolog.core.support.intervals import Rate

_RESAMPLES = 2000
_SEED = 0


class Counts(NamedTuple):
    """How many keys were both found and labelled, how many found, and how many labelled."""

    correct: int
    found: int
    labelled: int


def measures(villages: Sequence[Counts]) -> dict[str, float]:
    """The columns of one row of the scores, from each village's counts."""
    total = Counts(*map(sum, zip(*villages, strict=True)))
    columns: dict[str, float] = dict(total._asdict())
    for name, rate in (
        ("precision", Rate(total.correct, total.found)),
        ("recall", Rate(total.correct, total.labelled)),
    ):
        low, high = rate.ci95 if rate.total else (nan, nan)
        columns |= {name: rate.value, f"{name}_low": low, f"{name}_high": high}
    low, high = _f1_interval(villages)
    f1 = Rate(2 * total.correct, total.found + total.labelled).value
    return columns | {"f1": f1, "f1_low": low, "f1_high": high}


def _f1_interval(villages: Sequence[Counts]) -> tuple[float, float]:
    """A 95% percentile bootstrap. It draws whole villages, because one village's errors go together."""
    import numpy as np

    counts = np.array(villages)
    if len(counts) < 2 or not counts.any():
        return nan, nan
    even = np.full(len(counts), 1 / len(counts))
    correct, found, labelled = (
        np.random.default_rng(_SEED).multinomial(len(counts), even, _RESAMPLES) @ counts
    ).T
    keys = found + labelled
    low, high = np.percentile(2 * correct[keys > 0] / keys[keys > 0], [2.5, 97.5])
    return float(low), float(high)
