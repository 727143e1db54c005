"""The result of a day on which none of a claimant's verdicts holds up."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from jinrolog.core.records import Event, EventKind
from jinrolog.extractors.filters.claims import ClaimPeriod
from jinrolog.extractors.filters.coined_verdicts import CoinedVerdict, CoinedVerdicts
from jinrolog.extractors.filters.result_evidence import ResultEvidence
from jinrolog.extractors.filters.verdict_words import closes_an_announcement, verdict_words
from jinrolog.extractors.filters.village_matches import VillageMatches
from jinrolog.extractors.matcher import Match
from jinrolog.patterns.weights import weights

_WEIGHTS = weights("missing_results")


@dataclass(frozen=True, slots=True)
class DueResult:
    """A result that is due: under which of one player's claims, on which day, and on whom it can be."""

    claims: Sequence[ClaimPeriod]
    kind: EventKind
    day: int
    targets: Collection[str]

    def covers(self, order: int) -> bool:
        """Whether a claim stands at a place in the talk."""
        return any(claim.covers(order) for claim in self.claims)


class MissingResults:
    """What a village offers besides the words for a species at dawn."""

    def __init__(self, talk: VillageMatches, claims: Sequence[ClaimPeriod], evidence: ResultEvidence) -> None:
        self._talk, self._evidence = talk, evidence
        self._coined = CoinedVerdicts(talk, claims)

    def coined(self, due: DueResult) -> CoinedVerdict | None:
        """The day's announcement in a coined word. It fixes the target, whether or not it can be solved."""
        announced = (coined for claim in due.claims for coined in self._coined.announced(claim, due.day))
        return next((coined for coined in announced if coined.match.target in due.targets), None)

    def result(self, due: DueResult) -> list[Event]:
        """A solved riddle, or else what others have heard, or else a verdict from later in the day."""
        coined = self.coined(due)
        if coined and (solved := self._coined.solved(coined)):
            return [solved.event(due.kind)]
        heard = (e for e in self._heard(due) if coined is None or e.target == coined.match.target)
        return list(islice(chain(heard, (match.event(due.kind) for match in self._told_late(due))), 1))

    def _heard(self, due: DueResult) -> Iterator[Event]:
        """What others agree that the claimant has just announced, the best-supported first."""
        player, role = due.claims[0].player, due.claims[0].role
        acknowledged = self._evidence.acknowledged(player, role, due.day)
        for target, ack, order, points in sorted(acknowledged, key=lambda result: -result.points):
            if points >= _WEIGHTS["enough_when_acknowledged"] and target in due.targets and due.covers(order):
                post_no = self._talk.village.posts[order].post_no
                yield Event(due.day, post_no, player, due.kind, None, target, ack.species, ack.rule.id)

    def _told_late(self, due: DueResult) -> Iterator[Match]:
        """A name and a species side by side in 【】, at any time of the day."""
        for order, line in self._talk.lines_of(due.claims[0].player, due.day):
            for match, _, points in verdict_words(line, order, due.targets) if due.covers(order) else ():
                if points >= _WEIGHTS["enough_when_late"] and match.target and closes_an_announcement(match):
                    yield match
