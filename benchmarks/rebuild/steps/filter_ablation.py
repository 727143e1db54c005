"""Make the table of accuracy.md that says what each check of the filters is worth.

Each village is matched once, and filtered again with each check switched off. `check` villages are left out.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from functools import partial
from typing import Any
from unittest.mock import patch

from benchmarks.rebuild.workspace import Workspace
from jinrolog.core import Event, EventKind, Role, Store, Village
from jinrolog.core.support.parallel import ordered_map
from jinrolog.extractors import split_villages
from jinrolog.extractors.filters import all_filters
from jinrolog.extractors.pipeline import events_from, match_village
from jinrolog.extractors.scoring import key_of, read_labels
from jinrolog.extractors.scoring.keys import StatementKey
from jinrolog.patterns.weights import weights

AFTER = ("guard_weights",)

Switch = Callable[[], AbstractContextManager[Any]]


def without(function: str, result: object = None) -> Switch:
    """Make a function of `extractors.filters.bbs` always give `result`."""
    return partial(patch, f"jinrolog.extractors.filters.bbs.{function}", lambda *_, **__: result)


def zero(table: str, *names: str) -> Switch:
    return partial(patch.dict, weights(table).values, dict.fromkeys(names, 0))


CHECKS = {
    "Claim: acknowledged by others": zero("claims", "witness"),
    "Claim: followed by results": zero("claims", "result_day"),
    "Claim: comes with a guard report": zero("claims", "guard_report"),
    "Claim: later retracted, or a slide": zero("claims", "taken_back", "slide"),
    "Claim: against the player's own word": zero("claims", "against_own_word"),
    "Claim: nobody answers it": zero("claims", "unheard", "unheard_and_no_result"),
    "Claim: known from acknowledgements alone": without("claims.acknowledged_claim"),
    "Claim: known from results alone": without("claim_evidence.ClaimEvidence.claim_by_results"),
    "Retraction: borne out by silence or by its post": zero("claims", "falls_silent", "echoed"),
    "Retraction: known from acknowledgements alone": without("claims.acknowledged_retraction"),
    "Result: acknowledged by others": zero("result_evidence", "credited", "heard"),
    "Result: on the expected player": zero("result_evidence", "called", "wanted", "shared", "executed"),
    "Result: who is meant by no name": zero("result_evidence", "examined", "named_in_post", "sounds_alike"),
    "Result: taken back": without("results.retracted_result", []),
    "Result: in words that no rule knows": without("result_evidence.verdict_words", []),
    "Result: in a coined word": without("missing_results.MissingResults.coined"),
    "Result: known from acknowledgements alone": without("result_evidence.ResultEvidence.acknowledged", []),
    "Guard: a summary is no news": without("guards._is_news", result=True),
    "Guard: tonight's is no report": without("guards._is_for_tonight"),
    "Guard: a late mention is no report": without("guards._is_an_aside"),
    "Guard: a full report is closed": without("guards._adds_to", result=True),
    "Guard: a name read by its place": without("guards.GuardReportsOfDay.mentions", []),
}
UNAFFECTED = {  # by a check's first word: the stages that need not run again without it
    "Claim": ("call_events",),
    "Retraction": ("call_events",),
    "Result": ("call_events", "settle_claims", "guard_events"),
    "Guard": ("call_events", "settle_claims", "settle_results"),
}
COLUMNS = ("missed", "spurious", "lost", "gained")


def keys(events: Sequence[Event]) -> set[StatementKey]:
    """The statements that labels mark. They mark no villager's claim."""
    found = (key_of(event) for event in events if not event.dropped)
    return {key for key in found if key and (key.kind, key.role) != (EventKind.CO, Role.VILLAGER)}


def once(stage: Callable[..., object]) -> Callable[..., object]:
    """A stage of the filters that gives its first result again."""
    results: list[object] = []

    def remembered(*arguments: object) -> object:
        if not results:
            results.append(stage(*arguments))
        return results[0]

    return remembered


def effects(work: tuple[Village, Sequence[Event] | None]) -> Counter[tuple[str, str]]:
    village, labels = work
    matched = match_village(village, for_all_filters=True)
    stages = {name: once(getattr(all_filters, name)) for names in UNAFFECTED.values() for name in names}
    with patch.multiple(all_filters, **stages):
        events = events_from(*matched, "all")
    whole = keys(events)
    counts: Counter[tuple[str, str]] = Counter()
    for check, switch in CHECKS.items():
        unaffected = {name: stages[name] for name in UNAFFECTED[check.partition(":")[0]]}
        with switch(), patch.multiple(all_filters, **unaffected):
            found = keys(events_from(*matched, "all"))
        if labels is None:
            counts[check, "lost"], counts[check, "gained"] = len(whole - found), len(found - whole)
        else:
            right = keys(labels)
            counts[check, "missed"] = len(right - found) - len(right - whole)
            counts[check, "spurious"] = len(found - right) - len(whole - right)
    return counts


def run(work: Workspace) -> None:
    labels = read_labels(work.source("labels"), split="tune").villages
    total: Counter[tuple[str, str]] = Counter()
    with Store(work.database("bbs"), read_only=True) as store:
        ids = sorted(set(store.village_ids()) - set(split_villages("check")))
        villages = ((village, labels.get(village.id)) for village in store.villages(ids, findings=False))
        for counts in ordered_map(effects, villages, jobs=work.jobs):
            total.update(counts)
    header = ("Without this check", "`tune`: missed", "spurious", "Unlabelled: lost", "gained")
    rows = [
        [check, *(f"{total[check, column]:+}" if total[check, column] else "0" for column in COLUMNS[:2])]
        + [str(total[check, column]) for column in COLUMNS[2:]]
        for check in CHECKS
    ]
    work.write_table("docs/results/accuracy.md", "ablation", header, rows)
