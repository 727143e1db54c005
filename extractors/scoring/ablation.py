"""What the filters are worth: the same matches scored under each set of them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from jinrolog.core.records import Event, Village
from jinrolog.core.store.store import Store
from jinrolog.core.support.files import StrPath
from jinrolog.core.support.parallel import Progress, no_progress, ordered_map
from jinrolog.extractors.filters import FILTERS
from jinrolog.extractors.pipeline import events_from, match_village
from jinrolog.extractors.scoring.comparison import ScoredVillage, compare
from jinrolog.extractors.scoring.evaluation import Evaluation, scorable, summarise
from jinrolog.extractors.scoring.labels import read_labels
from jinrolog.patterns import load_rules


def compare_filters(
    store: Store,
    annotations: StrPath,
    *,
    split: str | None = None,
    rules: Sequence[StrPath] = (),
    jobs: int | None = None,
    progress: Progress = no_progress,
) -> dict[str, Evaluation]:
    """Extract the labelled villages afresh and score them under "none", "paper" and "all" filters.

    The store need not be extracted, and is not changed. `split` is as in `evaluate`, and `rules`
    as in `extract`.
    """
    load_rules(*rules)
    labels = read_labels(annotations, split=split)
    ids, left_out = scorable(store, labels, split)
    work = ((village, labels.villages[village.id]) for village in store.villages(ids, findings=False))
    compared = []
    for comparisons in ordered_map(partial(_under_each, rules=tuple(rules)), work, jobs=jobs):
        compared.append(comparisons)
        progress(len(compared), len(ids))
    return {
        filters: replace(summarise([village[filters] for village in compared], labels), left_out=left_out)
        for filters in FILTERS
    }


def _under_each(work: tuple[Village, Sequence[Event]], rules: Sequence[StrPath]) -> dict[str, ScoredVillage]:
    village, labels = work
    matched = match_village(village, rules)
    return {filters: compare(village, events_from(*matched, filters), labels) for filters in FILTERS}
