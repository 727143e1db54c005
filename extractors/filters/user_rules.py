"""What becomes of a user's rules: the events of their own kinds, and the rules that can yield none."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from jinrolog.core.records import Event, EventKind
from jinrolog.extractors.text.matcher import Match
from jinrolog.extractors.text.mood import doubt
from jinrolog.patterns.rule import EVIDENCE_KINDS, Dialect, Rule, RuleKind, Strength

_UNREAD_ON_THE_BBS = {RuleKind.ESTIMATE, RuleKind.PARTNER}
_UNREAD_ELSEWHERE = EVIDENCE_KINDS - {RuleKind.EXAMINED}
_NEVER_HINTS_ELSEWHERE = {RuleKind.COUNTER_CO, RuleKind.DENY_CO, RuleKind.RETRACT_CO}


def own_events(matches: Sequence[Match], *, checked: bool = True) -> list[Event]:
    """An event for each distinct thing that a post says in a user's own kind, with all that was captured.

    Nothing is known of what such a statement means, so only vetoes and its mood can drop it, and with
    `checked` off not even those.
    """
    events: dict[object, Event] = {}
    for match in matches:
        if match.rule.kind.is_own:
            reason = doubt(match) if checked and (match.veto or not match.rule.any_mood) else None
            said = match.order, match.rule.kind, match.role, match.target, match.species
            if said not in events or (events[said].dropped and not reason):
                events[said] = replace(match.event(EventKind(match.rule.kind), reason), role=match.role)
    return list(events.values())


def is_unread(rule: Rule, dialect: Dialect) -> bool:
    """Whether the filters of a dialect pass over every match of this rule."""
    if dialect is Dialect.BBS:
        return rule.kind in _UNREAD_ON_THE_BBS
    is_hint = rule.strength is Strength.WEAK
    return rule.kind in _UNREAD_ELSEWHERE or (is_hint and rule.kind in _NEVER_HINTS_ELSEWHERE)


def idle_rules(book: Sequence[Rule], fruitful: set[str]) -> Iterator[str]:
    """A sentence for each of a user's rules that can yield no event in some dialect, or has yielded none.

    `fruitful` has the ids of the rules that gave an event or a dropped candidate.
    """
    for rule in (rule for rule in book if not rule.bundled):
        name = f"{rule.source}: rule {rule.id}"
        if unread := sorted(dialect for dialect in rule.dialects if is_unread(rule, dialect)):
            which = "weak rules of the kind" if rule.kind in _NEVER_HINTS_ELSEWHERE else "the kind"
            yield (
                f"{name} can yield no event in {' or '.join(unread)} talk, where the filters do not read "
                f"{which} {rule.kind}; "
                f"use a kind of your own, such as x_{rule.kind}, or list other dialects."
            )
        elif rule.id not in fruitful and rule.kind not in {RuleKind.VETO, RuleKind.PARTNER, *EVIDENCE_KINDS}:
            yield f"{name} gave no event; try it on a sentence with `jinrolog extract --explain`."
