"""A village's matches, arranged for the questions that the filters ask."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from jinrolog.extractors.matcher import Match
from jinrolog.extractors.public import PublicVillage
from jinrolog.patterns.rule import RuleKind

_A_HABIT = 5


class Talk:
    """The matches of one village by kind, and each post's place in its speaker's day."""

    def __init__(self, village: PublicVillage, matches: Sequence[Match]) -> None:
        self.village = village
        self._by_kind: dict[RuleKind, list[Match]] = defaultdict(list)
        for match in matches:
            self._by_kind[match.rule.kind].append(match)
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
        found = [match for kind in kinds for match in self._by_kind[kind]]
        return sorted(found, key=lambda match: (match.order, match.start))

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
