"""Reading a small table that a user has filled in and saved from a spreadsheet."""

import csv
import io
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import zip_longest
from typing import Any

from jinrolog.core.errors import InputError
from jinrolog.core.support.documents import Document, unix_or_windows
from jinrolog.core.support.files import StrPath, read_file
from jinrolog.core.support.user_input import half_width

_MOST_BYTES = 50_000_000
_MOST_CELLS = 5_000_000
_ROWS_ABOVE_THE_HEADER = 20


def read_sheet(path: StrPath, needed: Sequence[str]) -> list[tuple[int, dict[str, str]]]:
    """Each row that is not empty, after its number, with its cells by their column's name in lower case.

    The file is a workbook, or text with commas, tabs or semicolons. Its header is the first row that has
    all the `needed` columns.
    """
    data = read_file(path, _MOST_BYTES, f"it is over {_MOST_BYTES // 1_000_000} MB; split it.")
    for rows in _readings(path, data):
        for place, row in enumerate(rows[:_ROWS_ABOVE_THE_HEADER]):
            header = ["_".join(half_width(cell).lower().split()) for cell in row]
            if {*needed} <= {*header}:
                return _under(header, list(enumerate(rows, 1))[place + 1 :], path, needed)
    raise InputError(path, f"it has no row of headings with {', '.join(needed)}; keep the sheet's first row.")


def _under(
    header: list[str], rows: list[tuple[int, list[str]]], path: StrPath, needed: Sequence[str]
) -> list[tuple[int, dict[str, str]]]:
    if twice := [name for name in needed if header.count(name) > 1]:
        raise InputError(path, f"it has two columns called {twice[0]}; keep one.")
    filled = [(number, [cell.strip() for cell in row]) for number, row in rows if "".join(row).strip()]
    for number, row in filled:
        if any(cell for name, cell in zip_longest(header, row) if name is None):
            raise InputError(path, f"row {number} has a cell under no heading; move it, or give it one.")
    return [(number, dict(zip_longest(header, row, fillvalue=""))) for number, row in filled]


def _readings(path: StrPath, data: bytes) -> Iterator[list[list[str]]]:
    """The rows of each sheet of a workbook, or those of a text as split by each delimiter."""
    if data.startswith(b"PK"):
        yield from workbook_sheets(path, data).values()
        return
    text = decode_saved(path, data)
    for delimiter in ",\t;":
        try:
            yield list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))
        except csv.Error as error:
            raise InputError(path, f"it is not a table ({error}); save it again as CSV.") from None


def workbook_sheets(path: StrPath, data: bytes) -> dict[str, list[list[str]]]:
    """The rows of each sheet of an .xlsx file, by the sheet's title."""
    import openpyxl
    from openpyxl.utils.escape import unescape

    too_large = InputError(path, "the workbook is too large to be read; save its sheets as CSV.")
    sheets: dict[str, list[list[str]]] = {}
    cells = 0
    try:
        if sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist()) > _MOST_BYTES:
            raise too_large
        with warnings.catch_warnings(action="ignore"):  # about styles and other things that are not read
            load = partial(openpyxl.load_workbook, read_only=True)
            for sheet, as_typed in zip(
                load(io.BytesIO(data), data_only=True), load(io.BytesIO(data)), strict=True
            ):
                sheet.reset_dimensions()  # some programs state them wrongly
                as_typed.reset_dimensions()
                rows = sheets[sheet.title] = []
                for row, typed in zip(sheet.rows, as_typed.values, strict=True):
                    if (cells := cells + len(row) + 1) > _MOST_CELLS:
                        raise too_large
                    rows.append([unescape(text) for text in map(_cell_text, row, typed)])
                width = max(map(len, rows), default=0)
                if width * len(rows) > _MOST_CELLS:
                    raise too_large
                for cut_short in rows:
                    cut_short += [""] * (width - len(cut_short))
    except InputError:
        raise
    except Exception as error:
        raise InputError(path, "it is not a workbook that can be read; save it as .xlsx or CSV.") from error
    return sheets


def _cell_text(cell: Any, typed: object) -> str:
    """A post such as `=ω=` is saved as a formula that has no value, so it is taken as it was typed."""
    has_failed = cell.data_type == "e" or (cell.value is None and cell.data_type == "n")
    value = typed if has_failed else cell.value
    return "" if value is None else str(value)


def decode_saved(path: StrPath, data: bytes) -> str:
    """The text of a file that a user wrote, in whichever encoding `import` reads."""
    return unix_or_windows(Document(str(path), (), data, without_kana="cp932").text())
