"""Who claims which role, from when and until when.

Each statement earns points from its wording and from what the village does next: others acknowledge
a real claim, and a real seer or medium goes on to report results.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from jinrolog.core.records import Event, EventKind
from jinrolog.core.roles import Role
from jinrolog.extractors.filters.talk import Talk, speakers
from jinrolog.extractors.matcher import Match
from jinrolog.extractors.mood import doubt
from jinrolog.patterns.rule import RuleKind, Strength

_WORDING = {Strength.STRONG: 4, Strength.NORMAL: 2, Strength.WEAK: 1}
_DOUBTED = -3
_AGAINST_OWN_WORD = -1  # the player has denied this role, or holds another
_UNHEARD = -1  # in a village that acknowledges claims; twice if no result follows either
_MOST_WITNESSES = 3  # each is worth a point, as is each day with a result
_MOST_RESULT_DAYS = 2
_ENOUGH = 3
_POSTS_TO_NOTICE = 80  # an acknowledgement counts for this many posts, or to the end of the day
_REPORTING = (Role.SEER, Role.MEDIUM)
_GIFTED = (*_REPORTING, Role.BODYGUARD, Role.FREEMASON)


@dataclass(frozen=True, slots=True)
class Claim:
    """A claim that stands from post `start` to post `end`, by their places in the talk."""

    player: str
    role: Role
    start: int
    end: int


def settle_claims(talk: Talk) -> tuple[list[Event], list[Claim]]:
    """A village's claims, denials and retractions as events, and the time for which each claim stood."""
    own: dict[str, list[Match]] = defaultdict(list)
    for match in _statements(talk):
        own[match.post.speaker].append(match)
    heard = [match for match in talk.of(RuleKind.ACK_CO, RuleKind.ACK_RETRACT) if not match.veto]
    results = talk.of(RuleKind.RESULT, RuleKind.DIVINED, RuleKind.IDENTIFIED)
    events, claims = [], []
    for player in talk.village.lived_until:
        history = _History(
            talk,
            own[player],
            [ack for ack in heard if ack.target == player != ack.post.speaker],
            [result for result in results if result.post.speaker == player],
        )
        history.follow(player)
        events += history.events
        claims += history.claims
    return events, claims


def _statements(talk: Talk) -> Iterator[Match]:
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
            elif contested and not any(kind is RuleKind.CO for kind, _ in best):
                best[RuleKind.CO, contested] = replace(match, role=contested)
        for match in sorted(best.values(), key=lambda match: match.start):
            if match.rule.kind is RuleKind.CO and match.role in _GIFTED and _points(match) >= _ENOUGH:
                contested = match.role
            yield match


def _points(match: Match) -> int:
    return _WORDING[match.rule.strength] + (_DOUBTED if doubt(match) else 0)


def _is_claim(match: Match) -> bool:
    return match.rule.kind in (RuleKind.CO, RuleKind.COUNTER_CO)


