"""Which of a village's lines hold the words that each rule requires."""

from collections.abc import Iterator, Sequence
from functools import lru_cache, reduce
from itertools import chain, pairwise

import numpy as np
import numpy.typing as npt

from jinrolog.patterns.folding import CODE_POINTS, code_points
from jinrolog.patterns.required_literals import RequiredLiterals, Words

_KEYS_A_WORD = 4
_LINES_A_BLOCK = 2048  # bounds the memory that a huge village takes


def candidate_lines(texts: Sequence[str], required: Sequence[RequiredLiterals]) -> list[list[int]]:
    """For each of `required`, the numbers of all `texts` that hold its words, and of a few that do not."""
    index = _index(tuple(required))
    found = index.search(texts[:_LINES_A_BLOCK], 0)
    for start in range(_LINES_A_BLOCK, len(texts), _LINES_A_BLOCK):
        for lines, more in zip(
            found, index.search(texts[start : start + _LINES_A_BLOCK], start), strict=True
        ):
            lines += more
    return found


class _LiteralIndex:
    """The words of one rulebook.

    A line is taken to hold a word if it holds each of the word's keys: a few of its pairs of
    neighbouring characters, or its one character. A set of lines is
    a row of bits, or the same bits as an int.
    """

    def __init__(self, required: Sequence[RequiredLiterals]) -> None:
        self._required = required
        self._word_sets = list(dict.fromkeys(chain.from_iterable(map(_word_sets, required))))
        words = {word: number for number, word in enumerate(set(chain.from_iterable(self._word_sets)))}
        spelt = list(map(_keys, words))
        keys = {key: number for number, key in enumerate(set(chain.from_iterable(spelt)), 1)}
        self._keys_of_words = np.array(
            [[keys[each[n]] for each in spelt] for n in range(_KEYS_A_WORD)], np.intp
        )
        self._words_of_sets = np.array([words[word] for each in self._word_sets for word in each], np.intp)
        self._set_starts = np.cumsum([0, *map(len, self._word_sets)])[:-1]
        alphabet = {char: number for number, char in enumerate(set("".join(keys)), 1)}
        self._key_count, self._letter_count = len(keys) + 1, len(alphabet) + 1  # 0 stands for any other
        self._letters = np.zeros(CODE_POINTS, np.int32)
        self._letters[list(map(ord, alphabet))] = list(alphabet.values())
        self._key_of_letter = np.zeros(self._letter_count, np.int32)
        self._key_of_pair = np.zeros((self._letter_count,) * 2, np.int32)
        for key, number in keys.items():
            (self._key_of_pair if key[1:] else self._key_of_letter)[tuple(map(alphabet.get, key))] = number

    def search(self, texts: Sequence[str], first: int) -> list[list[int]]:
        """The candidates for each rule among `texts`, which are numbered from `first`."""
        blocks = len(texts) // 64 + 1
        by_key = self._lines_by_key(texts, 64 * blocks)
        by_word = reduce(np.bitwise_and, (by_key.take(keys, axis=0) for keys in self._keys_of_words))
        by_set = np.bitwise_or.reduceat(by_word.take(self._words_of_sets, axis=0), self._set_starts)
        rows, size = by_set.tobytes(), 8 * blocks
        holding = {
            words: int.from_bytes(rows[number * size : (number + 1) * size], "little")
            for number, words in enumerate(self._word_sets)
        }
        every = (1 << len(texts)) - 1
        met = b"".join(_meeting(each, every, holding).to_bytes(size, "little") for each in self._required)
        places = np.flatnonzero(np.unpackbits(np.frombuffer(met, np.uint8), bitorder="little").view(bool))
        rules, lines = np.divmod(places, 64 * blocks)
        numbers = (lines + first).tolist()
        bounds = np.searchsorted(rules, np.arange(len(self._required) + 1)).tolist()
        return [numbers[start:end] for start, end in pairwise(bounds)]

    def _lines_by_key(self, texts: Sequence[str], width: int) -> npt.NDArray[np.uint64]:
        """A row for each key, with a bit for each line."""
        letters = self._letters.take(code_points("\0".join([*texts, ""])))
        lines = np.repeat(np.arange(len(texts)), [len(text) + 1 for text in texts])
        pairs = self._key_of_pair.take(letters[:-1] * self._letter_count + letters[1:])
        flags = np.zeros(self._key_count * width, bool)
        flags[self._key_of_letter.take(letters) * width + lines] = True
        flags[pairs * width + lines[:-1]] = True
        return np.packbits(flags, bitorder="little").view(np.uint64).reshape(self._key_count, -1)


@lru_cache(maxsize=16)
def _index(required: tuple[RequiredLiterals, ...]) -> _LiteralIndex:
    return _LiteralIndex(required)


def _meeting(required: RequiredLiterals, lines: int, holding: dict[Words, int]) -> int:
    """Those of `lines` that hold what is required."""
    for words in required.words:
        lines &= holding[words]
    for options in required.choices:
        either = 0
        for option in options if lines else ():
            either |= _meeting(option, lines, holding)
        lines = either
    return lines


def _keys(word: str) -> list[str]:
    """Pairs from the start to the end of a word. A short word gives some twice."""
    last = max(len(word) - 2, 0)
    starts = (round(last * step / (_KEYS_A_WORD - 1)) for step in range(_KEYS_A_WORD))
    return [word[at : at + 2] for at in starts]


def _word_sets(required: RequiredLiterals) -> Iterator[Words]:
    yield from required.words
    for options in required.choices:
        for option in options:
            yield from _word_sets(option)
