"""The table of commands, and the one place where errors become sentences and exit codes."""

import io
import sys
from importlib import import_module
from importlib.util import find_spec

import typer

from jinrolog.cli.output import warn
from jinrolog.core.errors import JinrologError, UsageError

MODULES = (
    "run", "scrape", "import_", "extract", "evaluate", "rules", "fit", "simulate", "compare", "report",
    "export", "tournament", "estimate", "train", "aiwolf", "onuw", "millers_hollow",
)  # fmt: skip


def build() -> typer.Typer:
    """Gather the commands."""
    app = typer.Typer(
        help="Archive, mine and simulate games of Werewolf.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    app.callback()(lambda: None)
    for name in MODULES:
        if find_spec(f"jinrolog.cli.{name}"):
            try:
                app.add_typer(import_module(f"jinrolog.cli.{name}").commands)
            except Exception as error:
                warn(f"cli/{name}.py does not load: {error!r}")
    return app


def main() -> None:
    """Run the command line."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        build()(prog_name="jinrolog")
    except JinrologError as error:
        warn(f"jinrolog: {error}")
        sys.exit(2 if isinstance(error, UsageError) else 1)
