"""The report's section on how well the talk is read."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from jinrolog.analysis.report.tables import Cell, Grid, GridRow, Row, rows
from jinrolog.analysis.report.wording import Words
from jinrolog.core.support.intervals import Rate

if TYPE_CHECKING:
    from jinrolog.extractors import Evaluation, UnlabelledEvaluation


@dataclass(frozen=True, slots=True)
class Accuracy:
    """The scores of the held-out villages, or else of the tuned ones. `tuned` counts the latter."""

    villages: int
    held_out: bool
    tuned: int
    scores: Mapping[str, Row]
    table: Grid
    left_out: Grid


def accuracy(evaluation: Evaluation, t: Words) -> Accuracy:
    """What the report says of an evaluation. Villages that the rules were written from flatter them."""
    held_out = evaluation.held_out
    shown = held_out or evaluation
    scores = {row.kind: row for row in rows(shown.scores)}
    measures = ("precision", "recall", "f1")
    table = [
        GridRow(_kind(kind, t), [_score(row, name) for name in measures]) for kind, row in scores.items()
    ]
    reasons = [
        GridRow(village, [Cell.of_text(t.translate("problem", reason))])
        for village, reason in evaluation.left_out.items()
    ]
    return Accuracy(
        villages=len(shown.villages),
        held_out=held_out is not None,
        tuned=len(evaluation.villages) - (len(held_out.villages) if held_out else 0),
        scores=scores,
        table=Grid(
            t("section.accuracy"), t("accuracy.kind"), [t(f"accuracy.{one}") for one in measures], table
        ),
        left_out=Grid(
            t("accuracy.left_out", n=len(reasons)), t("explorer.village"), [t("corpus.reason")], reasons
        ),
    )


def due_results(scored: UnlabelledEvaluation, t: Words) -> Grid:
    """The scores without labels, for each site and for its tuned, held-out and new games."""

    def label(row: Row) -> str:
        site = t.of_source(row.source).site
        return t("due.land", land=row.land) if row.land else t.name("population", site.population)

    lines = [
        GridRow(
            label(row),
            [
                Cell.of_count(row.villages),
                *map(Cell.of_rate, (Rate(row.found, row.due), Rate(row.wrong, row.reported))),
            ],
            t.name("split", row.split),
        )
        for row in rows(scored.scores)
    ]
    return Grid(
        t("due.table"), t("due.games"), [t(f"due.{one}") for one in ("villages", "found", "wrong")], lines
    )


def _kind(kind: str, t: Words) -> str:
    role = kind.removeprefix("co_")
    return t.name("kind", kind) if role == kind else t("kind.co_role", role=t.name("role", role).capitalize())


def _score(row: Row, measure: str) -> Cell:
    total = {"precision": row.found, "recall": row.labelled}.get(measure)
    value, low, high = (getattr(row, measure + end) for end in ("", "_low", "_high"))
    return Cell.of_score(value, low, high, None if total is None else (row.correct, total))
