"""How well the rest of a village supports one reading of a result.

A verdict earns points for its wording, for coming early in the speaker's day, for being acknowledged, and
for being about the player whom the village expected. The points are in patterns/ja/weights.toml.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from jinrolog.core.records import Event, EventKind
from jinrolog.core.roles import Role, Species
from jinrolog.extractors.filters.bbs.claims import ClaimPeriod
from jinrolog.extractors.filters.bbs.verdict_words import verdict_words
from jinrolog.extractors.filters.bbs.village_matches import RESULT_KINDS, VillageMatches, speakers
from jinrolog.extractors.filters.calls import last_words
from jinrolog.extractors.text.matcher import Match
from jinrolog.extractors.text.mood import doubt
from jinrolog.patterns.folding import fold_kana
from jinrolog.patterns.name_words import name_words
from jinrolog.patterns.rule import RuleKind, Strength
from jinrolog.patterns.weights import weights

_WEIGHTS = weights("result_evidence")
_DECISIONS = {EventKind.DECIDE_DIVINE: Role.SEER, EventKind.DECIDE_EXECUTE: Role.MEDIUM}
_WISHES = {
    EventKind.CALL_DIVINE: Role.SEER,
    EventKind.CALL_EXECUTE: Role.MEDIUM,
    EventKind.WILL_VOTE: Role.MEDIUM,
}


@dataclass(frozen=True, slots=True)
class ScoredVerdict:
    """A match taken as a verdict on one player, and the points it has earned."""

    match: Match
    target: str
    points: float

    def event(self, kind: EventKind) -> Event:
        """The verdict as an event of a `kind`: divined or identified."""
        return replace(self.match, target=self.target).event(kind)


class AcknowledgedResult(NamedTuple):
    """A result that others acknowledge, and the place of the post that seems to have given it."""

    target: str
    ack: Match
    order: int
    points: float


def is_firm(match: Match) -> bool:
    """Whether `match` is a strongly worded verdict on a named player, with nothing to cast doubt on it."""
    return bool(match.target) and match.rule.strength is Strength.STRONG and not doubt(match)


class ResultEvidence:
    """What the village says about each day's results. `calls` are its wishes, decisions and votes."""

    def __init__(self, talk: VillageMatches, claims: Sequence[ClaimPeriod], calls: Sequence[Event]) -> None:
        self._talk = talk
        self._expected = _expected_targets(last_words(calls))
        self._attacked = {
            (c.day, c.target) for c in calls if c.kind is EventKind.ACK_ATTACK and not c.dropped
        }
        self._acks: dict[int, list[Match]] = defaultdict(list)
        for ack in talk.of(RuleKind.ACK_RESULT, RuleKind.ACK_SPLIT):
            self._acks[ack.post.day].append(ack)
        self._examined: dict[tuple[str, int, str | None], int] = {}
        for match in reversed(talk.of(RuleKind.EXAMINED)):
            self._examined[match.post.speaker, match.post.day, match.target] = match.order
        self._reporters: dict[tuple[Role, int, str | None], set[str]] = defaultdict(set)
        for match in talk.of(*RESULT_KINDS):
            for claim in claims:
                if claim.player == match.post.speaker and match.rule.strength is Strength.STRONG:
                    self._reporters[claim.role, match.post.day, match.target].add(claim.player)

    def weigh(self, match: Match, role: Role, target: str) -> ScoredVerdict:
        """The points of `match`, taken as the verdict of a claimant of `role` on `target`."""
        earlier, by_post = self._talk.earlier_posts[match.order], _WEIGHTS.series("by_post")
        points = _WEIGHTS[match.rule.strength.name.lower()] + (_WEIGHTS["doubted"] if doubt(match) else 0)
        points += by_post[earlier] if earlier < len(by_post) else _WEIGHTS["late"]
        if match.target is None:
            points += _WEIGHTS["no_name"] + self._pointers(match, target)
        return ScoredVerdict(match, target, points + self._support(match.order, role, target, match.species))

    def acknowledged(self, player: str, role: Role, day: int) -> Iterator[AcknowledgedResult]:
        """Each verdict that several others acknowledge on `day`, which `player` may have given as `role`."""
        heard: dict[tuple[str, Species], list[Match]] = defaultdict(list)
        for ack in self._acks[day]:
            spoke = ack.post.speaker != player and self._talk.last_post(player, ack.order) is not None
            if spoke and ack.claimant in (player, None) and ack.target and ack.species:
                heard[ack.target, ack.species].append(ack)
        for (target, species), acks in heard.items():
            order = self._talk.last_post(player, acks[0].order)
            if order is not None and speakers(acks) >= _WEIGHTS["fewest_witnesses"]:
                yield AcknowledgedResult(target, acks[0], order, self._support(order, role, target, species))

    def unread_verdicts(
        self, claim: ClaimPeriod, day: int, targets: Collection[str]
    ) -> Iterator[ScoredVerdict]:
        """What a claimant's first posts of `day` may say of `targets` in words that no rule knows."""
        own = (each for each in self._talk.lines_of(claim.player, day) if claim.covers(each[0]))
        for (order, line), early in zip(own, _WEIGHTS.series("word_by_post"), strict=False):
            for match, target, points in verdict_words(line, order, targets):
                points += early + _WEIGHTS["examined"] * ((claim.player, day, target) in self._examined)
                points += self._support(order, claim.role, target, match.species)
                yield ScoredVerdict(match, target, points + (0 if match.target else _likeness(match, target)))

    def _support(self, order: int, role: Role, target: str, species: Species | None) -> float:
        """The points that do not depend on the words of the post at `order`."""
        post = self._talk.village.posts[order]
        acks = [
            ack
            for ack in self._acks[post.day]
            if ack.order > order and ack.post.speaker != post.speaker and ack.target in (target, None)
            if ack.species in (species, None)
        ]
        credited = speakers(ack for ack in acks if ack.claimant == post.speaker and ack.target)
        heard = speakers(ack for ack in acks if ack.claimant is None)
        points = _WEIGHTS["credited"] * min(credited, _WEIGHTS["most_witnesses"]) + _WEIGHTS["heard"] * min(
            heard, _WEIGHTS["most_witnesses"]
        )
        points += self._expected.get((role, post.day, target), 0)
        points += _WEIGHTS["shared"] * bool(self._reporters[role, post.day, target] - {post.speaker})
        if role is Role.MEDIUM:
            points += _WEIGHTS["executed"] + _WEIGHTS["attacked"] * ((post.day, target) in self._attacked)
        return points

    def _pointers(self, match: Match, target: str) -> float:
        """How strongly a post whose verdict names nobody points to a player."""
        post = match.post
        named = [mention.player for mention in match.line.mentions if mention.player != post.speaker]
        points = _WEIGHTS["named_in_post"] * named.count(target) / len(named) if named else 0.0
        points += _likeness(match, target)
        examined = self._examined.get((post.speaker, post.day, target))
        return points + (
            _WEIGHTS["examined"]
            if examined is not None and examined <= match.order + _WEIGHTS["examined_within"]
            else 0
        )


