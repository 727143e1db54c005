"""Each table and chart of the report as a CSV file and an SVG file, which its links hold as data."""

import csv
import io
import re
import unicodedata
from base64 import b64encode
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape

from jinrolog.analysis.report.tables import Cell, Grid, GridRow, RateTable
from jinrolog.analysis.report.wording import Words

_FIGURES = ("value", "low", "high", "count", "total")
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]+")
_MARGIN, _GAP, _SCALE_WIDTH, _LONGEST_TEXT = 16, 20, 200, 90
_STYLE = (
    "text{font:13px 'Hiragino Sans','Yu Gothic UI','Noto Sans CJK JP',sans-serif;fill:#1f2328}"
    ".h{font-size:15px;font-weight:700}.s{font-size:11px;fill:#62666d}.e{text-anchor:end}"
    ".m{text-anchor:middle}"
)


@dataclass(frozen=True, slots=True)
class Download:
    """A file that a link saves."""

    kind: str
    name: str
    uri: str


def downloads(
    t: Words, table: RateTable | Grid, about: str = "", plot: str | None = None, detail: str = ""
) -> list[Download]:
    """A table as CSV and as SVG. `about` names its games, and a `plot` takes the place of its picture."""
    name = "-".join(re.findall(r"\w+", f"{about} {table.title}".lower()))[:80]
    subtitle = " · ".join(filter(None, (about, detail)))
    picture = _titled(plot, table.title, subtitle) if plot else as_svg(table, t, subtitle)
    return [
        Download("CSV", f"{name}.csv", data_uri(as_csv(table, t), "text/csv;charset=utf-8")),
        Download("SVG", f"{name}.svg", data_uri(picture)),
    ]


def data_uri(text: str, media_type: str = "image/svg+xml") -> str:
    """A file as an address that holds it."""
    return f"data:{media_type};base64,{b64encode(text.encode(errors='replace')).decode()}"


def as_csv(table: RateTable | Grid, t: Words) -> str:
    """Unrounded figures, with rates from 0 to 1. It opens with the mark by which Excel knows UTF-8.

    A grid of plain values keeps its shape. One with intervals gets a line for each cell.
    """
    figures = [t(f"csv.{name}") for name in _FIGURES]
    lines: list[Sequence[object]]
    if isinstance(table, RateTable):
        lines = [[t("csv.label"), t("csv.detail"), *figures, table.mark_is]]
        lines += ([one.label, one.aside, *_figures(Cell.of_rate(one.rate)), one.mark] for one in table.lines)
    elif any(cell.details for row in table.rows for cell in row.cells):
        lines = [[table.corner, t("csv.detail"), t("csv.column"), *figures]]
        for row in table.rows:
            cells = zip(table.heads, row.cells, strict=True)
            lines += ([row.label, row.aside, head, *_figures(cell)] for head, cell in cells)
    else:
        lines = [[table.corner, t("csv.detail"), *table.heads]]
        lines += ([row.label, row.aside, *(cell.value for cell in row.cells)] for row in table.rows)
    used = [column for column in zip(*lines, strict=True) if any(one not in (None, "") for one in column[1:])]
    text = io.StringIO()
    csv.writer(text).writerows([_inert(value) for value in line] for line in zip(*used, strict=True))
    return "\ufeff" + text.getvalue()


def as_svg(table: RateTable | Grid, t: Words, about: str = "") -> str:
    """A table as a picture whose words stay text. A table of rates keeps its dots and intervals."""
    if isinstance(table, RateTable):
        heads: Sequence[str] = [""]
        rows = [GridRow(line.label, [Cell.of_rate(line.rate)], line.aside) for line in table.lines]
        about = " · ".join(filter(None, (about, table.mark_is and t("report.line_is", mark=table.mark_is))))
    else:
        heads, rows = table.heads, list(table.rows)
    left = _MARGIN + _GAP + max((_width(row.label, row.aside) for row in rows), default=0)
    edges = [left + _SCALE_WIDTH * isinstance(table, RateTable)]
    for place, head in enumerate(heads):
        cells = (row.cells[place] for row in rows)
        widths = [_width("", head), *(_width(cell.text, *cell.details) for cell in cells)]
        edges.append(edges[-1] + _GAP + max(widths))
    parts = [_text(head, edge, 66, "s e") for head, edge in zip(heads, edges[1:], strict=True)]
    top = 74 if any(heads) else 56
    for place, row in enumerate(rows):
        parts += _row(row, edges[1:], top)
        if isinstance(table, RateTable):
            parts += _scale(row.cells[0], table.lines[place].mark, left, top + 15)
        top += 28 + 13 * max(bool(row.aside), *(len(cell.details) for cell in row.cells))
    if isinstance(table, RateTable):
        ticks = (0, 0.25, 0.5, 0.75, 1)
        parts += (_text(f"{tick:.0%}", left + round(_SCALE_WIDTH * tick), top + 12, "s m") for tick in ticks)
        top += 16
    return _sheet(table.title, about, "".join(parts), edges[-1], top)


