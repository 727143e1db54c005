"""What the commands that run agents share: options, and how an agent's faults and prints come out."""

import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout
from typing import Annotated

import typer

from jinrolog.cli.output import say, warn
from jinrolog.core.errors import InputError

CAST_HELP = (
    "bbs16, bbs15, bbs14, paper15, aiwolf15, aiwolf13, aiwolf9, aiwolf5, live17, "
    "or counts such as villager=4,werewolf=1."
)
RULES_HELP = (
    "bbs, aiwolf, aiwolf-nl or live, and any switches, as in bbs,repeat_guard=no,first_divination=no."
)

OneAgent = Annotated[
    str,
    typer.Option(
        "--agent", metavar="NAME", help="random, hirata, human and others, or your own as file.py:Class."
    ),
]
OneCast = Annotated[str, typer.Option("--cast", metavar="CAST", help=CAST_HELP)]
OtherRules = Annotated[
    str | None, typer.Option("--rules", metavar="RULES", help=f"{RULES_HELP} Default: the cast's own.")
]
Language = Annotated[
    str, typer.Option("--lang", metavar="CODE", help="The language of the talk: ja, en or one of your own.")
]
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


def say_trait(agent: str) -> None:
    """Under a table of results, say what the agent's games draw from the true roles, if anything."""
    from jinrolog.sim.agents.registry import find_agent
    from jinrolog.sim.studies.simulation import declared_trait

    with warnings.catch_warnings(action="ignore"):  # they were shown when it played
        if trait := declared_trait([find_agent(agent)]):
            say(trait)
