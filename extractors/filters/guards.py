"""Guard reports: whom a player who claims to be the bodyguard says they guarded on past nights."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from jinrolog.core.records import Event, EventKind
from jinrolog.core.roles import Role
from jinrolog.extractors.filters.talk import Talk
from jinrolog.extractors.matcher import Match
from jinrolog.extractors.mood import doubt
from jinrolog.extractors.public import PublicVillage
from jinrolog.patterns.rule import RuleKind, Strength

REPEAT = "a repeat"
"""Why a second mention of a target on one day is dropped. It may still tell of another night."""

NEAR = "near"
"""The rules that read a name by its place alone. Their reports fill gaps, and tell of no certain night."""

_OPENING_POSTS = 3
_DIARY_POSTS = 6
_ANNOUNCED_AS_PAST = re.compile("[^【】]*(?:昨|今朝|[してっい]た)[^【】]{0,16}】")
_NIGHT = re.compile(r"初[日回手]|(\d)(?:d|日目)")
_EVERY_NIGHT = ("always", "list", "since")


def nights_of(rule_id: str | None) -> str:
    """Which nights a rule's reports tell of. It is the second word of its id: `last` in `guard.last-name`."""
    return (rule_id or "").partition(".")[2].partition("-")[0]


def guard_events(village: PublicVillage, matches: Sequence[Match], claims: Sequence[Event]) -> list[Event]:
    """The guard reports of a village. `claims` are its kept claims and retractions, in order.

    Everybody guesses at the bodyguard's choices, so the words of players who never claim the role
    are no candidates.
    """
    claimants = {claim.speaker for claim in claims if claim.role is Role.BODYGUARD}
    days: dict[tuple[str, int], list[Match]] = defaultdict(list)
    for match in matches:
        if match.rule.kind is RuleKind.GUARDED and match.post.speaker in claimants:
            target = match.target or _sole_claimant(match, claims)
            if target:
                days[match.post.speaker, match.post.day].append(replace(match, target=target))
    events: list[Event] = []
    reported_on: dict[str, int] = {}
    for (speaker, day), group in days.items():
        report = list(_one_day(village, group, claims, reported_on.get(speaker)))
        if any(event.dropped is None for event in report):
            reported_on[speaker] = day
        events += report
    return events


def points_for_a_report(talk: Talk, claim: Match) -> int:
    """What a bodyguard's claim gains by telling of a past guard in the same post or the next."""
    post, told = claim.post, talk.earlier_posts[claim.order]
    points = (
        1 if report.rule.strength is Strength.WEAK else 2
        for report in talk.of(RuleKind.GUARDED)
        if (report.post.speaker, report.post.day) == (post.speaker, post.day)
        and talk.earlier_posts[report.order] - told in (0, 1)
        and nights_of(report.rule.id) != NEAR
        and not doubt(report)
    )
    return max(points, default=0) if post.day > talk.village.first_vote_day and not claim.veto else 0


def _sole_claimant(match: Match, claims: Sequence[Event]) -> str | None:
    """Who is meant when a report names a role: the one player who had claimed it, if there was just one."""
    earlier = [claim for claim in claims if claim.role is match.role and claim.day < match.post.day]
    withdrawn = {claim.speaker for claim in earlier if claim.kind is EventKind.RETRACT_CO}
    standing = {claim.speaker for claim in earlier if claim.kind is EventKind.CO} - withdrawn
    return standing.pop() if len(standing) == 1 else None


def _one_day(
    village: PublicVillage, group: Sequence[Match], claims: Sequence[Event], reported_on: int | None
) -> Iterator[Event]:
    """One player's reports of one day: at most one target for each night not yet accounted for."""
    nights = group[0].post.day - (reported_on or village.first_vote_day)
    targets: list[str | None] = []
    whole: Match | None = None  # a report that covers every night, after which the rest is comment
    for match in sorted(group, key=_rank):
        if _is_near(match) and (whole or reported_on or not _fills_a_gap(match, targets)):
            continue
        reason = _fault(village, match, claims, reported_on)
        if reason is None and match.target in targets:
            reason = REPEAT
        elif reason is None and len(targets) == nights:
            reason = "more targets than nights"
        elif reason is None and whole and not _adds_to(whole, match):
            reason = f"the full report in post {whole.post.post_no} does not name the target"
        elif reason is None:
            targets.append(match.target)
        if reason in (None, REPEAT) and _is_whole(match):
            whole = whole or match
        yield match.event(EventKind.GUARDED, reason)


