"""Filling the gaps in a village's record from its events."""

from collections.abc import Iterable
from dataclasses import replace

from jinrolog.core.records import ActionKind, Basis, Event, Findings, Village, inferred_deaths
from jinrolog.core.sources import source_traits
from jinrolog.extractors.timeline.deaths import causes_of_death
from jinrolog.extractors.timeline.divinations import reported_divinations
from jinrolog.extractors.timeline.guards import foiled_attacks, reported_guards
from jinrolog.extractors.timeline.votes import declared_votes

_ORDER = (ActionKind.VOTE, ActionKind.EXECUTE, ActionKind.DIVINE, ActionKind.GUARD, ActionKind.ATTACK)


def complete(village: Village, events: Iterable[Event]) -> Findings:
    """The fates and actions that `events` reveal in `village`, together with those events, unchanged.

    `village` is the log as imported, and what it records is never changed. A village with a problem gains
    nothing. Nor does one from a live site or an AIWolf server, whose log leaves no action out.
    """
    events = tuple(events)
    if village.problem or source_traits(village.source).rules in ("live", "aiwolf"):
        return Findings(village.id, events)
    kept = [event for event in events if event.dropped is None]
    found = {player.name: player for player in causes_of_death(village, kept)}
    village = replace(village, players=tuple(found.get(player.name, player) for player in village.players))
    guards = list(reported_guards(village, events))
    reported = [
        *declared_votes(village, kept),
        *reported_divinations(village, kept),
        *guards,
        *foiled_attacks(village, guards),
    ]
    recorded = {action.kind for action in village.actions if action.basis is Basis.RECORDED}
    actions = [*inferred_deaths(found.values()), *(each for each in reported if each.kind not in recorded)]
    actions.sort(key=lambda action: (action.day, _ORDER.index(action.kind)))
    return Findings(village.id, events, tuple(found.values()), tuple(actions))
