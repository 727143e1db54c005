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
        self._word_of = np.full(len(states) + 1, -1)  # the longest word that each state begins with
        self._word_of[[states[word] for word in self.words]] = range(len(self.words))
        for prefix in sorted(prefixes.difference(self.words), key=len):
            self._word_of[states[prefix]] = self._word_of[states[prefix[:-1]]]
        self._begins_a_word = np.zeros(CODE_POINTS, bool)
        self._begins_a_word[[ord(word[0]) for word in self.words]] = True

    def find(self, codes: Codes) -> tuple[Integers, Integers]:
        """Every offset of `codes` at which a word begins, and the number of the longest word there."""
        starts = np.flatnonzero(self._begins_a_word.take(codes))
        words = self.longest_at(codes, starts)
        found = np.flatnonzero(words >= 0)
        return starts.take(found), words.take(found)

    def longest_at(self, codes: Codes, starts: Integers) -> Integers:
        """The number of the longest word at each of `starts`, or -1.

        `codes` must end with a character that is in no word.
        """
        states = self._next[1].take(self._columns.take(codes.take(starts)))
        longest: Integers = self._word_of.take(states)
        going = np.flatnonzero(states > 0)
        at, states = starts.take(going) + 1, states.take(going)
        while len(going):  # `take` is several times as fast as indexing
            states = self._next.take(states * self._next.shape[1] + self._columns.take(codes.take(at)))
            alive = np.flatnonzero(states > 0)
            going, at, states = going.take(alive), at.take(alive) + 1, states.take(alive)
            longest[going] = self._word_of.take(states)
        return longest
