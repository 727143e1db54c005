"""The public sources, and the exact games of each that the shipped files and the figures come from."""

from collections.abc import Sequence
from pathlib import Path

from jinrolog.core import Store
from jinrolog.core.errors import InputError, UsageError
from jinrolog.core.support.files import replacing
from jinrolog.extractors import extract
from jinrolog.scraper import load

SOURCES = {
    "talk": ("team-f/village_talklist", "bbs-g/talk"),
    "labels": ("wolfbbs_annotations", "bbs-g/annotations"),
    "contests": ("aiwolf-log-reader", "aiwolf/contests"),
    "prose": ("aiwolf-nlp-llm-judge/data/input", "aiwolf/nl-2026"),
    "english": ("aiwolf-nlp-log-picker/data/raw", "aiwolf-english"),
    "ruru": ("ruru", "live-sites/ruru"),
    "wakamete": ("wakamete", "live-sites/wakamete"),
}
"""Where each source may lie in the data folder: as cloned or downloaded, or as the tests lay it out."""

CORPORA = {
    "bbs": ("talk",),
    "live": ("ruru", "wakamete"),
    "contests": ("contests",),
    "prose": ("prose",),
    "english": ("english",),
}
"""The sources of each database."""

_LISTS = Path(__file__).parent / "games"


def locate(data: Path | None, source: str) -> Path:
    """The folder of one source within the data folder."""
    if data is None:
        raise UsageError("it needs real games; give their folder with --data (see docs/guides/rebuild.md).")
    for place in SOURCES[source]:
        if (data / place).is_dir():
            return data / place
    raise InputError(
        data, f"it has no folder {SOURCES[source][0]}; docs/guides/rebuild.md says where to get it."
    )


def listed_games(source: str) -> set[str]:
    """The ids of the games of this source that are used."""
    return set((_LISTS / f"{source}.txt").read_text(encoding="utf-8").split())


def build_database(sources: Sequence[str], data: Path | None, path: Path, jobs: int | None) -> None:
    """Import the listed games of these sources, and no others, into a new database, and extract them."""
    with replacing(path) as scratch, Store(scratch) as store:
        for source in sources:
            folder, wanted = locate(data, source), listed_games(source)
            found = load(folder, jobs=jobs, on_failure=lambda _: None)  # a listed one is missed below
            if missing := sorted(wanted - {village.id for village in found}):
                raise InputError(folder, f"it lacks {len(missing)} of the listed games, first {missing[0]}.")
            store.add(village for village in found if village.id in wanted)
        extract(store, jobs=jobs)
