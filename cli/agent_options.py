"""What the commands that run agents share: options, and how an agent's faults and prints come out."""

import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout
from typing import Annotated

import typer

from jinrolog.cli.output import warn
from jinrolog.core.errors import InputError

Traceback = Annotated[
    bool, typer.Option("--traceback", help="Show the traceback of your agent's first error of each kind.")
]


@contextmanager
def running_agents(*, traceback: bool = False, as_json: bool = False) -> Iterator[None]:
    """Show warnings as bare sentences, and the traceback of an agent that cannot be made, if asked to.

    With `as_json`, what agents print goes to standard error, so that standard output stays JSON.
    """
    with ExitStack() as stack:
        stack.enter_context(plain_warnings())
        if as_json:
            stack.enter_context(_prints_to_standard_error())
        try:
            yield
        except InputError as error:
            if traceback and (text := getattr(error, "traceback", "")):
                warn(text)
            raise


@contextmanager
def plain_warnings() -> Iterator[None]:
    """Show Python's warnings as bare sentences, each once."""
    shown: set[str] = set()

    def show(message: Warning | str, *_: object, **__: object) -> None:
        if str(message) not in shown:
            shown.add(str(message))
            warn(message)

    with warnings.catch_warnings():
        warnings.simplefilter("always", RuntimeWarning)
        warnings.showwarning = show
        yield


@contextmanager
def _prints_to_standard_error() -> Iterator[None]:
    """For this process, and for the workers that it starts meanwhile."""
    saved = os.dup(1)
    os.dup2(2, 1)
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        os.dup2(saved, 1)
        os.close(saved)
