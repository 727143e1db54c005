"""A post as the rules see it: folded, with one mark for each name, and the way back to the original."""

import re
import unicodedata
from bisect import bisect_left
from dataclasses import dataclass

from jinrolog.core.records import Post
from jinrolog.extractors.names import Mention, Names
from jinrolog.patterns.folding import NAME, SELF, fold_kana, fold_width

LONGEST_POST = 5_000
"""How many characters of a post are read. The site allows 200."""

# Sound marks to be joined to their kana, invisible signs, and spaces that part nothing.
_IDLE = re.compile(
    "[ \u3099\u309a\ufe0e\ufe0f\u200b](?:(?<! )|(?<=[ はがをのも【] )|"
    "(?=[】]|で[しす]|だ[っよ]|co|は ?[人狼白黒]|のよう))"
    "| (?<=[ 【][^ -~] )(?=[^ -~][ 】])"  # s p a c e d  o u t
    "|@(?=[ァ-ヶa-z])| (?= (?:[はをがのにもへと]|さん|ちゃん|くん))"  # around an @name
)
_LONGEST_BRACKET = 41
_SOUND_MARKS = "\u3099\u309a"


@dataclass(frozen=True, slots=True, eq=False)
class Line:
    """`text` is what patterns run on. `plain` is the same before names were marked and kana folded."""

    post: Post
    text: str
    plain: str
    mentions: list[Mention]  # by their offsets in `plain`
    marks: list[int]  # where each mention's mark stands in `text`
    removed: list[int]  # the offsets in the post of the characters that `plain` lacks

    def players(self, start: int, end: int) -> list[str]:
        """Who is named between two offsets of `text`."""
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
    """Fold a text's width and drop its idle characters, whose offsets are returned too."""
    folded = fold_width(text[:LONGEST_POST])
    removed = [found.start() for found in _IDLE.finditer(folded)]
    if not removed:
        return folded, removed
    chars = list(folded)
    for offset in removed:
        if offset and chars[offset - 1] and chars[offset] in _SOUND_MARKS:
            chars[offset - 1] = unicodedata.normalize("NFC", chars[offset - 1] + chars[offset])[0]
        chars[offset] = ""
    return "".join(chars), removed


def read_line(post: Post, plain: str, removed: list[int], names: Names) -> Line:
    """Mark the names in a tidied post."""
    mentions = names.find(plain, post.speaker)
    pieces, marks = [], []
    done = length = 0
    for start, end, player in mentions:
        pieces += [plain[done:start], SELF if player == post.speaker else NAME]
        marks.append(length + start - done)
        done, length = end, marks[-1] + 1
    return Line(post, fold_kana("".join(pieces) + plain[done:]), plain, mentions, marks, removed)
