"""A post as the rules see it: folded, with one mark for each name, and the way back to the original."""

import re
import unicodedata
from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property
from typing import Protocol

import numpy as np

from jinrolog.core.records import Post
from jinrolog.extractors.text.names import Mention, MentionTable
from jinrolog.patterns.folding import NAME, SELF, code_points, fold_each, fold_kana_codes, fold_width, text_of
from jinrolog.patterns.languages import JAPANESE
from jinrolog.patterns.word_cues import cues, language_cues

LONGEST_POST = 5_000
"""How many characters of a post are read. The site allows 200."""

_IDLE = re.compile(cues("names").expression("idle"))  # `re` scans a whole village faster than `regex`
_MARK = re.compile(f"[{NAME}{SELF}]")
_LONGEST_BRACKET = 41
_SOUND_MARKS = "\u3099\u309a"


class NameFinder(Protocol):
    """Knows the words that name the players of one cast."""

    def find_each(self, texts: Sequence[str], speakers: Sequence[str]) -> MentionTable:
        """The mentions in each tidied text, whose pronouns name its speaker."""


class Line:
    """One post in three spellings.

    `post.text` is as it was written. `plain` has its width and case folded and its idle characters removed.
    `text`, which patterns run on, also has katakana turned into hiragana and one mark for each name.
    """

    def __init__(
        self,
        post: Post,
        text: str,
        plain: str,
        removed: list[int],
        table: MentionTable,
        number: int,
        language: str,
    ) -> None:
        self.post, self.text, self.plain, self.language = post, text, plain, language
        self.removed = removed
        """The offsets in the post of the characters that `plain` lacks."""
        self._table, self._number = table, number

    @cached_property
    def mentions(self) -> list[Mention]:
        """The names in the post, by their offsets in `plain`. Most lines are never asked for them."""
        return self._table.of_text(self._number)

    @cached_property
    def marks(self) -> list[int]:
        """Where each mention's mark stands in `text`."""
        return [found.start() for found in _MARK.finditer(self.text)]

    def players(self, start: int, end: int) -> list[str]:
        """The players who are named between offsets `start` and `end` of `text`, in order."""
        first, last = bisect_left(self.marks, start), bisect_left(self.marks, end)
        return [mention.player for mention in self.mentions[first:last]]

    def with_brackets(self, start: int, end: int) -> tuple[int, int]:
        """Widen a span of `text` that leaves a 【 open to the 】 that closes it."""
        if self.text.rfind("【", start, end) > self.text.rfind("】", start, end):
            return start, self.text.find("】", end, end + _LONGEST_BRACKET) + 1 or end
        return start, end

    def in_plain(self, offset: int) -> int:
        """Turn an offset in `text` into one in `plain`."""
        passed = bisect_left(self.marks, offset)
        return self.mentions[passed - 1].end + offset - self.marks[passed - 1] - 1 if passed else offset

    def in_post(self, start: int, end: int) -> tuple[int, int]:
        """Turn a span of `text` into one of the original post."""
        start, end = self.in_plain(start), self.in_plain(end)
        for gap in self.removed:
            start += gap <= start
            end += gap < end or (gap == end and fold_width(self.post.text[gap]) in _SOUND_MARKS)
        return start, end


def tidy(text: str, language: str = JAPANESE) -> tuple[str, list[int]]:
    """Fold a post's width and drop its idle characters. Returns the new text and their offsets in the old.

    >>> tidy("【占い ＣＯ】")
    ('【占いco】', [3])
    """
    return _without_idle(fold_width(text[:LONGEST_POST]), language)


def tidy_each(texts: Sequence[str], language: str = JAPANESE) -> list[tuple[str, list[int]]]:
    """What `tidy` gives for each of `texts`, faster than one by one."""
    return [
        _without_idle(text, language)
        for text in fold_each(fold_width, [text[:LONGEST_POST] for text in texts])
    ]


def read_line(post: Post, plain: str, removed: list[int], names: NameFinder) -> Line:
    """The line of one post. `plain` and `removed` are what `tidy` gave for its text."""
    return mark_names([post], [(plain, removed)], names)[0]


def mark_names(
    posts: Sequence[Post],
    tidied: Sequence[tuple[str, list[int]]],
    names: NameFinder,
    language: str = JAPANESE,
) -> list[Line]:
    """The lines of some posts, given what `tidy_each` made of their texts."""
    plains = [plain for plain, _ in tidied]
    table = names.find_each(plains, [post.speaker for post in posts])
    codes = fold_kana_codes(code_points("\0".join([*plains, ""])))
    codes[table.starts] = np.where(table.by_speaker, ord(SELF), ord(NAME))
    edges = np.zeros(len(codes) + 1, np.int8)  # of the characters that a mark replaces, but for the first
    edges[table.starts + 1] += 1
    edges[table.ends] -= 1
    marked = text_of(codes[edges[:-1].cumsum(dtype=np.int8) == 0])
    saved = np.append(0, np.cumsum(table.ends - table.starts - 1))
    bounds = (table.text_starts - saved[table.starts.searchsorted(table.text_starts)]).tolist()
    return [
        Line(post, marked[bounds[number] : bounds[number + 1] - 1], plain, removed, table, number, language)
        for number, (post, (plain, removed)) in enumerate(zip(posts, tidied, strict=True))
    ]


def _without_idle(folded: str, language: str) -> tuple[str, list[int]]:
    """Drop idle characters. A loose sound mark is joined to its kana first."""
    idle = _IDLE if language == JAPANESE else language_cues(language).pattern("idle")
    if not idle.search(folded):
        return folded, []
    removed = [offset for found in idle.finditer(folded) for offset in range(*found.span())]
    kept, done = "", 0
    for offset in removed:
        kept += folded[done:offset]
        if offset > done and folded[offset] in _SOUND_MARKS:
            kept = kept[:-1] + unicodedata.normalize("NFC", folded[offset - 1 : offset + 1])[0]
        done = offset + 1
    return kept + folded[done:], removed
