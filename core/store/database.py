"""Opening the DuckDB file: creation, format version, and plain words for its failures."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb

from jinrolog.core.errors import InputError, refuse_newer
from jinrolog.core.store import schema
from jinrolog.core.support.files import DISK_IS_FULL, folder_locked, replacing

_SETTINGS: dict[str, str | bool | int | float | list[str]] = {
    "autoinstall_known_extensions": False,  # nothing here may reach the network
    "pandas_analyze_sample": 0,  # incoming columns take the table's types; none is guessed from a sample
    "memory_limit": "1GB",  # larger work spills to disk
    "storage_compatibility_version": "v1.2.0",  # so that the oldest DuckDB we allow opens the file
}
_NOT_DUCKDB = "it is not a DuckDB database; give a file that `jinrolog import` made."


def connect(path: Path | None, *, write: bool, create: bool) -> duckdb.DuckDBPyConnection:
    """Open a database in the current format, or make one in memory if `path` is None.

    Only DuckDB may open the file. On POSIX, closing any descriptor of a file drops all the locks that
    the process holds on it, so one look at its header would let another program write beside this one.
    """
    if path is None:
        connection = _open(":memory:", write=True)
        schema.upgrade(connection, 0, in_place=True)
        return connection
    with plain_errors(path):
        if create and _is_missing(path):
            _create(path)
        connection = _open_file(path, write=write)
        try:
            schema.upgrade(connection, _format_version(connection, path), in_place=write)
        except BaseException:
            connection.close()
            raise
        return connection


def _is_missing(path: Path) -> bool:
    return not path.exists() or (path.is_file() and path.stat().st_size == 0)


def _create(path: Path) -> None:
    """Make an empty database, unless another program is just doing so and may have begun to fill it."""
    real = Path(os.path.realpath(path))
    with folder_locked(real.parent):
        if _is_missing(path):
            with replacing(path) as scratch, _open(utf8_name(scratch), write=True) as connection:
                schema.upgrade(connection, 0, in_place=True)
                # DuckDB would replay the journal of a deleted database of this name into the new one.
                Path(f"{real}.wal").unlink(missing_ok=True)


def utf8_name(path: Path) -> str:
    """The absolute name DuckDB needs, which is UTF-8 whatever the locale."""
    try:
        return os.fsencode(path.absolute()).decode()
    except UnicodeError:
        raise InputError(path, "DuckDB only opens paths that are valid UTF-8; choose another name.") from None


@contextmanager
def plain_errors(path: Path | None) -> Iterator[None]:
    """Turn the failures of a database file into one sentence each."""
    try:
        yield
    except (duckdb.OperationalError, duckdb.FatalException, duckdb.InternalError) as error:
        raise InputError(path or "the database", _cause(str(error))) from error


def _cause(message: str) -> str:
    lowered = message.lower()
    if "could not set lock" in lowered or "used by another process" in lowered:
        return "another program has the database open; close it there and try again."
    if "different configuration" in lowered:
        return "this program already has the database open in another mode; close that connection first."
    if any(sign in lowered for sign in ("no space left", "file too large", "quota exceeded")):
        return DISK_IS_FULL
    if "not a valid duckdb" in lowered or "sqlite" in lowered:
        return _NOT_DUCKDB
    if "version number" in lowered:
        return "it was written by a newer DuckDB; upgrade the duckdb package."
    if any(sign in lowered for sign in ("corrupt", "could not read enough", "could not read all")):
        return "the database is damaged or cut off; restore a copy, or import the logs into a new file."
    return f"the database cannot be used ({message.splitlines()[0].rstrip('.')})."


def _open(name: str, *, write: bool) -> duckdb.DuckDBPyConnection:
    connection = duckdb.connect(name, read_only=not write, config=_SETTINGS)
    with suppress(duckdb.InvalidInputException):  # a notebook without ipywidgets has no bar to switch off
        connection.execute("SET enable_progress_bar = false")
    return connection


def _open_file(path: Path, *, write: bool) -> duckdb.DuckDBPyConnection:
    if not path.exists():
        raise InputError(path, "there is no such database; make one with `jinrolog import`.")
    if not path.is_file() or path.stat().st_size == 0:
        raise InputError(path, _NOT_DUCKDB)
    try:
        connection = _open(utf8_name(path.resolve()), write=write)
    except (duckdb.ProgrammingError, duckdb.DataError, duckdb.NotSupportedError):
        raise InputError(path, _NOT_DUCKDB) from None
    # Given a CSV, JSON or Parquet file, DuckDB makes a database in memory with a view of it.
    if not connection.execute(
        "FROM duckdb_databases() WHERE type = 'duckdb' AND path IS NOT NULL"
    ).fetchone():
        connection.close()
        raise InputError(path, _NOT_DUCKDB)
    return connection


def _format_version(connection: duckdb.DuckDBPyConnection, path: Path) -> int:
    try:
        [(version,)] = connection.execute("SELECT format_version FROM jinrolog").fetchall()
    except (duckdb.ProgrammingError, ValueError):
        raise InputError(
            path, "it is another program's database; give a file that `jinrolog import` made."
        ) from None
    refuse_newer(path, version, len(schema.migrations()))
    return int(version)
