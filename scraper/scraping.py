"""Archiving villages: which pages to ask for, and which answers to accept."""

import re
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from jinrolog.core.errors import InputError, UsageError
from jinrolog.core.files import StrPath
from jinrolog.core.parallel import Progress, no_progress
from jinrolog.scraper.archive import Archive
from jinrolog.scraper.client import Client, KeepAwayError
from jinrolog.scraper.documents import Document
from jinrolog.scraper.lands import MAIN, OLD, Land
from jinrolog.scraper.readers.bbs_pages import LIST_HEADING, DayLink, Page, read_page
from jinrolog.scraper.readers.markup import page_text
from jinrolog.scraper.selection import Selection, parse_selection

SITE = "https://ninjinix.x0.com"

_USUAL_PAGES = 10  # the closing page, the prologue, seven days and the epilogue
_USUAL_SECONDS_AN_ANSWER = 0.5
_MISSES_A_VILLAGE = 2  # after so many failed pages, the village's others are left for the next run


@dataclass(frozen=True, slots=True)
class ScrapePlan:
    """What a scrape is about to do. A village not yet seen is taken to have ten pages."""

    villages: int
    requests: int
    seconds: float


@dataclass(frozen=True, slots=True)
class Scraped:
    """What a scrape did: the ids of the villages now whole in the archive, and the pages it added."""

    villages: tuple[str, ...]
    pages: int
    failures: tuple[InputError, ...]


def scrape(
    *villages: str,
    archive: StrPath,
    base_url: str | None = None,
    delay: float = 2.0,
    on_plan: Callable[[ScrapePlan], object] | None = None,
    progress: Progress = no_progress,
) -> Scraped:
    """Archive villages of 人狼BBS, named like `"G14"`, `"G100-120"` or `"F"`, in the folder `archive`.

    Pages that the archive has are not asked for again, so a run that was stopped resumes. `base_url`
    names a mirror, and `delay` is the pause between requests in seconds. `on_plan` is told the size of
    the job before any village is fetched. A village that fails is listed in the result, and the rest go on.
    """
    if not villages:
        raise UsageError("no village is given; name one like G14.")
    selections = [parse_selection(text) for text in villages]
    with closing(Client(SITE if base_url is None else base_url, delay)) as client:
        run = _Run(client, Archive(Path(archive)))
        try:
            wanted = run.resolve(selections)
            plan = run.plan(wanted)
            if on_plan:
                on_plan(plan)
            run.archive_all(wanted, progress)
        except KeepAwayError as error:
            run.failures.append(error)
    return Scraped(tuple(run.whole), run.pages, tuple(run.failures))


@dataclass(frozen=True, slots=True)
class _Village:
    land: Land
    number: int

    @property
    def id(self) -> str:
        return self.land.village_id(self.number)

    def key(self, link: DayLink | None) -> str:
        """The archive's name for a day's page, or for the closing page."""
        name = "end" if link is None else "epilogue" if link.epilogue else f"day{link.day:02}"
        return f"{self.land.code}/{self.id}/{name}"

    def query(self, link: DayLink | None) -> str:
        """Only the `meslog` of a link is used, never its address, so no link can lead off the site."""
        return f"vid={self.number}" + (f"&meslog={link.meslog or self._meslog(link)}&mes=all" if link else "")

    def accept(self, link: DayLink | None, data: bytes) -> Page:
        """The page in `data`, if it is whole and is the one that was asked for."""
        page = read_page(Document(self.id, (), data))
        if page is None:
            raise InputError(self.id, "the answer is not a village's page")
        same_land = page.land == self.land or {page.land, self.land} == {OLD, MAIN}  # these show no letter
        if not same_land or page.number != self.number:
            raise InputError(self.id, f"the answer is a page of {page.land.village_id(page.number)}")
        if link and not (
            page.period and (page.period.day, page.period.epilogue) == (link.day, link.epilogue)
        ):
            raise InputError(self.id, "the answer is the page of another day")
        if link and page.period and (page.period.flaw or not page.period.items):
            raise InputError(self.id, "the answer does not show the day's talk")
        return page

    def _meslog(self, link: DayLink) -> str:
        kind, count = (
            ("party" if link.epilogue else "progress" if link.day else "ready"),
            max(link.day - 1, 0),
        )
        return f"{count:03}_{kind}" if self.land.code == "G" else f"{self.number}_{kind}_{count}"


