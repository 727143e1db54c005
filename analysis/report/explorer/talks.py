"""Reading what the pages show from the store, a few villages at a time."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.resources import files

from jinrolog.analysis.report.explorer.statements import Statement, with_errors, without_repeats
from jinrolog.analysis.report.tables import Row, rows
from jinrolog.core.parallel import chunks
from jinrolog.core.records import Event, Post, Village
from jinrolog.core.rows import from_rows
from jinrolog.core.store import Store

_VILLAGES_A_READ = 64
_CACHE_BYTES = 200_000_000


@dataclass(frozen=True, slots=True)
class Talk:
    """A village with its statements, and only those posts that they stand in."""

    village: Village
    statements: Sequence[Statement]
    posts: Sequence[Post]


def listed_villages(store: Store) -> list[Row]:
    """The rows of the index, in its order."""
    return rows(store.query(_sql("index")))


def talks(store: Store, ids: Sequence[str], errors: Mapping[str, Sequence[Row]]) -> Iterator[Talk]:
    """The talk of these villages. `errors` are each one's differences from its labels."""
    for batch in chunks(sorted(ids), _VILLAGES_A_READ):
        among = {"first": batch[0], "last": batch[-1]}
        events = from_rows(Event, store.rows(_sql("statements"), among | {"villages": batch}))
        said = {one: without_repeats(with_errors(events.get(one, ()), errors.get(one, ()))) for one in batch}
        numbers = [str(sorted({one.event.post_no or 0 for one in said[village]})) for village in batch]
        posts = from_rows(Post, store.rows(_sql("posts"), among | {"villages": batch, "numbers": numbers}))
        for village in store.villages(batch, posts=False):
            yield Talk(village, said[village.id], posts.get(village.id, ()))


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


def _sql(name: str) -> str:
    return files(__package__).joinpath(f"{name}.sql").read_text(encoding="utf-8")
