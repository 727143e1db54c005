"""Dividing games so that nothing is judged on what it learnt from."""

from collections.abc import Sequence
from dataclasses import dataclass

from jinrolog.analysis.estimation.cases import Case
from jinrolog.core.errors import UsageError

FOLDS = 5
_TOO_MANY_SHARED = 1 / 3  # of a contest's teams


@dataclass(frozen=True, slots=True)
class Split:
    """Places among the cases. The search sees `training` and `validation`, and the last fit both."""

    training: list[int]
    validation: list[int]
    test: list[int]


def by_contest(cases: Sequence[Case], test: str, validation: str) -> Split:
    """Hold two contests out, and with them any game that has a third or more of either one's teams."""
    if test == validation:
        raise UsageError(f"{test} cannot be both the test and the validation contest; name two.")
    tested, validating = (_contest(cases, name) for name in (test, validation))
    test_teams, validation_teams = (
        frozenset().union(*(cases[place].teams for place in places)) for places in (tested, validating)
    )
    if any(_akin(cases[place], test_teams) for place in validating):
        raise UsageError(f"{validation} shares too many teams with {test}; validate on another contest.")
    training = [
        place
        for place, case in enumerate(cases)
        if case.collection not in (test, validation)
        and not (_akin(case, test_teams) or _akin(case, validation_teams))
    ]
    if not training:
        raise UsageError(
            f"no games are left to train on beside {test} and {validation}; import a contest with other teams."
        )
    return Split(training, validating, tested)


def by_village(count: int) -> list[Split]:
    """One split for each fold of a cross-validation, then one that tests nothing, for the last fit."""

    def folds(*wanted: int) -> list[int]:
        return [place for place in range(count) if place % FOLDS in wanted]

    splits = []
    for test in (*range(FOLDS), None):
        validation = 0 if test is None else (test + 1) % FOLDS
        training = [fold for fold in range(FOLDS) if fold not in (test, validation)]
        splits.append(Split(folds(*training), folds(validation), [] if test is None else folds(test)))
    return splits


def _contest(cases: Sequence[Case], name: str) -> list[int]:
    if places := [place for place, case in enumerate(cases) if case.collection == name]:
        return places
    known = ", ".join(sorted({case.collection for case in cases}))
    raise UsageError(
        f"the contest {name!r} has no {len(cases[0].roles)}-player games here;"
        f" give --test and --validate two of {known}."
    )


def _akin(case: Case, teams: frozenset[str]) -> bool:
    return bool(case.teams) and len(case.teams & teams) >= _TOO_MANY_SHARED * len(case.teams)
