"""Archiving villages: which pages to ask for, and which answers to accept."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from jinrolog.core.errors import InputError, UsageError
from jinrolog.core.support.documents import Document
from jinrolog.core.support.files import StrPath
from jinrolog.core.support.parallel import Progress, no_progress
from jinrolog.scraper.readers.bbs_pages import DayLink, Page, listed_villages, read_page
from jinrolog.scraper.sites.archive import Archive
from jinrolog.scraper.sites.client import Client, KeepAwayError
from jinrolog.scraper.sites.lands import MAIN, OLD, Land
from jinrolog.scraper.sites.live_sites import LiveSite
from jinrolog.scraper.sites.selection import Selection, parse_selection

SITE = "https://ninjinix.x0.com"

_USUAL_PAGES = 10  # the closing page, the prologue, seven days and the epilogue
_USUAL_SECONDS_AN_ANSWER = 0.5
_MISSES_A_VILLAGE = 2  # after so many failed pages, the village's others are left for the next run


@dataclass(frozen=True, slots=True)
class ScrapePlan:
    """What a scrape is about to do. A village of 人狼BBS not yet seen is taken to have ten pages."""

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
    """Archive villages in a folder, from which `import_logs` reads them.

    Pages that the archive has are not asked for again, so a run that was stopped resumes.

    Args:
        villages: Of 人狼BBS, like `"G14"`, `"G100-120"` or the whole land `"F"`. Of the sites still in
            play, like `"ruru:506238"` or `"wakamete:139082-139090"`.
        archive: The folder, which is made if need be.
        base_url: A mirror to ask instead of the sites.
        delay: The pause between requests, in seconds.
        on_plan: Is told the size of the job before any village is fetched.
        progress: Is told how many of the villages are done.

    Returns:
        The villages now whole in the archive. One that fails is listed too, and the rest go on.
    """
    if not villages:
        raise UsageError("no village is given; name one like G14.")
    selections = [parse_selection(text) for text in villages]
    addresses = {
        place: base_url if base_url is not None else place.address if isinstance(place, LiveSite) else SITE
        for place in (selection.place for selection in selections)
    }
    with ExitStack() as stack:
        clients = {url: stack.enter_context(closing(Client(url, delay))) for url in set(addresses.values())}
        run = _Run({place: clients[url] for place, url in addresses.items()}, Archive(Path(archive)))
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
class _BbsVillage:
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


@dataclass(frozen=True, slots=True)
class _LiveSiteGame:
    site: LiveSite
    number: int

    @property
    def id(self) -> str:
        return self.site.village_id(self.number)

    @property
    def key(self) -> str:
        """The archive's name for the game's one page."""
        return f"{self.site.code}/{self.id}"


class _Run:
    """One scrape, with its tally."""

    def __init__(self, clients: Mapping[Land | LiveSite, Client], archive: Archive) -> None:
        self._clients, self._archive = clients, archive
        self.whole: list[str] = []
        self.pages = 0
        self.failures: list[InputError] = []

    def resolve(self, selections: Sequence[Selection]) -> list[_BbsVillage | _LiveSiteGame]:
        """The villages meant, each once."""
        wanted: list[_BbsVillage | _LiveSiteGame] = []
        for selection in selections:
            if isinstance(place := selection.place, LiveSite):
                wanted += [_LiveSiteGame(place, number) for number in selection.numbers]
            else:
                wanted += [_BbsVillage(place, number) for number in self._listed_numbers(place, selection)]
        return list(dict.fromkeys(wanted))

    def plan(self, villages: Sequence[_BbsVillage | _LiveSiteGame]) -> ScrapePlan:
        """Count the pages that the archive lacks."""
        requests, seconds = 0, 0.0
        for village in villages:
            if lacking := self._lacking(village):
                client = self._clients[village.site if isinstance(village, _LiveSiteGame) else village.land]
                requests += lacking
                seconds += lacking * (client.pause() + _USUAL_SECONDS_AN_ANSWER)
        return ScrapePlan(len(villages), requests, seconds)

    def archive_all(self, villages: Sequence[_BbsVillage | _LiveSiteGame], progress: Progress) -> None:
        """Fetch what is lacking."""
        for done, village in enumerate(villages, 1):
            failures = len(self.failures)
            if isinstance(village, _LiveSiteGame):
                site, number = village.site, village.number
                self._page(site, village.key, site.path(number), partial(site.check, number), village.id)
            else:
                self._archive_days(village)
            if len(self.failures) == failures:
                self.whole.append(village.id)
            progress(done, len(villages))

    def _listed_numbers(self, land: Land, selection: Selection) -> list[int]:
        """A range or a whole land is looked up in the land's list, which 古国 has on its top page."""
        if len(selection.numbers) == 1:
            return list(selection.numbers)
        path = f"/{land.path}/index.rb{'' if land == OLD else '?cmd=log'}"
        data = self._page(land, f"{land.code}/list", path, _listed, land.code)
        numbers = [number for number in _listed(data) if number in selection.numbers] if data else []
        if data and not numbers:
            self.failures.append(
                InputError(selection.text, "the site lists no such village; check the numbers.")
            )
        return numbers

    def _lacking(self, village: _BbsVillage | _LiveSiteGame) -> int:
        if isinstance(village, _LiveSiteGame):
            return int(self._archive.get(village.key) is None)
        if (end := self._archive.get(village.key(None))) is None:
            return _USUAL_PAGES
        return sum(self._archive.get(village.key(link)) is None for link in self._links(village, end))

    def _archive_days(self, village: _BbsVillage) -> None:
        misses = 0
        for link in self._links(village, self._village_page(village, None)):
            misses += self._village_page(village, link) is None
            if misses == _MISSES_A_VILLAGE:
                break

    def _links(self, village: _BbsVillage, end: bytes | None) -> tuple[DayLink, ...]:
        return village.accept(None, end).days if end else ()

    def _village_page(self, village: _BbsVillage, link: DayLink | None) -> bytes | None:
        path = f"/{village.land.path}/index.rb?{village.query(link)}"
        return self._page(village.land, village.key(link), path, partial(village.accept, link), village.id)

    def _page(
        self, place: Land | LiveSite, key: str, path: str, check: Callable[[bytes], object], name: str
    ) -> bytes | None:
        """A page from the archive, or else from the site. A failure is noted under `name`, and gives None."""
        if (data := self._archive.get(key)) is not None:
            return data
        client = self._clients[place]
        url = client.base_url + path
        try:
            data = client.fetch(url, check)
        except KeepAwayError:
            raise
        except InputError as error:
            self.failures.append(InputError(f"{name} ({url})", error.cause))
            return None
        self._archive.put(key, url, data)
        self.pages += 1
        return data


def _listed(data: bytes) -> list[int]:
    numbers = listed_villages(Document("list", (), data))
    if numbers is None:
        raise InputError("list", "the answer is not the list of villages")
    return numbers
