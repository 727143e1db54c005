"""Opening the DuckDB file: creation, format version, migrations, and plain words for its failures."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.resources import files
from pathlib import Path

import duckdb

from jinrolog.core.errors import InputError, refuse_newer
from jinrolog.core.files import replacing

_SETTINGS: dict[str, str | bool | int | float | list[str]] = {
    "autoinstall_known_extensions": False,  # nothing here may reach the network
    "pandas_analyze_sample": 0,  # incoming columns take the table's types; none is guessed from a sample
    "memory_limit": "1GB",  # larger work spills to disk
}


def migrations() -> list[str]:
    """The SQL that leads to format 1, 2, ...; the current format version is their number."""
    scripts = sorted(files("jinrolog.core").joinpath("sql").iterdir(), key=lambda script: script.name)
    return [script.read_text(encoding="utf-8") for script in scripts]


def connect(path: Path | None, *, write: bool, create: bool) -> duckdb.DuckDBPyConnection:
    """Open a database in the current format, or make one in memory if `path` is None."""
    if path is None:
        return _migrate(_open(":memory:", write=True), 0)
    with plain_errors(path):
        if create and (not path.exists() or (path.is_file() and path.stat().st_size == 0)):
            with replacing(path) as scratch:
                _migrate(_open(utf8_name(scratch), write=True), 0).close()
        _check_signature(path)
        connection = _open(utf8_name(path), write=write)
        try:
            version = _format_version(connection, path)
        except InputError:
            connection.close()
            raise
        if version == len(migrations()):
            return connection
        connection.close()
        _migrate(_open(utf8_name(path), write=True), version).close()
        return _open(utf8_name(path), write=write)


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
        return "the disk is full; free some space and run the command again."
    if "version number" in lowered:
        return "it was written by a newer DuckDB; upgrade the duckdb package."
    if any(sign in lowered for sign in ("corrupt", "could not read enough", "could not read all")):
        return "the database is damaged or cut off; restore a copy, or import the logs into a new file."
    return f"the database cannot be used ({message.splitlines()[0].rstrip('.')})."


def _open(name: str, *, write: bool) -> duckdb.DuckDBPyConnection:
    connection = duckdb.connect(name, read_only=not write, config=_SETTINGS)
    connection.execute("SET enable_progress_bar = false")
    return connection


def _check_signature(path: Path) -> None:
    try:
        with path.open("rb") as file:
            signature = file.read(12)[8:]
    except FileNotFoundError:
        raise InputError(path, "there is no such database; make one with `jinrolog import`.") from None
    except OSError as error:
        raise InputError(path, f"it cannot be read ({error.strerror}); give a database file.") from None
    if signature != b"DUCK":
        raise InputError(path, "it is not a DuckDB database; give a file that `jinrolog import` made.")


def _format_version(connection: duckdb.DuckDBPyConnection, path: Path) -> int:
    try:
        [(version,)] = connection.execute("SELECT format_version FROM jinrolog").fetchall()
    except (duckdb.ProgrammingError, ValueError):
        raise InputError(
            path, "it is another program's database; give a file that `jinrolog import` made."
        ) from None
    refuse_newer(path, version, len(migrations()))
    return int(version)


def _migrate(connection: duckdb.DuckDBPyConnection, version: int) -> duckdb.DuckDBPyConnection:
    scripts = migrations()
    connection.begin()
    for script in scripts[version:]:
        connection.execute(script)
    connection.execute(f"UPDATE jinrolog SET format_version = {len(scripts)}")
    connection.commit()
    return connection
