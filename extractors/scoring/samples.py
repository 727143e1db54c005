"""Precision and recall for any kind and site: posts are drawn by lot, labelled in a spreadsheet, and scored.

A label is an event as a corrections file writes it (`co seer`, `x_roller medium`), or `suspect NAME` or
`trust NAME` for an opinion. docs/guides/measuring.md has the rules of the sheet.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from jinrolog.core.errors import InputError, UsageError
from jinrolog.core.store.exporting import choose_format, export_query
from jinrolog.core.store.searching import search
from jinrolog.core.store.store import Store, require_villages
from jinrolog.core.support.files import StrPath
from jinrolog.core.support.sheets import read_sheet
from jinrolog.core.support.user_input import half_width
from jinrolog.extractors.corrections.parsing import parse_event, player_named
from jinrolog.extractors.scoring.measures import Counts, measures

if TYPE_CHECKING:
    import pandas as pd

_COLUMNS = ("village", "post_no", "labels")
_OPINIONS = ("suspect", "trust")
_NOTHING = ("-", "ー", "−", "none", "なし")
_BETWEEN_LABELS = re.compile(r"[;,、\r\n]")

_DRAW = """
    CREATE OR REPLACE TEMP TABLE drawn AS
    SELECT village, post_no, day, speaker, text, NULL::TEXT AS labels,
        md5(concat_ws(' ', $seed, village, post_no)) AS lot
    FROM posts JOIN villages USING (village) JOIN source_traits USING (source)
    SEMI JOIN (SELECT village, name AS speaker FROM log_players) USING (village, speaker)
    WHERE free_talk AND channel = 'public' AND day BETWEEN first_vote_day - 1 AND last_day
        AND ($among::TEXT[] IS NULL OR village || ':' || post_no IN (SELECT unnest($among::TEXT[])))
    ORDER BY lot LIMIT $posts"""
_POST = """
    SELECT speaker, text, village IN (SELECT village FROM extractions)
    FROM posts WHERE village = ? AND post_no = ?"""
_FOUND = """
    SELECT post_no, kind, role, target, species, dropped IS NULL
    FROM uncorrected_candidates WHERE village = $village AND (
        dropped IS NULL
        OR seq IN (SELECT seq FROM dropped WHERE village = $village AND cause IN ('repeat', 'overridden'))
    )
    UNION
    SELECT post_no, if(lean > 0, 'suspect', 'trust'), NULL, target, NULL, true
    FROM opinions WHERE village = $village"""


class _Said(NamedTuple):
    """What a post says, by the user or by extraction. In a label, a part that is left out fits anything."""

    kind: str
    role: str | None = None
    target: str | None = None
    species: str | None = None

    def fits(self, found: _Said) -> bool:
        return all(mine in (None, theirs) for mine, theirs in zip(self, found, strict=True))


class _Post(NamedTuple):
    village: str
    post_no: int
    text: str
    labels: list[_Said]


@dataclass(frozen=True, slots=True, eq=False)
class SampleEvaluation:
    """How extraction does on the labelled `posts` of a sheet.

    `scores` has the columns of `Evaluation.scores` for each kind that some label has. Its `repeats` are the
    labels that were read, but are kept at another post of the village; they count neither way. `errors` lists
    what was `missed` and what is `spurious`. `warnings` says which rows and kinds were not scored.
    """

    posts: int
    scores: pd.DataFrame
    errors: pd.DataFrame
    warnings: tuple[str, ...]


def export_sample(
    store: Store, out: StrPath, *, posts: int, seed: int = 0, matching: str | None = None
) -> int:
    """Write a sheet of `posts` public posts, drawn by lot, with an empty column `labels`. Returns how many.

    `out` is a .csv, .tsv or .xlsx file, which must not hold labels already. `matching` is a regular
    expression, as for `search`, that narrows the lot to the posts that hold it. The sheet does not show
    what extraction found, so that this cannot sway the labels.
    """
    if posts < 1 or choose_format(Path(out), None) not in ("csv", "tsv", "xlsx"):
        raise UsageError("a sample needs at least one post, and a file that ends in .csv, .tsv or .xlsx.")
    require_villages(store)
    if Path(out).is_file() and _holds_labels(out):
        raise InputError(out, "it holds labels, which would be lost; choose another name.")
    hits = search(store, matching, regex=True) if matching else None
    among = None if hits is None else [f"{hit.village}:{hit.post_no}" for hit in hits]
    [(drawn,)] = store.rows(_DRAW, {"seed": seed, "among": among, "posts": posts})
    if not drawn:
        raise InputError(str(store), f"it has no public post of free talk{' that matches' * bool(matching)}.")
    export_query(store, "SELECT * EXCLUDE (lot) FROM drawn ORDER BY lot", "sample", out)
    return int(drawn)


def evaluate_sample(store: Store, sheet: StrPath) -> SampleEvaluation:
    """Score the stored events and opinions on the posts of a labelled `sheet` from `export_sample`.

    A row that cannot be read raises `InputError`, since a score without it would mislead.
    """
    import pandas as pd

    posts, blank = _labelled_posts(store, sheet)
    kinds = sorted({label.kind for post in posts for label in post.labels})
    if not kinds:
        raise InputError(
            sheet, "its column `labels` holds no label; write such as `co seer` beside each post."
        )
    tallies: dict[str, Counter[tuple[str, str]]] = defaultdict(Counter)
    errors, unscored = [], Counter[str]()
    found = {
        village: store.rows(_FOUND, {"village": village}) for village in {post.village for post in posts}
    }
    for post in posts:
        read = [
            (_Said(*said), kept) for post_no, *said, kept in found[post.village] if post_no == post.post_no
        ]
        for outcome, said in _outcomes(post.labels, sorted(read, key=str)):
            tallies[post.village][said.kind, outcome] += 1
            if said.kind not in kinds:
                unscored[said.kind] += 1
            elif outcome in ("missed", "spurious"):
                errors.append((post.village, post.post_no, outcome, *said, post.text))
    warnings = [
        f"{blank:,} rows with an empty cell count as not labelled yet, since others hold `-`."
    ] * bool(blank)
    if unscored:
        counts = ", ".join(f"{kind} ({count:,})" for kind, count in sorted(unscored.items()))
        warnings.append(f"Also found in these posts, and not scored since no label has their kind: {counts}.")
    return SampleEvaluation(
        len(posts),
        pd.DataFrame([_score(kind, list(tallies.values())) for kind in kinds]),
        pd.DataFrame(errors, columns=["village", "post_no", "error", *_Said._fields, "text"]),
        tuple(warnings),
    )


def _score(kind: str, villages: Sequence[Counter[tuple[str, str]]]) -> dict[str, object]:
    counts = [
        Counts(
            one[kind, "right"], *(one[kind, "right"] + one[kind, error] for error in ("spurious", "missed"))
        )
        for one in villages
    ]
    return {"kind": kind, **measures(counts), "repeats": sum(one[kind, "repeat"] for one in villages)}


def _outcomes(labels: Sequence[_Said], read: Sequence[tuple[_Said, bool]]) -> Iterator[tuple[str, _Said]]:
    """Each label as right, a repeat or missed, and then each kept reading that fits no label as spurious."""
    for label in labels:
        fitting = [kept for said, kept in read if label.fits(said)]
        yield "right" if any(fitting) else "repeat" if fitting else "missed", label
    yield from (
        ("spurious", said) for said, kept in read if kept and not any(one.fits(said) for one in labels)
    )


def _holds_labels(path: StrPath) -> bool:
    try:
        return any(cells["labels"] for _, cells in read_sheet(path, _COLUMNS))
    except InputError:
        return False


def _labelled_posts(store: Store, sheet: StrPath) -> tuple[list[_Post], int]:
    """The posts of a sheet, and how many rows were left out as not labelled yet."""
    require_villages(store)
    rows = read_sheet(sheet, _COLUMNS)
    marks_nothing = any(half_width(cells["labels"]).lstrip("'").lower() in _NOTHING for _, cells in rows)
    labelled = [(number, cells) for number, cells in rows if cells["labels"] or not marks_nothing]
    posts: dict[tuple[str, int], _Post] = {}
    for number, cells in labelled:
        try:
            post = _post(store, cells)
        except (InputError, UsageError) as error:
            raise InputError(sheet, f"row {number}: {error}") from None
        earlier = posts.setdefault(post[:2], post)  # a post may take one row for each of its labels
        earlier.labels.extend([label for label in post.labels if label not in earlier.labels])
    return list(posts.values()), len(rows) - len(labelled)


def _post(store: Store, cells: dict[str, str]) -> _Post:
    [village] = store.stored_ids(cells["village"])
    number = half_width(cells["post_no"]).replace(",", "").removesuffix(".0")
    stored = store.rows(_POST, [village, int(number)]) if re.fullmatch(r"\d{1,9}", number) else []
    if not stored:
        raise UsageError(
            f"{village} has no post {cells['post_no']!r}; use the database that the sample is from."
        )
    [(speaker, text, is_extracted)] = stored
    if (
        half_width(cells.get("speaker") or speaker).lstrip("'").split()
        != half_width(speaker).lstrip("'").split()
    ):
        raise UsageError(
            f"{village}:{number} is by {speaker} in this database; the village has been replaced."
        )
    if not is_extracted:
        raise UsageError(f"the talk of {village} has not been read; run `jinrolog extract` first.")
    names = [name for (name,) in store.rows("SELECT name FROM log_players WHERE village = ?", [village])]
    typed = (part.split() for part in _BETWEEN_LABELS.split(half_width(cells["labels"]).lstrip("'")))
    labels = (_label(words, names) for words in typed if words and " ".join(words).lower() not in _NOTHING)
    return _Post(village, int(number), text, list(dict.fromkeys(labels)))


def _label(words: list[str], names: Sequence[str]) -> _Said:
    if words[0].lower() in _OPINIONS:
        return _Said(words[0].lower(), target=player_named(words[1:], names))
    kind, *parts = parse_event(words, names)
    return _Said(str(kind), *(part and str(part) for part in parts))
