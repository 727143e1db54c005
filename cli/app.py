"""The table of commands, and the one place where errors become sentences and exit codes."""

import errno
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Annotated

import typer

from jinrolog.cli.command_classes import AnyWidthCommand, SectionedGroup
from jinrolog.cli.output import allow_japanese, say, warn
from jinrolog.core.errors import JinrologError, UsageError
from jinrolog.core.support.parallel import stop_workers

MODULES = (
    "run", "scrape", "import_", "extract", "evaluate", "rules", "fit", "simulate", "compare", "report",
    "export", "search", "tournament", "estimate", "train", "nakamura", "aiwolf", "onuw", "millers_hollow",
    "experiment", "correct", "forecast", "play", "show", "reason",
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
        with _quiet_interrupt():
            build()(prog_name="jinrolog")
    except JinrologError as error:
        warn(f"jinrolog: {error}")
        sys.exit(2 if isinstance(error, UsageError) else 1)
    except OSError as error:
        warn(f"jinrolog: {_in_plain_words(error)}")
        _abandon_output()
        sys.exit(1)


@contextmanager
def _quiet_interrupt() -> Iterator[None]:
    """End with one line after Ctrl-C, whatever error a library has made of it (DuckDB has its own)."""
    interrupted = False

    def interrupt(*_: object) -> None:
        nonlocal interrupted
        interrupted = True
        raise KeyboardInterrupt

    before = signal.getsignal(signal.SIGINT)
    takes_over = (
        before is signal.default_int_handler and threading.current_thread() is threading.main_thread()
    )
    if takes_over:
        signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    except BaseException as error:
        if not interrupted or (isinstance(error, SystemExit) and not error.code):  # a server stops this way
            raise
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        stop_workers()
        warn("jinrolog: interrupted.")
        sys.exit(130)
    finally:
        if takes_over and not interrupted:
            signal.signal(signal.SIGINT, before)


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
