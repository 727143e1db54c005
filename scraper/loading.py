"""Reading logs of any format into villages, and into the store."""

from collections.abc import Iterator
from dataclasses import dataclass

from jinrolog.core.errors import InputError
from jinrolog.core.files import StrPath
from jinrolog.core.parallel import Progress, no_progress
from jinrolog.core.records import Village
from jinrolog.core.store import Store
from jinrolog.scraper.readers.aiwolf import is_aiwolf_log, read_aiwolf_log
from jinrolog.scraper.readers.talk_csv import read_talk_csv
from jinrolog.scraper.sources import find_files, unpack


@dataclass(frozen=True, slots=True)
class Imported:
    """What an import did."""

    new: int
    replaced: int
    unchanged: int
    failures: tuple[InputError, ...]
    problems: tuple[InputError, ...] = ()
    unknown_notices: int = 0


def _read(paths: tuple[StrPath, ...], failures: list[InputError]) -> Iterator[Village]:
    for found in find_files(paths):
        for item in [found] if isinstance(found, InputError) else unpack(found[0], named=found[1]):
            try:
                if isinstance(item, InputError):
                    raise item
                yield read_aiwolf_log(item) if is_aiwolf_log(item.head()) else read_talk_csv(item)
            except InputError as error:
                failures.append(error)


def load(*paths: StrPath) -> list[Village]:
    """Read the logs under `paths`."""
    failures: list[InputError] = []
    villages = list(_read(paths, failures))
    if failures:
        raise failures[0]
    return villages


def import_logs(
    store: Store, *paths: StrPath, jobs: int | None = None, progress: Progress = no_progress
) -> Imported:
    """Read the logs under `paths` into `store`."""
    failures: list[InputError] = []
    added = store.add(_read(paths, failures))
    return Imported(added.new, added.replaced, added.unchanged, tuple(failures))
