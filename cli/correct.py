"""`jinrolog correct`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from jinrolog.cli.options import Database
from jinrolog.cli.summaries import print_corrected

if TYPE_CHECKING:
    pass

commands = typer.Typer()


@commands.command("correct")
def correct_command(
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE...", help="Text files with lines like: G044:123 add divined ヤコブ werewolf"
        ),
    ],
    db: Database,
) -> None:
    """Add, change or drop events by the lines of a text file.

    These files take the place of all earlier corrections, so an empty one takes them all back. Each line
    is a post (G044:123) and then `add EVENT`, `drop EVENT` or `change EVENT -> EVENT`. An event is
    written as `co seer`, `divined NAME human` or `guarded NAME`.
    """
    from jinrolog.core import Store
    from jinrolog.extractors import correct

    with Store(db, create=False) as store:
        corrected = correct(store, *files)
    print_corrected(corrected)
    if corrected.failures:
        raise typer.Exit(1)
