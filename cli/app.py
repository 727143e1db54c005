"""The table of commands, and the one place where errors become sentences and exit codes."""

import errno
import os
import sys
from importlib import import_module
from typing import Annotated

import typer

from jinrolog.cli.command_classes import AnyWidthCommand, SectionedGroup
from jinrolog.cli.output import allow_japanese, say, warn
from jinrolog.core.errors import JinrologError, UsageError

MODULES = (
    "run", "scrape", "import_", "extract", "evaluate", "rules", "fit", "simulate", "compare", "report",
    "export", "tournament", "estimate", "train", "nakamura", "aiwolf", "onuw", "millers_hollow",
)  # fmt: skip


def build() -> typer.Typer:
    """Gather the commands."""
    app = typer.Typer(
        help="Archive, mine and simulate games of Werewolf.",
        cls=SectionedGroup,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    app.callback(invoke_without_command=True)(_options)
    for name in MODULES:
        commands = import_module(f"jinrolog.cli.{name}").commands
        _accept_any_width(commands)
        app.add_typer(commands)
    return app


def main() -> None:
    """Run the command line."""
    for stream in (sys.stdout, sys.stderr):
        allow_japanese(stream)
    try:
        build()(prog_name="jinrolog")
    except JinrologError as error:
        warn(f"jinrolog: {error}")
        sys.exit(2 if isinstance(error, UsageError) else 1)
    except OSError as error:
        warn(f"jinrolog: {_in_plain_words(error)}")
        _abandon_output()
        sys.exit(1)


def _accept_any_width(commands: typer.Typer) -> None:
    for command in commands.registered_commands:
        command.cls = AnyWidthCommand
    for group in commands.registered_groups:
        if group.typer_instance:
            _accept_any_width(group.typer_instance)


def _options(
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    if version:
        from importlib import metadata

        say(f"jinrolog {metadata.version('jinrolog')}")
        raise typer.Exit


def _in_plain_words(error: OSError) -> str:
    place = f"{os.fsdecode(error.filename)}: " if isinstance(error.filename, str | bytes) else ""
    if error.errno == errno.ENOSPC:
        return f"{place}the disk is full; free some space and run the command again."
    return f"{place}{error.strerror or error}."


def _abandon_output() -> None:
    """Keep Python from trying again, at exit, to write what could not be written."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
