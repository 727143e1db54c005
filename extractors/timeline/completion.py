"""Filling the gaps in a village's record from its events."""

from collections.abc import Iterable
from dataclasses import replace

from jinrolog.core.records import ActionKind, Basis, Event, Findings, Village, inferred_deaths
from jinrolog.extractors.timeline.deaths import causes_of_death
from jinrolog.extractors.timeline.divinations import reported_divinations
from jinrolog.extractors.timeline.guards import foiled_attacks, reported_guards
from jinrolog.extractors.timeline.votes import declared_votes

_ORDER = (ActionKind.VOTE, ActionKind.EXECUTE, ActionKind.DIVINE, ActionKind.GUARD, ActionKind.ATTACK)


def complete(village: Village, events: Iterable[Event]) -> Findings:
    """The fates and actions that a village's events reveal, together with those events, unchanged.

    `village` is the log as imported. A kind of action that it records is left alone, and a village
    with a problem gains nothing.
    """
    events = tuple(events)
    if village.problem:
        return Findings(village.id, events)
    kept = [event for event in events if event.dropped is None]
    found = {player.name: player for player in causes_of_death(village, kept)}
    village = replace(village, players=tuple(found.get(player.name, player) for player in village.players))
    guards = list(reported_guards(village, events))
    actions = [
        *inferred_deaths(found.values()),
        *declared_votes(village, kept),
        *reported_divinations(village, kept),
        *guards,
        *foiled_attacks(village, guards),
    ]
    recorded = {action.kind for action in village.actions if action.basis is Basis.RECORDED}
    actions = [action for action in actions if action.kind not in recorded]
    actions.sort(key=lambda action: (action.day, _ORDER.index(action.kind)))
    return Findings(village.id, events, tuple(found.values()), tuple(actions))
