"""`jinrolog play`: a person plays Werewolf with agents."""

from __future__ import annotations

import io
import sys
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from jinrolog.cli.agent_options import Language, OneAgent, Traceback, running_agents
from jinrolog.cli.options import ModelFile, load_model
from jinrolog.cli.output import inert, say, warn
from jinrolog.core.errors import InputError

if TYPE_CHECKING:
    from jinrolog.sim.talk.table import Table

commands = typer.Typer()


@commands.command("play")
def play_command(
    players: Annotated[
        int, typer.Option(metavar="N", help="How many play, you included: 5, 9, 13 or 15.")
    ] = 5,
    role: Annotated[
        str | None,
        typer.Option("--role", metavar="ROLE", help="Your role, as seer or 占い師. Default: by lot."),
    ] = None,
    name: Annotated[
        str | None, typer.Option("--name", metavar="TEXT", help="Your name. Default: by lot.")
    ] = None,
    agent: OneAgent = "human",
    lang: Language = "ja",
    db: Annotated[Path | None, typer.Option(metavar="FILE", help="Save the game in this database.")] = None,
    seed: Annotated[
        int | None,
        typer.Option(metavar="N", help="The same seed and lines give the same game. Default: new."),
    ] = None,
    model: ModelFile = None,
    traceback: Traceback = False,
) -> None:
    """Take a seat among agents, and play one game in Japanese or English."""
    from jinrolog.core import Store
    from jinrolog.sim.agents.registry import find_agent
    from jinrolog.sim.talk.conversation import talk_language
    from jinrolog.sim.talk.person import PersonLeft
    from jinrolog.sim.talk.table import Table, Terminal

    language, is_interactive = talk_language(lang), _prepare_input()
    with running_agents(traceback=traceback):
        maker = find_agent(agent, model=load_model(model) if model else None, in_words=True)
        terminal = Terminal(_show, _ask, pauses=is_interactive)
        table = Table(maker, players, language, terminal, name=name, seed=seed, role=role)
        if db:
            Store(db).close()  # a file that will not do is refused before the game
        try:
            with suppress(PersonLeft):
                table.play()
        finally:
            if db:
                _save(table, db)
    for sentence in table.fault_log().warnings(traceback=traceback):
        warn(sentence)
    if is_interactive and not db and table.game.winner:
        with suppress(PersonLeft):
            _offer_to_save(table, language.words["lines"]["save"])


def _prepare_input() -> bool:
    """Let any bytes be read, and lines be edited. Return whether a person is typing."""
    is_interactive = sys.stdin is not None and sys.stdin.isatty()
    if isinstance(sys.stdin, io.TextIOWrapper):
        keeps = is_interactive and "人狼".encode(sys.stdin.encoding, "ignore")
        sys.stdin.reconfigure(encoding=sys.stdin.encoding if keeps else "utf-8", errors="replace")
    if is_interactive:
        with suppress(ImportError):
            import readline  # noqa: F401  # without it, a backspace erases half of a Japanese character
    return is_interactive


def _show(text: str) -> None:
    from jinrolog.sim.talk.person import PersonLeft

    try:
        say(text)
    except OSError as error:
        raise PersonLeft from error


def _ask(prompt: str) -> str:
    from jinrolog.sim.talk.person import PersonLeft

    try:
        typed = input(inert(prompt))
    except (EOFError, OSError, RuntimeError) as error:  # RuntimeError: there is no standard input
        raise PersonLeft from error
    if not sys.stdin.isatty():
        _show(typed)
    return typed


def _offer_to_save(table: Table, prompt: str) -> None:
    while typed := _ask(prompt).strip():
        try:
            _save(table, Path(typed).expanduser())
            return
        except (InputError, OSError) as error:
            warn(error)


def _save(table: Table, db: Path) -> None:
    from jinrolog.core import Store
    from jinrolog.sim.talk.spoken_game import unused_ids

    with Store(db) as store:
        village = next(unused_ids(store, "play"))
        store.add([table.village(village, table.collection)])
    warn(f"Saved as {village}. For the explorer: jinrolog report --db {db} --out games.html --games 0")
