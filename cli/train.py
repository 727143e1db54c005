"""`jinrolog train`: the networks that estimate roles."""

from pathlib import Path
from typing import Annotated

import typer

from jinrolog.cli.options import AsJson, Database, Seed
from jinrolog.cli.output import print_json, print_table, progress, warn

commands = typer.Typer()


@commands.command("train")
def train_command(
    db: Database,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the weights.")],
    only: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME",
            help="tot15, tot5, contest15, contest5 or people; may be repeated. Default: all that have games.",
        ),
    ] = None,
    test: Annotated[str, typer.Option(metavar="CONTEST", help="The contest to leave out.")] = "anac2020",
    validate: Annotated[
        str, typer.Option(metavar="CONTEST", help="The contest that guides the search.")
    ] = "anac2019",
    trials: Annotated[int, typer.Option(min=1, metavar="N", help="How many settings to try.")] = 12,
    all_games: Annotated[
        bool, typer.Option("--all-games", help="Leave none of people's villages out for a test.")
    ] = False,
    seed: Seed = 0,
    as_json: AsJson = False,
) -> None:
    """Train the networks that estimate roles."""
    from jinrolog.analysis import train_estimators
    from jinrolog.core import Store
    from jinrolog.patterns.name_words import name_words

    with Store(db, read_only=True) as store, progress("Training") as show:
        made = train_estimators(
            store,
            out,
            only=only,
            test=test,
            validate=validate,
            trials=trials,
            seed=seed,
            all_games=all_games,
            nicknames=name_words().by_character(),
            progress=show,
        )
    if as_json:
        print_json({"estimators": made.to_dict("records")})
        return
    print_table(
        "Estimators",
        [column.replace("_", " ") for column in made.columns],
        ([f"{cell:.2g}" if isinstance(cell, float) else cell for cell in row] for row in made.to_numpy()),
    )
    warn(f"Judge them on the games left out with `jinrolog estimate --score --db {db} --weights {out}`.")
