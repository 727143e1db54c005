"""Patterns that ignore width, case and the kind of kana: `ｾﾞﾛco` matches `ぜろＣＯ`.

A pattern is matched against folded text. Folding every stored post would take many seconds, so each
pattern also yields looser ones for the unfolded text, with which DuckDB picks out the posts worth folding.
"""

import re
import unicodedata
from collections import defaultdict
from functools import cache
from itertools import chain
from re import _parser  # type: ignore[attr-defined]
from typing import Any

from jinrolog.core.errors import UsageError

# The blocks of Unicode that hold a character with another width, case or kana.
_FOLDABLE = (range(0x41, 0x3400), range(0xA640, 0xAC00), range(0xF900, 0x10000), range(0x1D400, 0x1F260))
_HIRAGANA = {code: code - 0x60 for code in (*range(ord("ァ"), ord("ヶ") + 1), ord("ヽ"), ord("ヾ"))}
_MARKS = "\u0300-\u036f\u3099\u309a"  # accents and voicing marks, which join the character before them
_HAS_MARK = re.compile(f"[{_MARKS}]").search
_REGEX_PIECE = re.compile(
    r"(?s)(?P<code>\\u[0-9a-fA-F]{4})|(?P<syntax>\(\?P[<=]\w+|\\[!-~]|\[\^?\]?|\])"
    rf"|\\?(?:[^ -~]|.(?=[{_MARKS}]))[{_MARKS}ﾞﾟ]*"
)
_ANYTHING = ".*"
_LARGEST_RANGE = 100
_LONGEST_MATCH = 10_000  # compiling spells out each counted repeat


def fold(text: str) -> str:
    """The text in Unicode's form NFKC, in lower case and with katakana as hiragana.

    >>> fold("占いＣＯ、ﾔｺﾌﾞはクロ")
    '占いco、やこぶはくろ'
    """
    folded = text.translate(_translation())
    return unicodedata.normalize("NFC", folded) if _HAS_MARK(folded) else folded


def unfolded_span(text: str, start: int, end: int) -> tuple[int, int]:
    """Where a stretch of `fold(text)` stands in `text`."""
    first, last, shift = start, end, 0  # `shift` is how much longer the folded text has become so far
    for uneven in _uneven().finditer(text):
        at = uneven.start()
        if at + shift > end:
            break
        before = text[max(at - 1, 0) : at]
        width = len(fold(before + uneven[0])) - len(fold(before))
        if at + shift <= start:
            first = at if start < at + shift + width else start - shift - width + 1
        if at + shift < end or not width:
            last = at + 1 if end <= at + shift + width else end - shift - width + 1
        shift += width - 1
    return first, max(first, last)


def unfolded_phrase(phrase: str) -> re.Pattern[str] | None:
    """A pattern for unfolded text, as a short cut. It misses a phrase only where a ligature spells it."""
    if _HAS_MARK(fold(phrase)):  # whether a loose mark matches depends on the letter before it
        return None
    return re.compile("".join(_spellings(letter, set()) for letter in fold(phrase)) + f"(?![{_MARKS}ﾞﾟ])")


def compile_folded(text: str, *, regex: bool) -> re.Pattern[str]:
    """The pattern that finds a phrase, or a regular expression of Python's, in folded text."""
    if not regex:
        return re.compile(re.escape(fold(text)))
    in_class = False

    def fold_piece(piece: re.Match[str]) -> str:
        nonlocal in_class
        if piece["syntax"]:
            in_class = piece[0][0] == "[" or (in_class and piece[0] != "]")
            return piece[0]
        letter = chr(int(piece[0][2:], 16)) if piece["code"] else piece[0].removeprefix("\\")
        folded = fold(letter)
        return re.escape(folded) if in_class or len(folded) == 1 else f"(?:{re.escape(folded)})"

    try:
        re.compile(text)  # so that an error's position is that in the user's text
        if _parser.parse(text).getwidth()[0] > _LONGEST_MATCH:
            raise OverflowError(f"it needs over {_LONGEST_MATCH:,} characters")
        return re.compile(_REGEX_PIECE.sub(fold_piece, text), re.IGNORECASE)
    except (re.error, OverflowError, RecursionError) as error:
        raise UsageError(
            f"{text!r} is not a regular expression ({error}); mend it, or search for a phrase."
        ) from None


