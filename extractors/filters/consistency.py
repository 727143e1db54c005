"""All filters: each statement is weighed against the whole village."""

from collections.abc import Sequence

from jinrolog.core.records import Event, EventKind
from jinrolog.core.roles import Role
from jinrolog.extractors.matcher import Match
from jinrolog.extractors.mood import doubt
from jinrolog.extractors.public import PublicVillage
from jinrolog.patterns.rule import RuleKind, Strength


def consistent_events(village: PublicVillage, matches: Sequence[Match]) -> list[Event]:
    """The events of a village, and the candidates that did not hold up."""
    events = []
    role, seen = {}, set()
    for m in matches:
        who = m.post.speaker
        if m.rule.kind is RuleKind.CO and m.rule.strength is Strength.STRONG and role.get(who) != m.role:
            events.append(m.event(EventKind.CO, doubt(m)))
            role[who] = m.role
        elif m.rule.kind is RuleKind.RESULT and role.get(who) in (Role.SEER, Role.MEDIUM) and m.post.day > 1:
            if not {(who, m.post.day), (who, m.target)} & seen and not doubt(m):
                seen |= {(who, m.post.day), (who, m.target)}
                events.append(m.event(EventKind.DIVINED if role[who] is Role.SEER else EventKind.IDENTIFIED))
    return events
