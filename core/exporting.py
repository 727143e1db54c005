"""Writing a stored table as CSV, JSON Lines or Parquet."""

import codecs
import shutil
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import BinaryIO

from jinrolog.core.errors import UsageError
from jinrolog.core.files import StrPath, refuse_same_file, replacing
from jinrolog.core.store import Store, select_table

_COPY_OPTIONS = {"csv": "FORMAT csv, HEADER", "jsonl": "FORMAT json", "parquet": "FORMAT parquet"}
_FORMULA_START = r"^([\t\r\n]|[\s　]*[-=+@－＝＋＠])"


def export(store: Store, table: str, out: StrPath | BinaryIO, *, format: str | None = None) -> None:
    """Write a table to a file or a binary stream as csv, jsonl or parquet.

    The format defaults to the one the file's name asks for, or else CSV. CSV is made for
    spreadsheets: a cell that would run as a formula gets a leading apostrophe, and a file starts
    with the byte-order mark by which Excel knows UTF-8. The other formats hold the text exactly.
    """
    from jinrolog.core.database import utf8_name

    path = Path(out) if isinstance(out, str | PathLike) else None
    format = format or _format_by_name(path)
    if format not in _COPY_OPTIONS:
        raise UsageError(f"there is no format {format!r}; choose one of {', '.join(_COPY_OPTIONS)}.")
    refuse_same_file(path, store.path)
    query = _without_formulas(store, table) if format == "csv" else select_table(table)
    with TemporaryDirectory(prefix="jinrolog-") as folder:
        copy = Path(folder, "table")
        quoted_name = utf8_name(copy).replace("'", "''")
        store.rows(f"COPY ({query}) TO '{quoted_name}' ({_COPY_OPTIONS[format]})")
        with copy.open("rb") as source:
            if isinstance(out, str | PathLike):
                with replacing(out) as scratch, scratch.open("wb") as file:
                    file.write(codecs.BOM_UTF8 if format == "csv" else b"")
                    shutil.copyfileobj(source, file)
            else:
                shutil.copyfileobj(source, out)


def _format_by_name(path: Path | None) -> str:
    suffix = "" if path is None else path.suffix.lower().removeprefix(".")
    return suffix if suffix in _COPY_OPTIONS else "csv"


def _without_formulas(store: Store, table: str) -> str:
    query = select_table(table)
    columns = [
        rf"""regexp_replace("{name}", '{_FORMULA_START}', '''\1') AS "{name}" """
        if kind == "VARCHAR"
        else f'"{name}"'
        for name, kind, *_ in store.rows(f"DESCRIBE {query}")
    ]
    return f"SELECT {', '.join(columns)} FROM ({query})"
