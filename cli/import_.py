"""`jinrolog import`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from jinrolog.cli.options import Database, Jobs
from jinrolog.cli.output import progress, say, warn

if TYPE_CHECKING:
    from jinrolog.scraper import Imported

commands = typer.Typer()


@commands.command("import")
def import_(
    paths: Annotated[
        list[Path], typer.Argument(metavar="PATH...", help="Logs, or folders and archives of them.")
    ],
    db: Database,
    keep_logins: Annotated[bool, typer.Option("--keep-logins", help="Store the players' login ids.")] = False,
    jobs: Jobs = None,
) -> None:
    """Read logs into a database: site pages, Jindolf XML, talk CSVs and AIWolf logs."""
    from jinrolog.core import Store
    from jinrolog.scraper import import_logs

    with Store(db) as store, progress("Importing files") as show:
        imported = import_logs(store, *paths, keep_logins=keep_logins, jobs=jobs, progress=show)
    print_imported(imported)
    if imported.failures:
        raise typer.Exit(1)


def print_imported(imported: Imported) -> None:
    """Name what could not be used, and say what was stored."""
    for failure in imported.failures:
        warn(f"Skipped {failure}")
    for problem in imported.problems:
        warn(f"Left out of the statistics: {problem}.")
    if imported.unknown_notices:
        warn(f"Unknown system messages: {imported.unknown_notices:,}; `jinrolog export notices` lists them.")
    skipped = f" Files skipped: {len(imported.failures):,}." if imported.failures else ""
    say(
        f"Villages: {imported.new:,} new, {imported.replaced:,} replaced by a fuller record, "
        f"{imported.unchanged:,} unchanged.{skipped}"
    )