def prefilters(pattern: re.Pattern[str]) -> list[str]:
    """Patterns for DuckDB, all of which match an unfolded text if `pattern` matches it once folded."""
    tree = _parser.parse(pattern.pattern, pattern.flags)
    lookarounds = [value[1] for kind, value in tree if kind is _parser.ASSERT]
    filters = []
    for sequence in (tree, *lookarounds):
        letters: set[str] = set()
        loose = _loosened(sequence, letters)
        if loose.replace(_ANYTHING, ""):
            # Any text with a ligature that could spell a part of the pattern must pass too.
            ligatures = [each for each, folded in _ligatures().items() if not letters.isdisjoint(folded)]
            filters.append(f"(?s){loose}" + f"|[{''.join(ligatures)}]" * bool(ligatures))
    return filters


def _loosened(sequence: Any, letters: set[str]) -> str:
    """Keep the letters of a parsed pattern, in all their spellings, and let anything stand for the rest."""
    parts = []
    for kind, value in sequence:
        if kind is _parser.LITERAL:
            parts.append(_spellings(chr(value), letters))
        elif kind is _parser.IN and (members := _members(value)):
            parts.append(f"(?:{'|'.join(_spellings(member, letters) for member in members)})")
        elif kind is _parser.BRANCH:
            parts.append(f"(?:{'|'.join(_loosened(branch, letters) for branch in value[1])})")
        elif kind is _parser.SUBPATTERN:
            parts.append(_loosened(value[-1], letters))
        elif kind in (_parser.MAX_REPEAT, _parser.MIN_REPEAT) and value[0] > 0:
            parts.append(_loosened(value[-1], letters) + _ANYTHING)
        elif kind not in (_parser.AT, _parser.ASSERT, _parser.ASSERT_NOT):
            parts.append(_ANYTHING)
    return "".join(parts)


def _members(items: Any) -> list[str]:
    """The characters of a class such as `[白黒a-c]`, or none if they are too many to list."""
    members = []
    for kind, value in items:
        if kind is _parser.LITERAL:
            members.append(chr(value))
        elif kind is _parser.RANGE and value[1] - value[0] < _LARGEST_RANGE:
            members.extend(map(chr, range(value[0], value[1] + 1)))
        else:
            return []
    return members


def _spellings(letter: str, letters: set[str]) -> str:
    """A pattern for all that folds to this letter: for が also ガ, and ｶ followed by ﾞ."""
    letter = letter.lower() if letter.isascii() else letter
    letters.add(letter)
    alone = "".join((rf"\x{ord(letter):02x}" if letter.isascii() else letter, *_unfolds().get(letter, ())))
    pieces = unicodedata.normalize("NFD", letter)
    if len(pieces) == 1:
        return f"[{alone}]"
    return f"(?:[{alone}]|{''.join(_spellings(piece, letters) for piece in pieces)})"


@cache
def _folds() -> dict[int, str]:
    folds = {
        code: unicodedata.normalize("NFKC", chr(code)).lower().translate(_HIRAGANA)
        for code in chain(*_FOLDABLE)
    }
    return {code: folded for code, folded in folds.items() if folded != chr(code)}


@cache
def _unfolds() -> dict[str, list[str]]:
    unfolds = defaultdict(list)
    for code, folded in _folds().items():
        unfolds[folded].append(chr(code))
    return unfolds


@cache
def _ligatures() -> dict[str, str]:
    """The characters that fold to several, such as ㌔ and …."""
    return {chr(code): folded for code, folded in _folds().items() if len(folded) > 1}


@cache
def _uneven() -> re.Pattern[str]:
    """Whatever may change length when folded. One range for the rare planes keeps the pattern quick."""
    common = "".join(each for each in _ligatures() if each <= "\uffff")
    return re.compile(f"[{_MARKS}ﾞﾟ{common}\U00010000-\U0010ffff]")


@cache
def _translation() -> list[int | str]:
    """`_folds` as a list, with which `str.translate` is several times quicker."""
    table: list[int | str] = list(range(_FOLDABLE[-1].stop))
    for code, folded in _folds().items():
        table[code] = folded
    return table
