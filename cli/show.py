"""`jinrolog show`: a village's claim table in the terminal."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from jinrolog.cli.options import AsJson, Database, LanguageOption
from jinrolog.cli.output import print_json, print_table, say, warn

if TYPE_CHECKING:
    from jinrolog.analysis.report.explorer.text import TextRow

commands = typer.Typer()

_GAP = 3  # between two columns


@commands.command("show")
def show_command(
    village: Annotated[str, typer.Argument(metavar="VILLAGE", help="Its id, such as G44 or ruru:506238.")],
    db: Database,
    roles: Annotated[
        bool, typer.Option("--roles", help="Add the true roles, the winner and the recorded night actions.")
    ] = False,
    votes: Annotated[bool, typer.Option("--votes", help="Add the recorded ballots.")] = False,
    lang: Annotated[
        LanguageOption, typer.Option("--lang", help="The language of the table.")
    ] = LanguageOption.EN,
    as_json: AsJson = False,
) -> None:
    """Print a village's claims, results, deaths and views, day by day."""
    from jinrolog.analysis.report.explorer.text import claim_table_text
    from jinrolog.core import Store

    with Store(db, read_only=True) as store:
        table = claim_table_text(store, village, lang.value, roles=roles, votes=votes)
    for notice in table.notices:
        warn(notice)
    if as_json:
        print_json(table.records)
        return
    groups = dict(table.groups)
    views = groups.pop(table.views_title, ())  # lists of names, which would make the table too wide
    header = ["", *table.days.values()]
    lines = [line for group, rows in groups.items() for line in _lines(group, rows, table.days)]
    fits = not sys.stdout.isatty() or _width([header, *lines]) <= shutil.get_terminal_size().columns
    if lines and fits:
        print_table(table.title, header, lines)
    else:
        say(table.title)
        for group, rows in groups.items():
            say(f"\n{group}")
            for row in rows:
                say(f"  {row.label}")
                for day, texts in row.cells.items():
                    say(f"    {table.days[day]}  {', '.join(texts)}")
        say()
    for day, name in table.days.items():
        said = [f"{row.label}: {' · '.join(row.cells[day])}" for row in views if day in row.cells]
        said += (finding for when, finding in table.findings if when == day)
        if said:
            say("\n  ".join([f"{name} · {table.views_title}", *said]) + "\n")
    say(table.legend)


def _lines(group: str, rows: Sequence[TextRow], days: Iterable[int]) -> list[list[str]]:
    """A group's title, and its rows indented under it."""
    cells = [[f"  {row.label}", *("\n".join(row.cells.get(day, ())) for day in days)] for row in rows]
    return [[group, *("" for _ in days)], *cells]


def _width(lines: Sequence[Sequence[str]]) -> int:
    from rich.cells import cell_len

    columns = ("\n".join(column).splitlines() for column in zip(*lines, strict=True))
    return sum(_GAP + max(map(cell_len, column), default=0) for column in columns)
