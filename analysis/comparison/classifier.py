"""The classifier test: how well a random forest tells simulated games from real ones, by their facts."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.stats import rankdata

FOLDS = 5
_TREES = 200
_SMALLEST_LEAF = 3


class Giveaway(NamedTuple):
    """One fact: its mean in real and in simulated games, and the AUC that it has alone, from 0.5 up."""

    fact: str
    real: float
    simulated: float
    auc: float


def forest_auc(
    real: Sequence[Mapping[str, int]], simulated: Sequence[Mapping[str, int]]
) -> tuple[float, float, float]:
    """The area under the ROC curve on held-out games, with its 95% interval. Guessing scores 0.5.

    The interval is Hanley and McNeil's, and covers the luck of the games that were scored.
    """
    from sklearn.ensemble import RandomForestClassifier
    from sklearn.model_selection import StratifiedKFold, cross_val_predict

    facts, is_real = _table(real, simulated)
    forest = RandomForestClassifier(
        _TREES, min_samples_leaf=_SMALLEST_LEAF, class_weight="balanced", random_state=0
    )
    folds = StratifiedKFold(FOLDS, shuffle=True, random_state=0)
    auc = _auc(cross_val_predict(forest, facts, is_real, cv=folds, method="predict_proba")[:, 1], is_real)
    spread = auc * (1 - auc) + (len(real) - 1) * (auc / (2 - auc) - auc**2)
    spread += (len(simulated) - 1) * (2 * auc**2 / (1 + auc) - auc**2)
    margin = 1.96 * (max(spread, 0) / len(real) / len(simulated)) ** 0.5
    return auc, max(auc - margin, 0), min(auc + margin, 1)


def giveaways(real: Sequence[Mapping[str, int]], simulated: Sequence[Mapping[str, int]]) -> list[Giveaway]:
    """Every fact, beginning with the one that tells the games apart best."""
    facts, is_real = _table(real, simulated)
    found = []
    for name, values in zip(real[0], facts.T, strict=True):
        alone = 0.5 + abs(_auc(values, is_real) - 0.5)
        found.append(Giveaway(name, float(values[is_real].mean()), float(values[~is_real].mean()), alone))
    return sorted(found, key=lambda one: -one.auc)


def _table(
    real: Sequence[Mapping[str, int]], simulated: Sequence[Mapping[str, int]]
) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
    facts = np.array([list(game.values()) for game in (*real, *simulated)], float)
    return facts, np.arange(len(facts)) < len(real)


def _auc(scores: NDArray[np.float64], is_real: NDArray[np.bool_]) -> float:
    """The chance that a real game scores higher than a simulated one."""
    real, simulated = int(is_real.sum()), int((~is_real).sum())
    return float((rankdata(scores)[is_real].sum() - real * (real + 1) / 2) / (real * simulated))
