"""Which verdicts are new results: for each standing claimant and day, the best-supported one.

A verdict is any match that calls a player human or a werewolf. Most are opinions, repeats or summaries.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from jinrolog.core.records import Event, EventKind
from jinrolog.core.roles import Role
from jinrolog.extractors.filters.bbs.claims import ClaimPeriod
from jinrolog.extractors.filters.bbs.missing_results import DueResult, MissingResults
from jinrolog.extractors.filters.bbs.result_evidence import ResultEvidence, ScoredVerdict, is_firm
from jinrolog.extractors.filters.bbs.retracted_results import retracted_result
from jinrolog.extractors.filters.bbs.village_matches import RESULT_KINDS, VillageMatches
from jinrolog.extractors.text.matcher import Match
from jinrolog.extractors.text.mood import doubt
from jinrolog.patterns.rule import RuleKind, Strength
from jinrolog.patterns.weights import weights

_WEIGHTS = weights("results")
_KINDS = {Role.SEER: EventKind.DIVINED, Role.MEDIUM: EventKind.IDENTIFIED}
_EVIL = (Role.WEREWOLF, Role.POSSESSED)
_OTHER_ROLES_RULES = {Role.SEER: RuleKind.IDENTIFIED, Role.MEDIUM: RuleKind.DIVINED}


def settle_results(
    talk: VillageMatches, claims: Sequence[ClaimPeriod], calls: Sequence[Event]
) -> list[Event]:
    """A village's results and their retractions as events, with the verdicts that were dropped.

    `claims` say who could give a result when. `calls` are the village's wishes, decisions and votes, which
    show on whom a result was expected.
    """
    evidence = ResultEvidence(talk, claims, calls)
    missing = MissingResults(talk, claims, evidence)
    verdicts = talk.of(*RESULT_KINDS)
    events: list[Event] = []
    judged: set[Match] = set()
    for player, role in dict.fromkeys((claim.player, claim.role) for claim in claims if claim.role in _KINDS):
        made = [claim for claim in claims if claim.player == player]
        own = [m for m in verdicts if m.post.speaker == player and _role_of(m, made, talk) is role]
        judged.update(own)
        events += _ClaimantResults(talk, evidence, missing, made, role).events(own)
    for match in verdicts:
        if match not in judged and match.rule.strength > Strength.WEAK and match.target:
            dead = not talk.village.alive(match.target, match.post.day)
            events.append(
                match.event(EventKind.IDENTIFIED if dead else EventKind.DIVINED, "no standing claim")
            )
    return _once(events)


def _role_of(match: Match, claims: Sequence[ClaimPeriod], talk: VillageMatches) -> Role | None:
    """The role in which a player with these claims gives a verdict.

    An announcement may also come earlier on the day of the claim, or in the post that retracts it.
    """
    village, day = talk.village, match.post.day
    claims = [claim for claim in claims if claim.role in _KINDS]
    roles = [claim.role for claim in claims if claim.covers(match.order)]
    if not roles and match.rule.strength is Strength.STRONG:
        roles = [
            claim.role
            for claim in claims
            if match.order == claim.end
            or (match.order < claim.start and village.posts[claim.start].day == day)
        ]
    if len(set(roles)) > 1:
        return Role.MEDIUM if match.target in village.maybe_executed(day - 1) else Role.SEER
    return roles[0] if roles else None


def _confession(talk: VillageMatches, claims: Sequence[ClaimPeriod], pose: ClaimPeriod) -> int:
    """The place at which the claimant of `pose` claims to be a werewolf or the possessed.

    From there on only a firm announcement is a result. With no such claim it is the end of the talk.
    """
    later = (claim.start for claim in claims if claim.role in _EVIL and claim.start > pose.start)
    return min(later, default=len(talk.village.posts))


def _fits_another_player(reading: ScoredVerdict, readings: Sequence[ScoredVerdict]) -> bool:
    """Whether a verdict that names nobody fits another player as well."""
    return any(
        other.match is reading.match and other.target != reading.target and other.points >= reading.points
        for other in readings
    )


def _once(events: Sequence[Event]) -> list[Event]:
    """Of several rules' readings of the same words, keep the event, or else the first dropped one."""
    first: dict[object, Event] = {}
    for event in sorted(events, key=lambda event: event.dropped is not None):
        retraction = event.kind is EventKind.RETRACT_RESULT
        first.setdefault((event.day, event.post_no, retraction, event.target, event.species), event)
    return list(first.values())


