"""What a village's page shows of its talk: statements, and the posts they stand in."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from jinrolog.analysis.report.tables import Row, grouped
from jinrolog.core.records import Event, EventKind, Post
from jinrolog.core.roles import Role, Species

_KIND_OF_LABEL = {kind.value: kind for kind in EventKind} | {f"co_{role}": EventKind.CO for role in Role}
_CONTEXT = 600  # characters kept on either side of the matched words of a very long post


@dataclass(frozen=True, slots=True)
class Statement:
    """An event, a dropped candidate or a label. `error` is `missed` or `spurious` if labels disagree."""

    event: Event
    error: str | None = None

    @property
    def layers(self) -> str:
        """The switches that show it, with spaces between; none if it is always shown."""
        missed = self.error == "missed"
        return ("dropped labels" if missed else "dropped") if self.event.dropped else "labels" * missed


@dataclass(frozen=True, slots=True)
class Piece:
    """A stretch of a post. `match` is `kept`, `dropped` or empty."""

    text: str
    match: str = ""


@dataclass(frozen=True, slots=True)
class Quote:
    """A post with its matched words, and what was read in it."""

    post: Post
    pieces: Sequence[Piece]
    statements: Sequence[Statement]

    def words(self, event: Event) -> str:
        """The words that one of its events was read from."""
        return "" if event.span_end is None else self.post.text[event.span_start : event.span_end][:_CONTEXT]


def layers_of(statements: Iterable[Statement]) -> str:
    """The switches that show something of these statements; none if any is always shown."""
    layers = [statement.layers for statement in statements]
    return " ".join(sorted(set(" ".join(layers).split()))) if all(layers) else ""


def with_errors(events: Sequence[Event], errors: Sequence[Row]) -> list[Statement]:
    """The candidates in the order of their posts, with the labels' verdicts and the labels never matched."""
    statements = [Statement(event) for event in events]
    for error in errors:
        label = _label(error)
        dropped = error.error == "missed"
        same = (i for i, event in enumerate(events) if _gist(event) == _gist(label))
        place = next((i for i in same if bool(events[i].dropped) == dropped), None)
        if place is None:
            statements.append(Statement(label, error.error))
        else:
            statements[place] = replace(statements[place], error=error.error)
    return sorted(statements, key=lambda one: (one.event.day, one.event.post_no or 0, bool(one.event.target)))


def without_repeats(statements: Sequence[Statement]) -> list[Statement]:
    """Leave out what a speaker has said already and not taken back. Programs repeat themselves all day."""
    said: dict[str, set[tuple[object, ...]]] = {}
    fresh = []
    for one in statements:
        event, own = one.event, said.setdefault(one.event.speaker, set())
        claim = event.kind in (EventKind.CO, EventKind.RETRACT_CO)
        gist = (None if claim else event.day, event.kind, event.role, event.target, event.species)
        if one.layers or one.error or gist not in own:
            fresh.append(one)
            if not one.layers:
                own -= {old for old in own if claim and old[0] is None}
                own.add(gist)
    return fresh


def quotes(statements: Sequence[Statement], posts: Iterable[Post]) -> list[Quote]:
    """The posts that the statements stand in."""
    by_post = grouped(statements, lambda one: one.event.post_no)
    return [
        Quote(post, pieces(post.text, [one.event for one in by_post[post.post_no]]), by_post[post.post_no])
        for post in posts
        if post.post_no in by_post
    ]


def pieces(text: str, events: Sequence[Event]) -> list[Piece]:
    """Cut a post where matches begin and end. Where they overlap, a kept one wins."""
    spans = [
        (max(event.span_start, 0), min(event.span_end, len(text)), "dropped" if event.dropped else "kept")
        for event in events
        if event.span_start is not None and event.span_end is not None and event.span_start < len(text)
    ]
    cuts = sorted({0, len(text), *(cut for start, end, _ in spans for cut in (start, end))})
    cut_up: list[Piece] = []
    for start, end in pairwise(cuts):
        match = max((kind for low, high, kind in spans if low <= start and end <= high), default="")
        before = cut_up.pop().text if cut_up and cut_up[-1].match == match else ""
        cut_up.append(Piece(before + text[start:end], match))
    return [piece if piece.match else Piece(_shortened(piece.text)) for piece in cut_up]


def _shortened(text: str) -> str:
    return text if len(text) < 3 * _CONTEXT else f"{text[:_CONTEXT]} […] {text[-_CONTEXT:]}"


def _label(error: Row) -> Event:
    role, species = error.role and Role(error.role), error.species and Species(error.species)
    return Event(
        error.day, error.post_no, error.speaker, _KIND_OF_LABEL[error.kind], role, error.target, species
    )


def _gist(event: Event) -> tuple[object, ...]:
    what = (
        (event.role,) if event.kind in (EventKind.CO, EventKind.RETRACT_CO) else (event.target, event.species)
    )
    return event.day, event.speaker, event.kind, *what
