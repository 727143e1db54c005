"""A post as the rules see it: folded, with one mark for each name, and the way back to the original."""

import re
import unicodedata
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass

from jinrolog.core.records import Post
from jinrolog.extractors.names import Mention, Names
from jinrolog.patterns.folding import NAME, SELF, fold_each, fold_kana, fold_width
from jinrolog.patterns.word_cues import cues

LONGEST_POST = 5_000
"""How many characters of a post are read. The site allows 200."""

_IDLE = re.compile(cues("names").expression("idle"))  # `re` scans a whole village faster than `regex`
_LONGEST_BRACKET = 41
_SOUND_MARKS = "\u3099\u309a"


@dataclass(frozen=True, slots=True, eq=False)
class Line:
    """One post in three spellings.

    `post.text` is as it was written. `plain` has its width and case folded and its idle characters removed.
    `text`, which patterns run on, also has katakana turned into hiragana and one mark for each name.
    """

    post: Post
    text: str
    plain: str
    mentions: list[Mention]  # by their offsets in `plain`
    marks: list[int]  # where each mention's mark stands in `text`
    removed: list[int]  # the offsets in the post of the characters that `plain` lacks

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


def tidy(text: str) -> tuple[str, list[int]]:
    """Fold a post's width and drop its idle characters. Returns the new text and their offsets in the old.

    >>> tidy("【占い ＣＯ】")
    ('【占いco】', [3])
    """
    return _without_idle(fold_width(text[:LONGEST_POST]))


def tidy_each(texts: Sequence[str]) -> list[tuple[str, list[int]]]:
    """What `tidy` gives for each of `texts`, faster than one by one."""
    return [_without_idle(text) for text in fold_each(fold_width, [text[:LONGEST_POST] for text in texts])]


def read_line(post: Post, plain: str, removed: list[int], names: Names) -> Line:
    """The line of one post. `plain` and `removed` are what `tidy` gave for its text."""
    return mark_names([post], [(plain, removed)], names)[0]


def mark_names(posts: Sequence[Post], tidied: Sequence[tuple[str, list[int]]], names: Names) -> list[Line]:
    """The lines of some posts, given what `tidy_each` made of their texts."""
    plains = [plain for plain, _ in tidied]
    named = names.find_each(plains, [post.speaker for post in posts])
    lines = []
    for post, (plain, removed), kana, mentions in zip(
        posts, tidied, fold_each(fold_kana, plains), named, strict=True
    ):
        text, marks, done = "", [], 0
        for start, end, player in mentions:
            text += kana[done:start]
            marks.append(len(text))
            text += SELF if player == post.speaker else NAME
            done = end
        lines.append(Line(post, text + kana[done:], plain, mentions, marks, removed))
    return lines


def _without_idle(folded: str) -> tuple[str, list[int]]:
    """Drop idle characters. A loose sound mark is joined to its kana first."""
    removed = [found.start() for found in _IDLE.finditer(folded)]
    kept, done = "", 0
    for offset in removed:
        kept += folded[done:offset]
        if offset > done and folded[offset] in _SOUND_MARKS:
            kept = kept[:-1] + unicodedata.normalize("NFC", folded[offset - 1 : offset + 1])[0]
        done = offset + 1
    return kept + folded[done:], removed
