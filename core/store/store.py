"""The store: villages in, records and tables out."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, TypeAlias, TypeVar
from weakref import WeakSet

from jinrolog.core.errors import InputError, UsageError
from jinrolog.core.records import (
    Action,
    Event,
    Findings,
    Link,
    Notice,
    Opinion,
    Player,
    Post,
    PostLabel,
    Village,
)
from jinrolog.core.roles import Side
from jinrolog.core.store.merging import Added, Merge
from jinrolog.core.store.packing import HEAD, PACKED_TABLES, Packed, pack
from jinrolog.core.store.rows import Columns, columns, from_rows, to_columns
from jinrolog.core.support.files import StrPath
from jinrolog.core.support.parallel import chunks
from jinrolog.core.support.user_input import half_width, parse_post_reference, parse_village_id

if TYPE_CHECKING:
    import pandas as pd

T = TypeVar("T")
Parameters: TypeAlias = Sequence[object] | Mapping[str, object] | None

TABLES = {
    "villages": "village",
    "players": "village, seq",
    "posts": "village, seq",
    "actions": "village, day, seq",
    "events": "village, seq",
    "dropped": "village, seq",
    "opinions": "village, seq",
    "replies": "village, day, post_no, form, cited_post, target",
    "notices": "village, seq",
    "post_labels": "village, seq",
    "links": "village, seq",
    "corrections": "seq",
    "games": "village",
    "claims": "village, seq",
    "all_claims": "village, seq",
    "formations": "village",
}
"""The tables meant for users, with the order of their rows."""

_FOUND_TABLES = {part: f"found_{part}" for part in ("players", "actions", "events")}
_DISCUSSION_TABLES = {part: f"found_{part}" for part in ("opinions", "addresses")}
_EXTRACTED_TABLES = ("extractions", *_FOUND_TABLES.values(), *_DISCUSSION_TABLES.values())
_CHOICES_TABLES = "SELECT 1 FROM duckdb_tables() WHERE table_name = 'choices' AND sql LIKE '%observation%'"
_ROWS_A_TRANSACTION = 60_000
_VILLAGES_A_READ = 32

_open_stores: WeakSet[Store] = WeakSet()


class Store:
    """One DuckDB file of villages. Use it in a `with` block, or call `close`.

    `Store(path)` opens the file, making it if need be; `Store()` lives in memory. With
    `create=False` the file must exist. Several programs can share a file with `read_only=True`.
    A crash leaves whole villages only.

    >>> with Store() as store:
    ...     store.add([Village("G044", "csv", Side.VILLAGE, first_vote_day=2, last_day=5, players=())]).new
    ...     store.village("g44").last_day
    ...     store.rows("SELECT village FROM villages WHERE winner = ?", ["village"])
    1
    5
    [('G044',)]
    """

    def __init__(self, path: StrPath | None = None, *, create: bool = True, read_only: bool = False) -> None:
        from jinrolog.core.store.database import connect

        self.path = None if path is None else Path(path)
        self._read_only = read_only
        self._connection = connect(self.path, write=not read_only, create=create and not read_only)
        _open_stores.add(self)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __str__(self) -> str:
        return str(self.path or "the database")

    def close(self) -> None:
        """Release the file."""
        _open_stores.discard(self)
        with self._plain_errors():
            self._connection.close()

    def query(self, sql: str, parameters: Parameters = None) -> pd.DataFrame:
        """Run SQL and return a DataFrame. Pass values as `?` or `$name` parameters."""
        with self._plain_errors():
            return self._connection.execute(sql, parameters).df()

    def rows(self, sql: str, parameters: Parameters = None) -> list[tuple[Any, ...]]:
        """Run SQL as `query` does, and return a list of tuples."""
        with self._plain_errors():
            return self._connection.execute(sql, parameters).fetchall()

    def table(self, name: str) -> pd.DataFrame:
        """One of the documented tables, such as `events` or `formations`, whole and in order."""
        return self.query(select_table(name, self))

    def village_ids(self) -> list[str]:
        """The ids of all stored villages, sorted."""
        return [village for (village,) in self.rows("SELECT village FROM villages ORDER BY village")]

    def stored_ids(self, typed: Iterable[str] | str) -> list[str]:
        """The stored id of each village, however it is typed: `G44`, `g044` and `Ｇ４４` all give `G044`.

        Raises `InputError` for a village that is not in the store.
        """
        given = [typed] if isinstance(typed, str) else typed
        texts = [
            str(each).encode(errors="replace").decode() for each in given
        ]  # a poor locale leaves surrogates
        if not texts:
            return []
        among, parameters = _among(texts)
        if len(self.rows(f"SELECT 1 FROM villages WHERE {among}", parameters)) == len(set(texts)):
            return texts
        stored = set(self.village_ids())
        by_lower_case = {village.lower(): village for village in stored}

        def find(text: str) -> str:
            usual = parse_village_id(text) or half_width(text)
            if found := text if text in stored else by_lower_case.get(usual.lower()):
                return found
            raise InputError(str(self), f"it has no village {usual}; `export villages` lists them.")

        return list(map(find, texts))

    def village(self, village_id: str) -> Village:
        """One village with all that is known of it. `stored_ids` says how its id may be typed."""
        return next(self.villages([village_id]))

    def villages(
        self, ids: Iterable[str] | None = None, *, posts: bool = True, findings: bool = True
    ) -> Iterator[Village]:
        """Yield the given villages, or all, a few at a time.

        `posts=False` leaves the talk out. `findings=False` leaves out what extraction added.
        """
        wanted = self.village_ids() if ids is None else self.stored_ids(ids)
        for batch in chunks(wanted, _VILLAGES_A_READ if posts else 16 * _VILLAGES_A_READ):
            yield from self._read(batch, posts=posts, findings=findings)

    def add(self, villages: Iterable[Village | Packed], *, replace: bool = False) -> Added:
        """Store villages, and return how many were new, replaced and unchanged.

        A stored village gives way to a fuller record, or with `replace` to any record. A record that differs
        and is passed over is named in the result's `differing`.
        """

        def read_stored(village_id: str) -> Packed:
            return pack(next(self._read([village_id], posts=True, findings=False)))

        merge = Merge(
            dict(self.rows("SELECT village, digest FROM log_digests")), read_stored, replace=replace
        )
        size = 0
        for each in villages:
            village = pack(each) if isinstance(each, Village) else each
            if merge.offer(village):
                size += sum(len(piece[0]) for piece in village.tables.values())
            if size >= _ROWS_A_TRANSACTION:
                self._write(merge.pending)
                merge.pending, size = {}, 0
        self._write(merge.pending)
        return merge.result()

    def remove(self, ids: Iterable[str] | str) -> list[str]:
        """Delete villages with their findings and corrections, and return their stored ids.

        If one of them is not in the store, `InputError` is raised and nothing is deleted.
        """
        if stored := list(dict.fromkeys(self.stored_ids(ids))):
            tables = (*PACKED_TABLES, *_EXTRACTED_TABLES, "corrections", "corrected_posts")
            self._replace(stored, dict.fromkeys(tables, ()))
        return stored

    def save_findings(self, findings: Iterable[Findings], *, filters: str) -> None:
        """Replace what an earlier extraction found in these villages."""
        for batch in chunks(findings, _VILLAGES_A_READ):
            tables: dict[str, list[Columns]] = {
                table: [to_columns(found.village, getattr(found, part)) for found in batch]
                for part, table in _FOUND_TABLES.items()
            }
            for part, table in _DISCUSSION_TABLES.items():
                if any(getattr(found, part) is not None for found in batch):
                    tables[table] = [to_columns(found.village, getattr(found, part) or ()) for found in batch]
            tables["extractions"] = [
                [[found.village], [filters], [found.fingerprint], [found.language]] for found in batch
            ]
            self._replace([found.village for found in batch], tables)

    def save_corrections(self, lines: Sequence[tuple[str, str, str]]) -> None:
        """Make these the only corrections. Each is a village, the user's line, and the line's place."""
        with self._transaction():
            self._connection.execute("DELETE FROM corrections")
            if lines:
                self._insert("corrections", [[*zip(*lines, strict=True), range(len(lines))]])
            self._connection.execute(
                "DELETE FROM corrected_posts AS noted WHERE NOT EXISTS "
                "(FROM corrections WHERE village = noted.village AND line = noted.line)"
            )

    def _write(self, villages: Mapping[str, Packed]) -> None:
        tables: dict[str, list[Columns]] = {table: [] for table in _EXTRACTED_TABLES}
        for village in villages.values():
            for table, piece in village.tables.items():
                tables.setdefault(table, []).append(piece)
        if villages:
            self._note_corrected_posts(list(villages))
            self._replace(list(villages), tables)

    def _note_corrected_posts(self, ids: Sequence[str]) -> None:
        """Keep what each corrected post says, as a new record may number the posts differently."""
        among, parameters = _among(ids)
        lines = (
            "SELECT DISTINCT village, line FROM corrections ANTI JOIN corrected_posts USING (village, line)"
        )
        for village, line in self.rows(f"{lines} WHERE {among}", parameters):
            if post := parse_post_reference(line.split()[0]):
                with self._transaction():
                    self._connection.execute(
                        "INSERT INTO corrected_posts "
                        "SELECT village, ?, day, speaker, text FROM posts WHERE village = ? AND post_no = ?",
                        [line, village, post[1]],
                    )

    def _replace(self, ids: Sequence[str], tables: Mapping[str, Sequence[Columns]]) -> None:
        """In one transaction, make these the only rows of these villages in these tables."""
        among, parameters = _among(ids)
        with self._transaction():
            stored = self.rows(f"SELECT 1 FROM villages WHERE {among} LIMIT 1", parameters)
            for table, pieces in tables.items():
                if stored:
                    self._connection.execute(f"DELETE FROM {table} WHERE {among}", parameters)
                self._insert(table, pieces)
            for _ in self.rows(_CHOICES_TABLES):  # a temporary one, a kept one or both, now out of date
                self._connection.execute("DROP TABLE choices")

    def _insert(self, table: str, pieces: Iterable[Columns]) -> None:
        if incoming := _joined(pieces):
            self._connection.register("incoming", incoming)
            self._connection.execute(f"INSERT INTO {table} FROM incoming")
            self._connection.unregister("incoming")

    @contextmanager
    def _transaction(self) -> Iterator[None]:
        import duckdb

        if self._read_only:
            raise UsageError(f"{self} is open for reading only; open it without read_only to change it.")
        with self._plain_errors():
            self._connection.begin()
            try:
                yield
                self._connection.commit()
            except BaseException:
                with suppress(duckdb.Error):
                    self._connection.rollback()
                raise

    def _read(self, ids: Sequence[str], *, posts: bool, findings: bool) -> Iterator[Village]:
        among, parameters = _among(ids)

        def read(record: type[T], table: str, order: str = "seq") -> dict[str, list[T]]:
            sql = f"SELECT village, {', '.join(columns(record))} FROM {table} WHERE {among} ORDER BY {order}"
            return from_rows(record, self.rows(sql, parameters))

        heads = self.rows(f"SELECT village, {', '.join(HEAD)} FROM villages WHERE {among}", parameters)
        head_of = {village_id: dict(zip(HEAD, head, strict=True)) for village_id, *head in heads}
        parts: dict[str, Mapping[str, list[Any]]] = {
            "players": read(Player, "players" if findings else "log_players"),
            "posts": read(Post, "posts") if posts else {},
            "actions": read(Action, "actions", "day, seq") if findings else read(Action, "log_actions"),
            "events": read(Event, "(FROM candidates WHERE dropped IS NULL)" if findings else "log_events"),
            "notices": read(Notice, "notices"),
            "post_labels": read(PostLabel, "post_labels") if posts else {},
            "links": read(Link, "links") if posts else {},
            "opinions": read(Opinion, "found_opinions") if findings else {},
        }
        for village_id in ids:
            fields = dict(head_of[village_id])
            fields.update({part: tuple(of.get(village_id, ())) for part, of in parts.items()})
            fields["winner"] = fields["winner"] and Side(fields["winner"])
            yield Village(village_id, **fields)

    @contextmanager
    def _plain_errors(self) -> Iterator[None]:
        from jinrolog.core.store.database import plain_errors

        with plain_errors(self.path):
            yield


def select_table(name: str, store: Store | None = None) -> str:
    """The query for one of the users' tables, in its order. `choices` needs a `store` that has made it."""
    if name == "choices":
        if not (store and store.rows(_CHOICES_TABLES)):
            raise UsageError(
                "the table of choices is made on request; call jinrolog.analysis.make_choices(store)."
            )
        return "FROM choices ORDER BY observation, option, target"
    if name not in TABLES:
        raise UsageError(f"there is no table {name!r}; choose one of {', '.join(TABLES)}, choices.")
    return f"FROM {name} ORDER BY {TABLES[name]}"


