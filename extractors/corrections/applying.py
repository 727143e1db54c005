"""The user's corrections to the extracted events.

Their lines are kept in the database, and applied to the stored events after each extraction. An added event
has `correction` as its rule, and a dropped one as its reason, so the extractor's own result can be restored.
When a village is replaced, a line follows the post that it was written for, whatever its number is now.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from jinrolog.core.errors import InputError, UsageError
from jinrolog.core.records import Channel, Event, EventKind, Post, Village
from jinrolog.core.sources import source_traits
from jinrolog.core.store.rows import columns, from_rows
from jinrolog.core.store.store import Store, require_villages
from jinrolog.core.support.files import StrPath
from jinrolog.core.support.user_input import half_width
from jinrolog.extractors.corrections.parsing import Correction, EventWords, parse_line, post_of, read_lines
from jinrolog.extractors.public import Reader
from jinrolog.extractors.timeline import complete

CORRECTION = "correction"
_CLAIM_KINDS = (EventKind.CO, EventKind.RETRACT_CO)


class _StoredLine(NamedTuple):
    """A line of a corrections file. `written_for` is its post, if the village has been replaced since."""

    place: str
    line: str
    written_for: Post | None


_Lines = Sequence[_StoredLine]


@dataclass(frozen=True, slots=True)
class Corrected:
    """How many lines were applied, to how many villages, and the lines that could not be."""

    lines: int
    villages: int
    failures: tuple[InputError, ...]


def correct(store: Store, *paths: StrPath) -> Corrected:
    """Make the files in `paths` the store's corrections, in place of all earlier ones, and apply them.

    With no path, all corrections are taken back. A line that cannot be applied is listed in the result's
    `failures`, and the others count. A file that cannot be read raises `InputError` and changes nothing.
    """
    require_villages(store)
    rows, failures = [], []
    for place, line in [each for path in paths for each in read_lines(path)]:
        try:
            [village_id] = store.stored_ids(post_of(line)[0])
            rows.append((village_id, line, place))
        except UsageError as error:
            failures.append(InputError(place, str(error)))
        except InputError as error:
            failures.append(InputError(place, error.cause.replace("it has", "the database has", 1)))
    store.save_corrections(rows)
    applied = apply_corrections(store)
    return replace(applied, failures=(*failures, *applied.failures))


def apply_corrections(store: Store) -> Corrected:
    """Apply the stored corrections to the stored events, and redo the fates and actions drawn from those."""
    lines = _stored_lines(store)
    marked = store.rows(
        "SELECT DISTINCT village FROM found_events WHERE ? IN (rule_id, dropped)", [CORRECTION]
    )
    failures: list[InputError] = []
    applied = []
    for village in store.villages(sorted({*lines, *(each for (each,) in marked)}), findings=False):
        misfits = _correct_stored(store, village, lines.get(village.id, ()))
        applied.append(len(lines.get(village.id, ())) - len(misfits))
        failures.extend(misfits)
    return Corrected(sum(applied), sum(map(bool, applied)), tuple(failures))


def with_corrections(read: Reader, store: Store) -> Callable[[Village], list[Event]]:
    """A function that reads a village's talk as `read` does, and then applies the store's corrections."""
    return partial(_read_and_correct, read, _stored_lines(store))


def _read_and_correct(read: Reader, lines: Mapping[str, _Lines], village: Village) -> list[Event]:
    return _corrected(village, read(village), lines.get(village.id, ()))[0]


def _stored_lines(store: Store) -> dict[str, list[_StoredLine]]:
    lines = defaultdict(list)
    for village, place, line, day, speaker, text in store.rows(
        "SELECT village, place, line, day, speaker, text "
        "FROM corrections LEFT JOIN corrected_posts USING (village, line) ORDER BY seq"
    ):
        post = None if text is None else Post(post_of(line)[1], day, speaker, Channel.PUBLIC, text)
        lines[village].append(_StoredLine(place, line, post))
    return dict(lines)


def _correct_stored(store: Store, village: Village, lines: _Lines) -> list[InputError]:
    extraction = store.rows(
        "SELECT filters, fingerprint, language FROM extractions WHERE village = ?", [village.id]
    )
    if not extraction:
        cause = (
            f"the talk of {village.id} has not been read yet; `jinrolog extract` will apply the line."
            if source_traits(village.source).free_talk
            else f"the events of {village.id} are part of its log; mend the log and import it with --replace."
        )
        return [InputError(line.place, cause) for line in lines]
    [(filters, fingerprint, language)] = extraction
    sql = f"SELECT village, {', '.join(columns(Event))} FROM found_events WHERE village = ? ORDER BY seq"
    stored = from_rows(Event, store.rows(sql, [village.id])).get(village.id, [])
    extracted = [
        replace(event, dropped=None) if event.dropped == CORRECTION else event
        for event in stored
        if event.rule_id != CORRECTION
    ]
    events, misfits = _corrected(village, extracted, lines)
    if events != stored:
        findings = replace(complete(village, events), fingerprint=fingerprint, language=language)
        store.save_findings([findings], filters=filters)
    return misfits


def _corrected(
    village: Village, events: Iterable[Event], lines: _Lines
) -> tuple[list[Event], list[InputError]]:
    corrected, misfits = list(events), []
    for place, line, written_for in lines:
        try:
            correction = parse_line(line, [each.name for each in village.players])
            if written_for:
                correction = correction._replace(post_no=_present_number(village, written_for))
            corrected = _applied(village, corrected, correction)
        except UsageError as error:
            misfits.append(InputError(place, str(error)))
    return corrected, misfits


def _present_number(village: Village, earlier: Post) -> int:
    """The number that a post of an earlier record has now. Formats differ in spaces and line breaks."""

    def said(post: Post) -> list[str]:
        return ["".join(half_width(part).split()) for part in (post.speaker, post.text)]

    same_day = (post for post in village.posts if post.day == earlier.day)
    numbers = [post.post_no for post in same_day if post.post_no and said(post) == said(earlier)]
    numbers = [number for number in numbers if number == earlier.post_no] or numbers
    if len(numbers) != 1:
        raise UsageError(
            f"it was written for {earlier.speaker}'s post {earlier.text[:20]!r} of day {earlier.day}, and "
            f"{village.id} was replaced by a record with {len(numbers) or 'no'} such posts; give the line "
            "its new number, or if that is the same, run `correct` once without the line."
        )
    return numbers[0]


def _applied(village: Village, events: list[Event], correction: Correction) -> list[Event]:
    post_no, old, new = correction
    post = next((post for post in village.posts if post.post_no == post_no), None)
    if post is None:
        raise UsageError(f"{village.id} has no post {post_no}; `jinrolog search` shows each post's number.")
    standing = {
        at: event for at, event in enumerate(events) if event.post_no == post_no and not event.dropped
    }
    dropped = [at for at, event in standing.items() if old is not None and old.matches(event)]
    if old is not None and not dropped:
        holds = "; ".join(
            str(EventWords(each.kind, each.role, each.target, each.species)) for each in standing.values()
        )
        raise UsageError(f"{village.id}:{post_no} has no such event; it has {holds or 'none'}.")
    changed: list[Event | None] = list(events)
    for at in dropped:
        changed[at] = None if events[at].rule_id == CORRECTION else replace(events[at], dropped=CORRECTION)
    if new is not None and not any(new.matches(event) for at, event in standing.items() if at not in dropped):
        if all(player.name != post.speaker for player in village.players):
            raise UsageError(f"{village.id}:{post_no} is by {post.speaker}, who is not a player.")
        added = Event(post.day, post_no, post.speaker, *new, rule_id=CORRECTION)  # type: ignore[arg-type]
        changed.insert(dropped[0] + 1 if dropped else _place_of(added, events), added)
    return [event for event in changed if event is not None]


def _place_of(added: Event, events: Sequence[Event]) -> int:
    """After the post's other events, except that a claim comes before the results that rest on it."""

    def order(event: Event) -> tuple[int, int, bool]:
        return event.day, event.post_no or 0, event.kind not in _CLAIM_KINDS

    return next((at for at, event in enumerate(events) if order(event) > order(added)), len(events))
