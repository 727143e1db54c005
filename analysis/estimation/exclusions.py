"""Holding an estimate to the exact reasoner: what the rules exclude is 0, and a broken convention is rare."""

import json
from collections.abc import Iterable, Mapping
from functools import cache
from importlib.resources import files

import numpy as np
from numpy.typing import NDArray

from jinrolog.analysis.estimation.facts import INDEX, ROLES, Facts, Flags, Floats
from jinrolog.analysis.estimation.pack_chances import fit_to_cast
from jinrolog.analysis.logic.clues import CONVENTIONS
from jinrolog.analysis.logic.deals import Worlds, exact_worlds
from jinrolog.analysis.logic.weighing import WeightedWorlds
from jinrolog.core.errors import UsageError

RATES_FILE = "convention_rates.json"
_LEAST = 1e-6  # for a role that is possible, whatever the networks say
_ROUNDS = 4


def possible_worlds(facts: Facts) -> tuple[Worlds | None, Worlds | None]:
    """The worlds by the rules alone, and those that keep the conventions too; None where there are none.

    If the claimants' reports fit no world, some post was misread, and the reports are left out.
    """
    try:
        for results in (True, False) if facts.rules else ():
            assert facts.rules
            by_rules, by_conventions = (
                exact_worlds(facts.state, facts.rules, conventions=kept, results=results, dummy=facts.dummy)
                for kept in ((), CONVENTIONS)
            )
            if by_rules.branches:
                return by_rules, by_conventions if by_conventions.branches else None
    except UsageError:  # there are too many claimants to reason about
        pass
    return None, None


def within_worlds(facts: Facts, chances: Floats, *, people: bool) -> Floats:
    """The chances by seat and role, with 0 for what the rules exclude, and still summing to the cast.

    Among `people`, what only a convention excludes gets about the rate at which that was true in real games.
    Programs often break the conventions, each in its own way, so there the networks' chance is kept.
    """
    by_rules, by_conventions = possible_worlds(facts)
    if by_rules is None:
        return chances
    possible = _held(by_rules)
    chances = np.maximum(chances, _LEAST) * possible
    if facts.cast.keys() - set(ROLES):  # no network knows, say, that a freemason's partner is one too
        weights = [{role: own[INDEX[role]] for role in facts.cast} for own in chances]
        for own, weighed in zip(chances, WeightedWorlds(by_rules, weights).chances(), strict=True):
            own[:] = [max(weighed.get(role, 0), _LEAST) for role in INDEX]
        chances *= possible
    unusual = possible & ~_held(by_conventions if people and by_conventions else by_rules)
    measured = _shipped_rates()
    rates = np.array([measured.get(role, measured["any"]) for role in INDEX])
    dealt, counts = [INDEX[role] for role in facts.cast], np.array(list(facts.cast.values()), float)
    for _ in range(_ROUNDS):  # fitting to the cast moves the rates, so they are set again
        chances[:, dealt] = fit_to_cast(np.where(unusual, rates, chances)[:, dealt], counts)
    return chances


def convention_rates(days: Iterable[tuple[Facts, NDArray[np.intp]]]) -> dict[str, float]:
    """How often a player held a role that only a convention excluded: by role, and for `any` role."""
    cases, true = np.zeros(len(INDEX)), np.zeros(len(INDEX))
    for facts, roles in days:
        by_rules, by_conventions = possible_worlds(facts)
        if by_rules and by_conventions:
            unusual = _held(by_rules) & ~_held(by_conventions)
            cases += unusual.sum(axis=0)
            true += (unusual & (roles[:, None] == np.arange(len(INDEX)))).sum(axis=0)
    rates = {role.value: (true[at] + 0.5) / (cases[at] + 1) for role, at in INDEX.items() if cases[at] >= 100}
    rates["any"] = (true.sum() + 0.5) / (cases.sum() + 1)
    return {role: round(float(rate), 5) for role, rate in rates.items()}


def _held(worlds: Worlds) -> Flags:
    """By seat and role, whether the seat holds the role in some world."""
    return np.array([[role in roles for role in INDEX] for roles in worlds.roles])


@cache
def _shipped_rates() -> Mapping[str, float]:
    resource = files("jinrolog.analysis.estimation") / "weights" / RATES_FILE
    rates: dict[str, float] = json.loads(resource.read_text(encoding="utf-8"))
    return rates
