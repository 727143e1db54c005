"""The result of a day on which none of a claimant's verdicts holds up."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from jinrolog.core.records import Event, EventKind
from jinrolog.extractors.filters.claims import Claim
from jinrolog.extractors.filters.evidence import Evidence
from jinrolog.extractors.filters.hints import hints_in
from jinrolog.extractors.filters.riddles import Riddle, Riddles
from jinrolog.extractors.filters.talk import Talk
from jinrolog.extractors.matcher import Match

_ENOUGH_HEARSAY = 2.0
_ENOUGH_UNAIDED = 3.0
_CLOSES_AN_ANNOUNCEMENT = re.compile("(?:(?!確認|把握|了解)[^【】]){0,12}】")


@dataclass(frozen=True, slots=True)
class Debt:
    """A result that is due: under which of one player's claims, on which day, and on whom it can be."""

    claims: Sequence[Claim]
    kind: EventKind
    day: int
    targets: Collection[str]

    def covers(self, order: int) -> bool:
        """Whether a claim stands at a place in the talk."""
        return any(claim.covers(order) for claim in self.claims)


class Fallbacks:
    """What a village offers besides the words for a species at dawn."""

    def __init__(self, talk: Talk, claims: Sequence[Claim], evidence: Evidence) -> None:
        self._talk, self._evidence = talk, evidence
        self._riddles = Riddles(talk, claims)

    def riddle(self, debt: Debt) -> Riddle | None:
        """The day's announcement in a coined word. It fixes the target, whether or not it can be solved."""
        posed = (riddle for claim in debt.claims for riddle in self._riddles.posed(claim, debt.day))
        return next((riddle for riddle in posed if riddle.match.target in debt.targets), None)

    def result(self, debt: Debt) -> list[Event]:
        """A solved riddle, or else what others have heard, or else a verdict from later in the day."""
        riddle = self.riddle(debt)
        if riddle and (solved := self._riddles.solved(riddle)):
            return [solved.event(debt.kind)]
        heard = (e for e in self._heard(debt) if riddle is None or e.target == riddle.match.target)
        return list(islice(chain(heard, (match.event(debt.kind) for match in self._told_late(debt))), 1))

    def _heard(self, debt: Debt) -> Iterator[Event]:
        """What others agree that the claimant has just announced, the best-supported first."""
        player, role = debt.claims[0].player, debt.claims[0].role
        rumours = self._evidence.rumours(player, role, debt.day)
        for target, ack, order, points in sorted(rumours, key=lambda rumour: -rumour.points):
            if points >= _ENOUGH_HEARSAY and target in debt.targets and debt.covers(order):
                post_no = self._talk.village.posts[order].post_no
                yield Event(debt.day, post_no, player, debt.kind, None, target, ack.species, ack.rule.id)

    def _told_late(self, debt: Debt) -> Iterator[Match]:
        """A name and a species side by side in 【】, at any time of the day."""
        for order, line in self._talk.posts.of(debt.claims[0].player, debt.day):
            for match, _, points in hints_in(line, order, debt.targets) if debt.covers(order) else ():
                if (
                    points >= _ENOUGH_UNAIDED
                    and match.target
                    and _CLOSES_AN_ANNOUNCEMENT.match(line.text, match.end)
                ):
                    yield match
