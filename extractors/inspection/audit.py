"""How each rule does on a corpus: its hits, whether another rule covers it, and its precision."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING

from jinrolog.core.errors import UsageError
from jinrolog.core.records import Event, EventKind, Village
from jinrolog.core.roles import Role
from jinrolog.core.store.store import Store, require_villages
from jinrolog.core.support.files import StrPath
from jinrolog.core.support.intervals import Rate
from jinrolog.core.support.parallel import Progress, no_progress, ordered_map
from jinrolog.extractors.pipeline import events_from, match_village, talking_villages
from jinrolog.extractors.scoring import read_labels
from jinrolog.extractors.text.matcher import Match
from jinrolog.patterns import RuleKind, load_rules

if TYPE_CHECKING:
    import pandas as pd

_RESULTS = (EventKind.DIVINED, EventKind.IDENTIFIED)
_LABELS = {
    RuleKind.CO: (EventKind.CO,),
    RuleKind.COUNTER_CO: (EventKind.CO,),
    RuleKind.RETRACT_CO: (EventKind.RETRACT_CO,),
    RuleKind.RESULT: _RESULTS,
    RuleKind.DIVINED: (EventKind.DIVINED,),
    RuleKind.IDENTIFIED: (EventKind.IDENTIFIED,),
    RuleKind.RETRACT_RESULT: (EventKind.RETRACT_RESULT,),
    RuleKind.GUARDED: (EventKind.GUARDED,),
    RuleKind.EXAMINED: _RESULTS,
    RuleKind.ACK_CO: (EventKind.CO,),
    RuleKind.ACK_RETRACT: (EventKind.RETRACT_CO,),
    RuleKind.ACK_RESULT: _RESULTS,
    RuleKind.ACK_SPLIT: _RESULTS,
}
_NEVER_LABELLED = (Role.VILLAGER, Role.FREEMASON, Role.HAMSTER)


@dataclass(slots=True)
class _Tally:
    """Counts by rule id, and for each rule the others that have made every one of its matches."""

    counts: dict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    twins: dict[str, set[str]] = field(default_factory=dict)

    def meet(self, rule_id: str, twins: set[str]) -> None:
        self.twins[rule_id] = self.twins.get(rule_id, twins) & twins


def audit_rules(
    store: Store | None = None,
    annotations: StrPath | None = None,
    *,
    rules: Sequence[StrPath] = (),
    jobs: int | None = None,
    progress: Progress = no_progress,
) -> pd.DataFrame:
    """One row for each rule: id, kind, strength, file, pattern and example, and what it does in `store`.

    `hits` counts its matches and `kept` the events it gave. `covered_by` names a rule of the same
    kind that reads the same in every post where this one fires. With `annotations`, `judged` counts
    its matches in labelled villages before any filter, and `correct` those that a label bears out.
    What cannot be known from the arguments is missing. `rules`, `jobs` and `progress` are as in `extract`.
    """
    import pandas as pd

    book = load_rules(*rules)
    if store is None and annotations is not None:
        raise UsageError("labels can only be compared with villages; give a database too.")
    tally = _Tally() if store is None else _audit(store, annotations, tuple(rules), jobs, progress)
    rows = []
    for rule in book:
        counts = tally.counts[rule.id]
        judged = annotations is not None and rule.kind in _LABELS
        rows.append(
            {
                "id": rule.id,
                "kind": rule.kind.value,
                "strength": rule.strength.name.lower(),
                "file": rule.source,
                "pattern": rule.pattern,
                "example": rule.examples[0].text if rule.examples else None,
                **{name: None if store is None else counts[name] for name in ("hits", "kept")},
                "covered_by": min(tally.twins.get(rule.id, set()) - {rule.id}, default=None),
                **{name: counts[name] if judged else None for name in ("judged", "correct")},
                "precision": Rate(counts["correct"], counts["judged"]).value,
            }
        )
    return pd.DataFrame(rows).astype(dict.fromkeys(("hits", "kept", "judged", "correct"), "Int64"))


def _audit(
    store: Store, annotations: StrPath | None, rules: Sequence[StrPath], jobs: int | None, progress: Progress
) -> _Tally:
    require_villages(store)
    labelled = {}
    if annotations is not None:
        labels = read_labels(annotations)
        if labels.failures:
            raise labels.failures[0]
        labelled = dict(labels.villages)
    ids = talking_villages(store)
    work = ((village, labelled.get(village.id)) for village in store.villages(ids, findings=False))
    total = _Tally()
    for done, tally in enumerate(ordered_map(partial(_audit_village, rules=rules), work, jobs=jobs), 1):
        for rule_id, counts in tally.counts.items():
            total.counts[rule_id] += counts
        for rule_id, twins in tally.twins.items():
            total.meet(rule_id, twins)
        progress(done, len(ids))
    return total


def _audit_village(work: tuple[Village, Sequence[Event] | None], rules: Sequence[StrPath]) -> _Tally:
    village, labels = work
    public, lines, matches = match_village(village, rules)
    tally, readers = _Tally(), defaultdict(set)
    for match in matches:
        counts = tally.counts[match.rule.id]
        counts["hits"] += 1
        readers[match.order, match.rule.kind, match.role, match.target, match.species].add(match.rule.id)
        if labels is not None and match.rule.kind in _LABELS and match.role not in _NEVER_LABELLED:
            counts["judged"] += 1
            counts["correct"] += _borne_out(match, labels)
    for rule_ids in readers.values():
        for rule_id in rule_ids:
            tally.meet(rule_id, rule_ids)
    for event in events_from(public, lines, matches, "all"):
        if event.rule_id and not event.dropped:
            tally.counts[event.rule_id]["kept"] += 1
    return tally


def _borne_out(match: Match, labels: Iterable[Event]) -> bool:
    """Whether a label agrees with all that a match says. An acknowledgement may come days later."""
    kind, post = match.rule.kind, match.post
    speaker: str | None
    if kind in (RuleKind.ACK_CO, RuleKind.ACK_RETRACT):
        speaker, target, days = match.target, None, range(post.day + 1)
    elif kind in (RuleKind.ACK_RESULT, RuleKind.ACK_SPLIT):
        speaker, target, days = match.claimant, match.target, range(post.day + 1)
    else:
        speaker, target, days = post.speaker, match.target, range(post.day, post.day + 1)
    return any(
        label.kind in _LABELS[kind]
        and label.day in days
        and speaker in (None, label.speaker)
        and (label.role is None or match.role in (None, label.role))
        and (label.target is None or target in (None, label.target))
        and match.species in (None, label.species)
        for label in labels
    )
