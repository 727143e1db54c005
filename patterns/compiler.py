"""From a pattern as written, with its 《TERMS》, to a compiled regular expression."""

import re
import warnings
from collections.abc import Mapping, Sequence
from functools import cache, cached_property

import regex

from jinrolog.core.roles import Role, Species
from jinrolog.patterns.folding import NAME, SELF, fold_kana, fold_width
from jinrolog.patterns.required_literals import RequiredLiterals, required_literals, unrolled_size

GROUPS = frozenset(
    {"target", "claimant", *(f"role_{role}" for role in Role), *(f"species_{each}" for each in Species)}
)
"""The named groups that the matcher reads."""

_MARKS = {"NAME_MARK": NAME, "SELF_MARK": SELF}
_PIECE = re.compile(r"《(~?)([^《》]*)》|\\[uUx][0-9A-Fa-f]+|\\.|\(\?P<\w+>|.", re.DOTALL)
_GROUP = re.compile(r"\(\?P<\w+>")
_UNSUPPORTED = re.compile(r"\[:\w+:\]|\{[^{}]*[deis][^{}]*\}|\(\?[a-z-]+[:)]")
_COUNTED = re.compile(r"\{0*(?:[2-9]|[1-9][0-9])")
_LONGEST = 50_000


class PatternError(ValueError):
    """A pattern cannot be used. The loader adds the file and the rule."""


class Expression:
    """A pattern and the terms that it may use.

    Compiling the whole rulebook takes seconds, so each form is worked out when it is first asked for.
    """

    def __init__(self, pattern: str, terms: Mapping[str, str], *, fold: bool = True) -> None:
        self._pattern, self._terms, self._fold = pattern, terms, fold

    @cached_property
    def compiled(self) -> regex.Pattern[str]:
        """The regular expression."""
        with warnings.catch_warnings(action="ignore"):
            return regex.compile(self._expanded)

    @cached_property
    def required(self) -> RequiredLiterals:
        """The words without which it cannot match."""
        with warnings.catch_warnings(action="ignore"):
            return required_literals(_GROUP.sub("(?:", self._expanded))

    def check(self) -> None:
        """Raise a `PatternError` if the matcher could not use this pattern."""
        if found := _UNSUPPORTED.search(self._expanded):
            raise PatternError(
                f"uses {found[0]}, but flags, fuzzy matching and POSIX classes are not supported"
            )
        try:
            with warnings.catch_warnings(action="ignore"):
                plain = _GROUP.sub("(?:", self._expanded)
                if _COUNTED.search(plain) and unrolled_size(plain) > _LONGEST:
                    raise PatternError("repeats more than any post could match")
            _, compiled = self.required, self.compiled
        except (re.error, regex.error, OverflowError, RecursionError) as error:
            raise PatternError(f"is no regular expression ({getattr(error, 'msg', error)})") from error
        if unknown := sorted(compiled.groupindex.keys() - GROUPS):
            raise PatternError(f"has a group {unknown[0]!r}, which is none of {', '.join(sorted(GROUPS))}")
        if compiled.match(""):
            raise PatternError("matches the empty string")

    @cached_property
    def _expanded(self) -> str:
        return expand(self._pattern, self._terms, fold=self._fold)


def any_of(alternatives: str | Sequence[str]) -> str:
    """A term as one pattern. A file may write it as a list of alternatives, to comment on each."""
    return alternatives if isinstance(alternatives, str) else "|".join(alternatives)


def expand(pattern: str, terms: Mapping[str, str], within: tuple[str, ...] = (), *, fold: bool = True) -> str:
    """Fill in a pattern's terms, and with `fold` spell its letters as talk is folded.

    《~TERM》 is 《TERM》 without its captures. `within` names the terms that are being filled in.
    """

    def piece(found: re.Match[str]) -> str:
        quiet, name = found.groups()
        if name is None:
            return found[0] if len(found[0]) > 1 or not fold else _fold(found[0])
        if name in _MARKS:
            return _MARKS[name]
        if name not in terms:
            raise PatternError(f"uses 《{name}》, which no [terms] table defines")
        if name in within:
            raise PatternError(f"uses 《{name}》, which is defined by itself")
        body = expand(terms[name], terms, (*within, name), fold=fold)
        return f"(?:{_GROUP.sub('(?:', body) if quiet else body})"

    expanded = _PIECE.sub(piece, pattern)
    if len(expanded) > _LONGEST:
        raise PatternError(f"is longer than {_LONGEST:,} characters once its terms are filled in")
    return expanded


@cache
def _fold(char: str) -> str:
    """A full-width sign stays a plain sign, even if its half-width twin is an operator."""
    folded = fold_kana(fold_width(char))
    return char if folded == char else re.escape(folded)
