"""The sites where people still play, and where each keeps the page of a finished game."""

from collections.abc import Callable
from dataclasses import dataclass

from jinrolog.core.support.documents import Document
from jinrolog.scraper.readers.live_log import GameEnd, LiveLog
from jinrolog.scraper.readers.ruru import read_ruru_page
from jinrolog.scraper.readers.wakamete import read_wakamete_page


@dataclass(frozen=True, slots=True)
class LiveSite:
    """A site with one page a game. `code` is its source, and starts its villages' ids."""

    code: str
    japanese: str
    address: str
    path: Callable[[int], str]
    read: Callable[[Document], LiveLog]

    def village_id(self, number: int) -> str:
        """The id under which a game is stored, such as ruru-506238."""
        return f"{self.code}-{number}"

    def check(self, number: int, data: bytes) -> None:
        """Raise `InputError` unless `data` is the whole page of that game, and the game is over."""
        page = Document(self.village_id(number), (), data)
        log = self.read(page)
        if log.number != number:
            raise page.error(f"the answer is the page of {self.village_id(log.number)}")
        if not any(isinstance(entry, GameEnd) for entry in log.entries):
            raise page.error("the answer shows a game that has not ended")


def _ruru_path(number: int) -> str:
    """A folder holds 100,000 games: `log`, `log2`, `log3` and so on."""
    folder = number // 100_000 + 1
    return f"/log{folder if folder > 1 else ''}/log{number}.html"


LIVE_SITES = (
    LiveSite("ruru", "るる鯖", "https://ruru-jinro.net", _ruru_path, read_ruru_page),
    LiveSite(
        "wakamete",
        "わかめて",
        "http://jinrou.aa0.netvolante.jp",
        "/~jinrou/kako/{}.html".format,
        read_wakamete_page,
    ),
)
