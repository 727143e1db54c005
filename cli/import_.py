"""`jinrolog import` and `jinrolog remove`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from jinrolog.cli.options import Database, Jobs, Replace
from jinrolog.cli.output import abridged, progress, say, warn
from jinrolog.cli.summaries import LOGINS_REMAIN, print_imported

commands = typer.Typer()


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
    """Delete villages from a database, with all that was found in them and their corrections."""
    from jinrolog.core import Store
    from jinrolog.core.store.store import villages_with_logins

    with Store(db, create=False) as store:
        had_logins = villages_with_logins(store)
        corrected = [village for (village,) in store.rows("SELECT village FROM corrections")]
        removed = store.remove(villages)
    lost = sum(village in removed for village in corrected)
    say(f"Removed {abridged(removed)}.")
    if had_logins.intersection(removed):
        warn(LOGINS_REMAIN)
    if lost:
        say(f"Corrections deleted too: {lost:,}. After a new import, check their numbers and run `correct`.")
