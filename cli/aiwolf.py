"""`jinrolog aiwolf`: play on an official AIWolf server."""

from typing import Annotated

import typer

from jinrolog.cli.agent_options import Traceback, running_agents
from jinrolog.cli.fit import ModelFile, load_model
from jinrolog.cli.options import AsJson, Seed
from jinrolog.cli.output import print_json, progress, say, warn
from jinrolog.core.errors import InputError

commands = typer.Typer()


@commands.command("aiwolf")
def aiwolf_command(
    agent: Annotated[
        str,
        typer.Option(metavar="NAME", help="An agent's name, or your own as file.py:Class or module:Class."),
    ] = "tot",
    host: Annotated[
        str, typer.Option("--host", "-h", metavar="HOST", help="Where the server runs.")
    ] = "localhost",
    port: Annotated[int, typer.Option("--port", "-p", metavar="N", help="The server's port.")] = 10000,
    name: Annotated[
        str | None,
        typer.Option("--name", "-n", metavar="TEXT", help="The player's name. Default: the agent's."),
    ] = None,
    role: Annotated[
        str | None, typer.Option("--role", "-r", metavar="ROLE", help="A role to ask the server for.")
    ] = None,
    seed: Seed = 0,
    model: ModelFile = None,
    traceback: Traceback = False,
    as_json: AsJson = False,
) -> None:
    """Join an AIWolf server over TCP, and play until it closes the connection."""
    from jinrolog.sim.aiwolf.client import CONTEST_LIMIT, join_server

    with running_agents(traceback=traceback, as_json=as_json), progress("Games played") as shown:
        played = join_server(
            agent,
            host=host,
            port=port,
            name=name,
            role=role,
            seed=seed,
            model=load_model(model) if model else None,
            progress=shown,
        )
    if as_json:
        counts = {"games": played.games, "wins": played.wins, "faults": len(played.faults)}
        print_json(counts | {"slowest_seconds": played.slowest, "dropped": played.dropped})
    else:
        say(
            f"Games: {played.games:,}. Won: {played.wins:,}. Slowest answer: {played.slowest * 1000:,.0f} ms."
        )
    for sentence in played.fault_log.warnings(traceback=traceback):
        warn(sentence)
    if played.slowest > CONTEST_LIMIT:
        warn(f"That is slower than the {CONTEST_LIMIT * 1000:.0f} ms that the contest allows.")
    if played.dropped:
        raise InputError(
            f"{host}:{port}", "the connection ended in the middle of a game; see the server's log."
        )
