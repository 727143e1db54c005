"""The rows of a talk CSV, in its original unquoted form or as a spreadsheet saves it."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

from jinrolog.core.errors import UsageError
from jinrolog.core.roles import ROLE_BY_JAPANESE, Role, parse_role
from jinrolog.core.support.documents import Document, unix_or_windows

_Line: TypeAlias = tuple[int, list[str]]

DAY = re.compile(r"プロローグ|エピローグ|\d{1,3}日目")
_COLUMNS = (
    {"day", "date", "日", "日付", "日数", "日にち"},
    {"name", "speaker", "player", "character", "名前", "発言者", "話者", "キャラクター"},
    {"role", "役職", "役割"},
    {"text", "talk", "post", "message", "content", "発言", "本文", "発言内容", "内容"},
)
# A cell that names a day, with the delimiter before it (group 1) or, first in its row, after it (group 2).
_DAY_CELL = re.compile(
    rf"""(?:^|\r|([,;\t|]))[ 　]?"?(?:{DAY.pattern})[ 　]?"?[ 　]?(?(1)(?=\1|\r|$)|([,;\t|]))""", re.MULTILINE
)
_MOST_TITLE_LINES = 10
_NO_ROLE = {"", "不明", "未確定", "?", "？", "-", "－", "ー", "unknown", "none", "null", "nan", "na", "n/a"}
_ABSENT = -1  # the place of a column that the file lacks


class Row(NamedTuple):
    """One post as the file has it, with the number of the line on which it starts."""

    line: int
    day: str
    name: str
    role: str
    text: str


def role_in(cell: str) -> Role | None:
    """The role that a cell names, in Japanese or English."""
    try:
        return parse_role(cell)
    except UsageError:
        return None


def is_role_cell(cell: str) -> bool:
    """Whether a cell names a role, or says that the role is not known."""
    return cell.strip().lower() in _NO_ROLE or role_in(cell) is not None


def has_rows(head: str) -> bool:
    """Whether one of the first lines is a header, or has a cell that names a day among at least three."""
    lines = [line for line in head.splitlines() if line.strip(',;\t "')][: _MOST_TITLE_LINES + 1]
    return any(
        ((cell := _DAY_CELL.search(line)) and line.count(cell[1] or cell[2]) >= 2)
        or _header(re.split('[,;\t"]', line))
        for line in lines
    )


def read_rows(document: Document) -> list[Row]:
    """The posts, without titles, headers and blank rows. A line that is no row continues the last post."""
    text = unix_or_windows(document.text())
    if "\0" in text:
        raise document.error("it holds NUL bytes, so it is damaged; get the file again.")
    first = _DAY_CELL.search(text)
    if first is None:
        raise document.error("it has no row of day,name,role,text; write each day as プロローグ or N日目.")
    delimiter = first[1] or first[2]
    if '"' in first[0] or _is_quoted_as_needed(text, delimiter):
        lines = _quoted_cells(document, text, delimiter)
    else:
        lines = [(n, line.rstrip("\r").split(delimiter)) for n, line in enumerate(text.split("\n"), 1)]
    return _rows(document, _without_padding(document, _with_role_column(list(_in_standard_order(lines)))))


def _with_role_column(lines: list[_Line]) -> list[_Line]:
    """Rows of day,name,text get an empty role. They show by a third cell that is seldom a role."""
    rows = [cells for _, cells in lines if DAY.fullmatch(cells[0].strip()) and len(cells) > 2]
    sample = rows[:: len(rows) // 50 + 1]
    has_no_text = sum(not "".join(cells[3:]) for cells in sample) > len(sample) / 2
    if (
        not has_no_text
        or sum(is_role_cell(cells[2]) or bool(role_in(cells[1])) for cells in sample) >= len(sample) / 2
    ):
        return lines
    return [
        (
            number,
            [*cells[:2], "", *cells[2:]] if DAY.fullmatch(cells[0].strip()) and len(cells) > 2 else cells,
        )
        for number, cells in lines
    ]


def _is_quoted_as_needed(text: str, delimiter: str) -> bool:
    """Whether a CSV writer put the quotes there. In the original files they belong to the talk.

    A writer's quotes only wrap cells, and do so to most rows or where they are needed. A comma shows no
    such need if other posts have theirs bare.
    """
    if '"' not in text:
        return False
    cell = re.compile(f'"(?<![^\n{delimiter}]")((?:[^"]++|"")*+)"(?![^\r\n{delimiter}])')
    wrapped, bare = cell.findall(text), cell.sub("", text)
    if '"' in bare:
        return False
    if delimiter != "," or len(wrapped) > text.count("\n") / 2 or any('"' in each for each in wrapped):
        return True
    widths = {line.count(",") for line in bare.split("\n") if DAY.search(line.partition(",")[0])}
    return len(widths) <= 1 and any(re.search("[\r\n,]", each) for each in wrapped)


def _quoted_cells(document: Document, text: str, delimiter: str) -> list[_Line]:
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True)
    lines: list[_Line] = []
    start = 1
    try:
        for cells in reader:
            lines.append((start, cells))
            start = reader.line_num + 1
    except csv.Error:
        raise document.error(f"the quotes of line {start} do not close; save the file again.") from None
    return lines


def _without_padding(document: Document, lines: list[_Line]) -> list[_Line]:
    """A spreadsheet splits a post at its commas, and fills up the other rows with empty cells."""
    wide = [cells for _, cells in lines if len(cells) > 4]
    if len(wide) <= len(lines) / 2:
        return lines
    padded = sum(not cells[-1] for cells in wide)
    if not padded and len(wide) >= max(len(lines) - _MOST_TITLE_LINES, _MOST_TITLE_LINES):
        raise document.error("its rows have more than day,name,role,text; add a header row that names these.")
    for cells in wide if padded > len(wide) / 2 else ():
        while len(cells) > 4 and not cells[-1]:
            cells.pop()
    return lines


def _rows(document: Document, lines: Iterable[_Line]) -> list[Row]:
    rows: list[Row] = []
    spilt: dict[int, list[str]] = defaultdict(list)
    for number, cells in lines:
        day = cells[0].strip()
        if DAY.fullmatch(day):
            if len(cells) < 4:
                raise document.error(f"line {number} is cut off before its text; get the file again.")
            text = ",".join(cells[3:])
            spaced = (cells[2] or cells[1]).startswith(" ")  # somebody typed a space after each comma
            rows.append(Row(number, day, cells[1], cells[2].strip(), text.removeprefix(" " * spaced)))
        elif _is_misshapen_row(cells):
            raise document.error(
                f"line {number} starts with {day[:20]!r}, not with プロローグ or N日目; "
                "the columns must be day,name,role,text."
            )
        elif rows:
            spilt[len(rows) - 1].append(",".join(cells).rstrip(","))
    for index, more in spilt.items():
        rows[index] = rows[index]._replace(text="\n".join([rows[index].text, *more]))
    return rows


def _is_misshapen_row(cells: list[str]) -> bool:
    return len(cells) >= 4 and any(
        cell.strip() in ROLE_BY_JAPANESE or DAY.fullmatch(cell.strip()) for cell in cells[1:4]
    )


def _in_standard_order(lines: Iterable[_Line]) -> Iterator[_Line]:
    """Drop blank rows, code fences and headers, and order the cells as day, name, role, text."""
    order: list[int] | None = None
    width = 0
    for number, cells in lines:
        if not (cells and DAY.fullmatch(cells[0])):
            if not "".join(cells).strip() or re.fullmatch("```(?:csv|tsv|text)?", cells[0]):
                continue
            if header := _header(cells):
                order, width = (None if header == [0, 1, 2, 3] and len(cells) == 4 else header), len(cells)
                continue
        if order and len(cells) >= 4 - order.count(_ABSENT):
            padded = cells + [""] * (width - len(cells))
            cells = ["" if index == _ABSENT else padded[index] for index in order] + padded[width:]
        yield number, cells


def _header(cells: list[str]) -> list[int] | None:
    names = [cell.strip().lower() for cell in cells]
    places = [
        next((index for index, name in enumerate(names) if name in known), _ABSENT) for known in _COLUMNS
    ]
    day, name, _, text = places
    return None if _ABSENT in (day, name, text) else places
