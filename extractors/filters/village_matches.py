"""A village's matches, arranged for the questions that the filters ask."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from jinrolog.extractors.filters.posts import Posts
from jinrolog.extractors.matcher import Match
from jinrolog.extractors.public import PublicVillage
from jinrolog.patterns.rule import RuleKind, Strength

RESULT_KINDS = (RuleKind.RESULT, RuleKind.DIVINED, RuleKind.IDENTIFIED)

_ANNOUNCED = (RuleKind.CO, RuleKind.RETRACT_CO, *RESULT_KINDS)
_SOME = 0.05
_A_HABIT = 5


class VillageMatches:
    """The matches of one village by kind, and each post's place in its speaker's day."""

    def __init__(self, village: PublicVillage, matches: Sequence[Match]) -> None:
        self.village = village
        self.posts = Posts(village, matches)
        self._by_kind: dict[RuleKind, list[Match]] = defaultdict(list)
        self._sorted: dict[tuple[RuleKind, ...], list[Match]] = {}
        self.marks = sum("【" in post.text for post in village.posts) > _SOME * len(village.posts)
        """Whether players here put announcements in 【】. If not, a plain statement is the strongest form."""
        for match in matches:
            plain = (
                not self.marks and match.rule.strength is Strength.NORMAL and match.rule.kind in _ANNOUNCED
            )
            self._by_kind[match.rule.kind].append(_as_strong(match) if plain else match)
        self.acknowledges = speakers(self._by_kind[RuleKind.ACK_CO]) >= _A_HABIT
        """Whether players here answer a claim by acknowledging it."""
        said: Counter[tuple[str, int]] = Counter()
        self.earlier_posts: list[int] = []
        """For each post, how many its speaker had already made that day."""
        for post in village.posts:
            self.earlier_posts.append(said[post.speaker, post.day])
            said[post.speaker, post.day] += 1

    def of(self, *kinds: RuleKind) -> list[Match]:
        """The matches of some kinds, in the order of the talk."""
        if kinds not in self._sorted:
            found = [match for kind in kinds for match in self._by_kind[kind]]
            self._sorted[kinds] = sorted(found, key=lambda match: (match.order, match.start))
        return self._sorted[kinds]

    def last_post(self, speaker: str, before: int) -> int | None:
        """The place of a player's latest post before a given one on the same day."""
        posts = self.village.posts
        for order in range(before - 1, -1, -1):
            if posts[order].day != posts[before].day:
                break
            if posts[order].speaker == speaker:
                return order
        return None


def speakers(matches: Iterable[Match]) -> int:
    """How many different players made these matches."""
    return len({match.post.speaker for match in matches})


def _as_strong(match: Match) -> Match:
    return replace(match, rule=replace(match.rule, strength=Strength.STRONG))
