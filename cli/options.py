"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

Database = Annotated[Path, typer.Option("--db", metavar="FILE", help="The database file.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON instead of tables.")]
Games = Annotated[int, typer.Option("--games", min=1, metavar="N", help="How many games to play.")]
Seed = Annotated[int, typer.Option("--seed", metavar="N", help="The same seed gives the same result.")]
Jobs = Annotated[
    int | None, typer.Option("--jobs", min=1, metavar="N", help="How many processes. Default: one a core.")
]