def _fault(
    village: PublicVillage, match: Match, claims: Sequence[Event], reported_on: int | None
) -> str | None:
    """Why a match is no report, whatever else the player says that day."""
    first_night = reported_on or village.first_vote_day
    if not _claims_the_role(match, claims):
        return "no standing claim"
    if match.post.day <= first_night:
        return "no guard has been possible yet"
    if not _could_be_guarded(village, match, first_night):
        return "the target cannot have been guarded on a night not yet reported"
    if reported_on and not _is_news(village, match, reported_on):
        return "it goes over an earlier report"
    if _is_an_aside(village, match, claims):
        return "a passing mention, long after the claim"
    return doubt(match) if match.veto or match.rule.strength is not Strength.STRONG else None


def _rank(match: Match) -> tuple[int, bool, bool, int]:
    return -match.rule.strength, _is_near(match), not _is_whole(match), match.order


def _is_near(match: Match) -> bool:
    return nights_of(match.rule.id) == NEAR


def _is_an_entry(match: Match) -> bool:
    """Whether a match is one part of a diary or list, which may run over several posts."""
    return nights_of(match.rule.id) == "day" or f".{NEAR}-more" in match.rule.id


def _fills_a_gap(match: Match, targets: Sequence[str | None]) -> bool:
    """A loose entry may add to a report. Any other loose name counts only if nothing was read."""
    return match.target not in targets and (not targets or _is_an_entry(match))


def _is_whole(match: Match) -> bool:
    return match.rule.strength is Strength.STRONG and nights_of(match.rule.id) in _EVERY_NIGHT


def _adds_to(whole: Match, match: Match) -> bool:
    """Whether a match leads into a full report, is a part of it, or makes last night an exception."""
    within = match.order == whole.order and match.start < whole.end
    within |= match.order < whole.order and _is_an_entry(match)
    return within or (nights_of(whole.rule.id), nights_of(match.rule.id)) == ("always", "last")


def _claims_the_role(match: Match, claims: Sequence[Event]) -> bool:
    """Whether the speaker's claim stands. It does in its own post, and in the one that takes it back."""
    post, stands = match.post, False
    for claim in claims:
        if claim.speaker == post.speaker and claim.role is Role.BODYGUARD:
            made, now = (claim.day, claim.post_no or 0), (post.day, post.post_no or 0)
            if made < now or (made == now and claim.kind is EventKind.CO):
                stands = claim.kind is EventKind.CO
    return stands


def _could_be_guarded(village: PublicVillage, match: Match, first_night: int) -> bool:
    return match.target != match.post.speaker and village.alive(match.target or "", first_night)


def _is_news(village: PublicVillage, match: Match, reported_on: int) -> bool:
    """After the first report, last night's guard is told plainly, and early or in 【】 as past."""
    night = _NIGHT.search(match.line.text, max(match.start - 4, 0), match.start + 3)
    if night and int(night[1] or 0) < reported_on:
        return False
    dated = match.rule.strength is Strength.STRONG and nights_of(match.rule.id) == "last"
    past = dated and not doubt(match) and _ANNOUNCED_AS_PAST.match(match.line.text, match.start)
    early = _said_since(village, match, 0) < _OPENING_POSTS
    return bool(early or past) and village.alive(match.target or "", match.post.day)


def _is_an_aside(village: PublicVillage, match: Match, claims: Sequence[Event]) -> bool:
    """Loose wording counts right after the claim or at dawn. Plain wording does all the day of the claim."""
    post, strength = match.post, match.rule.strength
    today = [
        claim.post_no or 0
        for claim in claims
        if (claim.speaker, claim.day, claim.role) == (post.speaker, post.day, Role.BODYGUARD)
    ]
    if strength is Strength.STRONG or (today and strength is Strength.NORMAL):
        return False
    if _is_near(match) and not today:
        return True
    in_a_diary = today and _is_an_entry(match)
    return _said_since(village, match, min(today, default=0)) >= (
        _DIARY_POSTS if in_a_diary else _OPENING_POSTS
    )


def _said_since(village: PublicVillage, match: Match, post_no: int) -> int:
    """How many posts the speaker made that day before this one, from `post_no` on."""
    post = match.post
    return sum(
        (each.speaker, each.day) == (post.speaker, post.day) and (each.post_no or 0) >= post_no
        for each in village.posts[: match.order]
    )
