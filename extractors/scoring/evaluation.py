"""Scores summed over villages, from a store or from events in memory."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, overload

from jinrolog.core.errors import InputError, UsageError
from jinrolog.core.records import WITHOUT_FREE_TALK, Event, Village
from jinrolog.core.store.rows import columns, from_rows
from jinrolog.core.store.store import Store, require_villages
from jinrolog.core.support.files import StrPath
from jinrolog.core.support.parallel import chunks
from jinrolog.extractors.listener import heard_events
from jinrolog.extractors.scoring.comparison import Doubt, Mistake, ScoredVillage, compare
from jinrolog.extractors.scoring.due_results import NIGHT_ACTIONS, UnlabelledEvaluation, score_due_results
from jinrolog.extractors.scoring.keys import OPTIONAL_ROWS, ROWS
from jinrolog.extractors.scoring.labels import Labels, read_labels
from jinrolog.extractors.scoring.measures import Counts, measures
from jinrolog.extractors.scoring.splits import require_split, split_of, split_villages

if TYPE_CHECKING:
    import pandas as pd

_VILLAGES_A_QUERY = 256
_NOT_EXTRACTED = "not extracted yet"


@dataclass(frozen=True, slots=True, eq=False)
class Evaluation:
    """How extraction compares with the labels.

    `scores` has one row a `kind`, with the counts `correct`, `found` and `labelled`, and with
    `precision`, `recall` and `f1`, each followed by the `_low` and `_high` ends of its 95% interval.
    `errors` lists each missed label and spurious event with its post. `doubtful_labels` lists the
    labels that disagree with their post; they are scored as they stand. `left_out` says why a
    village was not scored. `failures` holds the label files that could not be used, and `flawed_labels`
    the single labels that were left out. `held_out` is the same evaluation without the villages that
    the rules were written from, or None if there are no others. Quote that one.
    `partly_labelled` names the villages with under half as many labelled claims and results as were found.
    Labels are taken to cover a whole village, so these lower the precision.
    """

    villages: tuple[str, ...]
    scores: pd.DataFrame
    errors: pd.DataFrame
    doubtful_labels: pd.DataFrame
    left_out: Mapping[str, str]
    failures: tuple[InputError, ...] = ()
    flawed_labels: tuple[InputError, ...] = ()
    _without_tuned: Evaluation | None = None
    partly_labelled: tuple[str, ...] = ()

    @property
    def tuned(self) -> tuple[str, ...]:
        """The scored villages that the rules were written from. Their scores flatter the rules."""
        return tuple(village for village in self.villages if split_of(village) == "tune")

    @property
    def held_out(self) -> Evaluation | None:
        """The evaluation of the scored villages outside `tune`, or None if there are none."""
        return self._without_tuned if self.tuned else self


@overload
def evaluate(store: Store, annotations: StrPath, *, split: str | None = None) -> Evaluation: ...
@overload
def evaluate(
    store: Store, annotations: None = None, *, split: str | None = None, listen: bool = False
) -> UnlabelledEvaluation: ...
def evaluate(
    store: Store, annotations: StrPath | None = None, *, split: str | None = None, listen: bool = False
) -> Evaluation | UnlabelledEvaluation:
    """Score the events that `extract` stored. Corrections by users never count.

    Args:
        store: An extracted database.
        annotations: A label file, or a folder of them. Without it, the true seers' and mediums' events are
            scored against the night actions and executions, in every village whose log records them.
        split: `tune` keeps only the games that the rules were written from, `check` only the held-out ones.
        listen: Without labels, also replay each game to a `Listener`, and count what it hears in time.

    Returns:
        An `Evaluation` with labels, and an `UnlabelledEvaluation` without.
    """
    if annotations is None:
        ids, left_out = _with_night_actions(store, split)
        games = (
            (one, events, heard_events(one) if listen else None) for one, events in _extracted(store, ids)
        )
        return replace(score_due_results(games), left_out=left_out)
    if listen:
        raise UsageError("the listener is scored without labels; leave the labels out.")
    labels = read_labels(annotations, split=split)
    ids, left_out = scorable(store, labels, split)
    extracted = {village for (village,) in store.rows("SELECT village FROM extractions")}
    left_out |= {village: _NOT_EXTRACTED for village in ids if village not in extracted}
    ids = [village for village in ids if village in extracted]
    if not ids:
        raise InputError(str(store), "no labelled village in it is extracted; run `jinrolog extract` first.")
    return replace(score(_extracted(store, ids), labels), left_out=dict(sorted(left_out.items())))


def _with_night_actions(store: Store, split: str | None) -> tuple[list[str], dict[str, str]]:
    """The villages of a split that can be scored without labels, and why each other one is left out."""
    require_split(split)
    require_villages(store)
    sql = """
        SELECT village, CASE
            WHEN problem IS NOT NULL THEN 'its record has a problem'
            WHEN village NOT IN (
                SELECT village FROM log_actions WHERE basis = 'recorded' AND kind IN (SELECT unnest(?))
            ) THEN 'its log records no night action'
            WHEN village NOT IN (SELECT village FROM extractions) THEN ?
            WHEN village IN (SELECT village FROM extractions WHERE language = 'unknown')
                THEN 'its talk is in no language that has rules'
        END
        FROM villages WHERE source NOT IN (SELECT unnest(?)) ORDER BY village"""
    rows = store.rows(sql, [[kind.value for kind in NIGHT_ACTIONS], _NOT_EXTRACTED, list(WITHOUT_FREE_TALK)])
    reasons = {village: reason for village, reason in rows if split in (None, split_of(village))}
    if ids := [village for village, reason in reasons.items() if reason is None]:
        return ids, {village: reason for village, reason in reasons.items() if reason}
    if _NOT_EXTRACTED in reasons.values():
        raise InputError(str(store), "its villages are not extracted; run `jinrolog extract` first.")
    which = f"no village of the split {split}" if split else "no village"
    cause = f"{which} in it has both readable talk and recorded night actions; give a folder of labels."
    raise InputError(str(store), cause)


def score(found: Iterable[tuple[Village, Sequence[Event]]], labels: Labels) -> Evaluation:
    """Score pairs of a village and the events found in it. Villages without labels are passed over."""
    comparisons = [
        compare(village, events, labels.villages[village.id])
        for village, events in found
        if village.id in labels.villages
    ]
    return summarise(comparisons, labels)


def summarise(comparisons: Sequence[ScoredVillage], labels: Labels) -> Evaluation:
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
    others = [one for one in comparisons if split_of(one.village) != "tune"]
    return Evaluation(
        villages=scored,
        scores=pd.DataFrame([{"kind": row, **measures(counts[row])} for row in rows]),
        errors=pd.DataFrame(mistakes, columns=Mistake._fields).astype({"post_no": "Int64"}),
        doubtful_labels=pd.DataFrame([d for one in comparisons for d in one.doubts], columns=Doubt._fields),
        left_out={village: "not given" for village in labels.villages if village not in scored},
        failures=labels.failures,
        flawed_labels=labels.flaws,
        _without_tuned=summarise(others, labels) if 0 < len(others) < len(comparisons) else None,
        partly_labelled=tuple(one.village for one in comparisons if _seems_partly_labelled(one)),
    )


def _seems_partly_labelled(village: ScoredVillage) -> bool:
    main_rows = [village.counts[row] for row in ("co", "decision") if row in village.counts]
    return 2 * sum(row.labelled for row in main_rows) < sum(row.found for row in main_rows)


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


def _extracted(store: Store, ids: Sequence[str]) -> Iterator[tuple[Village, Sequence[Event]]]:
    """Each village as its log has it, with the events and dropped candidates as the rules gave them."""
    sql = (
        f"SELECT village, {', '.join(columns(Event))} FROM uncorrected_candidates"
        " WHERE village IN (SELECT unnest(?)) ORDER BY seq"
    )
    for batch in chunks(ids, _VILLAGES_A_QUERY):
        candidates = from_rows(Event, store.rows(sql, [list(batch)]))
        for village in store.villages(batch, findings=False):
            yield village, candidates.get(village.id, ())
