"""`jinrolog export`."""

import io
import shlex
import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from jinrolog.cli.options import Database, Jobs, Seed
from jinrolog.cli.output import progress, say, warn
from jinrolog.core import Store, UsageError, export, export_dataset
from jinrolog.core.store.exporting import choose_format, format_by_name
from jinrolog.core.store.store import TABLES
from jinrolog.core.support.files import refuse_same_file
from jinrolog.core.support.user_input import half_width, parse_days

commands = typer.Typer()

_SAMPLE = 200  # posts


@commands.command("export")
def export_table(
    table: Annotated[
        str,
        typer.Argument(
            metavar="TABLE",
            help=f"One of {', '.join(TABLES)}, choices. Or dataset: a folder of posts for language models. "
            "Or tasks: a folder of questions to score them on. "
            "Or sample: posts drawn by lot, to label for `evaluate`.",
        ),
    ],
    db: Database,
    file_format: Annotated[
        Literal["csv", "tsv", "json", "jsonl", "parquet", "xlsx"] | None,
        typer.Option("--format", help="Default: by the name of --out, or else csv."),
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Default: standard output.")] = None,
    posts: Annotated[
        int | None,
        typer.Option(min=1, metavar="N", help=f"For a sample: how many posts. Default: {_SAMPLE}."),
    ] = None,
    matching: Annotated[
        str | None, typer.Option(metavar="REGEX", help="For a sample: draw only from posts that hold this.")
    ] = None,
    day: Annotated[
        str | None, typer.Option(metavar="DAYS", help="For tasks: the days to ask about. Default: 2-3.")
    ] = None,
    seed: Seed = 0,
    jobs: Jobs = None,
) -> None:
    """Write a table as CSV, Excel, JSON or Parquet, or a data set, tasks, or a sample to label."""
    table = half_width(table).lower()
    if day and table != "tasks":
        raise UsageError("--day is for `export tasks`; leave it out.")
    if table == "sample":
        _export_sample(db, out, file_format, posts or _SAMPLE, matching, seed)
        return
    if posts or matching:
        raise UsageError("--posts and --matching are for `export sample`; leave them out.")
    if table == "dataset":
        _export_dataset(db, out, file_format)
        return
    if table == "tasks":
        _export_tasks(db, out, file_format, parse_days(day or "2-3"), jobs)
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


def _export_tasks(
    db: Path, out: Path | None, file_format: str | None, days: list[int], jobs: int | None
) -> None:
    from jinrolog.analysis import export_tasks

    if out is None or file_format not in (None, "jsonl") or (out.suffix and format_by_name(out)):
        raise UsageError("the tasks are a folder of JSON Lines files; give only --out FOLDER.")
    with Store(db, read_only=True) as store, progress("Writing tasks") as shown:
        counts = export_tasks(store, out, days=days, jobs=jobs, progress=shown)
    say(f"Wrote {out}. Items: {', '.join(f'{count:,} {question}' for question, count in counts.items())}.")
    say(f"Score your answers with `jinrolog evaluate predictions.jsonl --tasks {shlex.quote(str(out))}`.")


def _export_sample(
    db: Path, out: Path | None, file_format: str | None, posts: int, matching: str | None, seed: int
) -> None:
    from jinrolog.extractors import export_sample

    if out is None or file_format not in (None, format_by_name(out)):
        raise UsageError("a sample is a file to fill in; give only --out sample.csv, or a name in .xlsx.")
    refuse_same_file(out, db)
    with Store(db, read_only=True) as store:
        drawn = export_sample(store, out, posts=posts, seed=seed, matching=matching)
    say(f"Wrote {out}, with {drawn:,} posts{', which is all that there are' * (drawn < posts)}.")
    say("Under `labels`, write what each post states, such as `co seer; divined NAME human`, and then run")
    say(f"  jinrolog evaluate {shlex.quote(str(out))} --db {shlex.quote(str(db))}")
