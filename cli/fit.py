"""`jinrolog fit` and `jinrolog ask`: count the action model, and put questions to it."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from jinrolog.cli.options import AsJson, Database, ModelFile, Population, load_model, own_features
from jinrolog.cli.output import print_json, print_table, progress, say
from jinrolog.cli.summaries import print_observations
from jinrolog.core.errors import UsageError
from jinrolog.core.support.files import refuse_same_file
from jinrolog.core.support.user_input import half_width

if TYPE_CHECKING:
    import pandas as pd

    from jinrolog.analysis import Model

commands = typer.Typer()

_ENOUGH = 20  # observations


@commands.command("fit")
def fit_command(
    db: Database,
    out: Annotated[Path, typer.Option(metavar="MODEL", help="The model file to write.")],
    population: Population = None,
    keep_choices: Annotated[
        bool,
        typer.Option(
            "--keep-choices", help="Also store the table `choices` in the database, for your own SQL."
        ),
    ] = False,
    terms: Annotated[
        list[str] | None,
        typer.Option(
            "--term",
            metavar="KIND:TERM",
            help="A further term, as in execute:claim*parity. Repeatable. "
            "It may name the features of the Python file in JINROLOG_FEATURES.",
        ),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Count what players chose in each situation, and write the model."""
    from jinrolog.analysis import fit, make_choices
    from jinrolog.core import Store

    refuse_same_file(out, db)
    features, by_kind = own_features(), dict[str, list[str]]()
    for kind, _, term in (half_width(typed).partition(":") for typed in terms or ()):
        by_kind.setdefault(kind, []).append(term)
    with Store(db, create=False, read_only=not keep_choices) as store, progress("Fitting") as shown:
        if keep_choices:
            make_choices(store, keep=True, features=features, progress=shown)
        model = fit(store, population=population, features=features, terms=by_kind, progress=shown)
    model.save(out)
    if as_json:
        tables = {name: getattr(model, name).to_dict("records") for name in ("observations", "log_loss")}
        print_json({"population": model.population, "villages": model.villages} | tables)
    else:
        print_observations(model)
        print_log_loss(model)
        say(f"Wrote {out}.")


@commands.command("ask")
def ask_command(
    action: Annotated[str, typer.Argument(help="An action that `fit` lists, such as attack or execute.")],
    conditions: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[NAME=VALUE]...",
            help="Such as seers=2, day=2-3, h1w0=1, or any feature, as in formation=3-1.",
            show_default=False,
        ),
    ] = None,
    model: ModelFile = None,
    as_json: AsJson = False,
) -> None:
    """Ask the model what players chose, as in: ask attack seers=2 wolf_seers=1 results=0."""
    asked, loaded = _conditions(conditions or []), load_model(model)
    action = half_width(action).lower().replace("-", "_")
    answer = loaded.ask(action, **asked)
    whose = model or "the shipped model; give --model for one of your own"
    typer.echo(f"From {loaded.villages:,} villages ({loaded.population}), by {whose}.", err=True)
    if as_json:
        print_json(answer.to_dict("records"))
        return
    _print_answer(action, asked, answer)
    if answer["count"].sum() >= _ENOUGH:
        return
    while asked:
        asked.popitem()
        if (answer := loaded.ask(action, **asked))["count"].sum() >= _ENOUGH:
            say("That is little to go by. Here is a wider question.\n")
            _print_answer(action, asked, answer)
            return


def print_log_loss(model: Model) -> None:
    """How well each way of choosing predicts villages that it was not fitted on."""
    table = model.log_loss.drop(columns="observations")
    rows = [
        (action, *(f"{loss:.3f}" for loss in losses)) for action, *losses in table.itertuples(index=False)
    ]
    print_table("Log-loss on held-out villages (nats; lower is better)", list(table.columns), rows)


def _print_answer(action: str, conditions: dict[str, str], answer: pd.DataFrame) -> None:
    question = " ".join([action, *(f"{name}={count}" for name, count in conditions.items())])
    if answer.empty:
        say(f"{question}: never observed")
        return
    rows = [
        (choice, meaning, f"{count:,.1f}".removesuffix(".0"), f"{p:.1%}", f"{low:.1%} to {high:.1%}")
        for choice, count, _, p, low, high, meaning in answer.itertuples(index=False)
    ]
    title = f"{question} (observations: {answer['count'].sum():,.0f})"
    print_table(title, ("choice", "meaning", "count", "probability", "95% interval"), rows)


def _conditions(words: list[str]) -> dict[str, str]:
    conditions = {}
    for word in words:
        name, _, value = half_width(word).partition("=")
        if not value or name.lower() in conditions:
            raise UsageError(f"{word!r} is not a condition; give each once, with a value, as in seers=2.")
        conditions[name.lower()] = value
    return conditions
