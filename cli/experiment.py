"""`jinrolog experiment`: compare casts or rule sets on the same seeds."""

from typing import Annotated

import typer

from jinrolog.cli.agent_options import CAST_HELP, RULES_HELP, OneAgent, Traceback, running_agents, say_trait
from jinrolog.cli.options import AsJson, Games, Jobs, ModelFile, Seed, load_model
from jinrolog.cli.output import print_json, print_table, progress, records

commands = typer.Typer()


@commands.command("experiment")
def experiment_command(
    cast: Annotated[
        list[str] | None,
        typer.Option(
            "--cast", metavar="CAST", help=f"{CAST_HELP} Give it twice to compare two. Default: bbs16."
        ),
    ] = None,
    rules: Annotated[
        list[str] | None,
        typer.Option("--rules", metavar="RULES", help=f"{RULES_HELP} Give it twice to compare two."),
    ] = None,
    agent: OneAgent = "human",
    games: Games = 10_000,
    seed: Seed = 0,
    model: ModelFile = None,
    jobs: Jobs = None,
    traceback: Traceback = False,
    as_json: AsJson = False,
) -> None:
    """Compare two casts or rule sets on the same seeds, as in: experiment --rules repeat_guard=no."""
    from jinrolog.sim import compare_rules

    with running_agents(traceback=traceback, as_json=as_json), progress("Playing") as shown:
        table = compare_rules(
            cast or "bbs16",
            rules or (),
            agent=agent,
            games=games,
            seed=seed,
            model=load_model(model) if model else None,
            jobs=jobs,
            traceback=traceback,
            progress=shown,
        )
    if as_json:
        print_json(records(table))
        return
    others = [side for side in ("hamster", "draw") if table[side].any()]
    rows = [
        (
            row["cast"],
            row["rules"],
            "{village_win_rate:.1%} ({low:.1%} to {high:.1%})".format_map(row),
            "{:+.1f} ({:+.1f} to {:+.1f})".format(
                *(100 * row[f"difference{end}"] for end in ("", "_low", "_high"))
            )
            if place
            else None,
            *(f"{row[side]:.1%}" for side in others),
            f"{row['vote_days']:.1f}",
        )
        for place, row in enumerate(records(table))
    ]
    title = f"{games:,} games of {agent} in each setup (seed {seed}; 95% intervals)"
    print_table(title, ("cast", "rules", "village wins", "points over the first", *others, "vote days"), rows)
    say_trait(agent)
