"""Guard reports: whom a player who claims to be the bodyguard says they guarded on past nights."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from math import inf

from jinrolog.core.records import Event, EventKind, Post
from jinrolog.core.replay import talk_of
from jinrolog.core.roles import Role
from jinrolog.core.state import PublicState
from jinrolog.extractors.filters.bbs.guard_lists import GuardListReader, GuardMention, sole_holder
from jinrolog.extractors.filters.bbs.village_matches import VillageMatches
from jinrolog.extractors.public import PublicVillage
from jinrolog.extractors.text.matcher import Match
from jinrolog.extractors.text.mood import Mood, doubt
from jinrolog.patterns.folding import NAME
from jinrolog.patterns.rule import RuleKind, Strength
from jinrolog.patterns.weights import weights
from jinrolog.patterns.word_cues import cues

REPEAT = "a repeat"
"""Why a second mention of a target on one day is dropped. It may still tell of another night."""

NEAR = "near"
"""Marks a name that is read by its place alone. Such a report fills a gap, and tells of no certain night."""

_CUES, _WEIGHTS = cues("guards"), weights("guards")
_EVERY_NIGHT = ("always", "list", "since")


def nights_of(rule_id: str | None) -> str:
    """Which nights the reports of a guard rule tell of: the second word of its id.

    >>> nights_of("guard.last-name")
    'last'
    """
    return (rule_id or "").partition(".")[2].partition("-")[0]


def guard_events(talk: VillageMatches, matches: Sequence[Match], claims: Sequence[Event]) -> list[Event]:
    """The guard reports among a village's `matches`, with the dropped candidates.

    `claims` are the village's kept claims and retractions, in order. Everybody guesses at the bodyguard's
    choices, so the words of players who never claim the role are no candidates.
    """
    return [event for day in reports_by_day(talk, matches, claims) for event in day.events]


def reports_by_day(
    talk: VillageMatches, matches: Sequence[Match], claims: Sequence[Event]
) -> Iterator[GuardReportsOfDay]:
    """What each bodyguard claimant tells on each day. The arguments are those of `guard_events`."""
    claimants = dict.fromkeys(
        claim.speaker for claim in claims if (claim.kind, claim.role) == (EventKind.CO, Role.BODYGUARD)
    )
    own: dict[tuple[str, int], list[Match]] = defaultdict(list)
    for match in matches if claimants else ():
        if match.post.speaker in claimants:
            own[match.post.speaker, match.post.day].append(match)
    for speaker in claimants:
        reported_on = None
        for day in range(talk.village.lived_until[speaker] + 1):
            reports = GuardReportsOfDay(talk, claims, own[speaker, day], speaker, day, reported_on)
            yield reports
            reported_on = day if reports.targets else reported_on


def comes_with_a_report(talk: VillageMatches, claim: Match) -> bool:
    """Whether a bodyguard's `claim` is followed by a past guard, in the same post or the next."""
    post, told = claim.post, talk.earlier_posts[claim.order]
    reported = any(
        (report.post.speaker, report.post.day) == (post.speaker, post.day)
        and talk.earlier_posts[report.order] - told in (0, 1)
        and report.rule.strength is not Strength.WEAK
        and not doubt(report)
        for report in talk.of(RuleKind.GUARDED)
    )
    return reported and post.day > talk.village.first_vote_day and not claim.veto


