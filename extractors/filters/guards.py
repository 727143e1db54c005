"""Guard reports: whom a player who claims to be the bodyguard says they guarded on past nights."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from jinrolog.core.records import Event, EventKind
from jinrolog.core.roles import Role
from jinrolog.extractors.matcher import Match
from jinrolog.extractors.mood import doubt
from jinrolog.extractors.public import PublicVillage
from jinrolog.patterns.rule import RuleKind, Strength

REPEAT = "a repeat"
"""Why a second mention of a target on one day is dropped. It may still tell of another night."""

_OPENING_POSTS = 3


def guard_events(village: PublicVillage, matches: Sequence[Match], claims: Sequence[Event]) -> list[Event]:
    """The guard reports of a village. `claims` are its kept claims and retractions, in order.

    Everybody guesses at the bodyguard's choices, so the words of players who never claim the role
    are no candidates.
    """
    claimants = {claim.speaker for claim in claims if claim.role is Role.BODYGUARD}
    days: dict[tuple[str, int], list[Match]] = defaultdict(list)
    for match in matches:
        if match.rule.kind is RuleKind.GUARDED and match.target and match.post.speaker in claimants:
            days[match.post.speaker, match.post.day].append(match)
    events: list[Event] = []
    reported_on: dict[str, int] = {}
    for (speaker, day), group in days.items():
        report = list(_one_day(village, group, claims, reported_on.get(speaker)))
        if any(event.dropped is None for event in report):
            reported_on[speaker] = day
        events += report
    return events


def _one_day(
    village: PublicVillage, group: Sequence[Match], claims: Sequence[Event], reported_on: int | None
) -> Iterator[Event]:
    """One player's reports of one day: at most one target for each night not yet accounted for."""
    first_night = reported_on or village.first_vote_day
    nights = group[0].post.day - first_night
    targets: list[str | None] = []
    for match in sorted(group, key=lambda match: (-match.rule.strength, match.order)):
        if not _claims_the_role(match, claims):
            reason: str | None = "no standing claim"
        elif nights < 1:
            reason = "no guard has been possible yet"
        elif not _could_be_guarded(village, match, first_night):
            reason = "the target cannot have been guarded on a night not yet reported"
        elif reported_on and not _is_news(village, match):
            reason = "it goes over an earlier report"
        else:
            reason = doubt(match) if match.veto or match.rule.strength is not Strength.STRONG else None
        if reason is None and match.target in targets:
            reason = REPEAT
        elif reason is None and len(targets) == nights:
            reason = "more targets than nights"
        elif reason is None:
            targets.append(match.target)
        yield match.event(EventKind.GUARDED, reason)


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


def _is_news(village: PublicVillage, match: Match) -> bool:
    """After the first report, last night's guard is told plainly, and among the day's first words."""
    post = match.post
    earlier = sum(
        each.speaker == post.speaker and each.day == post.day for each in village.posts[: match.order]
    )
    return earlier < _OPENING_POSTS and village.alive(match.target or "", post.day)
