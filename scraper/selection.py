"""Which villages a user means by `G14`, `G100-120` or `F`."""

import re
import unicodedata
from dataclasses import dataclass

from jinrolog.core.errors import UsageError
from jinrolog.scraper.lands import LANDS, Land

_LAND_BY_NAME = {name.upper(): land for land in LANDS for name in (land.code, land.japanese, land.path)}
_LAND = "|".join(sorted(_LAND_BY_NAME, key=len, reverse=True))
_SELECTION = re.compile(rf"({_LAND})(?:[:/]?([0-9]{{1,5}})(?:-(?:\1)?([0-9]{{1,5}}))?)?")


@dataclass(frozen=True, slots=True)
class Selection:
    """Some villages of one land."""

    text: str
    land: Land
    numbers: range


def parse_selection(text: str) -> Selection:
    """A village, a range of villages with both ends included, or a whole land."""
    match = _SELECTION.fullmatch(unicodedata.normalize("NFKC", text).strip().upper())
    if match is None:
        codes = ", ".join(land.code for land in LANDS)
        raise UsageError(f"{text!r} names no village; write G14, G100-120 or a whole land ({codes}).")
    land, first, last = match.groups()
    numbers = range(int(first), int(last or first) + 1) if first else range(100_000)
    if not numbers:
        raise UsageError(f"the range {text} is empty; put the lower number first.")
    return Selection(text, _LAND_BY_NAME[land], numbers)
