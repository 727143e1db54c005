"""`jinrolog reason`: who is certain, who is broken and which executions force a win."""

from pathlib import Path
from typing import Annotated

import typer

from jinrolog.cli.options import AsJson, Jobs, LanguageOption
from jinrolog.cli.output import print_json, progress, say, warn
from jinrolog.core.errors import InputError, UsageError

commands = typer.Typer()


@commands.command("reason")
def reason_command(
    villages: Annotated[
        list[str] | None, typer.Argument(metavar="[VILLAGE]...", help="Their ids, such as G44. Default: all.")
    ] = None,
    db: Annotated[Path | None, typer.Option("--db", metavar="FILE", help="The database file.")] = None,
    boards: Annotated[
        list[Path] | None, typer.Option("--board", metavar="FILE", help="A typed board instead. Repeatable.")
    ] = None,
    day: Annotated[
        int | None,
        typer.Option(metavar="N", help="The end of this day's talk. Default: every day with a vote."),
    ] = None,
    known: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=ROLE", help="A role or species that you know. Repeatable."),
    ] = None,
    drop: Annotated[
        list[str] | None,
        typer.Option(
            metavar="CONVENTION", help="Do not assume honest_village, or true_one_claims. Repeatable."
        ),
    ] = None,
    cast: Annotated[
        str | None, typer.Option("--cast", metavar="CAST", help="The roles dealt, if the log does not tell.")
    ] = None,
    rules: Annotated[
        str | None,
        typer.Option("--rules", metavar="RULES", help="The rules played by, if not the site's usual."),
    ] = None,
    budget: Annotated[
        int, typer.Option(min=0, metavar="N", help="The steps after which a forced win is left undecided.")
    ] = 100_000,
    lang: Annotated[LanguageOption, typer.Option(help="The language of the answer.")] = LanguageOption.EN,
    jobs: Jobs = None,
    as_json: AsJson = False,
) -> None:
    """Deduce as players do: each claimant's view, broken claims and forced wins."""
    from functools import partial

    from jinrolog.analysis.logic import wording
    from jinrolog.analysis.logic.stored import reason
    from jinrolog.core.store.store import Store, require_villages

    if bool(db) == bool(boards):
        raise UsageError("give either --db FILE or --board FILE.")
    ask = partial(
        reason, day=day, known=" ".join(known or ()), drop=drop or (), cast=cast, rules=rules, budget=budget
    )
    answers, skipped = [], list[InputError]()
    for board in boards or ():
        try:
            answers += ask(None, villages or None, board=board)
        except InputError as error:
            skipped.append(error)
    if db:
        with Store(db, read_only=True) as store, progress("Villages") as shown:
            require_villages(store)
            answers = ask(store, villages or None, jobs=jobs, progress=shown, on_skip=skipped.append)
        if not answers and not skipped:
            raise InputError(db, f"none of its villages has a vote{'' if day is None else f' on day {day}'}.")
    if as_json:
        print_json([wording.as_json(answer, lang) for answer in answers])
    elif answers:
        say("\n\n".join("\n".join(wording.describe(answer, lang)) for answer in answers))
    for one in skipped:
        warn(one)
    if skipped and (boards or villages or not answers):
        raise typer.Exit(1)
