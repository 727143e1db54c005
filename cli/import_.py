"""`jinrolog import` and `jinrolog remove`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from jinrolog.cli.options import Database, Jobs
from jinrolog.cli.output import abridged, progress, say, warn

if TYPE_CHECKING:
    from jinrolog.scraper import Imported

commands = typer.Typer()

Replace = Annotated[
    bool, typer.Option("--replace", help="Store these records even of villages that are already stored.")
]
_MOST_DIFFERING_LINES = 20


@commands.command("import")
def import_(
    paths: Annotated[
        list[Path], typer.Argument(metavar="PATH...", help="Logs, or folders and archives of them.")
    ],
    db: Database,
    keep_logins: Annotated[bool, typer.Option("--keep-logins", help="Store the players' login ids.")] = False,
    replace: Replace = False,
    jobs: Jobs = None,
) -> None:
    """Read logs into a database: site pages, Jindolf XML, talk CSVs and AIWolf logs."""
    from jinrolog.core import Store
    from jinrolog.scraper import import_logs

    with Store(db) as store, progress("Importing files") as show:
        imported = import_logs(
            store, *paths, keep_logins=keep_logins, replace=replace, jobs=jobs, progress=show
        )
    print_imported(imported)
    if imported.failures:
        raise typer.Exit(1)


@commands.command("remove")
def remove(
    villages: Annotated[list[str], typer.Argument(metavar="VILLAGE...", help="Their ids, such as G014.")],
    db: Database,
) -> None:
    """Delete villages from a database, with all that was found in them."""
    from jinrolog.core import Store

    with Store(db, create=False) as store:
        say(f"Removed {abridged(store.remove(villages))}.")


def print_imported(imported: Imported) -> None:
    """Name what could not be used, and say what was stored."""
    for failure in imported.failures:
        warn(f"Skipped {failure}")
    for problem in imported.problems:
        warn(f"Left out of the statistics: {problem}.")
    if imported.unknown_notices:
        warn(f"Unknown system messages: {imported.unknown_notices:,}; `jinrolog export notices` lists them.")
    for differing in imported.differing[:_MOST_DIFFERING_LINES]:
        warn(differing)
    if others := [differing.source for differing in imported.differing[_MOST_DIFFERING_LINES:]]:
        warn(f"Records also differ of {abridged(others)}.")
    counts = [f"{imported.new:,} new", f"{imported.replaced:,} replaced"]
    if imported.identical or not imported.differing:
        counts.append(f"{imported.identical:,} unchanged")
    if imported.differing:
        counts.append(f"{len(imported.differing):,} with a record that differs from the stored one")
    skipped = f" Files skipped: {len(imported.failures):,}." if imported.failures else ""
    say(f"Villages: {', '.join(counts)}.{skipped}")
