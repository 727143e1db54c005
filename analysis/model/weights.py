"""From counted choices to weights.

An option's weight is the product of one factor from each term, and it is chosen in proportion to its
weight: a class of three players is three times as likely as one of them. Every factor is pulled
towards 1, so a rare combination of features backs off to the coarser terms.
"""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import optimize, sparse

from jinrolog.analysis.model.actions import PLAIN_OPTIONS, Features
from jinrolog.analysis.model.terms import Cell, Term

Floats: TypeAlias = NDArray[np.float64]

SPREAD = 1.0
"""The standard deviation of the normal prior on the logarithm of a factor."""


class Choices:
    """The options of one kind of choice, a row each, and how to weigh them by these terms.

    An observation has one `draw` for each situation that it may have been made in, and its
    likelihood is the sum over its options of `possible` times the option's probability.
    """

    def __init__(self, options: pd.DataFrame, terms: Sequence[Features], spread: float = SPREAD) -> None:
        self._terms, self._spread = terms, spread
        self._observation = options.groupby("observation").ngroup().to_numpy()
        self._draw = options.groupby(["observation", "draw"]).ngroup().to_numpy()
        self._possible, self._scored = options["possible"].to_numpy(), options["scored"].to_numpy()
        self._heads = options.drop_duplicates("observation")[["action", "fold", "weight"]]
        weighed = np.flatnonzero(~options["option"].isin(PLAIN_OPTIONS))
        self._cells: list[tuple[Features, Features]] = []
        columns = []
        for features in terms:
            groups = options.iloc[weighed].groupby(list(features), observed=True)
            columns.append(groups.ngroup().to_numpy() + len(self._cells))
            self._cells += [
                (features, tuple(map(str, row))) for row in groups.size().index.to_frame().to_numpy()
            ]
        places = (np.tile(weighed, len(terms)), np.concatenate(columns))
        self._design = sparse.csr_array(
            (np.ones(len(places[0])), places), shape=(len(options), len(self._cells))
        )
        self._start = np.zeros(len(self._cells))

    def fit(self, held_out: int | None = None) -> tuple[Term, ...]:
        """The terms with their counts and weights, from all folds but `held_out`."""
        weight = self._training_weight(held_out)
        factors = np.exp(self._solve(weight))
        share = self._shares(self._possible) * weight[self._observation]
        offered = np.bincount(self._draw, share)[self._draw] @ self._design
        tables: dict[Features, dict[Features, Cell]] = {features: {} for features in self._terms}
        for (features, values), *figures in zip(
            self._cells, offered, share @ self._design, factors, strict=True
        ):
            if figures[0] > 0:
                tables[features][values] = Cell.rounded(*figures)
        return tuple(Term(features, cells) for features, cells in tables.items())

    def log_loss(self) -> dict[str, float]:
        """For each action, the mean loss in nats when each fold is predicted from the others."""
        losses = np.zeros(len(self._heads))
        for fold in sorted(self._heads["fold"].unique()):
            p = self._probabilities(self._solve(self._training_weight(fold)))
            held_out = self._heads["fold"].to_numpy() == fold
            losses[held_out] = -np.log(np.bincount(self._observation, p * self._scored))[held_out]
        sums = (
            self._heads.assign(loss=losses * self._heads["weight"])
            .groupby("action")[["loss", "weight"]]
            .sum()
        )
        return {str(action): float(loss) for action, loss in (sums["loss"] / sums["weight"]).items()}

    def _training_weight(self, held_out: int | None) -> Floats:
        weight: Floats = self._heads["weight"].where(self._heads["fold"] != held_out, 0).to_numpy()
        return weight

    def _probabilities(self, logs: Floats) -> Floats:
        odds: Floats = np.exp(np.clip(self._design @ logs, -100, 100))
        return odds / np.bincount(self._draw, odds)[self._draw]

    def _shares(self, mass: Floats) -> Floats:
        return mass / np.bincount(self._observation, mass)[self._observation]

    def _solve(self, weight: Floats) -> Floats:
        """The logarithms of the most probable factors."""
        row_weight = weight[self._observation]
        share = self._shares(self._possible) * row_weight
        scale = 1 / np.sqrt(share @ self._design + 1 / self._spread**2)  # evens out common and rare cells

        def loss(scaled: Floats) -> tuple[float, Floats]:
            logs = scaled * scale
            p = self._probabilities(logs)
            likelihood = np.bincount(self._observation, p * self._possible)
            chosen = p * self._possible * (weight / likelihood)[self._observation]
            expected = p * np.bincount(self._draw, chosen)[self._draw]
            value = logs @ logs / (2 * self._spread**2) - weight @ np.log(likelihood)
            return value, ((expected - chosen) @ self._design + logs / self._spread**2) * scale

        if not self._cells:
            return self._start
        found = optimize.minimize(loss, self._start, jac=True, method="L-BFGS-B", options={"ftol": 1e-7})
        logs: Floats = found.x * scale
        return logs
