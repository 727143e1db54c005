"""Filling the gaps in a village's record from its events."""

from collections.abc import Iterable

from jinrolog.core.records import Basis, Event, Findings, Village
from jinrolog.extractors.timeline.deaths import causes_of_death, deadly_actions
from jinrolog.extractors.timeline.divinations import reported_divinations


def complete(village: Village, events: Iterable[Event]) -> Findings:
    """The fates and actions that a village's events reveal, together with those events, unchanged.

    `village` is the log as imported. What it records is left alone, and a village with a problem
    gains nothing.
    """
    events = tuple(events)
    if village.problem:
        return Findings(village.id, events)
    kept = [event for event in events if event.dropped is None]
    players = causes_of_death(village, kept)
    actions = [*deadly_actions(players), *reported_divinations(village, kept)]
    recorded = {action.kind for action in village.actions if action.basis is Basis.RECORDED}
    actions = sorted((action for action in actions if action.kind not in recorded), key=lambda one: one.day)
    return Findings(village.id, events, tuple(players), tuple(actions))
