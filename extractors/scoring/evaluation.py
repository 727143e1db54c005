"""Scores summed over villages, from a store or from events in memory."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from jinrolog.core.errors import InputError, UsageError
from jinrolog.core.files import StrPath
from jinrolog.core.records import Event, Village
from jinrolog.core.rows import columns, from_rows
from jinrolog.core.store import Store, require_villages
from jinrolog.extractors.scoring.comparison import Comparison, Doubt, Mistake, compare
from jinrolog.extractors.scoring.keys import OPTIONAL_ROWS, ROWS
from jinrolog.extractors.scoring.labels import Labels, read_labels, split_villages
from jinrolog.extractors.scoring.measures import Counts, measures

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, slots=True, eq=False)
class Evaluation:
    """How extraction compares with the labels.

    `scores` has one row a `kind`, with the counts `correct`, `found` and `labelled`, and with
    `precision`, `recall` and `f1`, each followed by the `_low` and `_high` ends of its 95% interval.
    `errors` lists each missed label and spurious event with its post. `doubtful_labels` lists the
    labels that disagree with their post; they are scored as they stand. `left_out` says why a
    village was not scored, and `failures` holds the label files that could not be used.
    """

    villages: tuple[str, ...]
    scores: pd.DataFrame
    errors: pd.DataFrame
    doubtful_labels: pd.DataFrame
    left_out: Mapping[str, str]
    failures: tuple[InputError, ...] = ()

    @property
    def tuned(self) -> tuple[str, ...]:
        """The scored villages that the rules were written from. Their scores flatter the rules."""
        tune = split_villages("tune")
        return tuple(village for village in self.villages if village in tune)


def evaluate(store: Store, annotations: StrPath, *, split: str | None = None) -> Evaluation:
    """Score the stored events against a folder of label files.

    `split` is `tune` or `check`, and picks the project's villages of that name out of the folder.
    """
    labels = read_labels(annotations, split=split)
    ids, left_out = scorable(store, labels, split)
    extracted = {village for (village,) in store.rows("SELECT village FROM extractions")}
    left_out |= {village: "not extracted yet" for village in ids if village not in extracted}
    ids = [village for village in ids if village in extracted]
    if not ids:
        raise InputError(str(store), "no labelled village in it is extracted; run `jinrolog extract` first.")
    dropped = _dropped(store, ids)
    found = ((village, (*village.events, *dropped[village.id])) for village in store.villages(ids))
    return replace(score(found, labels), left_out=dict(sorted(left_out.items())))


def score(found: Iterable[tuple[Village, Sequence[Event]]], labels: Labels) -> Evaluation:
    """Score pairs of a village and the events found in it. Villages without labels are passed over."""
    comparisons = [
        compare(village, events, labels.villages[village.id])
        for village, events in found
        if village.id in labels.villages
    ]
    return summarise(comparisons, labels)


def summarise(comparisons: Sequence[Comparison], labels: Labels) -> Evaluation:
    """Sum the villages' comparisons."""
    import pandas as pd

    if not comparisons:
        raise UsageError("none of these villages has labels; give villages that the label files cover.")
    comparisons = sorted(comparisons, key=lambda one: one.village)
    counts = {
        row: [one.counts.get(row, Counts(0, 0, 0)) for one in comparisons] for row in (*ROWS, *OPTIONAL_ROWS)
    }
    rows = [row for row in counts if row in ROWS or any(village.labelled for village in counts[row])]
    mistakes = [mistake for one in comparisons for mistake in one.mistakes if mistake.kind in rows]
    scored = tuple(one.village for one in comparisons)
    return Evaluation(
        villages=scored,
        scores=pd.DataFrame([{"kind": row, **measures(counts[row])} for row in rows]),
        errors=pd.DataFrame(mistakes, columns=Mistake._fields).astype({"post_no": "Int64"}),
        doubtful_labels=pd.DataFrame([d for one in comparisons for d in one.doubts], columns=Doubt._fields),
        left_out={village: "not given" for village in labels.villages if village not in scored},
        failures=labels.failures,
    )


def scorable(store: Store, labels: Labels, split: str | None) -> tuple[list[str], dict[str, str]]:
    """The labelled villages that the store holds in sound form, and why each other one is left out."""
    require_villages(store)
    problems = dict(store.rows("SELECT village, problem FROM villages"))
    left_out = {
        village: f"its record has a problem ({problems[village]})"
        if village in problems
        else "not in the database"
        for village in labels.villages
        if village not in problems or problems[village] is not None
    }
    ids = [village for village in labels.villages if village not in left_out]
    if not ids:
        example = next(iter(labels.villages))
        cause = f"it holds no sound record of a labelled village, such as {example}; import their talk."
        raise InputError(str(store), cause)
    unlabelled = [one for one in split_villages(split) if one not in labels.villages] if split else []
    return ids, left_out | dict.fromkeys(unlabelled, "no usable label file")


def _dropped(store: Store, ids: Sequence[str]) -> Mapping[str, Sequence[Event]]:
    sql = (
        f"SELECT village, {', '.join(columns(Event))} FROM candidates"
        " WHERE dropped IS NOT NULL AND village IN (SELECT unnest(?)) ORDER BY seq"
    )
    return defaultdict(list, from_rows(Event, store.rows(sql, [list(ids)])))
