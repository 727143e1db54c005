"""The two baselines: the rules alone, and the rules with the filters of Hirata et al. (2015), Table 3.

Both take a match at its word. They use no weak rule, veto, mood or acknowledgement.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from jinrolog.core.records import Event, EventKind
from jinrolog.core.roles import Role
from jinrolog.extractors.public import PublicVillage
from jinrolog.extractors.text.lines import Line
from jinrolog.extractors.text.matcher import Match
from jinrolog.patterns.rule import RuleKind, Strength

_RESULTS = {Role.SEER: EventKind.DIVINED, Role.MEDIUM: EventKind.IDENTIFIED}
_KINDS = {kind.value: kind for kind in EventKind}


def raw_events(village: PublicVillage, lines: Sequence[Line], matches: Sequence[Match]) -> list[Event]:
    """An event for each distinct statement in `matches`. A result about a dead player is a medium's."""
    events: dict[object, Event] = {}
    for match in matches:
        kind, post = _KINDS.get(match.rule.kind), match.post
        if match.rule.kind is RuleKind.RESULT and match.target:
            kind = EventKind.DIVINED if village.alive(match.target, post.day) else EventKind.IDENTIFIED
        if kind and match.rule.strength > Strength.WEAK and (match.role or match.target):
            event = match.event(kind)
            if event.role or event.target:
                events.setdefault((match.order, kind, event.role, event.target, event.species), event)
    return list(events.values())


def paper_events(village: PublicVillage, lines: Sequence[Line], matches: Sequence[Match]) -> list[Event]:
    """The events of `raw_events`, with the paper's two conditions.

    A seer's or medium's claim is dropped unless a result follows on every day that the player lives, and a
    result is dropped unless its speaker's claim is kept.
    """
    events = raw_events(village, lines, matches)
    days = defaultdict(set)
    for event in events:
        days[event.speaker, event.kind].add(event.day)
    claimed: dict[tuple[str, EventKind], int] = {}

    def fault(event: Event) -> str | None:
        if event.kind is EventKind.CO and event.role in _RESULTS:
            duty = event.speaker, _RESULTS[event.role]
            first = max(event.day + 1, village.first_vote_day + (event.role is Role.MEDIUM))
            if silent := set(range(first, village.lived_until[event.speaker] + 1)) - days[duty]:
                return f"no result on day {min(silent)}"
            claimed.setdefault(duty, event.day)
        return None

    faults = [fault(event) for event in events]
    for number, event in enumerate(events):
        if event.kind in _RESULTS.values() and claimed.get((event.speaker, event.kind), 1e9) > event.day:
            faults[number] = "no standing claim"
    return [replace(event, dropped=reason) for event, reason in zip(events, faults, strict=True)]
