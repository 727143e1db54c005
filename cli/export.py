"""`jinrolog export`."""

import io
import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from jinrolog.cli.options import Database
from jinrolog.cli.output import progress, say, warn
from jinrolog.core import Store, UsageError, export, export_dataset
from jinrolog.core.store.exporting import choose_format, format_by_name
from jinrolog.core.store.store import TABLES
from jinrolog.core.support.files import refuse_same_file
from jinrolog.core.support.user_input import half_width

commands = typer.Typer()


@commands.command("export")
def export_table(
    table: Annotated[
        str,
        typer.Argument(
            metavar="TABLE",
            help=f"One of {', '.join(TABLES)}, choices. Or dataset: a folder of posts for language models.",
        ),
    ],
    db: Database,
    file_format: Annotated[
        Literal["csv", "tsv", "json", "jsonl", "parquet", "xlsx"] | None,
        typer.Option("--format", help="Default: by the name of --out, or else csv."),
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Default: standard output.")] = None,
) -> None:
    """Write a table as CSV, Excel, JSON or Parquet, or the talk as a data set."""
    table = half_width(table).lower()
    if table == "dataset":
        _export_dataset(db, out, file_format)
        return
    refuse_same_file(out, db)
    chosen = choose_format(out, file_format)
    if out and out.suffix and format_by_name(out) not in (chosen, None):
        warn(f"{out} will hold {chosen}, as --format asks, although its name suggests otherwise.")
    with Store(db, read_only=True) as store:
        if table == "choices":
            from jinrolog.analysis import make_choices

            if store.rows("FROM games WHERE NOT talk_read LIMIT 1"):
                warn("Villages whose talk has not been read are left out; run `jinrolog extract` first.")
            with progress("Replaying games") as shown:
                make_choices(store, progress=shown)
        if out is not None or not sys.stdout.isatty():
            export(store, table, out or sys.stdout.buffer, format=chosen)
        elif chosen in ("parquet", "xlsx"):
            raise UsageError(f"{chosen} is not for a terminal; give --out FILE.")
        else:
            text = io.BytesIO()
            export(store, table, text, format=chosen)
            say(text.getvalue().decode().removesuffix("\n"))


def _export_dataset(db: Path, out: Path | None, file_format: str | None) -> None:
    if out is None or file_format not in (None, "parquet") or (out.suffix and format_by_name(out)):
        raise UsageError("a data set is a folder of Parquet files; give only --out FOLDER.")
    with Store(db, read_only=True) as store:
        sizes = export_dataset(store, out)
    say(f"Wrote {out}. Villages: {', '.join(f'{count:,} {split}' for split, count in sizes.items())}.")
