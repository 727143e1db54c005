"""Make the tables of docs/results/timeline.md: how complete the timeline is, and how often it is right."""

from collections import Counter
from collections.abc import Callable, Iterable
from itertools import filterfalse

from benchmarks.rebuild.workspace import Workspace
from jinrolog.core import Event, EventKind, Fate, Store, Village
from jinrolog.extractors import evaluate_timeline, read_fates
from jinrolog.extractors.timeline.deaths import causes_of_death
from jinrolog.scraper import load

SAME_DAY = (EventKind.CALL_EXECUTE, EventKind.DECIDE_EXECUTE, EventKind.WILL_VOTE)
LEFT_OUT: dict[str, Callable[[Event], bool]] = {
    "Nothing": lambda _: False,
    "Provisional calls": lambda event: event.provisional,
    "Wishes": lambda event: event.kind is EventKind.CALL_EXECUTE,
    "Wishes, calls and declared votes": lambda event: event.kind in SAME_DAY,
}
TABLES = {  # by the start of the measures' names; the last takes the rest
    "right_": ("blind-tests", "Blind test"),
    "true_": ("recorded-games", "Against ten recorded games"),
    "": ("known", "How much is known"),
}


def recorded_games(work: Workspace) -> list[Village]:
    """The ten games whose full record is known, or none if their two files are not in the data folder."""
    if work.data is None:
        return []
    fates, log = work.data / "bbs-g" / "fates.tsv", work.data / "jindolf" / "jin_wolfg_00632.xml"
    return [*read_fates(fates), *load(log, jobs=1)] if fates.exists() and log.exists() else []


def executions(village: Village, events: Iterable[Event]) -> set[tuple[int, str]]:
    """The executions that only the talk shows."""
    return {(p.last_day, p.name) for p in causes_of_death(village, list(events)) if p.fate is Fate.EXECUTED}


def reliance(store: Store) -> list[tuple[str, str, int]]:
    """How many executions are still inferred when some events are left out, and how many of them change."""
    counts: Counter[tuple[str, bool]] = Counter()
    logs = store.villages(posts=False, findings=False)
    for log, village in zip(logs, store.villages(posts=False), strict=True):
        whole = dict(executions(log, village.events))
        for name, is_left_out in LEFT_OUT.items():
            found = executions(log, filterfalse(is_left_out, village.events))
            counts.update((name, whole.get(day, player) == player) for day, player in found)
    return [(name, f"{counts[name, True] + counts[name, False]:,}", counts[name, False]) for name in LEFT_OUT]


def run(work: Workspace) -> None:
    with Store(work.database("bbs"), read_only=True) as store:
        measures = evaluate_timeline(store, recorded_games(work))
        header = ("Left out", "Executions inferred from talk", "Of another player")
        work.write_table("docs/results/timeline.md", "reliance", header, reliance(store))
    for start, (block, title) in TABLES.items():
        chosen = measures["measure"].str.startswith(start)
        rows = [
            (
                row.meaning,
                f"{row.hits:,} of {row.cases:,}",
                f"{row.rate:.1%} ({row.low:.1%} to {row.high:.1%})",
            )
            for row in measures[chosen].itertuples()
        ]
        if rows:
            work.write_table("docs/results/timeline.md", block, (title, "Count", "Rate"), rows)
        measures = measures[~chosen]
