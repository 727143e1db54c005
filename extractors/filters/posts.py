"""A player's posts of one day, for the filters that read words which no rule matched."""

from collections.abc import Iterable, Iterator
from functools import cached_property

from jinrolog.extractors.lines import Line, read_line, tidy
from jinrolog.extractors.matcher import Match
from jinrolog.extractors.names import Names
from jinrolog.extractors.public import PublicVillage


class Posts:
    """A village's posts as lines. One that any rule matched is read already, learnt nicknames and all."""

    def __init__(self, village: PublicVillage, matches: Iterable[Match]) -> None:
        self._village, self._matches = village, matches

    def of(self, speaker: str, day: int) -> Iterator[tuple[int, Line]]:
        """Each post's place in the talk, and its line."""
        for order in self._orders.get((speaker, day), ()):
            if order not in self._lines:
                post = self._village.posts[order]
                self._lines[order] = read_line(post, *tidy(post.text), self._names)
            yield order, self._lines[order]

    @cached_property
    def _orders(self) -> dict[tuple[str, int], list[int]]:
        orders: dict[tuple[str, int], list[int]] = {}
        for order, post in enumerate(self._village.posts):
            orders.setdefault((post.speaker, post.day), []).append(order)
        return orders

    @cached_property
    def _lines(self) -> dict[int, Line]:
        return {match.order: match.line for match in self._matches}

    @cached_property
    def _names(self) -> Names:
        return Names(self._village.lived_until)
