"""The one spelling in which rules meet talk: half-width Latin, lower case, hiragana."""

import unicodedata

NAME = "\ue000"
"""Stands for another player's name, however it was spelt."""

SELF = "\ue001"
"""Stands for the speaker: a first-person pronoun, or the speaker's own name."""

_LOOK_ALIKES = {
    **dict.fromkeys(NAME + SELF, "\ufffd"),
    **dict(zip("СсОо〜◯⚪⚫‐−", "ccoo~○○●--", strict=True)),
    **dict.fromkeys("\t\r", " "),
}
_KATAKANA = range(ord("ァ"), ord("ヶ") + 1)
_HIRAGANA = [
    code - 0x60 * (code in _KATAKANA) for code in range(0x10000)
]  # a list is twice as fast as a dict


class _Widths(dict[int, str]):
    """A table for `str.translate` that fills itself. One character always gives one."""

    def __missing__(self, code: int) -> str:
        char = chr(code)
        folded = _LOOK_ALIKES.get(char) or unicodedata.normalize("NFKC", char).lower()
        self[code] = "\ufffd" if 0xD800 <= code <= 0xDFFF else folded if len(folded) == 1 else char
        return self[code]


_WIDTHS = _Widths()


def fold_width(text: str) -> str:
    """Even out width, case and look-alike signs. The length does not change."""
    return text.translate(_WIDTHS)


def fold_kana(text: str) -> str:
    """Turn katakana into hiragana. The length does not change."""
    return text.translate(_HIRAGANA)