class _Run:
    """One scrape, with its tally."""

    def __init__(self, client: Client, archive: Archive) -> None:
        self._client, self._archive = client, archive
        self.whole: list[str] = []
        self.pages = 0
        self.failures: list[InputError] = []

    def resolve(self, selections: Sequence[Selection]) -> list[_Village]:
        """The villages meant, each once. Ranges and lands are looked up in the land's list."""
        wanted: list[_Village] = []
        for selection in selections:
            land, numbers = selection.land, list(selection.numbers[:2])
            if len(numbers) > 1:
                data = self._page(land, f"{land.code}/list", "cmd=log", _listed)
                numbers = [number for number in _listed(data) if number in selection.numbers] if data else []
                if data and not numbers:
                    self.failures.append(
                        InputError(selection.text, "the site lists no such village; check the numbers.")
                    )
            wanted += [_Village(land, number) for number in numbers]
        return list(dict.fromkeys(wanted))

    def plan(self, villages: Sequence[_Village]) -> ScrapePlan:
        """Count the pages that the archive lacks."""
        requests = 0
        for village in villages:
            end = self._archive.get(village.key(None))
            links = self._links(village, end)
            requests += (
                sum(self._archive.get(village.key(link)) is None for link in links) if end else _USUAL_PAGES
            )
        seconds = requests * (self._client.pause() + _USUAL_SECONDS_AN_ANSWER) if requests else 0.0
        return ScrapePlan(len(villages), requests, seconds)

    def archive_all(self, villages: Sequence[_Village], progress: Progress) -> None:
        """Fetch what is lacking."""
        for done, village in enumerate(villages, 1):
            failures = len(self.failures)
            end = self._village_page(village, None)
            misses = 0
            for link in self._links(village, end):
                misses += self._village_page(village, link) is None
                if misses == _MISSES_A_VILLAGE:
                    break
            if len(self.failures) == failures:
                self.whole.append(village.id)
            progress(done, len(villages))

    def _links(self, village: _Village, end: bytes | None) -> tuple[DayLink, ...]:
        return village.accept(None, end).days if end else ()

    def _village_page(self, village: _Village, link: DayLink | None) -> bytes | None:
        return self._page(
            village.land, village.key(link), village.query(link), partial(village.accept, link), village.id
        )

    def _page(
        self, land: Land, key: str, query: str, check: Callable[[bytes], object], village: str | None = None
    ) -> bytes | None:
        """A page from the archive, or else from the site. A failure is noted and gives None."""
        if (data := self._archive.get(key)) is not None:
            return data
        url = f"{self._client.base_url}/{land.path}/index.rb?{query}"
        try:
            data = self._client.fetch(url, check)
        except KeepAwayError:
            raise
        except InputError as error:
            self.failures.append(InputError(f"{village or land.code} ({url})", error.cause))
            return None
        self._archive.put(key, url, data)
        self.pages += 1
        return data


def _listed(data: bytes) -> list[int]:
    """The numbers of the villages that a land's list page links to."""
    from bs4 import BeautifulSoup

    _, heading, rest = page_text(Document("list", (), data)).partition(LIST_HEADING)
    if not heading:
        raise InputError("list", "the answer is not the list of villages")
    links = BeautifulSoup(f"<html><body>{rest}", "lxml").select("a[href]")
    return sorted(
        {int(vid[1]) for link in links if (vid := re.search(r"\bvid=([0-9]{1,5})\b", str(link["href"])))}
    )
