"""Wishes, decisions, declared votes and the next morning's remarks on the dead.

Players repeat these all day, so only the last word is kept: one for each player, day and kind, and
for a decision one for the whole village. Only a wish for the execution is also kept when the player
later changes it.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from jinrolog.core.records import Event, EventKind
from jinrolog.extractors.public import PublicVillage
from jinrolog.extractors.text.matcher import Match
from jinrolog.extractors.text.mood import Mood, doubt
from jinrolog.patterns.rule import RuleKind, Strength
from jinrolog.patterns.word_cues import cues

_DECISIONS = (EventKind.DECIDE_EXECUTE, EventKind.DECIDE_DIVINE)
_BALLOTS = (EventKind.CALL_EXECUTE, EventKind.DECIDE_EXECUTE, EventKind.WILL_VOTE)
_OF_THE_DEAD = (EventKind.ACK_EXECUTE, EventKind.ACK_ATTACK)
_KINDS = {kind.value: kind for kind in (*_DECISIONS, *_BALLOTS, *_OF_THE_DEAD, EventKind.CALL_DIVINE)}


def call_events(village: PublicVillage, matches: Sequence[Match]) -> list[Event]:
    """The calls, votes and remarks among `matches` that stand at the end of each day, and those dropped."""
    rivals: dict[tuple[EventKind, int, str | None], list[Match]] = defaultdict(list)
    for match in _with_targets(village, matches):
        kind = _KINDS[match.rule.kind]
        rivals[kind, match.post.day, None if kind in _DECISIONS else match.post.speaker].append(match)
    return [event for (kind, _, _), group in rivals.items() for event in _last_word(village, kind, group)]


def _with_targets(village: PublicVillage, matches: Sequence[Match]) -> Iterator[Match]:
    """The matches that concern this filter. A ballot that names nobody follows the leader's latest call."""
    decided: dict[int, str] = {}
    for match in matches:
        if match.rule.kind not in _KINDS:
            continue
        day = match.post.day
        if match.target:
            yield match
            if (
                match.rule.kind is RuleKind.DECIDE_EXECUTE
                and match.rule.strength > Strength.WEAK
                and not (_impossible(village, EventKind.DECIDE_EXECUTE, match) or _doubt(match))
            ):
                decided[day] = match.target
        elif match.rule.kind is RuleKind.DECIDE_EXECUTE and not doubt(match):
            yield match
            decided.pop(day, None)
        elif match.rule.kind is RuleKind.WILL_VOTE and decided.get(day) not in (None, match.post.speaker):
            yield replace(match, target=decided[day])


def _last_word(village: PublicVillage, kind: EventKind, group: Sequence[Match]) -> Iterator[Event]:
    """Keep the last of the strongest matches that hold up. A post gives one candidate for each target."""
    kept: Match | None = None  # the earliest so far
    seen = set()
    for match in sorted(group, key=_precedence):
        if (match.order, match.target) in seen:
            continue
        seen.add((match.order, match.target))
        if match.target is None:  # a free vote: no event, but it overrides earlier calls
            kept = kept or match
            continue
        reason = _impossible(village, kind, match)
        if reason is None and kept and not _is_changed_wish(match, kept):
            reason = "a repeat" if match.target == kept.target else f"post {kept.post.post_no} overrides it"
        if reason is None and kind not in _OF_THE_DEAD:  # surprise at a death often takes a question's form
            reason = _doubt(match)
        if reason is None:
            kept = match
        yield match.event(kind, reason)


def _is_changed_wish(match: Match, later: Match) -> bool:
    is_wish = match.rule.kind is RuleKind.CALL_EXECUTE
    return is_wish and match.order < later.order and match.target != later.target


def last_words(events: Iterable[Event]) -> list[Event]:
    """The kept `events` without the wishes that their speaker changed later that day."""
    kept = sorted((event for event in events if not event.dropped), key=lambda event: event.post_no or 0)
    last = {(e.day, e.speaker): e for e in kept if e.kind is EventKind.CALL_EXECUTE}
    return [e for e in kept if e.kind is not EventKind.CALL_EXECUTE or last[e.day, e.speaker] is e]


def _precedence(match: Match) -> tuple[int, ...]:
    """A ballot can be changed until dawn, so there the later word beats the stronger one."""
    strength, order = -match.rule.strength, -match.order
    first = (order, strength) if match.rule.kind is RuleKind.WILL_VOTE else (strength, order)
    return *first, match.start


def _doubt(match: Match) -> str | None:
    """As `doubt`, but a wish that is put softly, as a guess, is still a wish."""
    if cues("calls").pattern("adopted").match(match.line.text, match.end):
        return None
    reason = doubt(match)
    return None if reason == Mood.GUESS and match.rule.kind is RuleKind.CALL_EXECUTE else reason


def _impossible(village: PublicVillage, kind: EventKind, match: Match) -> str | None:
    day, target = match.post.day, match.target or ""
    if match.veto:
        return doubt(match)
    if kind in _OF_THE_DEAD:
        if target not in village.died(day - 1):
            return "the target did not die last night"
        return "the first night's victim is known" if day <= village.first_vote_day else None
    if kind in _BALLOTS and day < village.first_vote_day:
        return "no vote is held that day"
    return None if village.alive(target, day) else "the target is dead"
