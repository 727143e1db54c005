"""The rows that the networks learn from."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from jinrolog.analysis.estimation.cases import Case
from jinrolog.analysis.estimation.facts import Floats
from jinrolog.analysis.estimation.habits import Habits
from jinrolog.analysis.estimation.paper_features import paper_features
from jinrolog.analysis.estimation.public_features import public_features
from jinrolog.analysis.estimation.tasks import Task

_DAYS_A_ROSTER = 2500  # so that one much-played roster does not drown the others
_VIEWERS = {5: 4, 15: 1}  # a day
_SHARE_WITHOUT_HABITS = 0.5


@dataclass(frozen=True, slots=True)
class Samples:
    """Features, with each row's true role and the place of its game among the cases."""

    features: Floats
    roles: NDArray[np.intp]
    games: NDArray[np.intp]

    def of(self, games: Sequence[int]) -> Self:
        """The rows of these games."""
        rows = np.isin(self.games, games)
        return type(self)(self.features[rows], self.roles[rows], self.games[rows])


def draw_samples(task: Task, cases: Sequence[Case], seed: int) -> Samples:
    """Rows for every seat, living or dead, on the days of these games."""
    rng = np.random.default_rng(seed)
    days: dict[frozenset[str], int] = defaultdict(int)
    for case in cases:
        days[case.teams] += len(case.days)
    features, roles, games = [], [], []
    for game, case in enumerate(cases):
        share = _DAYS_A_ROSTER / days[case.teams] if task.players else 1
        for rows, truth in _rows(task, case, share, rng):
            features.append(rows)
            roles.append(truth)
            games.append(np.full(len(rows), game))
    return Samples(np.concatenate(features), np.concatenate(roles), np.concatenate(games))


def _rows(
    task: Task, case: Case, share: float, rng: np.random.Generator
) -> Iterator[tuple[Floats, NDArray[np.intp]]]:
    seats, blank = np.arange(len(case.roles)), Habits.blank(len(case.roles))
    for facts in case.days:
        if rng.random() >= share:
            continue
        if task.onlooker:
            habits = blank if rng.random() < _SHARE_WITHOUT_HABITS else case.habits
            yield public_features(facts, habits)[seats != facts.gerd], case.truth[seats != facts.gerd]
            continue
        for viewer in rng.permutation(seats[facts.alive])[: _VIEWERS[facts.size]]:
            rows = paper_features(facts, case.habits, case.knowledge(int(viewer), facts))
            yield rows[seats != viewer], case.truth[seats != viewer]
