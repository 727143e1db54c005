"""`jinrolog evaluate`: extraction scored against labels."""

from __future__ import annotations

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from jinrolog.cli.options import AsJson, Database
from jinrolog.cli.output import print_json, print_table, say, warn

if TYPE_CHECKING:
    import pandas as pd

    from jinrolog.extractors import Evaluation

commands = typer.Typer()

_MEASURES = ("precision", "recall", "f1")
_VILLAGES_NAMED = 8


class Split(StrEnum):
    """The project's two halves of the labelled villages."""

    TUNE = "tune"
    CHECK = "check"


@commands.command("evaluate")
def evaluate_command(
    annotations: Annotated[Path, typer.Argument(help="A folder of label files, or one file.")],
    db: Database,
    split: Annotated[
        Split | None,
        typer.Option(help="Only the villages the rules were written from (tune), or those held out (check)."),
    ] = None,
    errors: Annotated[
        bool, typer.Option("--errors", help="List each error with its post, and the doubtful labels.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Score the extracted events against labels."""
    from jinrolog.core import Store
    from jinrolog.extractors import evaluate

    with Store(db, read_only=True) as store:
        evaluation = evaluate(store, annotations, split=split and split.value)
    if as_json:
        print_json(_as_json(evaluation, errors=errors))
    else:
        if errors:
            _print_errors(evaluation)
        print_scores(evaluation)
    print_warnings(evaluation)
    if evaluation.failures:
        raise typer.Exit(1)


def print_scores(evaluation: Evaluation) -> None:
    """Print the table of precision, recall and F1."""
    print_table(
        f"Extraction against the labels of {_count(len(evaluation.villages), 'village')}, with 95% intervals",
        ("kind", "correct", "found", "labelled", "precision", "recall", "F1"),
        (
            (
                row["kind"],
                row["correct"],
                row["found"],
                row["labelled"],
                *(_figure(row, m) for m in _MEASURES),
            )
            for row in _records(evaluation.scores)
        ),
    )


def print_warnings(evaluation: Evaluation) -> None:
    """Name the files and villages that were not scored, and count the labels that look wrong."""
    for failure in evaluation.failures:
        warn(f"skipped {failure}")
    for reason in dict.fromkeys(evaluation.left_out.values()):
        villages = [village for village, why in evaluation.left_out.items() if why == reason]
        warn(f"{_count(len(villages), 'village')} left out, {reason}: {_some(villages)}")
    if len(doubts := evaluation.doubtful_labels):
        warn(
            f"{_count(len(doubts), 'label')} at odds with the post named, scored all the same"
            f" (`evaluate --errors` lists them): {_some(list(doubts['village'].unique()))}"
        )


def _print_errors(evaluation: Evaluation) -> None:
    for row in _records(evaluation.errors):
        what = " ".join(row[field] for field in ("kind", "role", "target", "species") if row[field])
        why = "".join(
            f", {name} {row[field]}"
            for name, field in (("rule", "rule_id"), ("dropped:", "dropped"))
            if row[field]
        )
        say(f"{_place(row)}: {row['error']} {what}{why}")
        say("    " + (row["text"] or "(no such post)").replace("\n", "\n    ") + "\n")
    for row in _records(evaluation.doubtful_labels):
        say(f"{_place(row)}: doubtful label {row['kind']}, {row['problem']}\n")


def _as_json(evaluation: Evaluation, *, errors: bool) -> dict[str, object]:
    return {
        "villages": len(evaluation.villages),
        "scores": _records(evaluation.scores),
        "left_out": dict(evaluation.left_out),
        "doubtful_labels": _records(evaluation.doubtful_labels),
        "failures": [str(failure) for failure in evaluation.failures],
    } | ({"errors": _records(evaluation.errors)} if errors else {})


def _records(frame: pd.DataFrame) -> list[dict[Any, Any]]:
    return frame.astype(object).where(frame.notna(), None).to_dict("records")


def _figure(row: dict[str, float | None], measure: str) -> str | None:
    value, low, high = (row[measure + end] for end in ("", "_low", "_high"))
    if value is None:
        return None
    return f"{value:.3f}" + ("" if low is None else f" ({low:.3f}-{high:.3f})")


def _place(row: dict[str, Any]) -> str:
    return f"{row['village']} day {row['day']} post {row['post_no']} {row['speaker']}"


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def _some(villages: list[str]) -> str:
    more = len(villages) - _VILLAGES_NAMED
    return ", ".join(villages[:_VILLAGES_NAMED]) + (f" and {more} more" if more > 0 else "")
