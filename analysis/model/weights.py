"""From counted choices to weights.

An option's weight is the product of one factor from each term, and it is chosen in proportion to its
weight: a class of three players is three times as likely as one of them. Every factor is pulled
towards 1, so a rare combination of features backs off to the coarser terms.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, sparse

from jinrolog.analysis.model.actions import Features
from jinrolog.analysis.model.contents import Term, TermCell
from jinrolog.analysis.model.counting import Tallies
from jinrolog.analysis.model.options import PLAIN_OPTIONS

Floats: TypeAlias = NDArray[np.float64]

SPREAD = 1.0
"""The standard deviation of the normal prior on the logarithm of a factor."""


class WeightFit:
    """The observations of one kind of choice, and how to weigh their options by these terms.

    An observation's likelihood is the weight of the options that may have been chosen, over that of all.
    """

    def __init__(self, tallies: Tallies, terms: Sequence[Features]) -> None:
        self._terms, self._heads = terms, tallies.observations
        places = (tallies.options["observation"], tallies.options["profile"])
        self._offered, self._possible, self._scored = (
            sparse.csr_array((tallies.options[column].astype(float), places))
            for column in ("offered", "possible", "scored")
        )
        self._possible.eliminate_zeros()
        weighed = tallies.profiles[~tallies.profiles["option"].isin(PLAIN_OPTIONS)]
        self._cells: list[tuple[Features, Features]] = []
        self._solved: dict[int | None, Floats] = {}
        columns = []
        for features in terms:
            groups = weighed.groupby(list(features))
            columns.append(groups.ngroup().to_numpy() + len(self._cells))
            keys = groups.size().index.to_frame().to_numpy()
            self._cells += [(features, tuple(map(str, key))) for key in keys]
        rows = np.tile(weighed.index, len(terms))
        self._design = sparse.csr_array(
            (np.ones(len(rows)), (rows, np.concatenate(columns))),
            shape=(len(tallies.profiles), len(self._cells)),
        )

    def fit(self, held_out: int | None = None) -> tuple[Term, ...]:
        """The terms with their counts and weights, from all folds but `held_out`."""
        weight = self._training_weight(held_out)
        factors = np.exp(self._logs(held_out))
        offered = weight @ self._offered @ self._design
        tables: dict[Features, dict[Features, TermCell]] = {features: {} for features in self._terms}
        for (features, values), *figures in zip(
            self._cells, offered, self._chosen(weight), factors, strict=True
        ):
            if figures[0] > 0:
                tables[features][values] = TermCell.rounded(*figures)
        return tuple(Term(features, cells) for features, cells in tables.items())

    @cached_property
    def log_loss(self) -> dict[str, float]:
        """For each action, the mean loss in nats when each fold is predicted from the others."""
        heads, losses = self._heads, np.zeros(len(self._heads))
        for fold in sorted(heads["fold"].unique()):
            odds = self._odds(self._logs(fold))
            held_out = heads["fold"].to_numpy() == fold
            losses[held_out] = np.log((self._offered @ odds) / (self._scored @ odds))[held_out]
        sums = heads.assign(loss=losses * heads["weight"]).groupby("action")[["loss", "weight"]].sum()
        return {str(action): float(loss) for action, loss in (sums["loss"] / sums["weight"]).items()}

    def _logs(self, held_out: int | None) -> Floats:
        """A fold's search starts from the factors of all folds, which shortens the way to its optimum."""
        if held_out not in self._solved:
            start = np.zeros(len(self._cells)) if held_out is None else self._logs(None)
            self._solved[held_out] = self._solve(self._training_weight(held_out), start)
        return self._solved[held_out]

    def _training_weight(self, held_out: int | None) -> Floats:
        weight: Floats = self._heads["weight"].where(self._heads["fold"] != held_out, 0).to_numpy()
        return weight

    def _odds(self, logs: Floats) -> Floats:
        odds: Floats = np.exp(np.asarray(self._design @ logs).clip(-100, 100))
        return odds

    def _chosen(self, weight: Floats) -> Floats:
        """How often each cell was chosen. A choice known only in part is shared out evenly."""
        chosen: Floats = weight / self._possible.sum(axis=1) @ self._possible @ self._design
        return chosen

    def _solve(self, weight: Floats, start: Floats) -> Floats:
        """The logarithms of the most probable factors."""
        scale = 1 / np.sqrt(self._chosen(weight) + 1 / SPREAD**2)  # evens out common and rare cells
        offered_in, possible_in, profiles_in = self._offered.T, self._possible.T, self._design.T

        def loss(scaled: Floats) -> tuple[float, Floats]:
            logs = scaled * scale
            odds = self._odds(logs)
            whole, part = self._offered @ odds, self._possible @ odds
            surplus = odds * (offered_in @ (weight / whole) - possible_in @ (weight / part))
            value = (logs * logs).sum() / (2 * SPREAD**2) + (weight * np.log(whole / part)).sum()
            return value, (profiles_in @ surplus + logs / SPREAD**2) * scale

        found = optimize.minimize(loss, start / scale, jac=True, method="L-BFGS-B", options={"ftol": 1e-7})
        logs: Floats = found.x * scale
        return logs
