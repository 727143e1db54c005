"""Finding a phrase or a regular expression in the stored posts."""

import re
import time
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from jinrolog.core.errors import UsageError
from jinrolog.core.records import Channel
from jinrolog.core.roles import parse_role
from jinrolog.core.store.folded_patterns import (
    compile_folded,
    fold,
    prefilters,
    unfolded_phrase,
    unfolded_span,
)
from jinrolog.core.store.store import Store, require_villages
from jinrolog.core.support.user_input import half_width, parse_days

_SECONDS_A_POST = 0.0005  # what a regular expression may take on average
_SECONDS_IN_HAND = 3.0  # and how far it may fall behind that


class SearchHit(NamedTuple):
    """A post that matches. `role` is the speaker's true one, and the span is a match in `text`."""

    village: str
    post_no: int | None
    day: int
    speaker: str
    role: str | None
    channel: str
    text: str
    span_start: int
    span_end: int


def search(
    store: Store,
    text: str,
    *,
    regex: bool = False,
    roles: Iterable[str] = (),
    days: Iterable[int | str] = (),
    villages: Iterable[str] = (),
    channels: Iterable[str] = (),
    speaker: str | None = None,
) -> list[SearchHit]:
    """The posts that hold `text`, ignoring width, case and the kind of kana, by village and in order.

    With `regex`, `text` is a regular expression of Python's. The other arguments narrow the search to
    speakers with one of these true `roles`, to `days` (numbers, or ranges such as "2-4"), to `villages`,
    to `channels`, and to a `speaker` whose name holds the given text. `pandas.DataFrame(hits)` is a table.

    >>> from jinrolog.core import Player, Post, Village
    >>> post = Post(1, 1, "ハル", Channel.PUBLIC, "占いＣＯ、ﾅﾂは白")
    >>> with Store() as store:
    ...     added = store.add([Village("G001", "csv", None, 2, 1, (Player("ハル", None, 1),), (post,))])
    ...     [hit.text[hit.span_start : hit.span_end] for hit in search(store, "co、なつ")]
    ['ＣＯ、ﾅﾂ']
    """
    if not text:
        raise UsageError("there is nothing to search for; give a phrase.")
    if any("\ud800" <= letter <= "\udfff" for letter in text):
        raise UsageError("the phrase is not in the terminal's encoding; use a UTF-8 locale.")
    pattern = compile_folded(text, regex=regex)
    require_villages(store)
    wanted: dict[str, list[str] | list[int]] = {
        "role": [parse_role(role).value for role in _several(roles)],
        "day": [day for typed in _several(days) for day in parse_days(typed)],
        "village": store.stored_ids(villages),
        "channel": [_channel(channel) for channel in _several(channels)],
        "speaker": _speakers(store, speaker) if speaker else [],
    }
    conditions = [f"{column} IN (SELECT unnest(?))" for column, values in wanted.items() if values]
    loose = prefilters(pattern)
    rows = store.rows(
        f"""
        SELECT village, post_no, day, speaker, role, channel, text
        FROM (FROM posts WHERE {" AND ".join(["true", *["regexp_matches(text, ?)"] * len(loose)])}) AS posts
        LEFT JOIN (SELECT village, name AS speaker, role FROM log_players) USING (village, speaker)
        WHERE {" AND ".join(["true", *conditions])}
        ORDER BY village, seq
        """,
        [*loose, *filter(None, wanted.values())],
    )
    short_cut = None if regex else unfolded_phrase(text)
    find = _bounded(pattern, text) if regex else pattern.search
    hits = []
    for row in rows:
        if found := short_cut and short_cut.search(row[-1]):
            hits.append(SearchHit._make(row + found.span()))
        elif found := find(fold(row[-1])):
            hits.append(SearchHit._make(row + unfolded_span(row[-1], *found.span())))
    return hits


def _bounded(pattern: re.Pattern[str], typed: str) -> Callable[[str], Any]:
    """The pattern's `search`, which gives up if it takes too long. `re` cannot, and `regex` can."""
    import regex

    try:
        compiled = regex.compile(pattern.pattern, regex.IGNORECASE | regex.VERSION0)
    except regex.error as error:
        raise UsageError(f"{typed!r} cannot be searched for ({error}); put \\ before a plain sign.") from None
    in_hand = _SECONDS_IN_HAND

    def find(text: str) -> Any:
        nonlocal in_hand
        began = time.process_time()
        try:
            return compiled.search(text, timeout=max(in_hand, _SECONDS_A_POST))
        except TimeoutError:
            raise UsageError(
                f"{typed!r} takes too long, as it can match a post in too many ways; "
                "avoid a repeat inside a repeat, as in (a+)+, and several .* in a row."
            ) from None
        finally:
            in_hand = min(in_hand + _SECONDS_A_POST - (time.process_time() - began), _SECONDS_IN_HAND)

    return find


def _several(values: Iterable[int | str] | int) -> list[str]:
    return [str(values)] if isinstance(values, str | int) else list(map(str, values))


def _channel(typed: str) -> str:
    try:
        return Channel(half_width(typed).lower()).value
    except ValueError:
        raise UsageError(f"there is no channel {typed!r}; choose from {', '.join(Channel)}.") from None


def _speakers(store: Store, typed: str) -> list[str]:
    def squeezed(name: str) -> str:
        return "".join(fold(name).split())

    names = [name for (name,) in store.rows("SELECT DISTINCT speaker FROM posts")]
    if fitting := [name for name in names if squeezed(typed) in squeezed(name)]:
        return fitting
    raise UsageError(f"no speaker's name holds {typed!r}; `export players` lists the names.")
