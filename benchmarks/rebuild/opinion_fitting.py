"""Fitting the scorer of opinions, for the step `opinions`.

Few posts are labelled, so the scorer first learns from all the others. There an opinion should agree with
what its speaker says of the same player that day: in a grey scale, in a wish for the execution, and, in a
second round, in the other opinions that the first round found. The labels then move the weights from there.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields

import numpy as np
from scipy.optimize import minimize
from scipy.sparse import csr_array

from jinrolog.extractors.opinions.scorer import leans_of, summed_odds

TARGETS = {"none": (0, 0), "trust": (1, 0), "suspect": (0, 1), "trust?": (0.8, 0), "suspect?": (0, 0.8)}
"""How much of trust and of suspicion each label stands for."""

AGREEMENT = np.array([[0.97, 0.03], [0.03, 0.97]])  # of a real opinion with its speaker's others that day
BASE_LOG_ODDS, PENALTY, PENALTY_OF_HINTS, FOLDS = -3.0, 10.0, 20.0, 5

Loss = Callable[[np.ndarray], tuple[float, np.ndarray]]


@dataclass
class Examples:
    """Candidates, each with `sizes` pairs, which have a row of `features` and a sign each."""

    features: np.ndarray
    signs: np.ndarray
    sizes: np.ndarray
    labels: np.ndarray  # a place in TARGETS, or -1
    hints: np.ndarray  # the lean that the speaker's scales and wishes of the day show, or 0
    groups: np.ndarray  # one number for each speaker, player and day
    folds: np.ndarray  # of a post that is labelled whole, and else -1

    def where(self, chosen: np.ndarray) -> "Examples":
        pairs = np.repeat(chosen, self.sizes)
        rest = (column[chosen] for column in (self.sizes, self.labels, self.hints, self.groups, self.folds))
        return Examples(self.features[pairs], self.signs[pairs], *rest)

    def leans(self, weights: np.ndarray) -> np.ndarray:
        odds = np.exp(sum(weights[column] for column in self.features.T))
        owners = np.repeat(np.arange(len(self.sizes)), self.sizes)
        return leans_of(summed_odds(odds, self.signs, owners, len(self.sizes)))


def joined(parts: Iterable[Examples]) -> Examples:
    listed = list(parts)
    return Examples(
        *(np.concatenate([getattr(part, each.name) for part in listed]) for each in fields(Examples))
    )


def loss_of(examples: Examples, targets: np.ndarray, count: int, *, hinted: bool) -> Loss:
    """The log-loss of `targets`, and its slope. Without an opinion, a `hinted` one is a coin toss."""
    rows, width = examples.features.shape
    cells = np.ones(rows * width, np.float32), examples.features.ravel().astype(np.int32)
    matrix = csr_array((*cells, np.arange(0, rows * width + 1, width, dtype=np.int32)), shape=(rows, count))
    owners = np.repeat(np.arange(len(examples.sizes)), examples.sizes)
    mixing, floor = (AGREEMENT, 0.5) if hinted else (np.eye(2), 0.003)
    mass = targets.sum(1) if hinted else np.ones(len(targets))

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        odds = np.exp((matrix @ weights.astype(np.float32)).clip(max=20))
        sums = summed_odds(odds, examples.signs, owners, len(targets))
        total, shares = 1 + sums.sum(1), sums @ mixing + floor
        slopes = (mass / total)[:, None] - (targets / shares) @ mixing
        by_pair = slopes[owners, (examples.signs > 0).astype(int)] * odds
        return mass @ np.log(total) - (targets * np.log(shares)).sum(), matrix.T @ by_pair.astype(np.float32)

    return loss


def minimised(loss: Loss, start: np.ndarray, penalty: float) -> np.ndarray:
    """The weights with the least loss, plus `penalty` times half their squared distance from `start`."""

    def penalised(step: np.ndarray) -> tuple[float, np.ndarray]:
        value, slope = loss(start + step)
        return value + penalty * (step @ step) / 2, slope + penalty * step

    options = {"maxiter": 60, "maxcor": 6}
    return start + minimize(penalised, np.zeros(len(start)), jac=True, method="L-BFGS-B", options=options).x


def fit_to_hints(examples: Examples, hints: np.ndarray, count: int) -> np.ndarray:
    chosen = (abs(hints) > 0.45) & (examples.labels < 0)
    targets = np.stack([hints[chosen] < 0, hints[chosen] > 0], 1).astype(float)
    loss = loss_of(examples.where(chosen), targets / (2 * targets.mean(0)), count, hinted=True)
    start = np.zeros(count)
    start[np.unique(examples.features[:, 0])] = BASE_LOG_ODDS  # every pair has one of these few features
    return minimised(loss, start, PENALTY_OF_HINTS)


def fit_to_labels(labelled: Examples, start: np.ndarray, penalty: float = PENALTY) -> np.ndarray:
    targets = np.array(list(TARGETS.values()))[labelled.labels]
    return minimised(loss_of(labelled, targets, len(start), hinted=False), start, penalty)


def fit_to_unlabelled(examples: Examples, count: int) -> np.ndarray:
    """The two rounds. They use no label of a whole post, so those can measure the result."""
    singles = examples.where((examples.labels >= 0) & (examples.folds < 0))
    leans = examples.leans(fit_to_labels(singles, fit_to_hints(examples, examples.hints, count)))
    clear = np.where(abs(leans) > 0.5, leans, 0)
    in_other_posts = np.bincount(examples.groups, clear)[examples.groups] - clear
    return fit_to_hints(examples, examples.hints + in_other_posts, count)


def fit_with_folds(
    examples: Examples, start: np.ndarray, penalty: float
) -> tuple[np.ndarray, list[np.ndarray]]:
    """The weights from all labels, and those without each fold."""
    labelled = examples.where(examples.labels >= 0)
    folds = [fit_to_labels(labelled.where(labelled.folds != fold), start, penalty) for fold in range(FOLDS)]
    return fit_to_labels(labelled, start, penalty), folds
