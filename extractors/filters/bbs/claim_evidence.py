"""The evidence for one player's claims: the results that they give, and what others say of them."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from jinrolog.core.records import Event, EventKind
from jinrolog.core.roles import Role
from jinrolog.extractors.filters.bbs.village_matches import VillageMatches
from jinrolog.extractors.text.matcher import Match
from jinrolog.extractors.text.mood import doubt
from jinrolog.patterns.rule import RuleKind, Strength
from jinrolog.patterns.weights import weights

REPORTING = (Role.SEER, Role.MEDIUM)
"""The roles whose claimants owe a result each morning."""

GIFTED = (*REPORTING, Role.BODYGUARD, Role.FREEMASON)
"""The village's roles whose claims other players acknowledge and contest."""

_WEIGHTS = weights("claim_evidence")


class ImpliedStatement(NamedTuple):
    """A claim or a retraction that no rule read. `order` is its post's place in the talk."""

    order: int
    role: Role
    event: Event


class ClaimEvidence:
    """What the village in `talk` shows about the claims of `player`."""

    def __init__(self, talk: VillageMatches, player: str) -> None:
        self.talk, self.player, self._village = talk, player, talk.village
        self.acks = [ack for ack in talk.acknowledgements_of(player) if not doubt(ack)]
        self._verdicts = talk.verdicts_by(player)
        self._results = [m for m in self._verdicts if m.rule.strength is Strength.STRONG and not doubt(m)]

    def acknowledgements(self, kind: RuleKind, match: Match, role: Role) -> Sequence[Match]:
        """The acknowledgements of a `kind` that came soon enough after `match` to answer it.

        They name `role`, or no role at all, as in ヤコブのCO確認.
        """
        return [
            ack
            for ack in self.acks
            if ack.rule.kind is kind
            and ack.order > match.order
            and self.is_soon(match.order, ack.order)
            and (ack.role is role or (ack.role is None and role in GIFTED))
        ]

    def is_soon(self, earlier: int, later: int) -> bool:
        """Whether the post at `later` comes soon enough after the one at `earlier` to answer it."""
        posts = self._village.posts
        return posts[earlier].day == posts[later].day or later - earlier <= _WEIGHTS["posts_to_answer"]

    def result_days(self, role: Role, start: int, end: float = inf) -> set[int]:
        """The days on which the player announced a result that `role` could have learnt.

        Only the posts from place `start` up to place `end` count.
        """
        return {match.post.day for match in self._results_of(role) if start <= match.order < end}

    def reports_after(self, role: Role, order: int) -> bool:
        """Whether the player opens a day after that of the post at `order` with a result of `role`."""
        day = self._village.posts[order].day
        return any(match.post.day > day and self._opens_a_day(match) for match in self._results_of(role))

    def will_owe(self, role: Role, match: Match) -> bool:
        """Whether the player lives until a day after `match` on which `role` has a result to give."""
        owed = max(match.post.day + 1, self._first_due(role))
        return role in REPORTING and self._village.alive(self.player, owed)

    def falls_silent(self, role: Role, match: Match) -> bool:
        """Whether the player lives to owe a result of `role` after `match`, and never gives one."""
        later = (m for m in self._verdicts if m.post.day > match.post.day)
        return self.will_owe(role, match) and not any(
            m in self._results or self._opens_a_day(m) for m in later
        )

    def claim_by_results(self) -> ImpliedStatement | None:
        """The claim that the player's daily results reveal, or None.

        Some villages rename the roles, so that no rule reads 【博士CO】. A player who then opens most days
        with a verdict on the executed has claimed the medium, and one who gives verdicts on the living the
        seer.
        """
        return self._by_results(Role.MEDIUM) or self._by_results(Role.SEER)

    def _by_results(self, role: Role) -> ImpliedStatement | None:
        """The claim of `role`, dated by a weak match before the first result.

        Without such a match, every day's very first post must hold a result, and the player's first post
        with a 【 is taken for the claim.
        """
        results = [match for match in self._results_of(role) if self._opens_a_day(match)]
        days = {match.post.day for match in results}
        owed = self._village.lived_until[self.player] - self._first_due(role) + 1
        if len(days) < max(_WEIGHTS["fewest_result_days"], owed * _WEIGHTS["share_of_result_days"]):
            return None
        hints = (m for m in self.talk.of(RuleKind.CO, RuleKind.COUNTER_CO) if m.post.speaker == self.player)
        hint = next((m for m in hints if m.role in (None, role) and m.order <= results[0].order), None)
        if hint:
            return self.implied(hint.order, role, hint)
        first_posts = {m.post.day for m in results if not self.talk.earlier_posts[m.order]}
        marked = (n for n, p in enumerate(self._village.posts) if p.speaker == self.player and "【" in p.text)
        order = min(next(marked, results[0].order), results[0].order)
        return self.implied(order, role, results[0]) if len(first_posts) == owed else None

    def retracts(self, role: Role) -> bool:
        """Whether the player takes back `role`, or a role left unnamed, by their own word or by others'."""
        own = (m for m in self.talk.of(RuleKind.RETRACT_CO) if m.post.speaker == self.player and not doubt(m))
        heard = (ack for ack in self.acks if ack.rule.kind is RuleKind.ACK_RETRACT)
        return any(m.rule.strength is Strength.STRONG and m.role in (role, None) for m in (*own, *heard))

    def implied(
        self, order: int, role: Role, evidence: Match, kind: EventKind = EventKind.CO
    ) -> ImpliedStatement:
        """A statement of a `kind` about `role` in the post at `order`, known from the match `evidence`."""
        post = self._village.posts[order]
        event = Event(post.day, post.post_no, self.player, kind, role, rule_id=evidence.rule.id)
        return ImpliedStatement(order, role, event)

    def _results_of(self, role: Role) -> list[Match]:
        return [
            match
            for match in self._results
            if role in REPORTING
            and match.target
            and match.post.day >= self._village.first_vote_day
            and (match.target in self._village.maybe_executed(match.post.day - 1)) == (role is Role.MEDIUM)
        ]

    def _opens_a_day(self, match: Match) -> bool:
        return self.talk.earlier_posts[match.order] < _WEIGHTS["opening_posts"]

    def _first_due(self, role: Role) -> int:
        return self._village.first_vote_day + (role is Role.MEDIUM)
