"""Who claims which role, from when and until when.

Each statement earns points from its wording and from what the village does next: others acknowledge a real
claim, and a real seer or medium goes on to report results. The points are in patterns/ja/weights.toml.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from jinrolog.core.records import Event, EventKind
from jinrolog.core.roles import Role
from jinrolog.extractors.filters.bbs.acknowledged_claims import acknowledged_claim, acknowledged_retraction
from jinrolog.extractors.filters.bbs.claim_evidence import GIFTED, REPORTING, ClaimEvidence, ImpliedStatement
from jinrolog.extractors.filters.bbs.guards import comes_with_a_report
from jinrolog.extractors.filters.bbs.village_matches import VillageMatches, speakers
from jinrolog.extractors.text.matcher import Match
from jinrolog.extractors.text.mood import Mood, doubt
from jinrolog.patterns.rule import RuleKind, Strength
from jinrolog.patterns.weights import weights

_WEIGHTS = weights("claims")
_PLAYFUL = (Mood.JOKE, Mood.QUESTION, Mood.GUESS)


@dataclass(frozen=True, slots=True)
class ClaimPeriod:
    """A claim that stands from post `start` to post `end`, by their places in the talk."""

    player: str
    role: Role
    start: int
    end: int

    def covers(self, order: int) -> bool:
        """Whether the claim stands at place `order` in the talk."""
        return self.start <= order < self.end


def settle_claims(talk: VillageMatches) -> tuple[list[Event], list[ClaimPeriod]]:
    """Decide which of a village's claims, denials and retractions were meant.

    Returns them as events, with the dropped candidates, and the period for which each claim stood.
    """
    own: dict[str, list[Match]] = defaultdict(list)
    for match in _statements(talk):
        own[match.post.speaker].append(match)
    events, claims = [], []
    for player in talk.village.lived_until:
        evidence = ClaimEvidence(talk, player)
        history = _ClaimHistory(evidence, own[player])
        implied: list[ImpliedStatement] = []
        for unread in (_unread_claims, _unread_retractions):
            if found := unread(evidence, history.claims):
                implied += found
                history = _ClaimHistory(evidence, own[player], implied)
        events += history.events
        claims += history.claims
    return events, claims


def _unread_claims(evidence: ClaimEvidence, claims: Sequence[ClaimPeriod]) -> list[ImpliedStatement]:
    """The claims that no rule read, or read only when they were repeated on a later day."""
    posts = evidence.talk.village.posts
    reporting = {claim.role for claim in claims} & {*REPORTING}
    found = []
    for role in GIFTED:
        read = min((claim.start for claim in claims if claim.role is role), default=len(posts))
        heard = acknowledged_claim(evidence, role, read, claims_another=bool(reporting - {role}))
        if heard and (read == len(posts) or heard.event.day < posts[read].day):
            found.append(heard)
    by_results = None if found or reporting else evidence.claim_by_results()
    return [by_results] if by_results else found


def _unread_retractions(evidence: ClaimEvidence, claims: Sequence[ClaimPeriod]) -> list[ImpliedStatement]:
    """The retractions that no rule read, or read only when they were repeated on a later day."""
    posts = evidence.talk.village.posts
    found = []
    for claim in (claim for claim in claims if claim.role in GIFTED):
        earlier = [other for other in claims if other.start <= claim.start and other.end < claim.end]
        withdrawn = max((other.end for other in earlier if other.role is claim.role), default=None)
        heard = acknowledged_retraction(
            evidence, claim.role, claim.start, claim.end, withdrawn, slid=bool(earlier)
        )
        if heard and (claim.end == len(posts) or heard.event.day < posts[claim.end].day):
            found.append(heard)
    return found


def _statements(talk: VillageMatches) -> Iterator[Match]:
    """Each post's best match for each thing it says. A counter-claim gets the role last claimed."""
    kinds = (RuleKind.RETRACT_CO, RuleKind.DENY_CO, RuleKind.CO, RuleKind.COUNTER_CO)
    contested = None
    for _, in_post in groupby(talk.of(*kinds), lambda match: match.order):
        best: dict[tuple[RuleKind, Role | None], Match] = {}
        for match in sorted(
            in_post, key=lambda match: (match.rule.kind is RuleKind.COUNTER_CO, -_points(match))
        ):
            if match.rule.kind is not RuleKind.COUNTER_CO:
                best.setdefault((match.rule.kind, match.role), match)
            elif (
                contested
                and match.rule.strength > Strength.WEAK
                and all(k is not RuleKind.CO for k, _ in best)
            ):
                best[RuleKind.CO, contested] = replace(match, role=contested)
        for match in sorted(best.values(), key=lambda match: match.start):
            if match.rule.kind is RuleKind.CO and match.role in GIFTED and _stands_alone(match):
                contested = match.role
            yield match


def _witness_points(acks: Sequence[Match]) -> float:
    return _WEIGHTS["witness"] * min(speakers(acks), _WEIGHTS["most_witnesses"])