class GuardReportsOfDay:
    """What `speaker` tells on `day`: at most one target for each night that they have not yet told of.

    `matches` are those in the speaker's posts of the day, and `reported_on` is the day of their last report.
    """

    def __init__(
        self,
        talk: VillageMatches,
        claims: Sequence[Event],
        matches: Sequence[Match],
        speaker: str,
        day: int,
        reported_on: int | None,
    ) -> None:
        self.speaker, self.day, self.reported_on = speaker, day, reported_on
        self._village, self._claims, self._matches = talk.village, claims, matches
        self._lines = talk.lines_of(speaker, day)
        self.nights = range(reported_on or talk.village.first_vote_day, day)
        self._whole: list[Match] = []  # a report that covers every night, after which the rest is comment
        self.targets: list[str | None] = []
        self.events = [*self._read_by_rules(), *self._read_by_place()]

    def mentions(self, least: float = -inf) -> Iterator[GuardMention]:
        """Each name with `least` points that can be a report, and that no veto covers or leads up to."""
        if not (lines := [each for each in self._lines if _claims_the_role(each[1].post, self._claims)]):
            return
        claimed_today = self._roles.get(self.speaker) is not Role.BODYGUARD
        reader = GuardListReader(self._village, self.nights, claimed_today, self._roles)
        vetoes = [match for match in self._matches if RuleKind.GUARDED in match.rule.blocks]
        for mention in reader.mentions(lines):
            name = mention.match
            if mention.points < least:
                continue
            vetoed = any(v.order == name.order and v.start <= name.start <= v.end + 1 for v in vetoes)
            if not (vetoed or _fault(self._village, name, self._claims, self.reported_on)):
                yield mention

    @cached_property
    def _roles(self) -> dict[str, Role]:
        return _claimed_roles(self._village, self._claims, self.day)

    def _read_by_rules(self) -> Iterator[Event]:
        reports = [
            replace(match, target=target)
            for match in self._matches
            if match.rule.kind is RuleKind.GUARDED
            and (target := match.target or sole_holder(self._roles, match.role))
        ]
        for match in sorted(reports, key=_rank):
            reason = _fault(self._village, match, self._claims, self.reported_on) or self._excess(match)
            if reason is None:
                self.targets.append(match.target)
            if reason in (None, REPEAT) and _is_whole(match) and not self._whole:
                self._whole = [each for each in reports if _same_words(each, match)]
            yield match.event(EventKind.GUARDED, reason)

    def _read_by_place(self) -> Iterator[Event]:
        """Fill the nights that no rule has read with the likeliest names."""
        if self._whole or len(self.targets) >= len(self.nights):
            return
        least = _WEIGHTS["enough" if self.targets or self.reported_on else "enough_for_a_first"]
        for mention in sorted(self.mentions(least), key=lambda mention: -mention.points):
            if self.targets and mention.points < _WEIGHTS["enough"]:
                break
            if not self._excess(mention.match):
                self.targets.append(mention.match.target)
                yield mention.match.event(EventKind.GUARDED)

    def _excess(self, match: Match) -> str | None:
        """Why a match adds nothing to what has been read."""
        if match.target in self.targets:
            return REPEAT
        if len(self.targets) == len(self.nights):
            return "more targets than nights"
        if self._whole and not _adds_to(self._whole, match, len(self.nights)):
            return f"the full report in post {self._whole[0].post.post_no} does not name the target"
        return None


def _claimed_roles(village: PublicVillage, claims: Sequence[Event], day: int) -> dict[str, Role]:
    """The role that each player claims at the dawn of a day."""
    names = list(village.lived_until)
    seats = {name: seat for seat, name in enumerate(names)}
    state = PublicState(len(names), village.first_vote_day)
    for claim in claims:
        if claim.day < day and claim.kind is not EventKind.DENY_CO and (said := talk_of(claim, seats)):
            state.apply(said)
    return {names[seat]: claim.role for seat, claim in state.claims.items()}


def _fault(
    village: PublicVillage, match: Match, claims: Sequence[Event], reported_on: int | None
) -> str | None:
    """Why a match is no report, whatever else the player says that day."""
    first_night = reported_on or village.first_vote_day
    if not _claims_the_role(match.post, claims):
        return "no standing claim"
    if match.post.day <= first_night:
        return "no guard has been possible yet"
    if not _could_be_guarded(village, match, first_night):
        return "the target cannot have been guarded on a night not yet reported"
    if reported_on and not _is_news(village, match, reported_on):
        return "it goes over an earlier report"
    if _is_for_tonight(village, match):
        return "it tells of tonight's guard"
    if nights_of(match.rule.id) == NEAR:  # its points have weighed its place and mood
        return None
    if _is_an_aside(village, match, claims):
        return "a passing mention, long after the claim"
    reason = doubt(match) if match.veto or match.rule.strength is not Strength.STRONG else None
    # The site never tells a bodyguard that a guard succeeded, so a report of one is often a guess.
    return None if (reason, nights_of(match.rule.id)) == (Mood.GUESS, "gj") else reason


def _rank(match: Match) -> tuple[int, bool, int]:
    return -match.rule.strength, not _is_whole(match), match.order


