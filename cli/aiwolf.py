"""`jinrolog aiwolf`: play on an official AIWolf server, of either division."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Annotated

import typer

from jinrolog.cli.agent_options import Traceback, running_agents
from jinrolog.cli.options import AsJson, ModelFile, Seed, load_model
from jinrolog.cli.output import print_json, progress, say, warn
from jinrolog.core.errors import InputError, UsageError

if TYPE_CHECKING:
    from jinrolog.sim.aiwolf import ServerGames

commands = typer.Typer()

_MOST_SEATS = 99


@commands.command("aiwolf")
def aiwolf_command(
    agent: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="An agent's name, or your own as file.py:Class or module:Class. "
            "Default: human with --url, else tot.",
        ),
    ] = None,
    name: Annotated[
        str | None,
        typer.Option(
            "--name", "-n", metavar="TEXT", help="The player's name, such as team1. Default: the agent's."
        ),
    ] = None,
    url: Annotated[
        str | None,
        typer.Option("--url", metavar="URL", help="A natural-language server, as ws://127.0.0.1:8080/ws."),
    ] = None,
    games: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="With --url: the games of each seat. Default: 1.")
    ] = None,
    seats: Annotated[
        int | None,
        typer.Option(
            min=1,
            max=_MOST_SEATS,
            metavar="N",
            help="With --url: seats to fill, as team1, team2... Default: 1.",
        ),
    ] = None,
    token: Annotated[
        str | None,
        typer.Option("--token", metavar="TEXT", help="With --url: your token. Default: $JINROLOG_TOKEN."),
    ] = None,
    lang: Annotated[
        str | None,
        typer.Option("--lang", metavar="CODE", help="With --url: ja or en. Default: the server's."),
    ] = None,
    timeout: Annotated[
        float | None,
        typer.Option(min=1, metavar="SECONDS", help="With --url: how long the server may be silent or away."),
    ] = None,
    host: Annotated[
        str | None,
        typer.Option("--host", "-h", metavar="HOST", help="Where a TCP server runs. Default: localhost."),
    ] = None,
    port: Annotated[
        int | None, typer.Option("--port", "-p", metavar="N", help="The TCP server's port. Default: 10000.")
    ] = None,
    role: Annotated[
        str | None, typer.Option("--role", "-r", metavar="ROLE", help="A role to ask the TCP server for.")
    ] = None,
    seed: Seed = 0,
    model: ModelFile = None,
    traceback: Traceback = False,
    as_json: AsJson = False,
) -> None:
    """Join an AIWolf server: in words over WebSocket with --url, or else in the protocol over TCP."""
    from jinrolog.sim.aiwolf.client import CONTEST_LIMIT, join_server

    if url is None:
        _refuse(
            "is for a natural-language server; add --url.",
            games=games,
            seats=seats,
            token=token,
            timeout=timeout,
            lang=lang,
        )
    else:
        _refuse("is for a TCP server; leave it out, or leave out --url.", host=host, port=port, role=role)
    chosen = load_model(model) if model else None
    with running_agents(traceback=traceback, as_json=as_json), progress("Games played") as shown:
        if url is None:
            host, port = "localhost" if host is None else host, 10000 if port is None else port
            address = f"{host}:{port}"
            played = join_server(
                "tot" if agent is None else agent, host=host, port=port, name=name, role=role, seed=seed,
                model=chosen, progress=shown,
            )  # fmt: skip
        else:
            from jinrolog.sim.aiwolf.nl_client import join_nl_server, without_secrets

            address, token = without_secrets(url), token or os.environ.get("JINROLOG_TOKEN") or None
            played = join_nl_server(
                "human" if agent is None else agent, url, lang, name=name, token=token,
                seats=seats or 1, games=games or 1, seed=seed, model=chosen, progress=shown,
                timeout=timeout, notify=warn,
            )  # fmt: skip
    _print_results(played, traceback=traceback, as_json=as_json)
    if url is None and played.slowest > CONTEST_LIMIT:
        warn(f"That is slower than the {CONTEST_LIMIT * 1000:.0f} ms that the contest allows.")
    if played.error:
        raise played.error
    if played.dropped:
        raise InputError(address, "the connection ended in the middle of a game; see the server's log.")


def _refuse(cause: str, **options: object) -> None:
    for option, value in options.items():
        if value is not None:
            raise UsageError(f"--{option} {cause}")


def _print_results(played: ServerGames, *, traceback: bool, as_json: bool) -> None:
    if as_json:
        counts = {"games": played.games, "wins": played.wins, "faults": len(played.faults)}
        print_json(
            counts | {"slowest_seconds": played.slowest, "dropped": played.dropped, "aborted": played.aborted}
        )
    else:
        say(
            f"Games: {played.games:,}. Won: {played.wins:,}. Slowest answer: {played.slowest * 1000:,.0f} ms."
        )
    if played.aborted:
        warn(f"Games that the server aborted, which are not counted: {played.aborted:,}.")
    for sentence in played.fault_log.warnings(traceback=traceback):
        warn(sentence)
