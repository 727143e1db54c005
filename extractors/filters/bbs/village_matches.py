"""A village's matches, arranged for the questions that the filters ask."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from jinrolog.extractors.public import PublicVillage
from jinrolog.extractors.text.lines import Line
from jinrolog.extractors.text.matcher import Match
from jinrolog.patterns.rule import RuleKind, Strength
from jinrolog.patterns.weights import weights

RESULT_KINDS = (RuleKind.RESULT, RuleKind.DIVINED, RuleKind.IDENTIFIED)

_ANNOUNCED = (RuleKind.CO, RuleKind.RETRACT_CO, *RESULT_KINDS)
_WEIGHTS = weights("village_matches")


class VillageMatches:
    """The `matches` of one village, sorted by kind and player, with the `lines` they were found in.

    In a village where almost nobody uses 【】, a plain claim, retraction or result counts as a strong one.
    """

    def __init__(self, village: PublicVillage, lines: Sequence[Line], matches: Sequence[Match]) -> None:
        self.village = village
        self._lines = lines
        self._by_kind: dict[RuleKind, list[Match]] = defaultdict(list)
        self._sorted: dict[tuple[RuleKind, ...], list[Match]] = {}
        marked = sum("【" in post.text for post in village.posts)
        marks = marked > _WEIGHTS["share_of_marked_posts"] * len(village.posts)
        for match in matches:
            plain = not marks and match.rule.strength is Strength.NORMAL and match.rule.kind in _ANNOUNCED
            self._by_kind[match.rule.kind].append(_as_strong(match) if plain else match)
        self._verdicts: dict[str, list[Match]] = defaultdict(list)
        for match in self.of(*RESULT_KINDS):
            self._verdicts[match.post.speaker].append(match)
        self._acks: dict[str | None, list[Match]] = defaultdict(list)
        for match in self.of(RuleKind.ACK_CO, RuleKind.ACK_RETRACT):
            if match.target != match.post.speaker:
                self._acks[match.target].append(match)
        self.acknowledges = speakers(self._by_kind[RuleKind.ACK_CO]) >= _WEIGHTS["fewest_acknowledgers"]
        """Whether players here answer a claim by acknowledging it."""
        self._orders: dict[tuple[str, int], list[int]] = defaultdict(list)
        self.earlier_posts: list[int] = []
        """For each post, how many its speaker had already made that day."""
        for order, post in enumerate(village.posts):
            own = self._orders[post.speaker, post.day]
            self.earlier_posts.append(len(own))
            own.append(order)

    def lines_of(self, speaker: str, day: int) -> list[tuple[int, Line]]:
        """The posts of `speaker` on `day`: each one's place in the talk, and its line."""
        return [(order, self._lines[order]) for order in self._orders.get((speaker, day), ())]

    def of(self, *kinds: RuleKind) -> list[Match]:
        """The matches of the rules of some `kinds`, in the order of the talk."""
        if kinds not in self._sorted:
            found = [match for kind in kinds for match in self._by_kind[kind]]
            self._sorted[kinds] = sorted(found, key=lambda match: (match.order, match.start))
        return self._sorted[kinds]

    def verdicts_by(self, speaker: str) -> list[Match]:
        """The matches in which `speaker` calls somebody human or a werewolf, in the order of the talk."""
        return self._verdicts[speaker]

    def acknowledgements_of(self, player: str) -> list[Match]:
        """The matches in which others acknowledge a claim or a retraction of `player`."""
        return self._acks[player]

    def last_post(self, speaker: str, before: int) -> int | None:
        """The place of the latest post of `speaker` before place `before` on the same day, or None."""
        own = self._orders.get((speaker, self.village.posts[before].day), ())
        return max((order for order in own if order < before), default=None)


def speakers(matches: Iterable[Match]) -> int:
    """How many different players wrote these `matches`."""
    return len({match.post.speaker for match in matches})


def _as_strong(match: Match) -> Match:
    return replace(match, rule=replace(match.rule, strength=Strength.STRONG))