def _expected_targets(calls: Sequence[Event]) -> dict[tuple[Role, int, str | None], float]:
    """The points for the player on whom each day's seer or medium is expected to report."""
    decided = {
        (_DECISIONS[call.kind], call.day + 1): call.target for call in calls if call.kind in _DECISIONS
    }
    wishes: dict[tuple[Role, int], Counter[str | None]] = defaultdict(Counter)
    for call in calls:
        if call.kind in _WISHES:
            wishes[_WISHES[call.kind], call.day + 1][call.target] += 1
    wanted = {
        (*key, counts.most_common(1)[0][0]): _WEIGHTS["wanted"]
        for key, counts in wishes.items()
        if key not in decided
    }
    return wanted | {(*key, target): _WEIGHTS["called"] for key, target in decided.items()}


def _likeness(match: Match, name: str) -> float:
    """The points for an unknown name after a verdict's 【 that sounds like a player's, as やこっぺ does."""
    text = match.line.text
    opening = text.rfind("【", 0, match.start + 1)
    if opening < 0 or "】" in text[opening : match.start]:
        return 0
    words, given = text[opening + 1 : match.end], fold_kana(name.split()[-1])
    calls = (fold_kana(call) for call in (*name.split(), *name_words().nicknames.get(name, ())))
    if words[:2] in {call[:2] for call in calls} or (
        len(given) > 2 and given[-2:] in words[: _WEIGHTS.count("longest_unknown_name")]
    ):
        return _WEIGHTS["sounds_alike"]
    return _WEIGHTS["same_first_kana"] * (words[:1] == given[0])
