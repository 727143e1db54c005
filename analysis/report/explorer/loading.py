"""Loading what the pages show from the store, a few villages at a time."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from importlib.resources import files
from typing import TypeAlias

from jinrolog.analysis.report.explorer.readings import Reading, with_labels
from jinrolog.analysis.report.tables import Row, rows
from jinrolog.core.records import Event, Link, PostLabel, Village
from jinrolog.core.store.rows import columns, from_rows
from jinrolog.core.store.store import Store
from jinrolog.core.support.parallel import chunks

PostRow: TypeAlias = tuple[int | None, int, str, str, str]
"""A post's number, day, speaker, channel and text. Half a million tuples load faster than records."""

_VILLAGES_A_READ = 64
_CACHE_BYTES = 200_000_000


@dataclass(frozen=True, slots=True)
class LoadedVillage:
    """A village with its posts and what was read in them. `village` itself holds no posts."""

    village: Village
    posts: Sequence[PostRow]
    readings: Sequence[Reading]
    talk_read: bool
    language: str | None = None  # that the talk was read in

    @property
    def is_understood(self) -> bool:
        """Whether the talk was read, in a language that has rules. Only then is a lack of events silence."""
        return self.talk_read and self.language != "unknown"


def listed_villages(store: Store, named: Sequence[str] = ()) -> list[Row]:
    """The rows of the index, in its order. The `named` villages are among them in any case."""
    return rows(store.query(_sql("index"), [list(named)]))


def load_villages(
    store: Store, ids: Sequence[str], errors: Mapping[str, Sequence[Row]]
) -> Iterator[LoadedVillage]:
    """The villages of these stored ids. `errors` are each one's differences from its labels."""
    languages = dict(store.rows(_TALK_READ))
    for batch in chunks(sorted(ids), _VILLAGES_A_READ):
        among = {"first": batch[0], "last": batch[-1], "villages": batch}
        candidates = from_rows(Event, store.rows(_sql("readings"), among))
        links = from_rows(Link, store.rows(_rows_of(Link, "links"), [batch]))
        labels = from_rows(PostLabel, store.rows(_rows_of(PostLabel, "post_labels"), [batch]))
        for village in store.villages(batch, posts=False):
            readings = with_labels(candidates.get(village.id, ()), errors.get(village.id, ()))
            posts = store.rows(_POSTS, [village.id])
            whole = replace(
                village, links=tuple(links.get(village.id, ())), post_labels=tuple(labels.get(village.id, ()))
            )
            yield LoadedVillage(whole, posts, readings, village.id in languages, languages.get(village.id))


@contextmanager
def small_cache(store: Store) -> Iterator[None]:
    """Keep DuckDB from caching the whole corpus's text, each post of which is read once."""
    [(limit, threads, held)] = store.rows(
        "SELECT current_setting('memory_limit'), current_setting('threads'), sum(memory_usage_bytes)"
        " FROM duckdb_memory() WHERE tag <> 'BASE_TABLE'"
    )
    store.rows(f"SET threads = 1; SET memory_limit = '{held + _CACHE_BYTES}B'")
    try:
        yield
    finally:
        store.rows(f"SET memory_limit = '{limit}'; SET threads = {threads}")


_POSTS = "SELECT post_no, day, speaker, channel, text FROM posts WHERE village = ? ORDER BY seq"
_TALK_READ = """
SELECT village, language FROM extractions
UNION ALL SELECT village, NULL FROM villages JOIN source_traits USING (source) WHERE NOT free_talk
"""


def _rows_of(record: type, table: str) -> str:
    return f"SELECT village, {', '.join(columns(record))} FROM {table} WHERE list_contains(?, village)"


def _sql(name: str) -> str:
    return files(__package__).joinpath(f"{name}.sql").read_text(encoding="utf-8")