class _ClaimantResults:
    """One claimant's results, chosen day by day."""

    def __init__(
        self,
        talk: VillageMatches,
        evidence: ResultEvidence,
        missing: MissingResults,
        claims: Sequence[ClaimPeriod],
        role: Role,
    ) -> None:
        self._talk, self._village, self._evidence, self._claims = talk, talk.village, evidence, claims
        self._missing = missing
        self._stood = [claim for claim in claims if claim.role is role]
        self._player, self._role = claims[0].player, role
        self._kind = _KINDS[self._role]
        self._confessed = _confession(talk, claims, self._stood[-1])
        self._reported: dict[str, int] = {}
        self._announced: dict[str | None, int] = {}  # the day that opens with a firm verdict on a player

    def events(self, verdicts: Sequence[Match]) -> Iterator[Event]:
        """The results among the claimant's `verdicts`, and the dropped candidates."""
        by_day = defaultdict(list)
        for match in verdicts:
            if (
                match.rule.strength > Strength.WEAK
                or self._talk.earlier_posts[match.order] < _WEIGHTS["opening_posts"]
            ):
                by_day[match.post.day].append(match)
        for day, matches in by_day.items():
            opening = (m for m in matches if self._talk.earlier_posts[m.order] < _WEIGHTS["opening_posts"])
            if len(targets := {match.target for match in opening if is_firm(match)}) == 1:
                self._announced.setdefault(targets.pop(), day)
        for day in range(self._village.lived_until[self._player] + 1):
            yield from self._day(day, by_day[day])

    def _day(self, day: int, verdicts: Sequence[Match]) -> Iterator[Event]:
        readings = [
            self._evidence.weigh(match, self._role, target)
            for match in verdicts
            for target in ([match.target] if match.target else self._village.lived_until)
            if not self._fault(match, target)
        ]
        chosen = self._choose(day, readings)
        targets = [name for name in self._village.lived_until if self._is_open(day, name)]
        due = DueResult(self._stood, self._kind, day, targets)
        if unread := self._unread(due, chosen):
            chosen = self._choose(day, readings + unread)
        if chosen and self._is_overruled(chosen, due):
            chosen = []
        for match in verdicts:
            if match.target and match.rule.strength > Strength.WEAK:
                rivals = (
                    "a better-supported result was given that day" if chosen else "too little supports it"
                )
                same = any(
                    (each.target, each.match.species) == (match.target, match.species) for each in chosen
                )
                reason = (
                    self._fault(match, match.target)
                    or doubt(match)
                    or ("repeats a result" if same else rivals)
                )
                yield match.event(self._kind, reason)
        kept = [reading.event(self._kind) for reading in chosen]
        if targets and not chosen:
            kept = self._missing.result(due)
        if len(chosen) == 1:
            kept = retracted_result(self._talk, self._kind, readings) or kept
        self._reported |= {event.target: day for event in kept if event.target}
        yield from kept

    def _fault(self, match: Match, target: str) -> str | None:
        if match.rule.kind is _OTHER_ROLES_RULES[self._role]:
            return f"the speaker claims to be the {self._role}"
        if self._announced.get(target, 0) > match.post.day and not is_firm(match):
            return f"the result is announced on day {self._announced[target]}"
        return self._fault_of_target(match.post.day, target)

    def _fault_of_target(self, day: int, target: str) -> str | None:
        village = self._village
        if target in self._reported:
            return f"already reported on day {self._reported[target]}"
        if target == self._player:
            return "about the speaker"
        nights = self._nights(day)
        if not nights:
            return "no result is due yet"
        if self._role is Role.MEDIUM:
            executed = any(target in village.maybe_executed(night) for night in nights)
            return None if executed else "a medium speaks of the executed"
        too_early = village.lived_until[target] < max(nights[0], village.first_vote_day)
        return "the target was already dead" if too_early else None

    def _nights(self, day: int) -> range:
        """The nights whose results can be new on a day: the last, and as many more as are still untold."""
        first = self._village.first_vote_day - (self._role is Role.SEER)
        return range(max(first, min(first + len(self._reported), day - 1)), day)

    def _choose(self, day: int, readings: Sequence[ScoredVerdict]) -> list[ScoredVerdict]:
        """The best reading, and for a late claimant one more for each night not yet told."""
        chosen: list[ScoredVerdict] = []
        room = len(self._nights(day))
        late = self._village.posts[self._stood[0].start].day >= day
        earnest = (each for each in readings if each.match.order < self._confessed or is_firm(each.match))
        readings = sorted(earnest, key=lambda reading: -reading.points)
        for reading in readings:
            if len(chosen) == room or reading.points < _WEIGHTS["enough"]:
                break
            if _fits_another_player(reading, readings) or any(
                self._clash(reading, other) for other in chosen
            ):
                continue
            together = bool(chosen) and reading.match.order == chosen[0].match.order
            sure = reading.points >= _WEIGHTS["sure"] and (late or is_firm(reading.match))
            if not chosen or (reading.match.target and (together or sure)):
                chosen.append(self._first_telling(reading, readings))
        return chosen

    def _clash(self, one: ScoredVerdict, other: ScoredVerdict) -> bool:
        died = self._village.lived_until
        same_execution = self._role is Role.MEDIUM and died[one.target] == died[other.target]
        return one.target == other.target or same_execution

    def _first_telling(self, best: ScoredVerdict, readings: Sequence[ScoredVerdict]) -> ScoredVerdict:
        """The earliest verdict that says the same as `best` and has enough points."""
        same = [
            reading
            for reading in readings
            if (reading.target, reading.match.species) == (best.target, best.match.species)
            and reading.points >= _WEIGHTS["enough"]
        ]
        return min(same, key=lambda reading: reading.match.order)

    def _unread(self, due: DueResult, chosen: Sequence[ScoredVerdict]) -> list[ScoredVerdict]:
        """Readings that no rule gave, for a day that is short of results or has only unsure ones."""
        if sum(reading.points >= _WEIGHTS["sure"] for reading in chosen) >= len(self._nights(due.day)):
            return []
        return [
            reading
            for claim in (self._stood if due.targets else ())
            for reading in self._evidence.unread_verdicts(claim, due.day, due.targets)
            if _role_of(replace(reading.match, target=reading.target), self._claims, self._talk) is self._role
        ]

    def _is_open(self, day: int, target: str) -> bool:
        """Whether a result on a player can be new on a day, and is not announced on a later one."""
        return not self._fault_of_target(day, target) and self._announced.get(target, 0) <= day

    def _is_overruled(self, chosen: Sequence[ScoredVerdict], due: DueResult) -> bool:
        """Whether unsure verdicts come after an announcement in a coined word about another player."""
        if any(reading.points >= _WEIGHTS["sure"] for reading in chosen):
            return False
        coined = self._missing.coined(due)
        return coined is not None and all(
            reading.target != coined.match.target and reading.match.order > coined.match.order
            for reading in chosen
        )
