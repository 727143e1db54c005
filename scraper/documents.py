"""A file's bytes with its name, and the one place where bytes become text."""

import codecs
import re
from dataclasses import dataclass

from jinrolog.core.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_HEAD_BYTES = 32_768
_KANA = re.compile("[ぁ-ヶ]")


@dataclass(frozen=True, slots=True)
class Document:
    """One unpacked file.

    `name` is what messages call it. `parts` are the folders and containers that lead to it, then its
    own name. `named` tells a file that the user asked for from one that was found in a folder.
    """

    name: str
    parts: tuple[str, ...]
    data: bytes
    named: bool = False

    def error(self, cause: str) -> InputError:
        """The error that says why this file cannot be used."""
        return InputError(self.name, cause)

    def head(self) -> str:
        """The start of the text, enough to tell the format by."""
        return self.data[:_HEAD_BYTES].decode(self.encoding(), errors="replace")

    def text(self) -> str:
        """The whole text. Bytes that do not belong to its encoding are refused."""
        encoding = self.encoding()
        try:
            return self.data.decode(encoding).lstrip("\ufeff")
        except UnicodeDecodeError as error:
            line = self.data[: error.start].decode(encoding, errors="replace").count("\n") + 1
            raise self.error(
                f"line {line} is cut off or is not {encoding.removesuffix('-sig')} like the rest; "
                "get the file again, or save it as UTF-8."
            ) from None

    def lines(self) -> list[str]:
        """The text split at the line ends of Unix, Windows or old Macs. A stray CR stays in its line."""
        return [line.rstrip("\r") for line in unix_or_windows(self.text()).split("\n")]

    def encoding(self) -> str:
        """The encoding, by the bytes alone: re-saved files often still declare their old one."""
        for mark, encoding in _MARKS:
            if self.data.startswith(mark):
                return encoding
        start = self.data[:_HEAD_BYTES]
        even, odd = start[::2].count(0), start[1::2].count(0)
        if abs(even - odd) > len(start) / 200:
            return "utf-16-be" if even > odd else "utf-16-le"
        if b"\x1b$B" in start and start.isascii():
            return "iso2022_jp"
        return _unmarked_encoding(self.data)


def unix_or_windows(text: str) -> str:
    """`text` with LF for line ends, if these are lone CRs."""
    return text.replace("\r", "\n") if text.count("\n") < text.count("\r") / 10 else text


def _unmarked_encoding(data: bytes) -> str:
    """UTF-8 if nearly all of a sample fits it, or else the Japanese code page that gives the most kana."""
    first = re.search(rb"[\x80-\xff]", data)
    if first is None:
        return "utf-8"
    sample = data[first.start() : first.start() + _HEAD_BYTES]
    as_utf8 = sample.decode(errors="replace")
    wide = len(as_utf8) - len(as_utf8.encode("ascii", errors="ignore"))
    if as_utf8.count("\ufffd") <= wide / 5:
        return "utf-8"
    kana = {
        code: len(_KANA.findall(sample.decode(code, errors="replace"))) for code in ("cp932", "euc_jis_2004")
    }
    return max(kana, key=kana.__getitem__) if any(kana.values()) else "utf-8"
