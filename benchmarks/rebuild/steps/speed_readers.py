"""How fast each reader is, beside a bare lxml, csv or json pass over the same bytes. Times are CPU time."""

import csv
import io
import json
from collections.abc import Callable, Iterable
from pathlib import Path
from time import process_time

from lxml import etree

from benchmarks.rebuild.workspace import Workspace
from jinrolog.core.records import Village
from jinrolog.core.support.documents import Document
from jinrolog.scraper.readers.bbs_pages import Page, join_pages
from jinrolog.scraper.readers.formats import read_document
from jinrolog.scraper.unpacking import unpack

REPEATS = 3
MOST_FILES = 30


def bare_html(encoding: str) -> Callable[[bytes], object]:
    return lambda data: etree.fromstring(data, etree.HTMLParser(encoding=encoding))


def bare_csv(data: bytes) -> object:
    return list(csv.reader(io.StringIO(data.decode(), newline=""), quoting=csv.QUOTE_NONE))


READERS: list[tuple[str, str, str | None, Callable[[bytes], object]]] = [  # name, files, source, bare pass
    ("人狼BBS pages, new markup", "site/specimen/wolfg/632.*", None, bare_html("utf-8")),
    ("人狼BBS pages, old markup", "site/specimen/wolff/9632.*", None, bare_html("cp932")),
    ("Jindolf XML", "jindolf/*.xml", None, etree.fromstring),
    ("るる鯖 pages", "*.html*", "ruru", bare_html("utf-8")),
    ("わかめて text", "*.txt*", "wakamete", bare_csv),
    ("talk CSV", "*/*.csv*", "talk", bare_csv),
    ("AIWolf `.log`, protocol", "**/*.log*", "contests", bare_csv),
    ("AIWolf `.log`, natural language", "**/*.log*", "prose", bare_csv),
    ("AIWolf `.json`", "**/*.json*", "prose", json.loads),
]


def count_posts(documents: Iterable[Document]) -> int:
    """Make the records, and count their posts."""
    found = list(map(read_document, documents))
    pages = [each for each in found if isinstance(each, Page)]
    villages = [join_pages(pages)] if pages else found
    return sum(len(each.posts) for each in villages if isinstance(each, Village))


def least_cpu(work: Callable[[], object]) -> float:
    times = []
    for _ in range(REPEATS):
        began = process_time()
        work()
        times.append(process_time() - began)
    return min(times)


def figures(paths: Iterable[Path], bare: Callable[[bytes], object]) -> list[str]:
    documents = [each for path in paths for each in unpack(path, named=True) if isinstance(each, Document)]
    megabytes = sum(len(each.data) for each in documents) / 1e6
    ours = least_cpu(lambda: count_posts(documents))
    floor = least_cpu(lambda: [bare(each.data) for each in documents])
    posts = count_posts(documents)
    return [f"{megabytes:.1f}", f"{megabytes / ours:.0f}", f"{posts / ours:,.0f}", f"{ours / floor:.1f}"]


def run(work: Workspace) -> None:
    rows = []
    for name, pattern, source, bare in READERS:
        folder = work.source(source) if source else work.data
        if paths := sorted(folder.glob(pattern))[:MOST_FILES] if folder else []:
            rows.append([name, *figures(paths, bare)])
    header = ("Reader", "MB", "MB a second", "Posts a second", "CPU time, in bare passes")
    work.write_table("docs/results/benchmarks.md", "speed-readers", header, rows)
