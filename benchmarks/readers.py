"""Each reader beside a bare lxml or csv pass over the same bytes, and whole imports on one core and on all.

The logs are read from JINROLOG_DATA. Many villages of pages are made by renumbering the specimen.
"""

import csv
import io
import os
import subprocess
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter, process_time

from lxml import etree

from jinrolog.scraper.documents import Document
from jinrolog.scraper.readers.bbs_pages import Page, join_pages
from jinrolog.scraper.readers.formats import read_document
from jinrolog.scraper.unpacking import unpack

DATA = Path(os.environ["JINROLOG_DATA"])
SPECIMEN = DATA / "site" / "specimen" / "wolfg"
REPEATS = 5
COPIES = 60


def bare_html(encoding: str) -> Callable[[bytes], object]:
    return lambda data: etree.fromstring(data, etree.HTMLParser(encoding=encoding))


def bare_csv(data: bytes) -> object:
    return list(csv.reader(io.StringIO(data.decode(), newline=""), quoting=csv.QUOTE_NONE))


READERS: list[tuple[str, str, Callable[[bytes], object]]] = [
    ("pages, new markup", "site/specimen/wolfg/632.*", bare_html("utf-8")),
    ("pages, old markup", "site/specimen/wolff/9632.*", bare_html("cp932")),
    ("Jindolf XML", "jindolf/*.xml", etree.fromstring),
    ("talk CSV", "bbs-g/talk/wolf_win/village_g1?[0-4]?.csv.gz", bare_csv),
    ("AIWolf, protocol", "aiwolf/contests/game15/anac2020/*", bare_csv),
    ("AIWolf, natural language", "aiwolf/natural-language/*/*", bare_csv),
]


def read(documents: Iterable[Document]) -> int:
    """Make the records, and count their posts."""
    found = list(map(read_document, documents))
    pages = [each for each in found if isinstance(each, Page)]
    villages = [join_pages(pages)] if pages else found
    return sum(len(each.posts) for each in villages if each and not isinstance(each, Page))


def least_cpu(work: Callable[[], object]) -> float:
    times = []
    for _ in range(REPEATS):
        began = process_time()
        work()
        times.append(process_time() - began)
    return min(times)


def reader_row(name: str, pattern: str, bare: Callable[[bytes], object]) -> str:
    found = (each for path in sorted(DATA.glob(pattern)) for each in unpack(path, named=True))
    documents = [each for each in found if isinstance(each, Document)]
    megabytes = sum(len(each.data) for each in documents) / 1e6
    ours = least_cpu(lambda: read(documents))
    floor = least_cpu(lambda: [bare(each.data) for each in documents])
    speeds = f"{megabytes / ours:.0f} | {read(documents) / ours:,.0f}"
    return f"| {name} | {megabytes:.1f} | {speeds} | {ours / floor:.1f} |"


def import_seconds(path: Path, jobs: int) -> float:
    """The whole command by the clock, with the start of Python and a new database."""
    with TemporaryDirectory() as folder:
        command = ["import", str(path), "--db", f"{folder}/logs.duckdb", "--jobs", str(jobs)]
        began = perf_counter()
        subprocess.run([sys.executable, "-m", "jinrolog.cli", *command], check=True, capture_output=True)
        return perf_counter() - began


def copy_specimen(folder: Path) -> None:
    for page in SPECIMEN.glob("632.*"):
        data = page.read_bytes()
        for number in range(1, COPIES + 1):
            (folder / f"{number:03}.{page.name}").write_bytes(data.replace(b"G632", b"G%03d" % number))


def main() -> None:
    print("| Reader | MB | MB a second | Posts a second | CPU time, in bare passes |\n|---|--:|--:|--:|--:|")
    for reader in READERS:
        print(reader_row(*reader), flush=True)
    cores = os.cpu_count() or 1
    print(f"\n| `jinrolog import` | 1 job, s | {cores} jobs, s | Speed-up |\n|---|--:|--:|--:|")
    with TemporaryDirectory() as folder:
        copy_specimen(Path(folder))
        for name, path, repeats in (
            ("one village of pages", SPECIMEN, REPEATS),
            (f"{COPIES} villages of pages", Path(folder), 1),
            ("the talk CSVs", DATA / "bbs-g" / "talk", 1),
            ("the AIWolf contests", DATA / "aiwolf" / "contests", 1),
        ):
            one, every = (min(import_seconds(path, jobs) for _ in range(repeats)) for jobs in (1, cores))
            print(f"| {name} | {one:.2f} | {every:.2f} | {one / every:.1f} |", flush=True)


if __name__ == "__main__":
    main()
