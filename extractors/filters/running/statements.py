"""The filter for the live sites and for prose. It reads forwards, and judges a post by the posts before it.

The BBS's filters wait for others to acknowledge a claim. In quick talk hardly anybody does, and claims are
plain enough without. So one filter serves both `extract` and the `Listener`, which cannot wait.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from jinrolog.core.public_events import Death, Morning, PublicEvent
from jinrolog.core.records import Event, EventKind, Fate
from jinrolog.core.replay import talk_of
from jinrolog.core.roles import Role
from jinrolog.core.state import PublicState, is_among
from jinrolog.extractors.filters.calls import call_events
from jinrolog.extractors.filters.running.results import OUTDONE, RESULT_EVENTS, ResultReader
from jinrolog.extractors.public import PublicVillage
from jinrolog.extractors.text.lines import Line
from jinrolog.extractors.text.matcher import Match
from jinrolog.extractors.text.mood import doubt
from jinrolog.patterns.rule import RuleKind, Strength
from jinrolog.patterns.weights import weights

REPEATS = ("repeats a standing claim", "repeats a denial", "repeats a result", "a repeat")
"""The reasons for dropping a statement that is meant, but is no news."""

_WEIGHTS = weights("running")
_ABOUT_OWN_ROLE = (RuleKind.CO, RuleKind.COUNTER_CO, RuleKind.DENY_CO, RuleKind.RETRACT_CO)


def running_events(village: PublicVillage, lines: Sequence[Line], matches: Sequence[Match]) -> list[Event]:
    """The events of a whole village, and the candidates that did not hold up.

    Hindsight adds three things to the running reading. A result that a better reading replaced is dropped.
    A freemason's partner goes with the claim, whenever they were named. Of the calls and suspicions, only
    each day's last word is kept.
    """
    running = RunningFilter(list(village.lived_until), village.first_vote_day)
    by_line = {order: list(group) for order, group in groupby(matches, lambda match: match.order)}
    events: list[Event] = []
    for order, line in enumerate(lines):
        while running.state.day < line.post.day:
            for name in village.died(running.state.day):
                running.apply(
                    Death(running.state.day, running.seats[name], village.fates.get(name, Fate.UNKNOWN))
                )
            running.apply(Morning(running.state.day + 1))
        events += running.read(line, by_line.get(order, ()))
    replaced = set(running.results.replaced)
    events = [replace(event, dropped=OUTDONE) if event in replaced else event for event in events]
    return [*_last_estimates(_with_partners(events)), *call_events(village, matches)]


class RunningFilter:
    """Turns each post's matches into claims, results, guard reports and suspicions, in the order of the talk.

    `cast` is the players' names by seat. `state` holds what has been read, and what `apply` was told.
    """

    def __init__(self, cast: Sequence[str], first_vote_day: int) -> None:
        self.seats = {name: seat for seat, name in enumerate(cast)}
        self.state = PublicState(len(cast), first_vote_day)
        self.results = ResultReader(self.state, cast)
        self._partners: dict[str, str | None] = {}
        self._guards: dict[str, list[Event]] = defaultdict(list)

    def apply(self, event: PublicEvent) -> None:
        """Take in a morning, a death or anything else that was not read from the talk."""
        self.state.apply(event)
        if isinstance(event, Morning):
            self.results.start_day()

    def read(self, line: Line, matches: Sequence[Match]) -> list[Event]:
        """The events of the next post, and its dropped candidates. The kept ones are applied to `state`."""
        events = []
        for step in (self._claims, self.results.read, self._partner, self._agreement, self._guard_reports):
            for event in step(matches) if matches else ():
                events.append(event)
                if event.dropped is None and (talk := talk_of(event, self.seats)):
                    self.state.apply(talk)
        self.results.count_post(line.post.speaker)
        return events + list(_estimates(matches, events))

    def _claims(self, matches: Sequence[Match]) -> Iterator[Event]:
        """What a post says of its speaker's role: the best match for each thing said, in order."""
        best: dict[tuple[RuleKind, Role | None], Match] = {}
        for match in sorted(matches, key=lambda match: -match.rule.strength):
            if match.rule.kind in _ABOUT_OWN_ROLE and match.rule.strength > Strength.WEAK:
                key = match.rule.kind, match.role
                if key not in best or (doubt(best[key]) and not doubt(match)):
                    best[key] = match
        meant = [match for match in best.values() if not doubt(match)]
        claimed = {match.role for match in meant if match.rule.kind is RuleKind.CO}
        retracts = any(match.rule.kind in (RuleKind.RETRACT_CO, RuleKind.DENY_CO) for match in meant)
        for match in sorted(best.values(), key=lambda match: match.start):
            if match.rule.kind is RuleKind.RETRACT_CO:
                yield self._retraction(match)
            elif match.rule.kind is RuleKind.DENY_CO:
                yield self._denial(match)
            elif match.rule.kind is RuleKind.CO:
                yield self._claim(match, len(claimed), after_a_retraction=retracts)
            elif not claimed and (contested := self._contested(match)):
                yield self._claim(replace(match, role=contested), 1, after_a_retraction=retracts)

    def _claim(self, match: Match, roles_in_post: int, *, after_a_retraction: bool) -> Event:
        standing = self._standing(match)
        reason = doubt(match)
        if match.role is standing:
            reason = reason or "repeats a standing claim"
        elif roles_in_post > _WEIGHTS.count("most_roles_in_a_post"):
            reason = "the post claims several roles"
        elif match.role is Role.VILLAGER and standing and not (after_a_retraction or _says_co(match)):
            reason = "says only that the speaker is human"
        return match.event(EventKind.CO, reason)

    def _retraction(self, match: Match) -> Event:
        standing = self._standing(match)
        if standing is None or match.role not in (None, standing):
            return match.event(EventKind.RETRACT_CO, "no standing claim")
        return replace(match, role=standing).event(EventKind.RETRACT_CO, doubt(match))

    def _denial(self, match: Match) -> Event:
        assert match.role
        if match.role is self._standing(match):
            return self._retraction(match)
        again = is_among(self.seats[match.post.speaker], self.state.denials.get(match.role, 0))
        return match.event(EventKind.DENY_CO, doubt(match) or ("repeats a denial" if again else None))

    def _contested(self, match: Match) -> Role | None:
        """The role that a counter-claim is about: the last one with a power that somebody else claimed."""
        own = self.seats[match.post.speaker]
        roles = [claim.role for seat, claim in self.state.claims.items() if seat != own]
        return next((role for role in reversed(roles) if role in (*RESULT_EVENTS, Role.BODYGUARD)), None)

    def _partner(self, matches: Sequence[Match]) -> Iterator[Event]:
        """A freemason's claim again, with the partner as its target."""
        for match in matches:
            speaker = match.post.speaker
            named = match.rule.kind is RuleKind.PARTNER and self._partners.get(speaker) != match.target
            if named and self._standing(match) is Role.FREEMASON and not doubt(match):
                self._partners[speaker] = match.target
                yield replace(match.event(EventKind.CO), role=Role.FREEMASON, target=match.target)

    def _agreement(self, matches: Sequence[Match]) -> Iterator[Event]:
        """A claimant of another role agrees that they are the partner of an unopposed freemason."""
        speaker = matches[0].post.speaker
        masons = [seat for seat, claim in self.state.claims.items() if claim.role is Role.FREEMASON]
        naming = [self.seats[mason] for mason, partner in self._partners.items() if partner == speaker]
        if naming and masons == naming and self._standing(matches[0]):
            agreed = (m for m in matches if m.rule.kind is RuleKind.CO and m.role is Role.FREEMASON)
            yield from [match.event(EventKind.CO) for match in agreed if not doubt(match)][:1]

    def _guard_reports(self, matches: Sequence[Match]) -> Iterator[Event]:
        """A bodyguard's reports. A diary that is posted again each day counts only for its new entries."""
        reports = [m for m in matches if m.rule.kind is RuleKind.GUARDED and m.target and not doubt(m)]
        if not reports or self._standing(reports[0]) is not Role.BODYGUARD:
            return
        reports = [m for m in reports if m.rule.strength > Strength.WEAK] or reports
        entries: list[Match] = []
        for match in reports:
            if not (entries and entries[-1].target == match.target and match.start < entries[-1].end):
                entries.append(match)
        told = self._guards[entries[0].post.speaker]
        today = {event.target for event in told if event.day == self.state.day}
        is_diary = len(entries) > 1 and [event.target for event in told] == [
            m.target for m in entries[: len(told)]
        ]
        known = len(told) if is_diary else 0
        for place, match in enumerate(entries):
            if place < known or (not is_diary and match.target in today):
                yield match.event(EventKind.GUARDED, "a repeat")
            else:
                told.append(match.event(EventKind.GUARDED))
                yield told[-1]

    def _standing(self, match: Match) -> Role | None:
        return self.state.claimed(self.seats[match.post.speaker])


