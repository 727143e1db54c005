"""The rows that the networks learn from."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from jinrolog.analysis.estimation.cases import Case
from jinrolog.analysis.estimation.facts import ROLES, TURNS, Facts, Flags, Floats, UtteranceKind
from jinrolog.analysis.estimation.habits import Habits
from jinrolog.analysis.estimation.paper_features import PATTERNS, paper_features
from jinrolog.analysis.estimation.public_features import public_features
from jinrolog.analysis.estimation.tasks import Task
from jinrolog.analysis.estimation.word_model import WordModel, fold_of

_DAYS_A_ROSTER = 2500  # so that one much-played roster does not drown the others
_VIEWERS = {5: 4, 15: 1}  # a day
_SHARE_WITHOUT_HABITS = 0.5
_SHARE_SCRAMBLED = 0.75


@dataclass(frozen=True, slots=True)
class Samples:
    """Features, and each row's true role and its village's fold."""

    features: Floats
    roles: NDArray[np.intp]
    folds: NDArray[np.intp]

    @classmethod
    def join(cls, parts: Iterable[Self]) -> Self:
        """One after the other."""
        columns = zip(*((part.features, part.roles, part.folds) for part in parts), strict=True)
        return cls(*map(np.concatenate, columns))

    def without(self, fold: int) -> Self:
        """The rows of the other folds."""
        kept = self.folds != fold
        return type(self)(self.features[kept], self.roles[kept], self.folds[kept])


def draw_samples(
    task: Task, cases: Sequence[Case], words: WordModel | None, seed: int, *, scramble: bool
) -> Samples:
    """Rows for every seat, living or dead, on the days of these games.

    With `scramble`, most of the paper's utterance patterns have their turns and topics shuffled. A network
    then learns to compare a seat's roles, where it would else learn to recognise the few teams it has met.
    """
    rng = np.random.default_rng(seed)
    days = Counter(case.teams for case in cases for _ in case.days)
    parts: list[Samples] = []
    for case in cases:
        share = _DAYS_A_ROSTER / days[case.teams] if task.players else 1
        evidence = words.evidence(case.id, case.talk) if words else {}
        for facts in (facts for facts in case.days if rng.random() < share):
            if task.onlooker:
                parts.append(_onlookers(case, facts, evidence.get(facts.day, 0), rng))
            else:
                parts += _players(case, facts, rng, scramble)
    return Samples.join(parts)


def _onlookers(case: Case, facts: Facts, words: Floats | float, rng: np.random.Generator) -> Samples:
    habits = Habits.blank(facts.size) if rng.random() < _SHARE_WITHOUT_HABITS else case.habits
    seats = np.arange(facts.size) != facts.gerd
    return _samples(case, public_features(facts, habits, words)[seats], seats)


def _players(case: Case, facts: Facts, rng: np.random.Generator, scramble: bool) -> Iterator[Samples]:
    seats = np.arange(facts.size)
    for viewer in rng.permutation(seats[facts.alive])[: _VIEWERS[facts.size]]:
        rows = paper_features(facts, case.habits, case.knowledge(int(viewer), facts))[seats != viewer]
        if scramble and rng.random() < _SHARE_SCRAMBLED:
            patterns = rows[:, -PATTERNS:].reshape(-1, len(ROLES), TURNS, len(UtteranceKind))
            rows[:, -PATTERNS:] = rng.permutation(rng.permutation(patterns, 2), 3).reshape(-1, PATTERNS)
        yield _samples(case, rows, seats != viewer)


def _samples(case: Case, rows: Floats, seats: Flags) -> Samples:
    return Samples(rows, case.truth[seats], np.full(len(rows), fold_of(case.id)))
