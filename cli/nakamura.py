"""`jinrolog nakamura-scores`: estimate the scores that the Nakamura agents play by."""

from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

import typer

from jinrolog.cli.output import progress, say
from jinrolog.core.store.store import Store
from jinrolog.core.support.files import refuse_same_file

commands = typer.Typer()


@commands.command("nakamura-scores")
def scores_command(
    db: Annotated[
        list[Path], typer.Option(metavar="FILE", help="A database of games. Give it again for more.")
    ],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The JSON file to write.")],
) -> None:
    """Estimate the Nakamura agents' scores from stored games."""
    from jinrolog.sim.agents.nakamura import estimate_scores

    for path in db:
        refuse_same_file(out, path)
    with ExitStack() as stack, progress("Games read") as shown:
        stores = [stack.enter_context(Store(path, read_only=True)) for path in db]
        scores = estimate_scores(*stores, progress=shown)
    scores.save(out)
    answers = [*scores.roles.values(), *scores.pairs.values(), *scores.timing.values()]
    people = sum(answer.source == "people" for answer in answers)
    say(f"Wrote {len(answers)} situations to {out}; {people} of them are from games between people.")
