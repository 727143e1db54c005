"""The one spelling in which rules meet talk: half-width Latin, lower case, hiragana."""

import unicodedata
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from typing import TypeAlias

import numpy as np
import numpy.typing as npt

Codes: TypeAlias = npt.NDArray[np.uint32]

CODE_POINTS = 0x110000

NAME = "\ue000"
"""Stands for another player's name, however it was spelt."""

SELF = "\ue001"
"""Stands for the speaker: a first-person pronoun, or the speaker's own name."""

_LOOK_ALIKES = {
    **dict.fromkeys(NAME + SELF, "\ufffd"),
    **dict(zip("СсОо〜◯⚪⚫‐−’", "ccoo~○○●--'", strict=True)),
    **dict.fromkeys("\t\r", " "),
}
_KATAKANA = range(ord("ァ"), ord("ヶ") + 1)
_LONG = 200  # characters, from which on an array is faster than `str.translate`


class _Folding(dict[int, str]):
    """Applies a function from one character to one character, which is called once for each."""

    def __init__(self, fold: Callable[[str], str]) -> None:
        self._fold = fold
        self._table = np.zeros(CODE_POINTS, np.uint32)  # 0 for a character not yet met

    def __missing__(self, code: int) -> str:
        self[code] = self._fold(chr(code))
        return self[code]

    def apply(self, text: str) -> str:
        return text.translate(self) if len(text) < _LONG else text_of(self.apply_to_codes(code_points(text)))

    def apply_to_codes(self, codes: Codes) -> Codes:
        folded = self._table.take(codes)
        if (new := np.unique(codes[folded == 0])).any():
            self._table[new] = [ord(self[code]) for code in new.tolist()]
            folded = self._table.take(codes)
        return folded


def _narrow(char: str) -> str:
    folded = _LOOK_ALIKES.get(char) or unicodedata.normalize("NFKC", char).lower()
    return "\ufffd" if "\ud800" <= char <= "\udfff" else folded if len(folded) == 1 else char


_WIDTH = _Folding(_narrow)
_KANA = _Folding(lambda char: chr(ord(char) - 0x60) if ord(char) in _KATAKANA else char)


def fold_width(text: str) -> str:
    """`text` with width, case and look-alike signs evened out. The length does not change.

    >>> fold_width("占いＣＯ！")
    '占いco!'
    """
    return _WIDTH.apply(text)


def fold_kana(text: str) -> str:
    """`text` with its katakana turned into hiragana. The length does not change.

    >>> fold_kana("シロ")
    'しろ'
    """
    return _KANA.apply(text)


def fold_kana_codes(codes: Codes) -> Codes:
    """What `fold_kana` does, as a new array of `codes`."""
    return _KANA.apply_to_codes(codes)


def fold_each(fold: Callable[[str], str], texts: Sequence[str]) -> list[str]:
    """The result of `fold_width` or `fold_kana` on each of `texts`, many times faster than one by one."""
    folded = fold("".join(texts))
    return [folded[start:end] for start, end in pairwise(accumulate(map(len, texts), initial=0))]


def code_points(text: str) -> Codes:
    """The characters of `text` as an array of numbers."""
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")


def text_of(codes: Codes) -> str:
    """The reverse of `code_points`."""
    return codes.astype("<u4", copy=False).tobytes().decode("utf-32-le", "surrogatepass")