def _stands_alone(match: Match) -> bool:
    """Whether a statement's wording is enough, without anything else in the village."""
    return _points(match) >= _WEIGHTS["enough"]


def _points(match: Match) -> float:
    return _WEIGHTS[match.rule.strength.name.lower()] + (_WEIGHTS["doubted"] if doubt(match) else 0)


def _is_bare_formula(match: Match) -> bool:
    """Whether a strong match fills its 【】, or nearly. Nobody writes that by the way."""
    start, end = match.line.with_brackets(match.start, match.end)
    words = match.line.text[start:end]
    return (
        match.rule.strength is Strength.STRONG
        and words[0] + words[-1] == "【】"
        and len(words) <= _WEIGHTS["bare_formula_length"]
    )


def _is_claim(match: Match) -> bool:
    return match.rule.kind in (RuleKind.CO, RuleKind.COUNTER_CO)


class _ClaimHistory:
    """One player's statements about their own role, followed in order."""

    def __init__(
        self, evidence: ClaimEvidence, own: Sequence[Match], implied: Sequence[ImpliedStatement] = ()
    ) -> None:
        self.events: list[Event] = []
        self.claims: list[ClaimPeriod] = []
        self._evidence, self._talk, self._player, self._own = evidence, evidence.talk, evidence.player, own
        self._standing: dict[Role, int] = {}
        self._denied: set[Role] = set()
        steps: list[Match | ImpliedStatement] = [*own, *implied]
        for step in sorted(steps, key=lambda step: step.order):
            if isinstance(step, ImpliedStatement):
                self._imply(step)
            elif _is_claim(step):
                self._claim(step)
            elif step.rule.kind is RuleKind.DENY_CO:
                self._deny(step)
            else:
                self._retract(step)
        end = len(self._talk.village.posts)
        self.claims += [ClaimPeriod(self._player, role, start, end) for role, start in self._standing.items()]

    def _imply(self, step: ImpliedStatement) -> None:
        """Take up a statement that is known only from others.

        A player who thus claims the medium after the seer, or the reverse, and gives no more results in the
        first role, has retracted it.
        """
        if step.event.kind is EventKind.RETRACT_CO:
            if step.role in self._standing:
                self._close(step.role, step.order, step.event)
            return
        for role, start in list(self._standing.items()):
            slide = start < step.order and {role, step.role} == {*REPORTING}
            if slide and not self._evidence.result_days(role, step.order):
                self._close(role, step.order, replace(step.event, kind=EventKind.RETRACT_CO, role=role))
        self._standing.setdefault(step.role, step.order)
        self.events.append(step.event)

    def _claim(self, match: Match) -> None:
        assert match.role
        if reason := self._fault_of_claim(match, match.role):
            self._drop(match, EventKind.CO, reason)
            return
        for role, start in list(self._standing.items()):
            slide = start < match.order and role in GIFTED and match.role in (*GIFTED, Role.VILLAGER)
            carries_on = len(self._later_results(role, match)) > len(self._later_results(match.role, match))
            if slide and not carries_on:
                self._end(match, role, retracted=not self._ends_without_retraction(role, match))
        self._standing[match.role] = match.order
        self._denied.discard(match.role)
        self.events.append(match.event(EventKind.CO))

    def _ends_without_retraction(self, role: Role, match: Match) -> bool:
        """Whether the new claim in `match` ends that of `role` without an event of retraction.

        A player who claims seer and later medium has retracted the first claim. So has one who moves to
        "villager", or leaves seer or medium before the first vote's day. Any other move, such as a seer's
        to bodyguard to escape the vote, just replaces the claim.
        """
        early = role in REPORTING and match.post.day < self._talk.village.first_vote_day
        return not (early or match.role is Role.VILLAGER or {role, match.role} == {*REPORTING})

    def _fault_of_claim(self, match: Match, role: Role) -> str | None:
        """Why `match` is no new claim of `role`, or None if it earns enough points."""
        if role in self._standing:
            return "repeats a standing claim"
        better = (m for m in self._own if _is_claim(m) and m.role is role and _points(m) > _points(match))
        until = next((m.order for m in better if m.order > match.order), len(self._talk.village.posts))
        taken_back = self._is_taken_back(match, role, until)
        acks = self._witnesses(match, role, until)
        if doubt(match) and not taken_back:  # 「CO確認」 answers a denial too
            acks = [ack for ack in acks if ack.role]
        points = _points(match) + _witness_points(acks)
        days = self._evidence.result_days(role, match.order, until)
        points += _WEIGHTS["result_day"] * min(len(days), _WEIGHTS["most_result_days"])
        if role is Role.BODYGUARD:
            points += _WEIGHTS["guard_report"] * comes_with_a_report(self._talk, match)
        points += _WEIGHTS["taken_back"] * taken_back
        if role in GIFTED:
            points += self._context_points(match, role, heard=bool(acks), reports=bool(days))
        return None if points >= _WEIGHTS["enough"] else doubt(match) or "nothing in the village bears it out"

    def _witnesses(self, match: Match, role: Role, until: int) -> list[Match]:
        """The acknowledgements of a claim. One that names no role is about the player's latest claim."""
        rivals = (m for m in self._own if _is_claim(m) and m.role is not role and _stands_alone(m))
        outdone = next((m.order for m in rivals if m.order > match.order), until)
        return [
            ack
            for ack in self._evidence.acknowledgements(RuleKind.ACK_CO, match, role)
            if ack.order < until and (ack.role or ack.order < outdone)
        ]

    def _is_taken_back(self, match: Match, role: Role, until: int) -> bool:
        """Whether a later retraction names this role, and so shows that it was claimed, if only in jest."""
        meant = doubt(match) in (None, *_PLAYFUL)
        return all(claim.role is not role for claim in self.claims) and any(
            m.rule.kind is RuleKind.RETRACT_CO and m.role is role and _stands_alone(m)
            for m in self._own
            if meant and (match.order, match.start) < (m.order, m.start) and m.order < until
        )

    def _context_points(self, match: Match, role: Role, *, heard: bool, reports: bool) -> float:
        """The points for how a claim sits with the player's other words, and for the village's silence."""
        beside = [m for m in self._own if m.order == match.order and not _is_claim(m)]
        denied = any(m.rule.kind is RuleKind.DENY_CO and m.role is role for m in beside)
        points = 0.0
        if any(m.rule.kind is RuleKind.RETRACT_CO and _stands_alone(m) for m in beside):
            points += _WEIGHTS["slide"]
        elif denied or role in self._denied or self._standing:
            points += _WEIGHTS["against_own_word"]
        if not heard and self._talk.acknowledges:
            points += _WEIGHTS["unheard"] + _WEIGHTS["unheard_and_no_result"] * (
                role in REPORTING and not reports
            )
        untested = not self._evidence.will_owe(role, match)  # the player dies before a result is due
        return (
            max(points, _WEIGHTS["unheard"])
            if _is_bare_formula(match) and untested and not denied
            else points
        )

    def _deny(self, match: Match) -> None:
        assert match.role
        if match.role in self._standing and (self._standing[match.role] < match.order or not doubt(match)):
            self._retract(match)
        elif reason := doubt(match) or (match.role in self._denied and "repeats a denial") or None:
            self._drop(match, EventKind.DENY_CO, reason)
        else:
            self._denied.add(match.role)
            self.events.append(match.event(EventKind.DENY_CO))

    def _retract(self, match: Match) -> None:
        held = [role for role in self._standing if role is not Role.VILLAGER]
        earlier = [role for role in held if self._standing[role] < match.order]
        role = match.role or next(reversed(earlier or held), None)
        if role is None or role not in self._standing:
            self._drop(match, EventKind.RETRACT_CO, "no standing claim")
            return
        acks = self._evidence.acknowledgements(RuleKind.ACK_RETRACT, match, role)
        points = _points(match) + _witness_points(acks)
        if not doubt(match):
            points += _WEIGHTS["falls_silent"] * self._evidence.falls_silent(role, match)
            points += _WEIGHTS["echoed"] * (
                match.rule.strength is Strength.NORMAL and self._is_echoed(match, role)
            )
        if self._later_results(role, match) and points < _WEIGHTS["enough_despite_results"]:
            self._drop(match, EventKind.RETRACT_CO, "the player goes on reporting results")
        elif points < _WEIGHTS["enough"]:
            self._drop(match, EventKind.RETRACT_CO, doubt(match) or "nothing in the village bears it out")
        else:
            self._end(match, role)

    def _is_echoed(self, match: Match, role: Role) -> bool:
        """Whether a retraction follows the claim in one post, or other words there take it back too."""
        return any(
            m.end <= match.start or (match.end <= m.start and not _is_claim(m))
            for m in self._own
            if m.order == match.order and m.role in (None, role) and not doubt(m)
        )

    def _later_results(self, role: Role, match: Match) -> set[int]:
        """The days after a statement on which the player reports in a role without claiming it anew."""
        claims = (m for m in self._own if _is_claim(m) and m.role is role and _stands_alone(m))
        until = next((m.order for m in claims if m.order > match.order), len(self._talk.village.posts))
        return self._evidence.result_days(role, match.order, until) - {match.post.day}

    def _end(self, match: Match, role: Role, *, retracted: bool = True) -> None:
        retraction = replace(match, role=role).event(EventKind.RETRACT_CO)
        self._close(role, match.order, retraction if retracted else None)

    def _close(self, role: Role, order: int, retraction: Event | None) -> None:
        self.claims.append(ClaimPeriod(self._player, role, self._standing.pop(role), order))
        self._denied.add(role)
        self.events += [retraction] if retraction else []

    def _drop(self, match: Match, kind: EventKind, reason: str) -> None:
        if match.rule.strength > Strength.WEAK:
            self.events.append(match.event(kind, reason))
