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
from jinrolog.extractors.filters.conduct import GIFTED, REPORTING, Conduct, Implied
from jinrolog.extractors.filters.guards import points_for_a_report
from jinrolog.extractors.filters.talk import Talk, speakers
from jinrolog.extractors.matcher import Match
from jinrolog.extractors.mood import doubt
from jinrolog.patterns.rule import RuleKind, Strength

_WORDING = {Strength.STRONG: 4, Strength.NORMAL: 2, Strength.WEAK: 1}
_DOUBTED = -3
_AGAINST_OWN_WORD = -1  # the player has denied this role, or holds another
_UNHEARD = -1  # in a village that acknowledges claims; twice if no result follows either
_SLIDE = 2  # the same post takes another claim back
_FALLS_SILENT = 2  # after a retraction, the player lives on and reports nothing
_MOST_WITNESSES = 3  # each is worth a point, as is each day with a result
_MOST_RESULT_DAYS = 2
_ENOUGH = 3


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
    events, claims = [], []
    for player in talk.village.lived_until:
        conduct = Conduct(talk, player)
        history = _History(conduct, own[player])
        if implied := conduct.implied_claims({claim.role for claim in history.claims}):
            history = _History(conduct, own[player], implied)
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
            if match.rule.kind is RuleKind.CO and match.role in GIFTED and _points(match) >= _ENOUGH:
                contested = match.role
            yield match


def _points(match: Match) -> int:
    return _WORDING[match.rule.strength] + (_DOUBTED if doubt(match) else 0)


def _is_claim(match: Match) -> bool:
    return match.rule.kind in (RuleKind.CO, RuleKind.COUNTER_CO)


class _History:
    """One player's statements about their own role, followed in order."""

    def __init__(self, conduct: Conduct, own: Sequence[Match], implied: Sequence[Implied] = ()) -> None:
        self.events: list[Event] = []
        self.claims: list[Claim] = []
        self._conduct, self._talk, self._player, self._own = conduct, conduct.talk, conduct.player, own
        self._standing: dict[Role, int] = {}
        self._denied: set[Role] = set()
        steps: list[Match | Implied] = [*own, *implied]
        for step in sorted(steps, key=lambda step: step.order):
            if isinstance(step, Implied):
                self._standing.setdefault(step.role, step.order)
                self.events.append(step.event)
            elif _is_claim(step):
                self._claim(step)
            elif step.rule.kind is RuleKind.DENY_CO:
                self._deny(step)
            else:
                self._retract(step)
        end = len(self._talk.village.posts)
        self.claims += [Claim(self._player, role, start, end) for role, start in self._standing.items()]

    def _claim(self, match: Match) -> None:
        assert match.role
        if reason := self._fault_of_claim(match, match.role):
            self._drop(match, EventKind.CO, reason)
            return
        for role, start in list(self._standing.items()):
            if start < match.order and role in GIFTED and match.role in (*GIFTED, Role.VILLAGER):
                self._end(match, role)
        self._standing[match.role] = match.order
        self._denied.discard(match.role)
        self.events.append(match.event(EventKind.CO))

    def _fault_of_claim(self, match: Match, role: Role) -> str | None:
        if role in self._standing:
            return "repeats a standing claim"
        better = (m for m in self._own if _is_claim(m) and m.role is role and _points(m) > _points(match))
        until = next((m.order for m in better if m.order > match.order), len(self._talk.village.posts))
        acks = [ack for ack in self._conduct.heard(RuleKind.ACK_CO, match, role) if ack.order < until]
        points = _points(match) + min(speakers(acks), _MOST_WITNESSES)
        days = self._conduct.result_days(role, match.order, until)
        points += min(len(days), _MOST_RESULT_DAYS)
        if role is Role.BODYGUARD:
            points += points_for_a_report(self._talk, match)
        if role in GIFTED:
            beside = [m for m in self._own if m.order == match.order and not _is_claim(m)]
            denied = any(m.rule.kind is RuleKind.DENY_CO and m.role is role for m in beside)
            if any(m.rule.kind is RuleKind.RETRACT_CO and _points(m) >= _ENOUGH for m in beside):
                points += _SLIDE
            elif denied or role in self._denied or self._standing:
                points += _AGAINST_OWN_WORD
            if not acks and self._talk.acknowledges and len(days) < _MOST_RESULT_DAYS:
                points += _UNHEARD * (2 if role in REPORTING and not days else 1)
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
            speakers(self._conduct.heard(RuleKind.ACK_RETRACT, match, role)), _MOST_WITNESSES
        )
        again = (m.order for m in self._own if _is_claim(m) and m.role is role and m.order > match.order)
        days = self._conduct.result_days(role, match.order, next(again, len(self._talk.village.posts)))
        points += _FALLS_SILENT * self._conduct.falls_silent(role, match)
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
