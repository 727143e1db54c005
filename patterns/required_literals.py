"""The words without which a pattern cannot match, worked out from the pattern itself.

They let the matcher skip nearly every post for nearly every rule, and never change what is found.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from importlib import import_module
from typing import Any, TypeAlias

Words: TypeAlias = frozenset[str]

_parser = import_module("re._parser")  # Python's own reader of patterns, which has no type stubs
_MOST_WORDS = 120  # in one set: more leaves fewer posts to search, but makes the index slower
_DEEPEST = 12  # how many groups and repeats are opened in search of a word's first characters
_NOTHING: Words = frozenset({""})


@dataclass(frozen=True, slots=True, eq=False)
class RequiredLiterals:
    """A text must hold one word of each set in `words`, and meet one need of each tuple in `choices`."""

    words: tuple[Words, ...] = ()
    choices: tuple[tuple[RequiredLiterals, ...], ...] = ()


def required_literals(pattern: str) -> RequiredLiterals:
    """The words that any text must hold for `pattern` to match in it.

    It raises `re.error` if Python cannot read the pattern.

    >>> sorted(required_literals("(?:占い|霊能)co.*です").words[0])
    ['占いco', '霊能co']
    """
    return _sequence(_parser.parse(pattern))


def unrolled_size(pattern: str) -> int:
    """How many items a pattern has once its counted repeats are written out, as the compiler does."""
    return _length(_parser.parse(pattern))


def _length(items: Iterable[Any]) -> int:
    total = 0
    for code, value in items:
        inner = (part for part in _parts(value) if isinstance(part, _parser.SubPattern))
        times = max(value[0], 1) if code.name.endswith("_REPEAT") else 1
        total += times * max(sum(map(_length, inner)), 1)
    return total


def _parts(value: Any) -> Iterable[Any]:
    if isinstance(value, list | tuple):
        for each in value:
            yield from _parts(each)
    else:
        yield value


def _sequence(items: Iterable[Any], run: Words = _NOTHING) -> RequiredLiterals:
    """Join neighbours into longer words while their spellings stay few. `run` stands just before them."""
    runs: list[Words] = []
    choices: list[tuple[RequiredLiterals, ...]] = []
    flat = list(_flat(items))
    for place, item in enumerate(flat):
        if item[0].name == "ASSERT":
            direction, wanted = item[1]
            choices.append((_sequence(wanted, run if direction > 0 else _NOTHING),))
        spellings = _spellings([item])
        if spellings is not None and len(run) * len(spellings) <= _MOST_WORDS:
            run = frozenset(head + tail for head in run for tail in spellings)
            continue
        runs += [run, _across(run, flat[place:])]
        run = spellings or _NOTHING
        if spellings is None and (options := _options(*item)):
            choices.append(options)
    words = {_shortest(words) for words in (*runs, run) if "" not in words}
    return RequiredLiterals(tuple(sorted(words, key=_cost)), tuple(choices))


def _across(run: Words, rest: list[Any]) -> Words:
    """The words that span the end of `run` and the start of `rest`, if they are few enough to list."""
    tails = {word[-1:] for word in run}
    for length in (2, 1) if "" not in tails else ():
        heads = _beginnings(rest, length, _DEEPEST)
        if "" not in heads and len(tails) * len(heads) <= _MOST_WORDS:
            return frozenset(tail + head for tail in tails for head in heads)
    return _NOTHING


def _beginnings(items: list[Any], length: int, depth: int) -> Words:
    """Words of up to `length` characters, with one of which every match of `items` begins."""
    if not (items and length and depth):
        return _NOTHING
    (code, value), rest = items[0], items[1:]
    match code.name:
        case "AT" | "ASSERT" | "ASSERT_NOT":
            ways = [rest]
        case "BRANCH":
            ways = [[*_flat(branch), *rest] for branch in value[1]]
        case "ATOMIC_GROUP":
            ways = [[*_flat(value), *rest]]
        case "MAX_REPEAT" | "MIN_REPEAT" | "POSSESSIVE_REPEAT" if value[1]:
            again = (code, (max(value[0] - 1, 0), value[1] - 1, value[2]))
            ways = [[*_flat(value[2]), again, *rest], *([] if value[0] else [rest])]
        case "MAX_REPEAT" | "MIN_REPEAT" | "POSSESSIVE_REPEAT":
            ways = [rest]
        case "LITERAL" | "IN" if chars := _item_spellings(code, value):
            tails = _beginnings(rest, length - 1, depth - 1)
            return frozenset(char + tail for char in chars for tail in tails)
        case _:
            return _NOTHING
    words: set[str] = set()
    for way in ways:
        words |= _beginnings(way, length, depth - 1)
        if "" in words or len(words) > _MOST_WORDS:
            return _NOTHING
    return frozenset(words)


def _flat(items: Iterable[Any]) -> Iterable[Any]:
    for code, value in items:
        if code.name == "SUBPATTERN":
            yield from _flat(value[3])
        else:
            yield code, value


def _options(code: Any, value: Any) -> tuple[RequiredLiterals, ...]:
    """The needs of an item with too many spellings to list; one of them must be met."""
    match code.name:
        case "BRANCH":
            options = tuple(map(_sequence, value[1]))
        case "MAX_REPEAT" | "MIN_REPEAT" | "POSSESSIVE_REPEAT" if value[0]:
            options = (_sequence(value[2]),)
        case "ATOMIC_GROUP":
            options = (_sequence(value),)
        case _:
            options = ()
    return options if all(option.words or option.choices for option in options) else ()


def _spellings(items: Iterable[Any]) -> Words | None:
    """Every string that the items can match, or None if there are too many."""
    words = _NOTHING
    for item in _flat(items):
        tails = _item_spellings(*item)
        if tails is None or len(words) * len(tails) > _MOST_WORDS:
            return None
        words = frozenset(head + tail for head in words for tail in tails)
    return words


def _item_spellings(code: Any, value: Any) -> Words | None:
    parts: list[Words | None]
    match code.name:
        case "LITERAL":
            return frozenset(chr(value))
        case "AT" | "ASSERT" | "ASSERT_NOT":
            return _NOTHING
        case "IN":
            parts = [_item_spellings(*member) for member in value]
        case "BRANCH":
            parts = [_spellings(branch) for branch in value[1]]
        case "ATOMIC_GROUP":
            parts = [_spellings(value)]
        case "MAX_REPEAT" | "MIN_REPEAT" | "POSSESSIVE_REPEAT" if value[:2] == (0, 1):
            parts = [_NOTHING, _spellings(value[2])]
        case _:
            return None
    return None if None in parts else frozenset(word for part in parts for word in part or ())


def _shortest(words: Words) -> Words:
    """Leave out words that hold another of the set."""
    lengths = set(map(len, words))
    return frozenset(
        word
        for word in words
        if not any(
            word[at : at + length] in words
            for length in lengths
            if length < len(word)
            for at in range(len(word) - length + 1)
        )
    )


def _cost(words: Words) -> tuple[int, int, list[str]]:
    return -min(map(len, words)), len(words), sorted(words)
