"""The `extract` step: from each stored village's talk to its events, fates and actions."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from jinrolog.core.files import StrPath
from jinrolog.core.parallel import Progress, no_progress, ordered_map
from jinrolog.core.records import WITHOUT_FREE_TALK, Event, Findings, Village
from jinrolog.core.store import Store, require_villages
from jinrolog.extractors.filters import filter_named
from jinrolog.extractors.lines import LONGEST_POST
from jinrolog.extractors.matcher import Match, find_matches, read_lines
from jinrolog.extractors.public import PublicVillage, public_view
from jinrolog.extractors.timeline import complete
from jinrolog.patterns import load_rules


@dataclass(frozen=True, slots=True)
class Extraction:
    """What `extract` found."""

    villages: int
    events: Mapping[str, int]  # by kind
    dropped: int
    overlong_posts: int  # of which only the first 5,000 characters were read


def extract(
    store: Store,
    *,
    filters: str = "all",
    rules: Sequence[StrPath] = (),
    jobs: int | None = None,
    progress: Progress = no_progress,
) -> Extraction:
    """Find the events in the talk of every village, and save them in place of earlier ones.

    `filters` is "none", "paper" or "all". `rules` lists rule files, or folders of them, to use
    on top of the bundled ones. Villages whose log already holds their events are left alone.
    """
    filter_named(filters)
    load_rules(*rules)
    require_villages(store)
    ids = talking_villages(store)
    kept: Counter[str] = Counter()
    dropped = 0

    def counted(found: Iterable[Findings]) -> Iterator[Findings]:
        nonlocal dropped
        for done, findings in enumerate(found, 1):
            kept.update(event.kind.value for event in findings.events if not event.dropped)
            dropped += sum(bool(event.dropped) for event in findings.events)
            progress(done, len(ids))
            yield findings

    work = partial(_findings, filters=filters, rules=tuple(rules))
    store.save_findings(
        counted(ordered_map(work, store.villages(ids, findings=False), jobs=jobs)), filters=filters
    )
    [(overlong,)] = store.rows(
        "SELECT count(*) FROM posts SEMI JOIN extractions USING (village) WHERE length(text) > ?",
        [LONGEST_POST],
    )
    return Extraction(len(ids), dict(sorted(kept.items())), dropped, overlong)


def find_events(village: Village, *, filters: str = "all", rules: Sequence[StrPath] = ()) -> list[Event]:
    """The events in one village's public talk, and the dropped candidates. Nothing is stored."""
    return events_from(*match_village(village, rules), filters)


def match_village(village: Village, rules: Sequence[StrPath] = ()) -> tuple[PublicVillage, list[Match]]:
    """What players could see of a village, and all that the rules match in it."""
    public = public_view(village)
    return public, find_matches(read_lines(public), load_rules(*rules))


def events_from(village: PublicVillage, matches: Sequence[Match], filters: str) -> list[Event]:
    """Filter a village's matches, and put the events in the order of the talk."""
    events = filter_named(filters)(village, matches)
    return sorted(events, key=lambda event: (event.day, event.post_no or 0, event.span_start or 0))


def talking_villages(store: Store) -> list[str]:
    """The ids of the villages whose talk is free text."""
    sql = "SELECT village FROM villages WHERE source NOT IN (SELECT unnest(?)) ORDER BY village"
    return [village for (village,) in store.rows(sql, [list(WITHOUT_FREE_TALK)])]


def _findings(village: Village, filters: str, rules: Sequence[StrPath]) -> Findings:
    return complete(village, find_events(village, filters=filters, rules=rules))