def _is_an_entry(match: Match) -> bool:
    """Whether a match is one part of a diary or list, which may run over several posts."""
    return nights_of(match.rule.id) == "day"


def _is_whole(match: Match) -> bool:
    return match.rule.strength is Strength.STRONG and nights_of(match.rule.id) in _EVERY_NIGHT


def _same_words(one: Match, other: Match) -> bool:
    return (one.rule, one.order, one.start) == (other.rule, other.order, other.start)


def _adds_to(report: Sequence[Match], match: Match, nights: int) -> bool:
    """Whether a match is a part of a full report, leads into it, or makes last night an exception."""
    whole = report[0]
    if len(report) >= nights:
        return match in report
    within = match.order == whole.order and match.start < whole.end
    within |= match.order < whole.order and _is_an_entry(match)
    return within or (nights_of(whole.rule.id), nights_of(match.rule.id)) == ("always", "last")


def _claims_the_role(post: Post, claims: Sequence[Event]) -> bool:
    """Whether the speaker's claim stands. It does in its own post, and in the one that takes it back."""
    stands = False
    for claim in claims:
        if claim.speaker == post.speaker and claim.role is Role.BODYGUARD:
            made, now = (claim.day, claim.post_no or 0), (post.day, post.post_no or 0)
            if made < now or (made == now and claim.kind is EventKind.CO):
                stands = claim.kind is EventKind.CO
    return stands


def _could_be_guarded(village: PublicVillage, match: Match, first_night: int) -> bool:
    return match.target != match.post.speaker and village.alive(match.target or "", first_night)


def _is_news(village: PublicVillage, match: Match, reported_on: int) -> bool:
    """Whether a report on a later day than the first tells of last night, and is not a summary.

    It must name no earlier night, and come early in the speaker's day or in a 【】 in the past tense.
    """
    nights = list(_CUES.pattern("night").finditer(match.line.text, 0, match.start + 3))
    if nights and not nights[-1]["last"] and int(nights[-1]["day"] or 0) < reported_on:
        return False
    dated = match.rule.strength is Strength.STRONG and nights_of(match.rule.id) == "last"
    past = (
        dated and not doubt(match) and _CUES.pattern("announced_as_past").match(match.line.text, match.start)
    )
    early = _said_since(village, match, 0) < _WEIGHTS["opening_posts"]
    return bool(early or past) and village.alive(match.target or "", match.post.day)


def _is_for_tonight(village: PublicVillage, match: Match) -> bool:
    """Whether 今日はリーザ護衛, with no past tense, means the night to come.

    In the first half of the day "today" means last night, and later the next one. The entries of a diary
    each have their own today, unless it opens a 【】.
    """
    text = match.line.text
    name, in_a_diary = text.find(NAME, match.start), _CUES.pattern("diary").search(text, 0, match.start)
    if not any(
        found.start("name") == name and (found["marked"] or not in_a_diary)
        for found in _CUES.pattern("today_and_name").finditer(text)
    ):
        return False
    day = [order for order, post in enumerate(village.posts) if post.day == match.post.day]
    return match.order > day[len(day) // 2]


def _is_an_aside(village: PublicVillage, match: Match, claims: Sequence[Event]) -> bool:
    """Whether a report that is not strongly worded comes too late to be one.

    A weak match counts only in the first posts after the claim or after dawn. A normal one also counts all
    through the day of the claim.
    """
    post, strength = match.post, match.rule.strength
    today = [
        claim.post_no or 0
        for claim in claims
        if (claim.speaker, claim.day, claim.role) == (post.speaker, post.day, Role.BODYGUARD)
    ]
    if strength is Strength.STRONG or (today and strength is Strength.NORMAL):
        return False
    in_a_diary = today and _is_an_entry(match)
    return _said_since(village, match, min(today, default=0)) >= (
        _WEIGHTS["diary_posts"] if in_a_diary else _WEIGHTS["opening_posts"]
    )


def _said_since(village: PublicVillage, match: Match, post_no: int) -> int:
    """How many posts the speaker made that day before this one, from `post_no` on."""
    post = match.post
    return sum(
        (each.speaker, each.day) == (post.speaker, post.day) and (each.post_no or 0) >= post_no
        for each in village.posts[: match.order]
    )
