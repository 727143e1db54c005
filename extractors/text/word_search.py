"""Searching a whole village's talk for many words at once, as array operations."""

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np
import numpy.typing as npt

from jinrolog.patterns.folding import CODE_POINTS, Codes

Integers: TypeAlias = npt.NDArray[np.intp]


class WordTrie:
    """A fixed set of words, numbered by their place in `words`."""

    def __init__(self, words: Iterable[str]) -> None:
        self.words = sorted(set(words))
        self.lengths = np.array([*map(len, self.words), 0])
        """Each word's length. The last entry is 0, and serves the number -1."""
        alphabet = {char: column for column, char in enumerate(sorted(set("".join(self.words))), 1)}
        self._columns = np.zeros(CODE_POINTS, np.uint16)
        self._columns[list(map(ord, alphabet))] = list(alphabet.values())
        # A state is a prefix of some word. State 0 is the dead end, and state 1 the empty prefix.
        prefixes = {word[:length] for word in self.words for length in range(1, len(word) + 1)}
        states = {prefix: state for state, prefix in enumerate(["", *prefixes], 1)}
        self._next = np.zeros((len(states) + 1, len(alphabet) + 1), np.int32)
        steps = [states[prefix[:-1]] for prefix in prefixes], [alphabet[prefix[-1]] for prefix in prefixes]
        self._next[steps] = [states[prefix] for prefix in prefixes]
        self._word_of = np.full(len(states) + 1, -1)
        self._word_of[[states[word] for word in self.words]] = range(len(self.words))

    def find(self, codes: Codes) -> tuple[Integers, Integers]:
        """Every offset of `codes` at which a word begins, and the number of the longest word there."""
        starts = np.flatnonzero(self._next[1].take(self._columns.take(codes)))
        words = self.longest_at(codes, starts)
        return starts[words >= 0], words[words >= 0]

    def longest_at(self, codes: Codes, starts: Integers) -> Integers:
        """The number of the longest word at each of `starts`, or -1.

        `codes` must end with a character that is in no word.
        """
        longest = np.full(len(starts), -1)
        going, at, states = np.arange(len(starts)), starts, np.ones(len(starts), np.int32)
        while len(going):
            states = self._next[states, self._columns[codes[at]]]
            alive = np.flatnonzero(states)
            going, at, states = going[alive], at[alive] + 1, states[alive]
            words = self._word_of[states]
            longest[going[words >= 0]] = words[words >= 0]
        return longest