def _titled(plot: str, title: str, about: str) -> str:
    """A plot of matplotlib's under its title, which on the page is a caption."""
    width, height = (round(float(points) * 4 / 3) for points in re.findall(r'"([\d.]+)pt"', plot)[:2])
    placed = f'<svg x="{_MARGIN}" y="56"' + plot.partition("<svg")[2]
    return _sheet(title, about, placed, _MARGIN + width, 56 + height)


def _sheet(title: str, about: str, drawing: str, right: int, bottom: int) -> str:
    width = _MARGIN + round(max(right, _MARGIN + 1.2 * _width(title), _MARGIN + _width("", about)))
    size = f'width="{width}" height="{bottom + 8}" viewBox="0 0 {width} {bottom + 8}"'
    ground = f'<style>{_STYLE}</style><rect width="100%" height="100%" fill="#fff"/>'
    heading = _text(title, _MARGIN, 28, "h") + _text(about, _MARGIN, 45, "s")
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{ground}{heading}{drawing}</svg>'


def _figures(cell: Cell) -> list[object]:
    return [cell.value, *(cell.interval or (None, None)), *(cell.counts or (None, None))]


def _inert(value: object) -> object:
    """A spreadsheet would run a log's text that starts like a formula."""
    if isinstance(value, float):
        return f"{value:.9g}"
    return f"'{value}" if isinstance(value, str) and value.startswith(tuple("=+-@\t\r")) else value


def _row(row: GridRow, edges: Sequence[int], top: int) -> Iterator[str]:
    yield f'<path d="M{_MARGIN} {top}H{edges[-1]}" stroke="#e3e0d8"/>'
    yield _text(row.label, _MARGIN, top + 19) + _text(row.aside, _MARGIN, top + 33, "s")
    for cell, edge in zip(row.cells, edges, strict=True):
        yield _text(cell.text, edge, top + 19, "e")
        yield from (_text(part, edge, top + 33 + 13 * line, "s e") for line, part in enumerate(cell.details))


def _scale(cell: Cell, mark: float | None, left: int, y: int) -> Iterator[str]:
    def x(share: float) -> str:
        return f"{left + _SCALE_WIDTH * share:.1f}"

    yield f'<path d="M{left} {y}h{_SCALE_WIDTH}" stroke="#e3e0d8"/>'
    if cell.interval and isinstance(cell.value, float):
        low, high = cell.interval
        yield f'<path d="M{x(low)} {y}H{x(high)}" style="stroke:#a9cce3;stroke-width:5"/>'
        yield f'<circle cx="{x(cell.value)}" cy="{y}" r="4.5" fill="#0b669f"/>'
    if mark is not None:
        yield f'<path d="M{x(mark)} {y - 9}v18" style="stroke:#1f2328"/>'


def _text(words: str, x: int, y: int, style: str = "") -> str:
    return f'<text x="{x}" y="{y}" class="{style}">{escape(_fitted(words))}</text>' if words else ""


def _fitted(words: str) -> str:
    line = _NOT_XML.sub(" ", words)
    return line if len(line) <= _LONGEST_TEXT else f"{line[:_LONGEST_TEXT]}…"


def _width(words: str, *small_print: str) -> int:
    """About how many pixels the widest of these lines takes."""

    def ems(line: str) -> float:
        return sum(1 if unicodedata.east_asian_width(letter) in "WFA" else 0.58 for letter in _fitted(line))

    return round(max([13 * ems(words), *(11 * ems(line) for line in small_print)]))
