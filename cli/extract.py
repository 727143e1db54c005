"""`jinrolog extract`: talk to events."""

from pathlib import Path
from typing import Annotated

import typer

from jinrolog.cli.options import Database, Jobs
from jinrolog.cli.output import progress, say

commands = typer.Typer()


@commands.command("extract")
def extract_command(db: Database, filters: str = "all", jobs: Jobs = None) -> None:
    """Find claims and results in the stored talk."""
    from jinrolog.core import Store
    from jinrolog.extractors import extract

    with Store(db, create=False) as store, progress("Extracting") as shown:
        say(extract(store, filters=filters, jobs=jobs, progress=shown))
