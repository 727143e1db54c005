"""Results in a word of the village's own, as in 【ヤコブは密航者だった】 where the wolves are stowaways.

The formula gives the target. The species comes from how others take it, or how they took the word before.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from jinrolog.core.roles import Species
from jinrolog.extractors.filters.bbs.claim_evidence import REPORTING
from jinrolog.extractors.filters.bbs.claims import ClaimPeriod
from jinrolog.extractors.filters.bbs.village_matches import VillageMatches
from jinrolog.extractors.text.matcher import Match
from jinrolog.patterns.rule import RuleKind, hint_rule
from jinrolog.patterns.weights import weights
from jinrolog.patterns.word_cues import cues

_CUES, _WEIGHTS = cues("coined_verdicts"), weights("coined_verdicts")
_RULE = hint_rule("hint.coined-word", RuleKind.RESULT, _CUES.expression("announcement"))


class CoinedVerdict(NamedTuple):
    """An announcement with a target and no species, and the word that stands for the species."""

    match: Match
    word: str


class CoinedVerdicts:
    """The announcements in coined words of a village's seer and medium claimants."""

    def __init__(self, talk: VillageMatches, claims: Sequence[ClaimPeriod]) -> None:
        self._talk, self._claims = talk, claims

    def announced(self, claim: ClaimPeriod, day: int) -> Iterator[CoinedVerdict]:
        """Those in the first posts of `day` of the player who makes `claim`."""
        for order, line in islice(self._talk.lines_of(claim.player, day), _WEIGHTS.count("opening_posts")):
            for found in _RULE.compiled.finditer(line.text) if claim.covers(order) else ():
                [target] = line.players(*found.span("name"))
                yield CoinedVerdict(Match(_RULE, line, order, *found.span(), target=target), found["word"])

    def with_species(self, coined: CoinedVerdict) -> Match | None:
        """The match of `coined` with the species that its word means, or None if nothing tells it."""
        species = self._acknowledged_species(coined.match) or self._species_of_word(coined.word)
        return replace(coined.match, species=species) if species else None

    def _acknowledged_species(self, match: Match) -> Species | None:
        """The species that others acknowledge afterwards. Those who name the claimant are believed first."""
        post = match.post
        acks = [
            ack
            for ack in self._talk.of(RuleKind.ACK_RESULT)
            if ack.order > match.order and ack.post.day == post.day and ack.target == match.target
        ]
        credited = {ack.species for ack in acks if ack.claimant == post.speaker}
        return _sole(credited or {ack.species for ack in acks if ack.claimant is None})

    def _species_of_word(self, word: str) -> Species | None:
        """What a word meant in other results. Where humans have a coined word, any other means a wolf."""
        if same := {species for known, species in self._glossary if word in known or known in word}:
            return _sole(same)
        human = Counter(known for known, species in self._glossary if species is Species.HUMAN)
        coined = any(
            uses >= _WEIGHTS["fewest_uses"] and not _CUES.pattern("usual_word").search(known)
            for known, uses in human.items()
        )
        return Species.WEREWOLF if coined else None

    @cached_property
    def _glossary(self) -> list[tuple[str, Species]]:
        """Each use of a word that others have acknowledged."""
        return [
            (coined.word, species)
            for claim in self._claims
            if claim.role in REPORTING
            for day in range(self._talk.village.first_vote_day, self._talk.village.last_day + 1)
            for coined in self.announced(claim, day)
            if not _CUES.pattern("usual_word").match(coined.word)
            and (species := self._acknowledged_species(coined.match))
        ]


def _sole(options: set[Species | None] | set[Species]) -> Species | None:
    return next(iter(options)) if len(options) == 1 else None
