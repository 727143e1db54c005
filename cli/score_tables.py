"""The scores of extraction as tables, for `evaluate`, `report` and `run`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from jinrolog.cli.output import abridged, counted, print_json, print_table, records, say, warn
from jinrolog.core.support.intervals import Rate

if TYPE_CHECKING:
    from jinrolog.extractors import Evaluation, SampleEvaluation, UnlabelledEvaluation

_COUNTS = ("kind", "correct", "found", "labelled")
_MEASURES = ("precision", "recall", "f1")
_NAMED = 8  # villages in a warning


def print_scores(evaluation: Evaluation) -> None:
    """Print the table of precision, recall and F1: first for the villages outside `tune`, then for all."""
    if evaluation.tuned and evaluation.held_out:
        _print_scores(evaluation.held_out, " that the rules were not written from")
        _print_scores(evaluation, f", {len(evaluation.tuned):,} of which the rules were written from")
    else:
        _print_scores(evaluation, "")


def print_headline(evaluation: Evaluation) -> None:
    """Print one table: that of the labelled villages outside `tune`, if there are any."""
    held_out = evaluation.held_out
    _print_scores(held_out or evaluation, f" that the rules were {'not ' if held_out else ''}written from")


def print_due_results(evaluation: UnlabelledEvaluation) -> None:
    """Print how many results of true seers and mediums were found, by source and split."""

    def cells(row: dict[str, Any]) -> dict[str, object]:
        def share(hits: str, total: str) -> str:
            return f"{row[hits]:,} = {Rate(row[hits], row[total])}" if row[total] else "-"

        return {
            "source": " ".join(filter(None, (row["source"], row["land"]))),
            "split": row["split"],
            "games": row["villages"],
            "due": row["due"],
            "found": share("found", "due"),
            **({"heard that day": share("heard", "due")} if "heard" in row else {}),
            "reported": row["reported"],
            "wrong": share("wrong", "reported"),
            "unclaimed": row["unclaimed"],
        }

    rows = [cells(row) for row in records(evaluation.scores)]
    print_table(
        "Results of true seers and mediums against the recorded nights, with 95% intervals",
        list(rows[0]),
        (list(row.values()) for row in rows),
    )
    warn(
        "This sees only honest players: false claims are not scored. A result is due once its holder has"
        " claimed; `unclaimed` counts those of holders who stayed hidden, or whose claim was missed."
    )
    if "tune" in set(evaluation.scores["split"]):
        warn("The rules were written from the games of `tune`; quote the figures of `check` or `new`.")


def print_unlabelled(
    evaluation: UnlabelledEvaluation,
    *,
    errors: bool,
    as_json: bool,
    impossible: Sequence[Mapping[str, Any]] = (),
) -> None:
    listed = records(evaluation.errors) if errors else []
    if as_json:
        answer = {
            "note": "only honest players are scored",
            "scores": records(evaluation.scores),
            "left_out": dict(evaluation.left_out),
        }
        print_json(answer | ({"errors": listed, "impossible_days": impossible} if errors else {}))
        return
    for row in listed:
        rule = f", rule {row['rule_id']}" if row["rule_id"] else ""
        place = f"{row['village']} day {row['day']} {row['speaker']} ({row['role']})"
        say(f"{place}: {row['error']} {row['target']} {row['species']}{rule}")
        say("    " + row["text"].replace("\n", "\n    ") + "\n")
    print_impossible_days(impossible)
    print_due_results(evaluation)
    _warn_left_out(evaluation.left_out)


def print_sample(sample: SampleEvaluation, *, errors: bool, as_json: bool) -> None:
    """Print the scores on a labelled sample, and with `errors` each mistake with its post."""
    scores, listed = records(sample.scores), records(sample.errors) if errors else []
    if as_json:
        print_json({"posts": sample.posts, "scores": scores} | ({"errors": listed} if errors else {}))
    else:
        for row in listed:
            say(f"{row['village']}:{row['post_no']} {_mistake(row)}")
            say("    " + row["text"].replace("\n", "\n    ") + "\n")
        _print_measures(counted(sample.posts, "post"), scores, (*_COUNTS, "repeats"))
    for sentence in sample.warnings:
        warn(sentence)


def _print_scores(evaluation: Evaluation, which: str) -> None:
    _print_measures(counted(len(evaluation.villages), "village") + which, records(evaluation.scores), _COUNTS)


def _print_measures(labelled: str, scores: Sequence[dict[str, Any]], counts: Sequence[str]) -> None:
    print_table(
        f"Extraction against the labels of {labelled}, with 95% intervals",
        (*counts, "precision", "recall", "F1"),
        ([*(row[name] for name in counts), *(_figure(row, m) for m in _MEASURES)] for row in scores),
    )


def print_warnings(evaluation: Evaluation) -> None:
    """Name the files and villages that were not scored, and count the labels that look wrong."""
    for failure in evaluation.failures:
        warn(f"skipped {failure}")
    for flaw in evaluation.flawed_labels:
        warn(f"left out a label of {flaw}")
    _warn_left_out(evaluation.left_out)
    if (tuned := len(evaluation.tuned)) and not evaluation.held_out:
        warn(
            f"The rules were written from {counted(tuned, 'village')} among these;"
            " `evaluate --split check` gives held-out figures."
        )
    if partly := list(evaluation.partly_labelled):
        warn(
            f"The labels of {counted(len(partly), 'village')} seem to cover only a part of the talk,"
            f" so precision is too low: {abridged(partly, _NAMED)}."
            " For single posts use `jinrolog export sample`."
        )
    if len(doubts := evaluation.doubtful_labels):
        warn(
            f"{counted(len(doubts), 'label')} at odds with the post named, scored all the same"
            f" (`evaluate --errors` lists them): {abridged(list(doubts['village'].unique()), _NAMED)}"
        )


def _warn_left_out(left_out: Mapping[str, str]) -> None:
    for reason in dict.fromkeys(left_out.values()):
        villages = [village for village, why in left_out.items() if why == reason]
        warn(f"{counted(len(villages), 'village')} left out, {reason}: {abridged(villages, _NAMED)}")


def print_filters(by_filters: Mapping[str, Evaluation]) -> None:
    def cell(row: dict[str, float | None]) -> str:
        return " / ".join("-" if row[measure] is None else f"{row[measure]:.3f}" for measure in _MEASURES)

    rows = zip(*(records(evaluation.scores) for evaluation in by_filters.values()), strict=True)
    print_table(
        "Precision / recall / F1 with each set of filters",
        ("kind", *by_filters),
        ((row[0]["kind"], *map(cell, row)) for row in rows),
    )


def print_errors(evaluation: Evaluation) -> None:
    for row in records(evaluation.errors):
        why = "".join(
            f", {name} {row[field]}"
            for name, field in (("rule", "rule_id"), ("dropped:", "dropped"))
            if row[field]
        )
        say(f"{_place(row)}: {_mistake(row)}{why}")
        say("    " + (row["text"] or "(no such post)").replace("\n", "\n    ") + "\n")
    for row in records(evaluation.doubtful_labels):
        say(f"{_place(row)}: doubtful label {row['kind']}, {row['problem']}\n")


def print_impossible_days(rows: Sequence[Mapping[str, Any]]) -> None:
    """Print each reason why the true deal is among no day's worlds, with its post."""
    for row in rows:
        place = row["village"] + (f":{row['post_no']}" if row["post_no"] else "")
        days = ", ".join(map(str, row["days"]))
        say(f"{place}: the true deal is impossible on day {days}, given that {row['why']}")
        say(("    " + row["text"].replace("\n", "\n    ") + "\n") if row["text"] else "")


