"""The paper's analysis of the survey: do people answer differently for different types of agent?"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from statistics import fmean

import numpy as np
import pandas as pd

from jinrolog.core.errors import InputError
from jinrolog.core.support.files import StrPath
from jinrolog.sim.onuw.agent import PLANNERS
from jinrolog.sim.onuw.survey import QUESTIONS, SurveyResponse, read_responses

_ENOUGH = 5
"""The usual least size of a sample, and of an expected count in a χ² table."""


@dataclass(frozen=True, slots=True, eq=False)
class SurveyAnalysis:
    """The result of `analyse_survey`."""

    answers: pd.DataFrame
    """For each `question` and `strategy`, the number of `answers` and their `mean`."""
    tests: pd.DataFrame
    """For each `question`, pair of strategies (`first`, `second`) and `test`: the `statistic`, two-sided
    `p`, `p_holm` corrected over all rows, and whether the answers are too `sparse` to rely on it."""


def analyse_survey(*paths: StrPath) -> SurveyAnalysis:
    """Test whether people answer the survey differently for different types of agent.

    Each question is compared between each two types by Mann-Whitney and χ², with Holm's correction.

    Args:
        paths: Files that `PlayServer` saved. A response that is in several of them counts once.

    Returns:
        The mean answers and the tests.
    """
    responses = _read_all(paths)
    answers, tests = [], []
    for question in QUESTIONS:
        samples: dict[str, list[int]] = {}
        for strategy in PLANNERS:
            given = (getattr(response, question) for response in responses if response.strategy == strategy)
            if sample := [answer for answer in given if answer is not None]:
                samples[strategy.value] = sample
                answers.append((question, strategy.value, len(sample), fmean(sample)))
        for first, second in combinations(samples, 2):
            tests += [(question, first, second, *test) for test in _compare(samples[first], samples[second])]
    table = pd.DataFrame(tests, columns=["question", "first", "second", "test", "statistic", "p", "sparse"])
    table.insert(6, "p_holm", holm(list(table["p"])))
    return SurveyAnalysis(pd.DataFrame(answers, columns=["question", "strategy", "answers", "mean"]), table)


def holm(p_values: Sequence[float]) -> list[float]:
    """The `p_values` after Holm's step-down correction, in the order given.

    >>> holm([0.04, 0.01])
    [0.04, 0.02]
    """
    corrected, floor = list(p_values), 0.0
    for rank, index in enumerate(sorted(range(len(p_values)), key=p_values.__getitem__)):
        corrected[index] = floor = min(1.0, max(floor, (len(p_values) - rank) * p_values[index]))
    return corrected


def _read_all(paths: Sequence[StrPath]) -> list[SurveyResponse]:
    by_game: dict[str, SurveyResponse] = {}
    for path in paths:
        for response in read_responses(path):
            if by_game.setdefault(response.game, response) != response:
                raise InputError(path, f"game {response.game} has two different responses; remove one.")
    return list(by_game.values())


def _compare(first: list[int], second: list[int]) -> Iterator[tuple[str, float, float, bool]]:
    from scipy import stats

    levels = sorted({*first, *second})
    ranks = stats.mannwhitneyu(first, second)
    p = float(ranks.pvalue) if len(levels) > 1 else 1.0
    yield "mann-whitney", float(ranks.statistic), p, min(len(first), len(second)) < _ENOUGH
    counts = np.array([[sample.count(level) for level in levels] for sample in (first, second)])
    fit = stats.chi2_contingency(counts, correction=False)
    yield "chi-squared", float(fit.statistic), float(fit.pvalue), bool(fit.expected_freq.min() < _ENOUGH)
