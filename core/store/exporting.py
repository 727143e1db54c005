"""Writing a stored table in the format that the file's name asks for."""

import codecs
import gzip
import io
import shutil
from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import BinaryIO

from jinrolog.core.errors import InputError, UsageError
from jinrolog.core.store.store import Store, select_table
from jinrolog.core.support.files import StrPath, refuse_same_file, replacing, temporary_folder

_COPY_OPTIONS = {
    "csv": "FORMAT csv, HEADER",
    "tsv": "FORMAT csv, HEADER, DELIMITER '\t'",
    "json": "FORMAT json, ARRAY true",
    "jsonl": "FORMAT json",
    "parquet": "FORMAT parquet",
}
FORMATS = (*_COPY_OPTIONS, "xlsx")

_FORMAT_BY_SUFFIX = {"": "csv", ".txt": "csv", ".ndjson": "jsonl"} | {f".{name}": name for name in FORMATS}
_FOR_SPREADSHEETS = ("csv", "tsv")
_FORMULA_START = r"(?s)^([\t\r\n]|[\s　]*[=+@－＝＋＠]|[\s　]*-.)"  # a lone hyphen is no formula
_EXCEL_ROWS, _EXCEL_CHARACTERS = 1_048_575, 32_767


def export(store: Store, table: str, out: StrPath | BinaryIO, *, format: str | None = None) -> None:
    """Write one of the store's tables to `out`, which is a file's path or a binary stream.

    `format` is csv, tsv, json, jsonl, parquet or xlsx. By default it follows the file's name, and a name
    that asks for any other format raises `UsageError`. A name that ends in `.gz` is compressed.

    CSV and TSV are made for spreadsheets: a cell that would run as a formula gets a leading apostrophe,
    and a file starts with the byte-order mark by which Excel knows UTF-8. The others hold the text exactly.

    >>> import io
    >>> with Store() as store:
    ...     export(store, "notices", out := io.BytesIO(), format="tsv")
    >>> out.getvalue()
    b'village\\tday\\ttext\\tseq\\n'
    """
    export_query(store, select_table(table, store), table, out, format)


def export_query(
    store: Store, query: str, title: str, out: StrPath | BinaryIO, format: str | None = None
) -> None:
    """Write the rows of a query as `export` writes a table. `title` names a workbook's sheet."""
    path = Path(out) if isinstance(out, str | PathLike) else None
    refuse_same_file(path, store.path)
    format = choose_format(path, format)
    with temporary_folder() as folder:
        copy = folder / "table"
        if format == "xlsx":
            _write_workbook(store, query, title, copy)
        else:
            copy_query(
                store, _without_formulas(store, query) if format in _FOR_SPREADSHEETS else query, copy, format
            )
        with copy.open("rb") as source:
            if not isinstance(out, str | PathLike):
                try:
                    shutil.copyfileobj(source, out)
                    return
                except BrokenPipeError:
                    raise
                except OSError as error:  # which is not the temporary folder's
                    raise InputError("the output", f"it cannot be written ({error.strerror}).") from error
            with replacing(out) as scratch, scratch.open("wb") as plain:
                compress = Path(out).suffix.lower() == ".gz"
                with gzip.GzipFile("", "wb", 6, plain, mtime=0) if compress else plain as file:
                    file.write(codecs.BOM_UTF8 if format in _FOR_SPREADSHEETS else b"")
                    shutil.copyfileobj(source, file)


def format_by_name(path: Path | None) -> str | None:
    """The format that a file's name asks for: CSV if it has no ending, None if it is none of `FORMATS`."""
    return _FORMAT_BY_SUFFIX.get(Path(path.name.lower().removesuffix(".gz")).suffix) if path else "csv"


def choose_format(path: Path | None, asked: str | None) -> str:
    """The format that was asked for, or else the one in the file's name."""
    chosen = asked or format_by_name(path)
    if chosen is None:
        endings = ", ".join(f".{name}" for name in FORMATS)
        raise UsageError(f"{path}: that kind of file cannot be written; end its name in one of {endings}.")
    if chosen not in FORMATS:
        raise UsageError(f"there is no format {chosen!r}; choose one of {', '.join(FORMATS)}.")
    return chosen


def copy_query(store: Store, query: str, path: Path, format: str) -> None:
    """Let DuckDB write the rows of a query to a file."""
    from jinrolog.core.store.database import utf8_name

    quoted_name = utf8_name(path).replace("'", "''")
    store.rows(f"COPY ({query}) TO '{quoted_name}' ({_COPY_OPTIONS[format]})")


def _without_formulas(store: Store, query: str) -> str:
    columns = [
        rf"""regexp_replace("{name}", '{_FORMULA_START}', '''\1') AS "{name}" """
        if kind == "VARCHAR"
        else f'"{name}"'
        for name, kind, *_ in store.rows(f"DESCRIBE {query}")
    ]
    return f"SELECT {', '.join(columns)} FROM ({query})"


def _write_workbook(store: Store, query: str, table: str, path: Path) -> None:
    """Every text is written as text, so none becomes a formula, a link or a date."""
    import xlsxwriter

    [(count,)] = store.rows(f"SELECT count(*) FROM ({query})")
    if count > _EXCEL_ROWS:
        raise UsageError(f"{table} has {count:,} rows and a sheet holds {_EXCEL_ROWS:,}; use csv or parquet.")
    header = [name for name, *_ in store.rows(f"DESCRIBE {query}")]
    options = {"constant_memory": True, "nan_inf_to_errors": True, "tmpdir": str(path.parent)}
    packed = io.BytesIO()  # a ZIP file that fails on disk complains again when it is collected
    workbook = xlsxwriter.Workbook(packed, options)
    sheet = workbook.add_worksheet(table)
    sheet.freeze_panes(1, 0)
    try:
        for number, row in enumerate([header, *store.rows(query)]):
            for column, value in enumerate(row):
                if isinstance(value, int | float):
                    sheet.write(number, column, value)
                elif value is not None and sheet.write_string(number, column, str(value)):
                    raise UsageError(
                        f"row {number} of {table} has a text of over {_EXCEL_CHARACTERS:,} characters, which "
                        "Excel would cut short; use csv or parquet."
                    )
        workbook.close()
    except xlsxwriter.exceptions.FileCreateError as error:
        raise error.args[0] from None  # the OSError
    finally:
        with suppress(OSError):
            sheet.row_data_fh.close()
    path.write_bytes(packed.getvalue())