def scores_as_json(evaluation: Evaluation, *, errors: bool) -> dict[str, object]:
    held_out = evaluation.held_out
    return {
        "villages": len(evaluation.villages),
        "tuned": len(evaluation.tuned),
        "scores": records(evaluation.scores),
        "held_out": held_out and {"villages": len(held_out.villages), "scores": records(held_out.scores)},
        "flawed_labels": [str(flaw) for flaw in evaluation.flawed_labels],
        "left_out": dict(evaluation.left_out),
        "partly_labelled": list(evaluation.partly_labelled),
        "doubtful_labels": records(evaluation.doubtful_labels),
        "failures": [str(failure) for failure in evaluation.failures],
    } | ({"errors": records(evaluation.errors)} if errors else {})


def _figure(row: dict[str, float | None], measure: str) -> str | None:
    value, low, high = (row[measure + end] for end in ("", "_low", "_high"))
    if value is None:
        return None
    return f"{value:.3f}" + ("" if low is None else f" ({low:.3f}-{high:.3f})")


def _mistake(row: dict[str, Any]) -> str:
    return " ".join(row[field] for field in ("error", "kind", "role", "target", "species") if row[field])


def _place(row: dict[str, Any]) -> str:
    return f"{row['village']} day {row['day']} post {row['post_no']} {row['speaker']}"
