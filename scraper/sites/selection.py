"""Which villages a user means by `G14`, `G100-120`, `F` or `ruru:506238`."""

import re
from dataclasses import dataclass

from jinrolog.core.errors import UsageError
from jinrolog.core.support.user_input import half_width
from jinrolog.scraper.sites.lands import LANDS, Land
from jinrolog.scraper.sites.live_sites import LIVE_SITES, LiveSite

MOST_LIVE_GAMES = 5000
"""The longest range on a site that is still in play. That is about three hours of requests."""

_PLACES: dict[str, Land | LiveSite] = {
    **{name.upper(): land for land in LANDS for name in (land.code, land.japanese, land.path)},
    **{name.upper(): site for site in LIVE_SITES for name in (site.code, site.japanese)},
}
_PLACE = "|".join(sorted(_PLACES, key=len, reverse=True))
_SELECTION = re.compile(rf"({_PLACE})(?:[-:/]?([0-9]{{1,7}})(?:[-~〜](?:\1[-:]?)?([0-9]{{1,7}}))?)?")


@dataclass(frozen=True, slots=True)
class Selection:
    """Some villages of one land of 人狼BBS, or of one live site."""

    text: str
    place: Land | LiveSite
    numbers: range


def parse_selection(text: str) -> Selection:
    """A village, a range of villages with both ends included, or a whole land of 人狼BBS."""
    match = _SELECTION.fullmatch(half_width(text).upper())
    if match is None:
        codes = ", ".join(land.code for land in LANDS)
        raise UsageError(
            f"{text!r} names no village; write G14, G100-120, a whole land ({codes}), "
            "ruru:506238 or wakamete:139082-139090."
        )
    place, first, last = _PLACES[match[1]], match[2], match[3]
    numbers = range(int(first), int(last or first) + 1) if first else range(100_000)
    if not numbers:
        raise UsageError(f"the range {text} is empty; put the lower number first.")
    if isinstance(place, LiveSite) and len(numbers) > MOST_LIVE_GAMES:
        raise UsageError(
            f"{place.japanese} is never fetched whole; name a game like {place.code}:139082, "
            f"or a range of at most {MOST_LIVE_GAMES:,}."
        )
    return Selection(text, place, numbers)
