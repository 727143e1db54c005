"""Knowing a talk table again when it has grown, though its file names no village."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from jinrolog.core.records import Village

UNNAMED = "csv-"
"""How the id of such a village starts. The rest is a checksum of its talk."""


class UnnamedTables:
    """Two tables are of one game if their talk is the same, or if an unfinished one begins the other."""

    def __init__(self, stored: Iterable[Village]) -> None:
        self._stored = iter(stored)  # not read before a table turns up
        self._by_first_post: dict[int, dict[str, tuple[list[int], bool]]] = defaultdict(dict)

    def identified(self, village: Village) -> Village:
        """The village under the id that its game already has, if it has one."""
        for each in self._stored:
            self._note(each)
        talk = _talk(village)
        same = [
            village_id
            for village_id, (other, finished) in self._by_first_post[talk[0]].items()
            if talk == other
            or (not finished and talk[: len(other)] == other)
            or (not village.finished and other[: len(talk)] == talk)
        ]
        if len(same) == 1:
            village = replace(village, id=same[0])
        self._note(village)
        return village

    def _note(self, village: Village) -> None:
        if talk := _talk(village):
            known, record = self._by_first_post[talk[0]], (talk, village.finished)
            known[village.id] = max(known.get(village.id, record), record)


def _talk(village: Village) -> list[int]:
    return [hash((post.day, post.speaker, post.text)) for post in village.posts]
