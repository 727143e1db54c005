"""One day's talk as counts of character n-grams: each player's own words, and what is said of them."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Nicknames: TypeAlias = Mapping[str | None, Sequence[str]]
"""The other words for each character, by full name. The key None holds words that only look like a name."""

Codes: TypeAlias = NDArray[np.int64]

BLOCK = 1 << 21
"""An n-gram is hashed to an id below this. In what others say about a player, its id is `BLOCK` higher."""

_OTHER, _SELF, _SUBJECT, _FIRST_SEAT = 0xE000, 0xE001, 0xE002, 0xE100  # private-use characters
_PRIVATE_USE = re.compile("[\ue000-\uf8ff]")
_WORD = re.compile("[一-龠々]{2,}|[ァ-ヶ][ァ-ヶー]{2,}")
_BEFORE, _AFTER = 3, 9  # how many characters around a name count as said about that player


class NgramCounts(NamedTuple):
    """The distinct n-grams of one player and day, by id, and how often each occurs."""

    ids: NDArray[np.int32]
    times: NDArray[np.uint8]


@dataclass(frozen=True, eq=False)
class DayTalk:
    """The public posts of one day. `texts` holds them by seat, for the players who posted."""

    day: int
    names: tuple[str, ...]
    texts: Mapping[int, str]
    _counted: list[tuple[Nicknames, list[NgramCounts]]] = field(default_factory=list, repr=False)

    def counts(self, nicknames: Nicknames) -> list[NgramCounts]:
        """The 1-, 2- and 3-grams of each player of `texts`, in that order. They are counted only once."""
        if not self._counted or self._counted[0][0] != nicknames:
            self._counted[:] = [(nicknames, self._count(nicknames))]
        return self._counted[0][1]

    def words(self, seat: int, nicknames: Nicknames) -> dict[str, Codes]:
        """A player's words in kanji or katakana, but for names, each with the ids of its n-grams."""
        codes = self._masked(seat, nicknames)[0]
        grams = _ngram_ids(codes)
        return {
            word[0]: np.concatenate([ids[word.start() : word.end() - more] for more, ids in enumerate(grams)])
            for word in _WORD.finditer("".join(map(chr, codes)))
        }

    def _count(self, nicknames: Nicknames) -> list[NgramCounts]:
        own, windows, subjects = {}, [], []
        for seat in self.texts:
            own[seat], places, named = self._masked(seat, nicknames)
            padded = np.pad(own[seat], (_BEFORE + 1, _AFTER), constant_values=ord("\n"))
            windows.append(padded[places[named != seat, None] + np.arange(_BEFORE + _AFTER + 2)])
            subjects.append(named[named != seat])
        if not own:
            return []
        around, subject = np.concatenate(windows), np.concatenate(subjects)
        around[:, 0], around[:, _BEFORE + 1] = ord("\n"), _SUBJECT
        counts = []
        for seat, codes in own.items():
            about = [BLOCK + ids for ids in _ngram_ids(around[subject == seat].ravel())]
            ids, times = np.unique(np.concatenate([*_ngram_ids(codes), *about]), return_counts=True)
            counts.append(NgramCounts(ids.astype(np.int32), np.minimum(times, 255).astype(np.uint8)))
        return counts

    def _masked(self, seat: int, nicknames: Nicknames) -> tuple[Codes, Codes, Codes]:
        """A player's text as code points, where the names stand in it, and whose they are.

        Each name becomes one character for "me" or "somebody else", and each digit 0, so that the weights
        learn how players talk rather than which character they play.
        """
        others = tuple(tuple(nicknames.get(name, ())) for name in (*self.names, None))
        pattern, stand_ins = _name_finder(self.names, others)
        text = _PRIVATE_USE.sub(" ", _folded(f"\n{self.texts[seat]}\n"))
        text = pattern.sub(lambda found: stand_ins[found[0]], text)
        codes = np.frombuffer(text.encode("utf-32-le", "replace"), np.uint32).astype(np.int64)
        places = np.flatnonzero((codes >= _FIRST_SEAT) & (codes < _FIRST_SEAT + len(self.names)))
        named = codes[places] - _FIRST_SEAT
        codes[places] = np.where(named == seat, _SELF, _OTHER)
        codes[(codes >= ord("0")) & (codes <= ord("9"))] = ord("0")
        return codes, places, named


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).lower()


@lru_cache(maxsize=4)
def _name_finder(
    names: tuple[str, ...], nicknames: tuple[tuple[str, ...], ...]
) -> tuple[re.Pattern[str], dict[str, str]]:
    """A pattern for every word that names a player, and the character that stands in for each word."""
    stand_ins = {_folded(word): _folded(word) for word in nicknames[-1]}
    for seat, name in enumerate(names):
        *titles, given = name.split() or [name]
        clippings = [given[:length] for length in range(2, len(given))]
        for word in filter(None, (*titles, given, *clippings, *nicknames[seat])):
            stand_ins[_folded(word)] = chr(_FIRST_SEAT + seat)
    return re.compile("|".join(map(re.escape, sorted(stand_ins, key=len, reverse=True)))), stand_ins


def _ngram_ids(codes: Codes) -> tuple[Codes, Codes, Codes]:
    """The ids of the 1-, 2- and 3-grams that start at each place. Weight files depend on these numbers."""
    pairs = codes[:-1] * 65599 + codes[1:] * 2654435761
    triples = codes[:-2] * 1000003 + codes[1:-1] * 2654435761 + codes[2:] * 2656956297
    half = BLOCK // 2
    return codes % 65536, 65536 + (pairs >> 3) % (half - 65536), half + (triples >> 3) % half
