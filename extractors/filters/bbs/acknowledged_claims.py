"""Claims and retractions in words that no rule knows, told by how the village answers them.

Players answer such news within a few posts of each other. The statement is looked for just before that
burst of acknowledgements, in the post that looks most like an announcement.
"""

from collections.abc import Callable, Iterator, Sequence
from enum import IntEnum
from functools import partial
from itertools import takewhile

from jinrolog.core.records import EventKind
from jinrolog.core.roles import Role
from jinrolog.extractors.filters.bbs.claim_evidence import GIFTED, REPORTING, ClaimEvidence, ImpliedStatement
from jinrolog.extractors.filters.bbs.village_matches import speakers
from jinrolog.extractors.text.matcher import Match
from jinrolog.patterns.rule import RuleKind, Strength
from jinrolog.patterns.weights import weights
from jinrolog.patterns.word_cues import cues

_CUES, _WEIGHTS = cues("acknowledged_claims"), weights("acknowledged_claims")


class _Resemblance(IntEnum):
    """How much a post looks like the statement that is looked for."""

    NONE = 0
    MARKED = 1  # it announces something
    TELLING = 2


def acknowledged_claim(
    evidence: ClaimEvidence, role: Role, until: int, *, claims_another: bool
) -> ImpliedStatement | None:
    """The claim of `role` that others acknowledge before the post at `until`, or None.

    `evidence` is that of the player concerned. If they already claim another role that gives results
    (`claims_another`), the new claim needs a result or a retraction to show for it, and only
    acknowledgements that name the role count.
    """
    about = (role,) if claims_another else (role, None)
    acks = [
        ack
        for ack in evidence.acks
        if ack.order < until and ack.rule.strength > Strength.WEAK
        if ack.role is role or (ack.role in about and ack.rule.kind is RuleKind.ACK_CO)
    ]
    for burst in _bursts(evidence, acks):
        named = [ack for ack in burst if ack.rule.kind is RuleKind.ACK_CO and ack.role is role]
        if not named or not (source := _source(evidence, burst[0], 0, partial(_like_a_claim, role))):
            continue
        resemblance, order = source
        witness = max(named, key=_is_formal)
        if resemblance is not _Resemblance.TELLING and (
            speakers(burst) < _WEIGHTS["fewest_witnesses"] or not _is_formal(witness)
        ):
            continue
        days = evidence.result_days(role, order, until)
        borne_out = min(len(days), _WEIGHTS["most_result_days"]) + evidence.retracts(role)
        if claims_another and role in REPORTING and not borne_out:
            continue
        if speakers(burst) + borne_out + (resemblance is _Resemblance.TELLING) >= _WEIGHTS["enough"]:
            return evidence.implied(order, role, witness)
    return None


def acknowledged_retraction(
    evidence: ClaimEvidence, role: Role, start: int, end: int, withdrawn: int | None, *, slid: bool
) -> ImpliedStatement | None:
    """The retraction of `role` that others acknowledge between places `start` and `end`, or None.

    Talk of a retraction can also be about an older one. So acknowledgements that name no role do not count
    if the player `slid` into this claim from another, and none counts soon after place `withdrawn`, where
    the player took this very role back before.
    """
    acks = [
        ack
        for ack in evidence.acks
        if ack.rule.kind is RuleKind.ACK_RETRACT and start < ack.order < end
        if ack.role is role or (ack.role is None and not slid)
        if withdrawn is None or not evidence.is_soon(withdrawn, ack.order)
    ]
    for burst in _bursts(evidence, acks):
        if not (source := _source(evidence, burst[0], start, _like_a_retraction)):
            continue
        resemblance, order = source
        enough = resemblance is _Resemblance.TELLING or speakers(burst) >= _WEIGHTS["fewest_witnesses"]
        formal = speakers(filter(_is_formal, burst))
        if enough and formal >= (
            _WEIGHTS["witnesses_despite_results"] if evidence.reports_after(role, order) else 1
        ):
            return evidence.implied(order, role, burst[0], EventKind.RETRACT_CO)
    return None


def _is_formal(ack: Match) -> bool:
    return ack.rule.strength is Strength.STRONG


def _bursts(evidence: ClaimEvidence, acks: Sequence[Match]) -> Iterator[list[Match]]:
    """Each acknowledgement, with those that follow it closely enough to be about the same news."""
    for at, first in enumerate(acks):
        yield [ack for ack in acks[at:] if evidence.is_soon(first.order, ack.order)]


def _source(
    evidence: ClaimEvidence, ack: Match, since: int, resemblance_of: Callable[[str], _Resemblance]
) -> tuple[_Resemblance, int] | None:
    """The post that an acknowledgement most likely answers: its resemblance, and its place.

    Of the player's posts from place `since` on, it is the latest of those that look most like the
    statement. A post of the day before must be telling.
    """
    posts = evidence.talk.village.posts
    recent = takewhile(lambda order: evidence.is_soon(order, ack.order), range(ack.order - 1, since - 1, -1))
    own = (
        (resemblance_of(posts[order].text), order)
        for order in recent
        if posts[order].speaker == evidence.player
    )
    return max(
        (
            (resemblance, order)
            for resemblance, order in own
            if resemblance is _Resemblance.TELLING or posts[order].day == ack.post.day
        ),
        default=None,
    )


def _announcements(text: str) -> list[str]:
    return [
        words
        for words in _CUES.pattern("announcement").findall(text)
        if not _CUES.pattern("routine").search(words)
    ]


def _like_a_claim(role: Role, text: str) -> _Resemblance:
    stated = [words for words in _announcements(text) if not _CUES.pattern("denial").search(words)]
    named = {each for each in GIFTED if any(map(_CUES.pattern(each).search, stated))}
    return _Resemblance.TELLING if role in named else _Resemblance(bool(stated) and not named)


def _like_a_retraction(text: str) -> _Resemblance:
    return (
        _Resemblance.TELLING
        if _CUES.pattern("owning_up").search(text)
        else _Resemblance(bool(_announcements(text)))
    )
