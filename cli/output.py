"""The terminal: results to standard output, progress and warnings to standard error.

Everything printed here stays text: neither markup nor control codes in a player's words take effect.
"""

from __future__ import annotations

import io
import json
import math
import os
import re
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeAlias

from jinrolog.core.support.parallel import Progress

if TYPE_CHECKING:
    import pandas as pd

    from jinrolog.analysis.report.tables import Cell, Grid

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_UNDECODED = re.compile("[\udc80-\udcff]+")  # bytes of a file name that the locale could not decode
_FIGURE = re.compile(r"[-+−]?\d.*|-|no data|")
_SECONDS_BETWEEN_LINES = 5

Printed: TypeAlias = Sequence[Any]
"""A call of `say`, `warn` or `print_table`: its name, and then its arguments."""

_recordings: list[list[Printed]] = []


def allow_japanese(stream: object) -> None:
    """Make a standard stream write UTF-8, unless it is a terminal whose own encoding has Japanese."""
    if isinstance(stream, io.TextIOWrapper):
        keep = stream.isatty() and "人狼".encode(stream.encoding, "ignore")
        stream.reconfigure(encoding=stream.encoding if keep else "utf-8", errors="backslashreplace")


def inert(value: object) -> str:
    """`value` as text, with control codes spelt out and file names readable in any locale."""
    text = _UNDECODED.sub(lambda run: os.fsencode(run[0]).decode(errors="backslashreplace"), str(value))
    return _CONTROL.sub(lambda code: ascii(code[0])[1:-1], text)


def say(text: object = "") -> None:
    """Print a result."""
    _record("say", inert(text))
    print(inert(text), flush=True)


def warn(text: object) -> None:
    """Print a warning."""
    _record("warn", inert(text))
    print(inert(text), file=sys.stderr, flush=True)


@contextmanager
def recording() -> Iterator[list[Printed]]:
    """Keep the results, warnings and tables that are printed meanwhile, for `print_again`."""
    _recordings.append([])
    try:
        yield _recordings[-1]
    finally:
        _recordings.pop()


def print_again(printed: Iterable[Printed]) -> None:
    """Print a recording."""
    for name, *arguments in printed:
        (print_table if name == "print_table" else warn if name == "warn" else say)(*arguments)


def _record(*call: object) -> None:
    for printed in _recordings:
        printed.append(call)


def abridged(names: Sequence[str], most: int = 20) -> str:
    """The first names of a list, and how many more there are."""
    return ", ".join(names[:most]) + f" and {len(names) - most:,} more" * (len(names) > most)


def counted(number: int, noun: str) -> str:
    """A number with its noun, as in `1 village` and `1,200 villages`."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def print_json(value: object) -> None:
    """Print strict JSON: what is not a number becomes null."""
    text = json.dumps(_finite(value), ensure_ascii=False, indent=2)
    print(_CONTROL.sub(lambda code: f"\\u{ord(code[0]):04x}", text), flush=True)


def records(frame: pd.DataFrame) -> list[dict[Any, Any]]:
    """The rows of a frame, with None for what is missing."""
    return frame.astype(object).where(frame.notna(), None).to_dict("records")


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a table, with columns of figures set to the right. No cell is cut short."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    cells = [["-" if cell is None else inert(cell) for cell in row] for row in rows]
    _record("print_table", title, list(header), cells)
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, name in enumerate(header):
        figures = all(_FIGURE.fullmatch(row[index]) for row in cells)
        table.add_column(Text(inert(name)), justify="right" if figures else "left", overflow="fold")
    for row in cells:
        table.add_row(*map(Text, row))
    console = Console(width=None if sys.stdout.isatty() else 240)
    console.print(Text(inert(title), style="bold"), table, "")


def print_grid(grid: Grid) -> None:
    """Print one of the report's tables, with each figure's interval and counts beside it."""

    def text(cell: Cell) -> str:
        style = ".1%" if cell.text.endswith("%") else ".3f"
        interval = "({:{style}} to {:{style}})".format(*cell.interval, style=style) if cell.interval else ""
        counts = cell.details[-1] if cell.counts else ""
        return " ".join(filter(None, (cell.text.replace("–", "-"), interval, counts)))

    rows = ([row.label, *map(text, row.cells)] for row in grid.rows)
    print_table(grid.title, (grid.corner, *grid.heads), rows)


@contextmanager
def progress(label: str) -> Iterator[Progress]:
    """A progress bar on a terminal; elsewhere a line every few seconds."""
    if not sys.stderr.isatty():
        yield _progress_lines(label)
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn
    from rich.progress import Progress as Bar

    columns = (*Bar.get_default_columns(), MofNCompleteColumn())
    with Bar(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def _progress_lines(label: str) -> Progress:
    last = time.monotonic()

    def show(done: int, total: int | None) -> None:
        nonlocal last
        if time.monotonic() - last >= _SECONDS_BETWEEN_LINES:
            last = time.monotonic()
            print(f"{label}: {done:,}" + (f" of {total:,}" if total else ""), file=sys.stderr, flush=True)

    return show


def _finite(value: object) -> object:
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
