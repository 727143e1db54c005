"""`jinrolog evaluate` and `evaluate-timeline`: extraction scored against labels and records."""

from __future__ import annotations

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from jinrolog.cli.options import AsJson, Database, Jobs, RuleFiles
from jinrolog.cli.output import print_json, print_table, progress, records, warn
from jinrolog.cli.score_tables import (
    print_errors,
    print_filters,
    print_impossible_days,
    print_sample,
    print_scores,
    print_unlabelled,
    print_warnings,
    scores_as_json,
)
from jinrolog.core.errors import UsageError
from jinrolog.core.support.intervals import Rate

commands = typer.Typer()

_SHEETS = (".csv", ".tsv", ".txt", ".xlsx")


class SplitName(StrEnum):
    """The games that the rules were written from, and those held out."""

    TUNE = "tune"
    CHECK = "check"


@commands.command("evaluate")
def evaluate_command(
    db: Annotated[Path | None, typer.Option("--db", metavar="FILE", help="The database file.")] = None,
    annotations: Annotated[
        Path | None,
        typer.Argument(
            help="A folder of label files, one file, a sheet from `export sample`, or predictions. "
            "Leave it out to score without labels."
        ),
    ] = None,
    split: Annotated[
        SplitName | None,
        typer.Option(help="Only the villages the rules were written from (tune), or those held out (check)."),
    ] = None,
    errors: Annotated[
        bool,
        typer.Option("--errors", help="List each error with its post, doubtful labels and impossible days."),
    ] = False,
    compare: Annotated[
        bool,
        typer.Option(
            "--compare-filters", help="Extract afresh, storing nothing, with none, paper and all filters."
        ),
    ] = False,
    listen: Annotated[
        bool,
        typer.Option(
            "--listen", help="Without labels, also count the results read in time with no hindsight."
        ),
    ] = False,
    tasks: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", help="Instead, score a file of predictions on what `export tasks` wrote."
        ),
    ] = None,
    rules: RuleFiles = None,
    jobs: Jobs = None,
    as_json: AsJson = False,
) -> None:
    """Score the extracted events against labels, or against recorded night actions."""
    from jinrolog.analysis.logic.measuring import impossible_days
    from jinrolog.core import Store
    from jinrolog.extractors import compare_filters, evaluate, evaluate_sample
    from jinrolog.extractors.scoring.splits import split_of

    if tasks or db is None or (annotations and annotations.suffix.lower() == ".jsonl"):
        _evaluate_tasks(annotations, tasks, any((split, errors, compare, listen, rules)), as_json=as_json)
        return
    _refuse_mismatch(annotations, rules, compare=compare, listen=listen)
    if annotations and annotations.suffix.lower() in _SHEETS and not annotations.is_dir():
        if split or compare:
            raise UsageError("a sample is scored as it stands; leave out --split and --compare-filters.")
        with Store(db, read_only=True) as store:
            print_sample(evaluate_sample(store, annotations), errors=errors, as_json=as_json)
        return
    half, by_filters = split and split.value, {}
    if annotations is None:
        if compare:
            raise UsageError("--compare-filters needs labels; give a folder of label files.")
        with Store(db, read_only=True) as store:
            scores = evaluate(store, split=half, listen=listen)
            ids = [one for one in store.village_ids() if errors and half in (None, split_of(one))]
            print_unlabelled(
                scores, errors=errors, as_json=as_json, impossible=impossible_days(store.villages(ids))
            )
        return
    with Store(db, read_only=True) as store, progress("Extracting") as shown:
        if compare:
            by_filters = compare_filters(
                store, annotations, split=half, rules=rules or (), jobs=jobs, progress=shown
            )
        evaluation = by_filters["all"] if compare else evaluate(store, annotations, split=half)
        impossible = impossible_days(store.villages(evaluation.villages)) if errors else []
    if as_json:
        filters = {"filters": {name: records(each.scores) for name, each in by_filters.items()}}
        listed = {"impossible_days": impossible} if errors else {}
        print_json(scores_as_json(evaluation, errors=errors) | listed | (filters if compare else {}))
    else:
        if errors:
            print_errors(evaluation)
            print_impossible_days(impossible)
        print_scores(evaluation)
        if compare:
            print_filters(by_filters)
    print_warnings(evaluation)
    if evaluation.failures:
        raise typer.Exit(1)


def _refuse_mismatch(
    annotations: Path | None, rules: list[Path] | None, *, compare: bool, listen: bool
) -> None:
    if rules and not compare:
        raise UsageError("--rules needs --compare-filters; otherwise give the rules to `jinrolog extract`.")
    if listen and annotations:
        raise UsageError("--listen scores without labels; leave the labels out.")


def _evaluate_tasks(predictions: Path | None, tasks: Path | None, has_more: bool, *, as_json: bool) -> None:
    from jinrolog.analysis import evaluate_tasks

    def figure(value: float, low: float | None, high: float | None, style: str) -> str:
        return f"{value:{style}}" + ("" if low is None else f" ({low:{style}} to {high:{style}})")

    if predictions is None or tasks is None or has_more:
        raise UsageError("give --db FILE to score extraction, or just predictions.jsonl and --tasks DIR.")
    scores = evaluate_tasks(predictions, tasks)
    if as_json:
        print_json({"scores": records(scores), **scores.attrs})
        return
    for measure, title in (
        ("accuracy", "Accuracy (higher is better)"),
        ("brier", "Brier score (lower is better)"),
    ):
        print_table(
            f"{title}, with 95% intervals that resample villages",
            ("question", "method", "items", measure, "yours less theirs"),
            (
                (
                    *(row["question"], row["method"], row["items"]),
                    figure(row["value"], row["low"], row["high"], ".3f"),
                    None
                    if row["method"] == "yours"
                    else figure(row["lead"], row["lead_low"], row["lead_high"], "+.3f"),
                )
                for row in records(scores[scores["measure"] == measure])
            ),
        )
    if scores.attrs["unanswered"]:
        warn(f"Predictions that are null, and were scored as chance: {scores.attrs['unanswered']:,}.")
    if scores.attrs["unscored"]:
        warn(
            f"Items of the same splits that the file lacks, and were left out: {scores.attrs['unscored']:,}."
        )


@commands.command("evaluate-timeline")
def evaluate_timeline_command(
    db: Database,
    truth: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="PATH",
            help="Full logs of some of the same games, or a .tsv table of their fates. Repeatable.",
        ),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Measure the deaths and actions inferred from talk."""
    from jinrolog.core import Store
    from jinrolog.extractors import evaluate_timeline, read_fates
    from jinrolog.scraper import load

    tables = [path for path in truth or () if path.suffix.lower() == ".tsv"]
    logs = [path for path in truth or () if path not in tables]
    villages = [village for table in tables for village in read_fates(table)] + (load(*logs) if logs else [])
    with Store(db, read_only=True) as store:
        measures = records(evaluate_timeline(store, villages))
    if as_json:
        print_json(measures)
        return
    print_table(
        "The timeline of talk-only villages, with 95% intervals",
        ("measure", "hits", "cases", "rate"),
        ((m["meaning"], f"{m['hits']:,}", f"{m['cases']:,}", Rate(m["hits"], m["cases"])) for m in measures),
    )
