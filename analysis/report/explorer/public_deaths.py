"""Causes of death as an onlooker can tell them, since the stored ones were inferred with the true roles."""

from collections.abc import Sequence
from dataclasses import replace
from operator import attrgetter

from jinrolog.analysis.report.tables import grouped
from jinrolog.core.characters import DUMMIES
from jinrolog.core.records import Basis, Fate, Player, Village
from jinrolog.extractors.timeline.deaths import executed_of_two


def with_public_causes(village: Village) -> Village:
    """The village with each inferred fate worked out afresh, from the rules and the public talk alone.

    Otherwise the pages would give roles away. A dead werewolf must have been executed, so a stored cause
    that is unknown clears both of that day's dead.
    """
    players = [
        one if one.fate_basis is Basis.RECORDED else replace(one, fate=Fate.UNKNOWN, fate_basis=None)
        for one in village.players
    ]
    causes: dict[str, Fate] = {}
    for day, dead in grouped(players, attrgetter("last_day")).items():
        if day < village.last_day and all(one.fate_basis is None for one in dead):
            causes |= _causes(village, day, dead)
    told = (
        replace(one, fate=causes[one.name], fate_basis=Basis.INFERRED) if one.name in causes else one
        for one in players
    )
    return replace(village, players=tuple(told))


def _causes(village: Village, day: int, dead: Sequence[Player]) -> dict[str, Fate]:
    if day < village.first_vote_day or village.problem:
        return {one.name: Fate.ATTACKED for one in dead if one.name in DUMMIES}
    if len(dead) == 1:  # there is an execution every day
        return {dead[0].name: Fate.EXECUTED}
    executed = executed_of_two((dead[0], dead[1]), day, village.events) if len(dead) == 2 else None
    return {one.name: Fate.EXECUTED if one is executed else Fate.ATTACKED for one in dead if executed}
