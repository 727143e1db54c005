"""Dividing games so that nothing is judged on what it learnt from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from zlib import crc32

from jinrolog.analysis.estimation.cases import Case
from jinrolog.core.errors import UsageError

FEWEST_GAMES = 4
_TOO_MANY_SHARED = 1 / 3  # of a game's teams


@dataclass(frozen=True, slots=True)
class Split:
    """The search sees `training` and `validation`, and the last fit learns from both."""

    training: Sequence[Case]
    validation: Sequence[Case]
    test: Sequence[Case]


def by_contest(cases: Sequence[Case], test: str, validation: str) -> Split:
    """Hold two contests out, and with them any game that has a third or more of its teams in either."""
    if test == validation:
        raise UsageError(f"{test} cannot be both the test and the validation contest; name two.")
    tested, validating = _contest(cases, test), _contest(cases, validation)
    test_teams, validation_teams = _teams(tested), _teams(validating)
    if any(_akin(case, test_teams) for case in validating):
        raise UsageError(f"{validation} shares too many teams with {test}; validate on another contest.")
    training = [
        case
        for case in cases
        if case.collection not in (test, validation)
        and not (_akin(case, test_teams) or _akin(case, validation_teams))
    ]
    if not training:
        raise UsageError(
            f"no games are left to train on beside {test} and {validation};"
            " import a contest with other teams."
        )
    return Split(training, validating, tested)


def by_village(cases: Sequence[Case], *, all_games: bool = False) -> Split:
    """Test on a quarter of the villages, and validate on a fifth of the rest, by checksums of their ids.

    With `all_games`, no village is kept for the test.
    """
    shuffled = sorted(cases, key=lambda case: crc32(case.id.encode()))
    tested = 0 if all_games else len(cases) // 4
    held = tested + max((len(cases) - tested) // 5, 1)
    return Split(shuffled[held:], shuffled[tested:held], shuffled[:tested])


def _contest(cases: Sequence[Case], name: str) -> list[Case]:
    if games := [case for case in cases if case.collection == name]:
        return games
    known = ", ".join(sorted({case.collection for case in cases}))
    raise UsageError(
        f"the contest {name!r} has no {len(cases[0].roles)}-player games here;"
        f" give --test and --validate two of {known}."
    )


def _teams(cases: Iterable[Case]) -> frozenset[str]:
    return frozenset(team for case in cases for team in case.teams)


def _akin(case: Case, teams: frozenset[str]) -> bool:
    return bool(case.teams) and len(case.teams & teams) >= _TOO_MANY_SHARED * len(case.teams)