class _History:
    """One player's statements about their own role, followed in order."""

    def __init__(self, talk: Talk, own: list[Match], acks: list[Match], results: list[Match]) -> None:
        self.events: list[Event] = []
        self.claims: list[Claim] = []
        self._talk, self._own, self._acks = talk, own, acks
        self._results = [m for m in results if m.rule.strength is Strength.STRONG and not doubt(m)]
        self._standing: dict[Role, int] = {}
        self._denied: set[Role] = set()

    def follow(self, player: str) -> None:
        self._player = player
        for match in self._own:
            if _is_claim(match):
                self._claim(match)
            elif match.rule.kind is RuleKind.DENY_CO:
                self._deny(match)
            else:
                self._retract(match)
        end = len(self._talk.village.posts)
        self.claims += [Claim(player, role, start, end) for role, start in self._standing.items()]
        for role in _GIFTED:
            if all(claim.role is not role for claim in self.claims):
                self._claim_by_hearsay(role)

    def _claim(self, match: Match) -> None:
        assert match.role
        if reason := self._fault_of_claim(match, match.role):
            self._drop(match, EventKind.CO, reason)
            return
        for role, start in list(self._standing.items()):
            if start < match.order and role in _GIFTED and match.role in (*_GIFTED, Role.VILLAGER):
                self._end(match, role)
        self._standing[match.role] = match.order
        self._denied.discard(match.role)
        self.events.append(match.event(EventKind.CO))

    def _fault_of_claim(self, match: Match, role: Role) -> str | None:
        if role in self._standing:
            return "repeats a standing claim"
        better = (m for m in self._own if _is_claim(m) and m.role is role and _points(m) > _points(match))
        until = next((m.order for m in better if m.order > match.order), len(self._talk.village.posts))
        acks = [ack for ack in self._heard(RuleKind.ACK_CO, match, role) if ack.order < until]
        points = _points(match) + min(speakers(acks), _MOST_WITNESSES)
        days = self._result_days(role, match.order, until)
        points += min(len(days), _MOST_RESULT_DAYS)
        if role in _GIFTED:
            denials = (m for m in self._own if m.rule.kind is RuleKind.DENY_CO and m.order == match.order)
            if role in self._denied or self._standing or any(m.role is role for m in denials):
                points += _AGAINST_OWN_WORD
            if not acks and self._talk.acknowledges:
                points += _UNHEARD * (2 if role in _REPORTING and not days else 1)
        return None if points >= _ENOUGH else doubt(match) or "nothing in the village bears it out"

    def _deny(self, match: Match) -> None:
        assert match.role
        if self._standing.get(match.role, match.order) < match.order:
            self._retract(match)
        elif reason := doubt(match) or (match.role in self._denied and "repeats a denial") or None:
            self._drop(match, EventKind.DENY_CO, reason)
        else:
            self._denied.add(match.role)
            self.events.append(match.event(EventKind.DENY_CO))

    def _retract(self, match: Match) -> None:
        earlier = [role for role, start in self._standing.items() if start < match.order]
        role = match.role or (earlier[-1] if earlier else None)
        if role is None or role not in self._standing:
            self._drop(match, EventKind.RETRACT_CO, "no standing claim")
            return
        points = _points(match) + min(
            speakers(self._heard(RuleKind.ACK_RETRACT, match, role)), _MOST_WITNESSES
        )
        again = (m.order for m in self._own if _is_claim(m) and m.role is role and m.order > match.order)
        days = self._result_days(role, match.order, next(again, len(self._talk.village.posts)))
        if days - {match.post.day} and points < _ENOUGH + _MOST_WITNESSES:
            self._drop(match, EventKind.RETRACT_CO, "the player goes on reporting results")
        elif points < _ENOUGH:
            self._drop(match, EventKind.RETRACT_CO, doubt(match) or "nothing in the village bears it out")
        else:
            self._end(match, role)

    def _end(self, match: Match, role: Role) -> None:
        self.claims.append(Claim(self._player, role, self._standing.pop(role), match.order))
        self._denied.add(role)
        self.events.append(replace(match, role=role).event(EventKind.RETRACT_CO))

    def _drop(self, match: Match, kind: EventKind, reason: str) -> None:
        if match.rule.strength > Strength.WEAK:
            self.events.append(match.event(kind, reason))

    def _claim_by_hearsay(self, role: Role) -> None:
        """Find a claim that no rule matched, in the player's last post before others acknowledged it."""
        acks = [ack for ack in self._acks if ack.rule.kind is RuleKind.ACK_CO and ack.role is role]
        acks = [ack for ack in acks if ack.rule.strength is Strength.STRONG and not doubt(ack)]
        order = self._talk.last_post(self._player, acks[0].order) if acks else None
        if order is None:
            return
        end = len(self._talk.village.posts)
        if speakers(acks) + min(len(self._result_days(role, order, end)), _MOST_RESULT_DAYS) >= _ENOUGH:
            post = self._talk.village.posts[order]
            self.events.append(
                Event(post.day, post.post_no, post.speaker, EventKind.CO, role, rule_id=acks[0].rule.id)
            )
            self.claims.append(Claim(self._player, role, order, end))

    def _heard(self, kind: RuleKind, match: Match, role: Role) -> Sequence[Match]:
        """The acknowledgements that came soon enough after a statement to be about it."""
        return [
            ack
            for ack in self._acks
            if ack.rule.kind is kind
            and ack.order > match.order
            and (ack.post.day == match.post.day or ack.order - match.order <= _POSTS_TO_NOTICE)
            and (ack.role is role or (ack.role is None and role in _GIFTED))
            and not doubt(ack)
        ]

    def _result_days(self, role: Role, start: int, end: int) -> set[int]:
        """The days on which the player announced something that this role could have learnt."""
        if role not in _REPORTING:
            return set()
        village = self._talk.village
        return {
            match.post.day
            for match in self._results
            if start <= match.order < end
            and match.target
            and match.post.day >= village.first_vote_day
            and (match.target in village.maybe_executed(match.post.day - 1)) == (role is Role.MEDIUM)
        }
