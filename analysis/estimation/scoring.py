"""Judging an estimator on the living players of games it has not seen."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from zlib import crc32

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from jinrolog.analysis.estimation.baselines import LAST_DAY, Baselines
from jinrolog.analysis.estimation.cases import Case
from jinrolog.analysis.estimation.estimator import Estimator
from jinrolog.analysis.estimation.facts import INDEX, Facts, Flags, Floats
from jinrolog.analysis.estimation.habits import Habits
from jinrolog.analysis.estimation.tasks import Task
from jinrolog.core.roles import Role

COLUMNS = (
    "estimator", "habits", "role", "day", "villages", "seats", "positives", "auc", "auc_low", "auc_high",
    "claims_auc", "log_loss", "claims_log_loss", "base_log_loss",
)  # fmt: skip

_RESAMPLES = 300


@dataclass(frozen=True, slots=True)
class Guess:
    """The judged seats of one day of one game."""

    village: str
    day: int
    truth: NDArray[np.intp]
    chances: Floats  # method (estimator, claims, base rate), seat, role


def count_baselines(task: Task, cases: Iterable[Case]) -> Baselines:
    """The baselines, from the same kind of seats as are judged."""
    return Baselines.count(
        (facts, seats, case.truth) for case in cases for facts, _, seats in _judged(task, case)
    )


def guess(estimator: Estimator, cases: Iterable[Case], *, habits: bool) -> Iterator[Guess]:
    """What the estimator and its baselines make of each day of these games."""
    for case in cases:
        known = case.habits if habits else Habits.blank(len(case.roles))
        words = estimator.word_evidence(case.id, case.talk)
        for facts, viewer, seats in _judged(estimator.task, case):
            if viewer is None:
                chances = estimator.as_onlooker(facts, known, words.get(facts.day, 0))
            else:
                chances = estimator.as_player(facts, known, case.knowledge(viewer, facts))
            claims, base = estimator.baselines.from_claims(facts), estimator.baselines.base_rate(facts)
            methods = np.stack(np.broadcast_arrays(chances, claims, base))
            yield Guess(case.id, facts.day, case.truth[seats], methods[:, seats])


def score_unseen(estimator: Estimator, cases: Sequence[Case]) -> pd.DataFrame:
    """The estimator's scores on these games: for programs both with and without their habits."""
    task = estimator.task
    tables = [
        tabulate(task, list(guess(estimator, cases, habits=habits)), habits=habits)
        for habits in ((True, False) if task.players else (False,))
    ]
    return pd.concat(tables, ignore_index=True)


def tabulate(task: Task, guesses: Sequence[Guess], *, habits: bool) -> pd.DataFrame:
    """AUC and log-loss by role and day. The AUC's 95% interval comes from resampling whole villages."""
    rows = []
    for role in reversed(task.cast):
        for day in range(1, LAST_DAY + 1):
            if of_day := [one for one in guesses if min(one.day, LAST_DAY) == day]:
                rows.append((task.name, habits, role.value, day, *_measures(of_day, role)))
    return pd.DataFrame(rows, columns=list(COLUMNS))


def auc(truth: Flags, scores: Floats, weights: Floats) -> Floats:
    """The chance that a positive outscores a negative, ties counting half, for each row of weights."""
    order = np.argsort(scores, kind="stable")
    starts = np.unique(scores[order], return_index=True)[1]
    positive, negative = (
        np.add.reduceat((weights * side)[:, order], starts, axis=1) for side in (truth, ~truth)
    )
    pairs = positive.sum(axis=1) * negative.sum(axis=1)
    wins = (positive * (negative.cumsum(axis=1) - negative / 2)).sum(axis=1)
    areas: Floats = wins / np.where(pairs > 0, pairs, np.nan)
    return areas


def _judged(task: Task, case: Case) -> Iterator[tuple[Facts, int | None, Flags]]:
    """Each day with its viewer and its judged seats.

    Only the living are judged, since the attacked are plainly human. The paper's networks look through a
    plain villager's eyes, since a werewolf or a seer would be marked on what they were told.
    """
    seats = np.arange(len(case.roles))
    for facts in case.days:
        living = facts.alive & (seats != facts.gerd)
        if task.onlooker:
            yield facts, None, living
        elif len(villagers := seats[living & (case.truth == INDEX[Role.VILLAGER])]):
            viewer = int(villagers[crc32(case.id.encode()) % len(villagers)])
            yield facts, viewer, living & (seats != viewer)


def _measures(guesses: Sequence[Guess], role: Role) -> tuple[float, ...]:
    truth = np.concatenate([one.truth for one in guesses]) == INDEX[role]
    chances = np.concatenate([one.chances[:, :, INDEX[role]] for one in guesses], axis=1)
    names, villages = np.unique([one.village for one in guesses for _ in one.truth], return_inverse=True)
    draws = np.random.default_rng(0).multinomial(len(names), np.full(len(names), 1 / len(names)), _RESAMPLES)
    resampled = auc(truth, chances[0], draws[:, villages].astype(float))
    usable = resampled[~np.isnan(resampled)]
    low, high = np.quantile(usable, [0.025, 0.975]) if len(usable) and len(names) > 1 else (np.nan, np.nan)
    own, claims = (auc(truth, method.round(9), np.ones((1, len(truth))))[0] for method in chances[:2])
    losses = -np.log(np.maximum(np.where(truth, chances, 1 - chances), 1e-6)).mean(axis=1)
    return (len(names), len(truth), int(truth.sum()), own, low, high, claims, *losses)
