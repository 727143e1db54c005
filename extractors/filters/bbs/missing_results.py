"""The result of a day on which none of a claimant's verdicts holds up.

It may have been given in a word of the village's own, or in words so odd that only the other players'
acknowledgements show it.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from jinrolog.core.records import Event, EventKind
from jinrolog.extractors.filters.bbs.claims import ClaimPeriod
from jinrolog.extractors.filters.bbs.coined_verdicts import CoinedVerdict, CoinedVerdicts
from jinrolog.extractors.filters.bbs.result_evidence import ResultEvidence
from jinrolog.extractors.filters.bbs.village_matches import VillageMatches
from jinrolog.patterns.weights import weights


@dataclass(frozen=True, slots=True)
class DueResult:
    """A result that one player owes: under which of their claims, on which day, and on whom it can be."""

    claims: Sequence[ClaimPeriod]
    kind: EventKind
    day: int
    targets: Collection[str]

    def covers(self, order: int) -> bool:
        """Whether one of the claims stands at place `order` in the talk."""
        return any(claim.covers(order) for claim in self.claims)


class MissingResults:
    """Looks for the results that the village's claimants owe and no rule has read."""

    def __init__(self, talk: VillageMatches, claims: Sequence[ClaimPeriod], evidence: ResultEvidence) -> None:
        self._talk, self._evidence = talk, evidence
        self._coined = CoinedVerdicts(talk, claims)

    def coined(self, due: DueResult) -> CoinedVerdict | None:
        """The day's announcement in a coined word, or None. It fixes the target, even if not the species."""
        announced = (coined for claim in due.claims for coined in self._coined.announced(claim, due.day))
        return next((coined for coined in announced if coined.match.target in due.targets), None)

    def result(self, due: DueResult) -> list[Event]:
        """The result that is `due`, from a coined word or else from acknowledgements: one event or none."""
        coined = self.coined(due)
        if coined and (solved := self._coined.with_species(coined)):
            return [solved.event(due.kind)]
        heard = (e for e in self._acknowledged(due) if coined is None or e.target == coined.match.target)
        return list(islice(heard, 1))

    def _acknowledged(self, due: DueResult) -> Iterator[Event]:
        """What others agree that the claimant has just announced, the best-supported first."""
        player, role = due.claims[0].player, due.claims[0].role
        acknowledged = self._evidence.acknowledged(player, role, due.day)
        for target, ack, order, points in sorted(acknowledged, key=lambda result: -result.points):
            if (
                points >= weights("results")["enough_when_acknowledged"]
                and target in due.targets
                and due.covers(order)
            ):
                post_no = self._talk.village.posts[order].post_no
                yield Event(due.day, post_no, player, due.kind, None, target, ack.species, ack.rule.id)
