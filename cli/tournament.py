"""`jinrolog tournament`: play agents against each other."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from jinrolog.cli.agent_options import OneCast, OtherRules, Traceback, running_agents
from jinrolog.cli.options import AsJson, Jobs, ModelFile, Seed, load_model
from jinrolog.cli.output import print_json, print_table, progress, warn

if TYPE_CHECKING:
    from jinrolog.sim.studies.tournament import Standings

commands = typer.Typer()


@commands.command("tournament")
def tournament_command(
    agents: Annotated[
        list[str],
        typer.Argument(
            metavar="AGENT...",
            help="random, hirata, human, nakamura-one, nakamura-multi, tot, or your own as file.py:Class "
            "or module:Class. They share the seats; one listed twice gets twice as many.",
        ),
    ],
    cast: OneCast = "aiwolf15",
    rules: OtherRules = None,
    field: Annotated[
        str | None,
        typer.Option(metavar="AGENT", help="Seat each agent alone, with this one in all other seats."),
    ] = None,
    role: Annotated[
        list[str] | None,
        typer.Option(
            "--role", metavar="ROLE", help="The role to play against the field. Default: each in turn."
        ),
    ] = None,
    games: Annotated[
        int,
        typer.Option(min=1, metavar="N", help="How many games; against a field, for each agent and role."),
    ] = 1000,
    seed: Seed = 0,
    model: ModelFile = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the win rates to a .png, .svg or .pdf.")
    ] = None,
    plot_by_day: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw how often votes and divinations hit a werewolf.")
    ] = None,
    logs: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write each game as an AIWolf log.")
    ] = None,
    db: Annotated[Path | None, typer.Option(metavar="FILE", help="Save the games in this database.")] = None,
    lang: Annotated[
        str | None,
        typer.Option(
            "--lang", metavar="CODE", help="Talk in words, in ja or en. Default with a text agent: ja."
        ),
    ] = None,
    jobs: Jobs = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Play on the Dask cluster at tcp://HOST:PORT.")
    ] = None,
    traceback: Traceback = False,
    as_json: AsJson = False,
) -> None:
    """Play agents against each other, and give their win rates by role."""
    from jinrolog.sim.studies.tournament import play_tournament

    for path in filter(None, (plot, plot_by_day)):
        from jinrolog.analysis.plotting import plot_format

        plot_format(path)
    with running_agents(traceback=traceback, as_json=as_json), progress("Playing") as shown:
        standings = play_tournament(
            *agents,
            cast=cast,
            rules=rules,
            field=field,
            roles=role or (),
            games=games,
            seed=seed,
            model=load_model(model) if model else None,
            logs=logs,
            db=db,
            lang=lang,
            jobs=jobs,
            scheduler=scheduler,
            progress=shown,
        )
    if as_json:
        _print_json(standings)
    else:
        _print_tables(standings)
    for sentence in standings.fault_log.warnings(traceback=traceback):
        warn(sentence)
    if plot:
        standings.plot(plot)
    if plot_by_day:
        standings.plot_by_day(plot_by_day)


def _print_json(standings: Standings) -> None:
    names = ("win_rates", "leads", "by_day", "faults")
    tables = {name: getattr(standings, name).to_dict("records") for name in names}
    print_json({"cast": standings.cast, "field": standings.field, "games": standings.games} | tables)


def _print_tables(standings: Standings) -> None:
    rates = [
        (agent, role, f"{seats:,}", f"{wins:,}", f"{rate:.1%}", f"{low:.1%} to {high:.1%}")
        for agent, role, _, seats, wins, rate, low, high in standings.win_rates.itertuples(index=False)
    ]
    title = f"Win rates in {standings.games:,} games ({standings.setting})"
    print_table(title, ("agent", "role", "played", "won", "rate", "95% interval"), rates)
    leads = [
        (agent, role, f"{100 * lead:+.1f}", f"{100 * low:+.1f} to {100 * high:+.1f}")
        for agent, role, _, lead, low, high in standings.leads.itertuples(index=False)
    ]
    if leads:
        title = f"Lead over {standings.leads['over'].iloc[0]} in the same seat"
        print_table(title, ("agent", "role", "points", "95% interval"), leads)
