"""`jinrolog export`."""

import io
import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from jinrolog.cli.options import Database
from jinrolog.cli.output import say
from jinrolog.core import Store, UsageError, export
from jinrolog.core.store import TABLES

commands = typer.Typer()


@commands.command("export")
def export_table(
    table: Annotated[str, typer.Argument(metavar="TABLE", help=f"One of {', '.join(TABLES)}.")],
    db: Database,
    file_format: Annotated[
        Literal["csv", "jsonl", "parquet"] | None,
        typer.Option("--format", help="Default: by the name of --out, or else csv."),
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Default: standard output.")] = None,
) -> None:
    """Write a stored table as CSV, JSON Lines or Parquet."""
    with Store(db, read_only=True) as store:
        if out is not None or not sys.stdout.isatty():
            export(store, table, out or sys.stdout.buffer, format=file_format)
        elif file_format == "parquet":
            raise UsageError("Parquet is not for a terminal; give --out FILE.")
        else:
            text = io.BytesIO()
            export(store, table, text, format=file_format)
            say(text.getvalue().decode().removesuffix("\n"))
