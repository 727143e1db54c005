"""Pages of 人狼BBS, in old and new markup, as served or as a browser saved them.

Only class names and the order of elements are relied on, since saving a page changes its nesting,
its quoting and its white space.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from urllib.parse import unquote

from lxml import etree

from jinrolog.core.characters import full_name
from jinrolog.core.records import Channel, Village
from jinrolog.core.support.documents import Document
from jinrolog.scraper.readers.bbs_announcements import read_announcement
from jinrolog.scraper.readers.bbs_periods import BbsPost, Item, Period, UnknownNotice
from jinrolog.scraper.readers.bbs_village import build_village
from jinrolog.scraper.readers.markup import Element, classes, parse_page, shown_text
from jinrolog.scraper.sites.lands import LAND_BY_CODE, MAIN, OLD, Land

_CHANNELS = {"say": Channel.PUBLIC, "whisper": Channel.WOLF, "groan": Channel.GRAVE, "think": Channel.PRIVATE}
_BODY = re.compile(r"mes_(\w+)_body1")
_DAY_LABEL = re.compile(r"プロローグ|([0-9]{1,2})日目|エピローグ|終了")
_NUMBERED_NAME = re.compile(r"([A-G]?)([0-9]{1,5})(?:\s+|$)(.*)")
_VID = re.compile(r"\bvid=([0-9]{1,5})\b")
_LIST_HEADING = "終了した村の記録"
_LISTED = re.compile(r'<a [^>]*href="[^"]*\bvid=([0-9]{1,5})\b')
_MESLOG = re.compile(r"\bmeslog=(\w{1,40})\b", re.ASCII)


@dataclass(frozen=True, slots=True)
class DayLink:
    """An entry of a page's row of days. The page's own day has no `meslog`."""

    day: int
    epilogue: bool
    meslog: str | None


@dataclass(frozen=True, slots=True)
class Page:
    """One page of a village. The closing page has no period, and a page `in_play` no link to an end."""

    land: Land
    number: int
    title: str | None
    days: tuple[DayLink, ...]
    period: Period | None
    in_play: bool


def read_page(document: Document) -> Page | None:
    """A village's page, or None for HTML that has no village heading and row of days."""
    root = parse_page(document)
    if (row := _row_of_days(root)) is None or not (heading := _heading(root)):
        return None
    named = _NUMBERED_NAME.fullmatch(heading)
    vid = next((match[1] for link in row if (match := _VID.search(unquote(link.get("href", ""))))), None)
    if not (number := named[2] if named else vid):
        return None
    letter = re.search(r"人狼BBS:([A-G])\b", root.findtext(".//title") or "")
    code = named[1] if named and named[1] else letter[1] if letter else ""
    land = LAND_BY_CODE.get(code, OLD if int(number) < 100 else MAIN)
    days, own = _days(row)
    period = Period(own.day, own.epilogue, tuple(_items(root)), _flaw(root)) if own else None
    in_play = not any(_label(link) in ("エピローグ", "終了") for link in row)
    return Page(land, int(number), (named[3] if named else heading) or None, days, period, in_play)


def listed_villages(document: Document) -> list[int] | None:
    """The numbers that a land's list of finished villages links to, or None for any other page.

    古国 has no such page, and lists its villages in a table on its top page.
    """
    root = parse_page(document)
    _, heading, rest = etree.tostring(root, encoding="unicode").partition(_LIST_HEADING)
    tables = [table for table in root.iter("table") if "list" in classes(table)]
    if not heading and not tables:
        return None
    listing = rest if heading else "".join(etree.tostring(table, encoding="unicode") for table in tables)
    return sorted({int(number) for number in _LISTED.findall(listing)})


def join_pages(pages: Sequence[Page]) -> Village:
    """The village that these pages are of. Of two copies of a day the fuller counts."""
    periods = sorted(
        (page.period for page in pages if page.period),
        key=lambda period: (period.day, period.flaw is None, len(period.items)),
    )
    last_day = max((link.day for page in pages for link in page.days if not link.epilogue), default=0)
    by_day = {period.day: period for period in periods}
    first = pages[0]
    return build_village(
        first.land,
        first.number,
        list(by_day.values()),
        source="site",
        title=first.title,
        last_day=last_day,
        in_play=all(page.in_play for page in pages),
    )


def _label(element: Element) -> str:
    return (element.text or "").strip()


def _row_of_days(root: Element) -> list[Element] | None:
    for element in root.iter("a", "span"):
        if _label(element) == "プロローグ":
            row = [element, *element.itersiblings("a", "span")]
            return [each for each in row if _DAY_LABEL.fullmatch(_label(each))]
    return None


def _heading(root: Element) -> str:
    """The last words before `（3/13 01:15 に更新）`."""
    for strong in root.iter("strong"):
        if "更新" in _label(strong) and (parent := strong.getparent()) is not None:
            before = strong.getprevious()
            words = parent.text if before is None else (before.tail or "").strip() or _text(before)
            return " ".join((words or "").split())
    return ""


def _days(row: Sequence[Element]) -> tuple[tuple[DayLink, ...], DayLink | None]:
    """The days in the row, and the one that this page shows."""
    days: list[DayLink] = []
    own = None
    for element in row:
        if (label := _label(element)) != "終了":
            epilogue = label == "エピローグ"
            day = days[-1].day + 1 if epilogue else 0 if label == "プロローグ" else int(label[:-2])
            meslog = _MESLOG.search(unquote(element.get("href", "")))
            days.append(DayLink(day, epilogue, meslog[1] if meslog else None))
            own = days[-1] if element.tag == "span" else own
    return tuple(days), own


def _flaw(root: Element) -> str | None:
    """G marks the channel on show as it marks the day on show."""
    shown = (_label(span) for span in root.iter("span") if span.get("class") == "time")
    return (
        "was saved showing one channel only" if any(label in ("人", "狼", "墓") for label in shown) else None
    )


def _items(root: Element) -> Iterator[Item]:
    tidy = cache(full_name)
    speaker, number = None, None
    for element in root.iter("div", "a", "span"):
        if element.tag == "a":
            if (element.get("name") or element.get("id") or "").startswith("mes"):
                speaker = tidy(_text(element))
            continue
        for kind in element.get("class", "").split():
            if kind == "mes_no":
                digits = _label(element).rstrip(".")
                number = int(digits) if digits.isdecimal() and len(digits) < 7 else None
            elif kind in ("announce", "order", "extra"):
                yield from read_announcement(_text(element), order=kind == "order")
            elif body := _BODY.fullmatch(kind):
                channel, text = _CHANNELS.get(body[1]), _text(element).rstrip("\n")
                yield (
                    BbsPost(speaker, channel, text, number)
                    if channel and speaker is not None
                    else UnknownNotice(text)
                )
                speaker, number = None, None


def _text(element: Element) -> str:
    """An inner `div` is a later message, inside one that was left open."""
    return shown_text(element, without=("div",))