def _says_co(match: Match) -> bool:
    return "co" in match.line.text[match.start : match.end]


def _estimates(matches: Sequence[Match], events: Sequence[Event]) -> Iterator[Event]:
    """A post's suspicions, one for each player. Words that were read as a result are no suspicion."""
    done = {e.target for e in events if e.kind in RESULT_EVENTS.values() and e.dropped in (None, *REPEATS)}
    for match in matches:
        if match.rule.kind is RuleKind.ESTIMATE and match.target not in done and not doubt(match):
            done.add(match.target)
            yield match.event(EventKind.ESTIMATE)


def _with_partners(events: Sequence[Event]) -> list[Event]:
    """Move the partner whom a freemason named last onto the claim. The first one named can be a decoy."""
    kept: list[Event] = []
    claims: dict[str, int] = {}
    for event in events:
        is_claim = event.kind is EventKind.CO and event.role is Role.FREEMASON and event.dropped is None
        if is_claim and event.target:
            kept[claims[event.speaker]] = replace(kept[claims[event.speaker]], target=event.target)
            continue
        if is_claim:
            claims[event.speaker] = len(kept)
        kept.append(event)
    return kept


def _last_estimates(events: Sequence[Event]) -> list[Event]:
    last = {(e.day, e.speaker, e.target): e for e in events if e.kind is EventKind.ESTIMATE}
    return [
        replace(event, dropped=f"post {later.post_no} overrides it")
        if event.kind is EventKind.ESTIMATE
        and (later := last[event.day, event.speaker, event.target]) is not event
        else event
        for event in events
    ]
