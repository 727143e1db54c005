"""Which of a village's lines hold the words that a rule needs."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import numpy.typing as npt

from jinrolog.patterns.required_literals import RequiredLiterals, Words

_CODE_POINTS = 0x110000
_LINES_A_BLOCK = 4096  # a multiple of 8, which bounds the memory that a huge village takes


class _Keys(NamedTuple):
    """The lone characters and pairs of characters that some needs ask about, numbered from 1."""

    of_word: dict[str, list[int]]
    total: int
    letters: npt.NDArray[np.int32]  # for each code point its number in the tables below, or 0
    of_letter: npt.NDArray[np.int32]
    of_pair: npt.NDArray[np.int32]


class LiteralIndex:
    """Lines by the characters and pairs of characters in them. A set of lines is the bits of an int."""

    def __init__(self, texts: Sequence[str], needs: Sequence[RequiredLiterals]) -> None:
        self._keys = _keys(tuple(needs))
        starts = range(0, len(texts) or 1, _LINES_A_BLOCK)
        table = np.hstack([self._table(texts[start : start + _LINES_A_BLOCK]) for start in starts])
        flat, width = table.tobytes(), table.shape[1]
        self._holding = [
            int.from_bytes(flat[key * width : (key + 1) * width], "little") for key in range(len(table))
        ]
        self._all = (1 << len(texts)) - 1
        self._words: dict[Words, int] = {}

    def lines(self, need: RequiredLiterals) -> Iterator[int]:
        """The numbers of all lines that meet a need, and of a few that do not, in order."""
        bits = self._meeting(need, self._all)
        while bits:
            lowest = bits & -bits
            yield lowest.bit_length() - 1
            bits ^= lowest

    def _table(self, texts: Sequence[str]) -> npt.NDArray[np.uint8]:
        """A row for each key, with a bit for each line."""
        codes = np.frombuffer("\0".join([*texts, ""]).encode("utf-32-le"), np.uint32)
        letters = self._keys.letters[codes]
        lines = np.repeat(np.arange(len(texts)), [len(text) + 1 for text in texts])
        flags = np.zeros((self._keys.total + 1, len(texts)), bool)
        flags[self._keys.of_letter[letters], lines] = True
        flags[self._keys.of_pair[letters[:-1], letters[1:]], lines[:-1]] = True
        return np.packbits(flags, axis=1, bitorder="little")

    def _meeting(self, need: RequiredLiterals, bits: int) -> int:
        for words in need.words:
            bits = bits and bits & self._holding_any(words)
        for options in need.choices:
            either = 0
            for option in options if bits else ():
                either |= self._meeting(option, bits)
            bits = either
        return bits

    def _holding_any(self, words: Words) -> int:
        if words not in self._words:
            either = 0
            for word in words:
                bits = -1
                for key in self._keys.of_word[word]:
                    if not (bits := bits & self._holding[key]):
                        break
                either |= bits
            self._words[words] = either
        return self._words[words]


@lru_cache(maxsize=4)
def _keys(needs: tuple[RequiredLiterals, ...]) -> _Keys:
    numbers: dict[str, int] = {}
    of_word = {
        word: [numbers.setdefault(word[at : at + 2], len(numbers) + 1) for at in range(max(len(word) - 1, 1))]
        for word in {word for need in needs for word in _words(need)}
    }
    alphabet = {char: number for number, char in enumerate(set("".join(numbers)), 1)}
    letters = np.zeros(_CODE_POINTS, np.int32)
    letters[[ord(char) for char in alphabet]] = list(alphabet.values())
    of_letter = np.zeros(len(alphabet) + 1, np.int32)
    of_pair = np.zeros((len(alphabet) + 1,) * 2, np.int32)
    for key, number in numbers.items():
        (of_pair if key[1:] else of_letter)[tuple(alphabet[char] for char in key)] = number
    return _Keys(of_word, len(numbers), letters, of_letter, of_pair)


def _words(need: RequiredLiterals) -> Iterator[str]:
    for words in need.words:
        yield from words
    for options in need.choices:
        for option in options:
            yield from _words(option)