def is_open_database(path: Path) -> bool:
    """Whether a `Store` of this process holds the file. Opening it in any other way would drop its lock."""
    for store in list(_open_stores):
        with suppress(OSError):
            if store.path and path.samefile(store.path):
                return True
    return False


def villages_with_logins(store: Store) -> set[str]:
    """The villages of people whose login ids are stored."""
    sql = "FROM log_players JOIN villages USING (village) JOIN source_traits USING (source)"
    return {village for (village,) in store.rows(f"SELECT village {sql} WHERE people AND login IS NOT NULL")}


def require_villages(store: Store) -> None:
    """Refuse to go on with an empty store."""
    if not store.rows("SELECT 1 FROM villages LIMIT 1"):
        raise InputError(str(store), "it holds no villages; add some with `jinrolog import`.")


def _joined(pieces: Iterable[Columns]) -> dict[str, object]:
    """The pieces of a table as arrays, which DuckDB reads without loading pandas."""
    import numpy as np

    by_column = zip(*(piece for piece in pieces if piece[0]), strict=True)
    return {f"c{n}": np.fromiter(chain.from_iterable(parts), object) for n, parts in enumerate(by_column)}


def _among(ids: Sequence[str]) -> tuple[str, list[object]]:
    """A condition for these villages. Its range lets DuckDB skip most of a large table."""
    return "village BETWEEN ? AND ? AND village IN (SELECT unnest(?))", [min(ids), max(ids), list(ids)]
