"""Writing the explorer's folder."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from importlib.resources import files
from operator import attrgetter
from pathlib import Path

from jinrolog.analysis.report.accuracy import Accuracy
from jinrolog.analysis.report.explorer.claim_table import (
    SHOWN_KINDS,
    claim_table,
    has_died,
    short_names,
    without_repeats,
)
from jinrolog.analysis.report.explorer.statements import Statement, layers_of, quotes, with_errors
from jinrolog.analysis.report.pages import asset, render_page
from jinrolog.analysis.report.tables import Row, grouped, rows
from jinrolog.analysis.report.wording import Words
from jinrolog.core.errors import InputError
from jinrolog.core.files import write_file
from jinrolog.core.parallel import Progress, chunks
from jinrolog.core.records import Event, Post, Village
from jinrolog.core.rows import columns, from_rows
from jinrolog.core.store import Store

_SIGNATURE = b'<meta name="generator" content="jinrolog">'
_VILLAGES_A_READ = 200


@dataclass(frozen=True, slots=True)
class _Talk:
    village: Village
    statements: Sequence[Statement]
    posts: Sequence[Post]


def explorer_folder(report: Path) -> Path:
    """Where the explorer of this report goes. A folder there that holds something else is refused."""
    folder = report.with_name(f"{report.stem}-explorer")
    index = folder / "index.html"
    if folder.is_file() or (index.exists() and not _is_ours(index)):
        raise InputError(
            folder, "it is not an explorer that jinrolog wrote; move it, or give the report another name."
        )
    return folder


def page_name(village: str) -> str:
    """A file name that is safe on every system, and that no other village has even if case is ignored."""
    if re.fullmatch("[A-Z]?[0-9]{1,9}", village):
        return f"{village}.html"
    readable = "-".join(re.findall("[a-z0-9]+", village.lower()))[:60]
    return f"{readable}_{hashlib.sha256(village.encode()).hexdigest()[:12]}.html"


def write_explorer(
    store: Store, report: Path, t: Words, *, accuracy: Accuracy | None, synthetic: bool, progress: Progress
) -> Path:
    """Write the pages, remove those of villages that are gone, and return the index."""
    folder = explorer_folder(report)
    listed = rows(store.query(files(__package__).joinpath("index.sql").read_text(encoding="utf-8")))
    entries = {entry.village: entry for entry in listed}
    pages = {village: page_name(village) for village in entries}
    errors = grouped(rows(accuracy.errors), attrgetter("village")) if accuracy else {}
    labelled = set(accuracy.villages) if accuracy else set()
    common = {"synthetic": synthetic, "report": report.name, "pages": pages, "labelled": labelled}
    for done, talk in enumerate(_talks(store, list(entries), errors), 1):
        page = _village_page(talk, t, entry=entries[talk.village.id], **common)
        write_file(folder / "villages" / pages[talk.village.id], page)
        progress(done, len(entries))
    [(stored,)] = store.rows("SELECT count(*) FROM villages")
    index = render_page("index.html", t, entries=listed, stored=stored, errors=errors, **common)
    write_file(folder / "explorer.css", asset("base.css") + asset("explorer.css"))
    write_file(folder / "explorer.js", asset("explorer.js"))
    write_file(folder / "index.html", index)
    _remove_stale(folder / "villages", set(pages.values()))
    return folder / "index.html"


def _village_page(talk: _Talk, t: Words, **values: object) -> str:
    village = talk.village
    return render_page(
        "village.html",
        t,
        village=village,
        players={player.name: player for player in village.players},
        dead={player.name for player in village.players if has_died(player, village)},
        short=short_names(village),
        table=claim_table(village, talk.statements),
        statements=talk.statements,
        quotes={quote.post.post_no: quote for quote in quotes(talk.statements, talk.posts)},
        layers_of=layers_of,
        **values,
    )


def _talks(store: Store, ids: Sequence[str], errors: Mapping[str, Sequence[Row]]) -> Iterator[_Talk]:
    """Each village with its statements, and only those posts that they stand in."""
    for batch in chunks(ids, _VILLAGES_A_READ):
        events = _candidates(store, batch)
        said = {one: without_repeats(with_errors(events.get(one, ()), errors.get(one, ()))) for one in batch}
        posts = _posts(store, said)
        for village in store.villages(batch, posts=False):
            yield _Talk(village, said[village.id], posts.get(village.id, ()))


def _candidates(store: Store, ids: Sequence[str]) -> Mapping[str, Sequence[Event]]:
    sql = (
        f"SELECT village, {', '.join(columns(Event))} FROM candidates"
        " WHERE village IN (SELECT unnest(?)) AND kind IN (SELECT unnest(?)) ORDER BY seq"
    )
    return from_rows(Event, store.rows(sql, [ids, [kind.value for kind in SHOWN_KINDS]]))


def _posts(store: Store, said: Mapping[str, Sequence[Statement]]) -> Mapping[str, Sequence[Post]]:
    numbers = [",".join(str(one.event.post_no or 0) for one in statements) for statements in said.values()]
    sql = (
        "WITH wanted AS (SELECT unnest(?) AS village, unnest(?) AS numbers)"
        f" SELECT village, {', '.join(columns(Post))} FROM posts SEMI JOIN"
        " (SELECT village, unnest(('[' || numbers || ']')::INTEGER[]) AS post_no FROM wanted)"
        " USING (village, post_no) WHERE channel = 'public' ORDER BY seq"
    )
    return from_rows(Post, store.rows(sql, [list(said), numbers]))


def _remove_stale(folder: Path, current: Collection[str]) -> None:
    for page in folder.glob("*.html"):
        if page.name not in current and _is_ours(page):
            page.unlink()


def _is_ours(page: Path) -> bool:
    try:
        with page.open("rb") as file:
            return _SIGNATURE in file.read(512)
    except OSError:
        return False
