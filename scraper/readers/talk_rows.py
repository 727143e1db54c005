"""The rows of a talk CSV, in its original unquoted form or as a spreadsheet saves it."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from jinrolog.core.roles import ROLE_BY_JAPANESE
from jinrolog.scraper.documents import Document, unix_or_windows

DAY = re.compile(r"プロローグ|エピローグ|\d{1,3}日目")
_COLUMNS = (
    {"day", "date", "日", "日付", "日数", "日にち"},
    {"name", "speaker", "player", "character", "名前", "発言者", "話者", "キャラクター"},
    {"role", "役職", "役割"},
    {"text", "talk", "post", "message", "content", "発言", "本文", "発言内容", "内容"},
)
_DAY_CELL = re.compile(
    rf"""(?:^|(?<=[\r,;\t|]))[ 　]?"?(?:{DAY.pattern})[ 　]?"?[ 　]?(?P<delimiter>[,;\t|])""", re.MULTILINE
)
_MOST_TITLE_LINES = 10


@dataclass(frozen=True, slots=True)
class Row:
    """One post as the file has it, with the number of the line on which it starts."""

    line: int
    day: str
    name: str
    role: str
    text: str


def has_rows(head: str) -> bool:
    """Whether one of the first lines has a cell that names a day, among at least four."""
    lines = [line for line in head.splitlines() if line.strip(',;\t "')][: _MOST_TITLE_LINES + 1]
    return any((cell := _DAY_CELL.search(line)) and line.count(cell["delimiter"]) >= 3 for line in lines)


def read_rows(document: Document) -> list[Row]:
    """The posts, without titles, headers and blank rows. A line that is no row continues the last post."""
    text = unix_or_windows(document.text())
    if "\0" in text:
        raise document.error("it holds NUL bytes, so it is damaged; get the file again.")
    first = _DAY_CELL.search(text)
    if first is None:
        raise document.error("it has no row of day,name,role,text; check that it is a talk CSV.")
    delimiter = first["delimiter"]
    lines = _spreadsheet_cells(document, text, delimiter, quoted='"' in first[0]) or (
        (number, line.rstrip("\r").split(delimiter)) for number, line in enumerate(text.split("\n"), 1)
    )
    return _rows(document, lines, delimiter)


def _spreadsheet_cells(
    document: Document, text: str, delimiter: str, *, quoted: bool
) -> list[tuple[int, list[str]]] | None:
    """The cells by CSV's rules, if a CSV writer made the file.

    The original files quote nothing, so quotes and commas there belong to the talk. A writer shows itself
    by quoting the day, or by rows of one width in which quotes stand only where it would put them.
    """
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True)
    lines: list[tuple[int, list[str]]] = []
    width = start = 0
    try:
        for cells in reader:
            if len(cells) >= 4 and any(DAY.fullmatch(cell) for cell in cells):
                width = width or len(cells)
                if len(cells) != width and not quoted:
                    return None
            lines.append((start + 1, cells))
            start = reader.line_num
    except csv.Error:
        if quoted:
            raise document.error(
                f"the quotes of line {start + 1} do not close; save the file again."
            ) from None
        return None
    if not quoted and not (width > 4 or _is_quoted_as_needed(text, delimiter)):
        return None
    return [(number, _without_padding(cells)) for number, cells in lines]


def _is_quoted_as_needed(text: str, delimiter: str) -> bool:
    """Whether quotes only wrap cells, and either some cell needed them or most rows have them."""
    cell = re.compile(f'(?<![^\n{delimiter}])"((?:[^"]++|"")*+)"(?![^\r\n{delimiter}])')
    wrapped = cell.findall(text)
    if not wrapped or '"' in cell.sub("", text):
        return False
    return len(wrapped) > text.count("\n") / 2 or any(
        re.search(f'["\r\n{delimiter}]', each) for each in wrapped
    )


def _without_padding(cells: list[str]) -> list[str]:
    while len(cells) > 4 and not cells[-1]:
        cells.pop()
    return cells


def _rows(document: Document, lines: Iterable[tuple[int, list[str]]], delimiter: str) -> list[Row]:
    rows: list[tuple[int, list[str]]] = []
    for number, cells in _in_standard_order(lines):
        day = cells[0].strip()
        if DAY.fullmatch(day):
            if len(cells) < 4:
                raise document.error(f"line {number} is cut off before its text; get the file again.")
            rows.append((number, [day, cells[1], cells[2], ",".join(cells[3:])]))
        elif _is_misshapen_row(cells):
            raise document.error(
                f"line {number} starts with {day[:20]!r}, not with プロローグ or N日目; "
                "the columns must be day,name,role,text."
            )
        elif rows:
            rows[-1][1].append(",".join(cells).rstrip(delimiter))
    return [
        Row(number, day, name, role.strip(), "\n".join(text)) for number, (day, name, role, *text) in rows
    ]


def _is_misshapen_row(cells: list[str]) -> bool:
    return len(cells) >= 4 and any(
        cell.strip() in ROLE_BY_JAPANESE or DAY.fullmatch(cell.strip()) for cell in cells[1:4]
    )


def _in_standard_order(lines: Iterable[tuple[int, list[str]]]) -> Iterator[tuple[int, list[str]]]:
    """Drop blank rows and headers, and put the cells as day, name, role, text if a header says otherwise."""
    order: list[int] | None = None
    width = 0
    for number, cells in lines:
        if not DAY.fullmatch(cells[0] if cells else ""):
            if not "".join(cells).strip():
                continue
            if header := _header(cells):
                order, width = (None if header == [0, 1, 2, 3] and len(cells) == 4 else header), len(cells)
                continue
        if order and len(cells) >= 4:
            padded = cells + [""] * (width - len(cells))
            cells = [padded[index] for index in order] + padded[width:]
        yield number, cells


def _header(cells: list[str]) -> list[int] | None:
    names = [cell.strip().lower() for cell in cells]
    places = [next((index for index, name in enumerate(names) if name in known), -1) for known in _COLUMNS]
    return None if -1 in places else places
