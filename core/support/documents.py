"""A file's bytes with its name, and the one place where bytes become text."""

import codecs
import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from jinrolog.core.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_HEAD_BYTES = 32_768
_PACKED = re.compile(r"(?:\.(?:zip|tar|tgz|gz|bz2|xz)){1,3}$", re.IGNORECASE)
_REPLACE = "jinrolog-replace"
_BYTE_PAIRS = {
    "cp932": re.compile(rb"[\x81-\x9f\xe0-\xfc][\x40-\x7e\x80-\xfc]"),
    "euc_jis_2004": re.compile(rb"\x8f?[\xa1-\xfe]{2}"),
}
_KANA = re.compile("[ぁ-ヶ]")
_SPLIT_KANA = re.compile("[ぁ-ヶ][\u3099\u309a]")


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
    without_kana: str = "utf-8"  # the encoding of bytes that are no UTF-8 and show no Japanese code page

    def file_name(self) -> str:
        """The file's own name, without `.gz` and the like."""
        return _PACKED.sub("", self.parts[-1]) if self.parts else ""

    def folders(self) -> list[str]:
        """The names of what lies around the file, outermost first, without `.zip` and the like."""
        return [_PACKED.sub("", part) for part in self.parts[:-1]]

    def error(self, cause: str) -> InputError:
        """The error that says why this file cannot be used."""
        return InputError(self.name, cause)

    def head(self) -> str:
        """The start of the text, enough to tell the format by."""
        return self._decode(self.data[:_HEAD_BYTES], _REPLACE, final=len(self.data) <= _HEAD_BYTES)

    def lenient_text(self) -> str:
        """The whole text, with U+FFFD for bytes that do not belong to its encoding."""
        return self._decode(self.data, _REPLACE)

    def text(self) -> str:
        """The whole text. Bytes that do not belong to its encoding are refused."""
        try:
            return self._decode(self.data, "strict")
        except UnicodeDecodeError as error:
            line = self._decode(self.data[: error.start], "replace").count("\n") + 1
            raise self.error(
                f"line {line} is cut off or is not {self._encoding().removesuffix('-sig')} like the rest; "
                "get the file again, or save it as UTF-8."
            ) from None

    def lines(self) -> list[str]:
        """The text split at the line ends of Unix, Windows or old Macs. A stray CR stays in its line."""
        return [line.rstrip("\r") for line in unix_or_windows(self.text()).split("\n")]

    def _decode(self, data: bytes, errors: str, *, final: bool = True) -> str:
        """Kana that macOS split from their voicing marks are joined again. Nothing else is normalised."""
        text = _decoded(data, self._encoding(), errors, final=final).lstrip("\ufeff")
        if "\u3099" in text or "\u309a" in text:
            return _SPLIT_KANA.sub(lambda pair: unicodedata.normalize("NFC", pair[0]), text)
        return text

    def _encoding(self) -> str:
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
        first = None if self.data.isascii() else re.search(rb"[\x80-\xff]", self.data)
        if first is None:
            return "utf-8"
        return _unmarked_encoding(self.data[first.start() : first.start() + _HEAD_BYTES]) or self.without_kana


def _replace_character(error: UnicodeError) -> tuple[str, int]:
    """U+FFFD for the whole of an unassigned character.

    Python's own handler drops only its first byte, and reads the second as the start of the next.
    """
    if not isinstance(error, UnicodeDecodeError):
        raise error
    pairs = _BYTE_PAIRS.get(error.encoding)
    pair = pairs.match(error.object, error.start) if pairs else None
    return "\ufffd", pair.end() if pair else error.end


codecs.register_error(_REPLACE, _replace_character)


def _decoded(data: bytes, encoding: str, errors: str, *, final: bool) -> str:
    """Unless the data is `final`, it is a sample, and a character that its end cuts in two is left out."""
    if final:
        return data.decode(encoding, errors)
    return codecs.getincrementaldecoder(encoding)(errors).decode(data)


def unix_or_windows(text: str) -> str:
    """`text` with LF for line ends, if these are lone CRs."""
    return text.replace("\r", "\n") if text.count("\n") < text.count("\r") / 10 else text


@lru_cache(maxsize=2)  # a file is decoded several times in a row
def _unmarked_encoding(sample: bytes) -> str | None:
    """UTF-8 if nearly all of the sample fits it, or else the Japanese code page that gives the most kana."""
    as_utf8 = _decoded(sample, "utf-8", "replace", final=False)
    wide = len(as_utf8) - len(as_utf8.encode("ascii", errors="ignore"))
    if as_utf8.count("\ufffd") <= wide / 5:
        return "utf-8"
    kana = {
        code: len(_KANA.findall(sample.decode(code, errors="replace"))) for code in ("cp932", "euc_jis_2004")
    }
    return max(kana, key=kana.__getitem__) if any(kana.values()) else None
