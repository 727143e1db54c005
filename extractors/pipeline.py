"""The `extract` step: from each stored village's talk to its events, fates and actions."""

import gc
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from jinrolog.core.records import WITHOUT_FREE_TALK, Event, Findings, Village
from jinrolog.core.store.store import Store, require_villages
from jinrolog.core.support.files import StrPath
from jinrolog.core.support.parallel import Progress, no_progress, ordered_map
from jinrolog.extractors.corrections.applying import Corrected, apply_corrections, with_corrections
from jinrolog.extractors.filters import filter_named
from jinrolog.extractors.filters.user_rules import idle_rules, own_events
from jinrolog.extractors.fingerprints import outdated_villages
from jinrolog.extractors.opinions.discussion import read_discussion
from jinrolog.extractors.public import PublicVillage, Reader, public_view
from jinrolog.extractors.text.dialects import rules_of
from jinrolog.extractors.text.lines import LONGEST_POST, Line
from jinrolog.extractors.text.matcher import Match, find_matches, read_lines
from jinrolog.extractors.text.morphology import require_mecab
from jinrolog.extractors.text.useful_lines import UsefulLines
from jinrolog.extractors.timeline import complete
from jinrolog.patterns import load_rules
from jinrolog.patterns.languages import UNKNOWN


@dataclass(frozen=True, slots=True)
class Extraction:
    """What the store holds after `extract`."""

    villages: int
    events: Mapping[str, int]  # by kind
    dropped: int
    overlong_posts: int  # of which only the first 5,000 characters were read
    up_to_date: int = field(default=0, compare=False)  # how many of the villages needed no work
    corrected: Corrected | None = field(default=None, compare=False)  # by the user's stored corrections
    idle_rules: tuple[str, ...] = field(
        default=(), compare=False
    )  # names the user's rules that yield nothing
    unknown_language: tuple[str, ...] = ()  # the villages whose talk no dialect can read
    opinions: int = field(default=0, compare=False)


def extract(
    store: Store,
    *,
    filters: str = "all",
    rules: Sequence[StrPath] = (),
    jobs: int | None = None,
    progress: Progress = no_progress,
    force: bool = False,
) -> Extraction:
    """Find the events in the talk of every village in `store`, and save them in place of earlier ones.

    `filters` is "none", "paper" or "all". `rules` lists rule files, or folders of them, to use on top of the
    bundled ones. `jobs` is the number of processes, and `progress` is told of each village done.

    A village is read again only if its log, the rules, the filters or the code have changed, or with `force`.
    So a run that was stopped goes on where it ended. Villages whose log already holds their events are left
    alone. The counts that come back are those of all villages with free talk, read now or earlier.
    """
    filter_named(filters)
    book = load_rules(*rules)
    require_villages(store)
    ids = talking_villages(store)
    outdated = outdated_villages(store, ids, filters, rules, force=force)
    if outdated:
        require_mecab()

    def fingerprinted(found: Iterable[Findings]) -> Iterator[Findings]:
        for done, findings in enumerate(found, 1):
            progress(done, len(outdated))
            yield replace(findings, fingerprint=outdated[findings.village])

    work = partial(_findings, filters=filters, rules=tuple(rules))
    found = ordered_map(work, store.villages(list(outdated), findings=False), jobs=jobs)
    store.save_findings(fingerprinted(found), filters=filters)
    corrected = apply_corrections(store)
    fruitful = {rule for (rule,) in store.rows("SELECT DISTINCT rule_id FROM found_events")}
    totals = _totals(store, len(ids), up_to_date=len(ids) - len(outdated))
    return replace(totals, corrected=corrected, idle_rules=tuple(idle_rules(book, fruitful)))


def find_events(village: Village, *, filters: str = "all", rules: Sequence[StrPath] = ()) -> list[Event]:
    """The events in the public talk of one `village`, with the dropped candidates. Nothing is stored.

    `filters` and `rules` are as in `extract`.

    >>> from jinrolog.core import Channel, Player, Post, Village
    >>> players = (Player("農夫 ヤコブ", None, 2), Player("村娘 パメラ", None, 2))
    >>> post = Post(1, 2, "農夫 ヤコブ", Channel.PUBLIC, "【占い師CO】【パメラは人狼】")
    >>> for event in find_events(Village("G9001", "csv", None, 2, 2, players, (post,))):
    ...     if not event.dropped:
    ...         print(event.kind, event.role or event.target)
    co seer
    divined 村娘 パメラ
    """
    return events_from(*match_village(village, rules, for_all_filters=filters == "all"), filters)


def reader_for(store: Store) -> Reader:
    """The reader that estimates and forecasts use by default: the bundled rules, then the corrections."""
    return with_corrections(find_events, store)


def match_village(
    village: Village, rules: Sequence[StrPath] = (), *, for_all_filters: bool = False
) -> tuple[PublicVillage, list[Line], list[Match]]:
    """What players could see of `village`, its posts as lines, and what the rules match in them.

    `for_all_filters` saves time by leaving out the matches that the filters "all" would not read.
    """
    public = public_view(village)
    lines = read_lines(public)
    useful = UsefulLines(public) if for_all_filters else None
    return public, lines, find_matches(lines, rules_of(public.dialect, load_rules(*rules)), useful=useful)


def events_from(
    village: PublicVillage, lines: Sequence[Line], matches: Sequence[Match], filters: str
) -> list[Event]:
    """Filter what `match_village` gave, and return the events in the order of the talk."""
    events = filter_named(filters)(village, lines, matches) + own_events(matches, checked=filters == "all")
    return sorted(events, key=lambda event: (event.day, event.post_no or 0, event.span_start or 0))


def talking_villages(store: Store) -> list[str]:
    """The ids of the villages whose talk is free text."""
    sql = "SELECT village FROM villages WHERE source NOT IN (SELECT unnest(?)) ORDER BY village"
    return [village for (village,) in store.rows(sql, [list(WITHOUT_FREE_TALK)])]


def _findings(village: Village, filters: str, rules: Sequence[StrPath]) -> Findings:
    """One village's findings.

    The cycle collector rests meanwhile. The work makes many small objects and almost no cycles, and looking
    through them took an eighth of the time.
    """
    collecting = gc.isenabled()
    gc.disable()
    try:
        public, lines, matches = match_village(village, rules, for_all_filters=filters == "all")
        opinions, addresses = read_discussion(public, lines)
        findings = complete(village, events_from(public, lines, matches, filters))
        return replace(
            findings, opinions=tuple(opinions), addresses=tuple(addresses), language=public.language
        )
    finally:
        if collecting:
            gc.enable()


def _totals(store: Store, villages: int, *, up_to_date: int) -> Extraction:
    kept = store.rows(
        "SELECT kind, count(*) FROM found_events WHERE dropped IS NULL GROUP BY kind ORDER BY kind"
    )
    [(dropped,)] = store.rows("SELECT count(dropped) FROM found_events")
    [(overlong,)] = store.rows(
        "SELECT count(*) FROM posts SEMI JOIN extractions USING (village) WHERE length(text) > ?",
        [LONGEST_POST],
    )
    unread = store.rows("SELECT village FROM extractions WHERE language = ? ORDER BY village", [UNKNOWN])
    unknown = tuple(village for (village,) in unread)
    [(opinions,)] = store.rows("SELECT count(*) FROM found_opinions")
    return Extraction(
        villages, dict(kept), dropped, overlong, up_to_date, unknown_language=unknown, opinions=opinions
    )
