"""Which of a village's lines hold the words that a rule needs."""

from collections.abc import Iterator, Sequence

import numpy as np

from jinrolog.patterns.needs import Need, Words

_CHARACTER_BITS = 21
_PAIR = 2


class Index:
    """Lines by the characters and pairs of characters in them. A set of lines is the bits of an int."""

    def __init__(self, texts: Sequence[str]) -> None:
        codes = np.frombuffer("\0".join([*texts, ""]).encode("utf-32-le"), np.uint32).astype(np.int64)
        lines = np.repeat(np.arange(len(texts)), [len(text) + 1 for text in texts])
        pairs = codes << _CHARACTER_BITS | np.roll(codes, -1)
        self._shift = len(texts).bit_length()
        self._entries = np.sort(pairs << self._shift | lines)
        self._count = len(texts)
        self._pairs: dict[str, int] = {}
        self._words: dict[Words, int] = {}

    def lines(self, need: Need) -> Iterator[int]:
        """The numbers of all lines that meet a need, and of a few that do not, in order."""
        bits = self._meeting(need)
        while bits:
            lowest = bits & -bits
            yield lowest.bit_length() - 1
            bits ^= lowest

    def _meeting(self, need: Need) -> int:
        bits = (1 << self._count) - 1
        for words in need.words:
            bits = bits and bits & self._holding_any(words)
        for options in need.choices:
            either = 0
            for option in options if bits else ():
                either |= self._meeting(option)
            bits &= either
        return bits

    def _holding_any(self, words: Words) -> int:
        if words not in self._words:
            either = 0
            for word in words:
                bits = -1
                for start in range(max(len(word) - 1, 1)):
                    if not (bits := bits & self._holding(word[start : start + _PAIR])):
                        break
                either |= bits
            self._words[words] = either
        return self._words[words]

    def _holding(self, pair: str) -> int:
        """The lines that hold two characters in a row, or a lone character."""
        if pair not in self._pairs:
            low = ord(pair[0]) << _CHARACTER_BITS | (ord(pair[1]) if pair[1:] else 0)
            high = low + (1 if pair[1:] else 1 << _CHARACTER_BITS)
            first, last = self._entries.searchsorted((low << self._shift, high << self._shift))
            self._pairs[pair] = 0
            if first < last:
                flags = np.zeros(self._count, bool)
                flags[self._entries[first:last] & ((1 << self._shift) - 1)] = True
                self._pairs[pair] = int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")
        return self._pairs[pair]
