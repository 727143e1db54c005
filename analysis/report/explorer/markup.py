"""Entries and posts as HTML. A corpus has half a million of them, too many for a template to be quick."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from html import escape
from itertools import pairwise

from markupsafe import Markup

from jinrolog.analysis.report.explorer.entries import Entry
from jinrolog.core.records import Event, Opinion

_LONGEST_HINT = 80


def layered(layers: str) -> Markup:
    """The attributes of an element that is shown while one of these switches is on."""
    return Markup(_layered(layers))


def entries_html(entries: Iterable[Entry]) -> Markup:
    """Entries with their notes. One that has a post is a link to it."""
    return Markup("".join(map(_entry, entries)))


def notes_html(notes: Iterable[Entry]) -> Markup:
    """Notes in small print."""
    return Markup(_notes(notes))


def shade(lean: float) -> str:
    """The classes that colour a lean, at their deepest from -1 and 1 on. A page may hold no inline style."""
    return f"{'suspects' if lean > 0 else 'trusts'} by-{min(round(4 * abs(lean)), 4)}"


def opinion_cells(
    opinions: Mapping[str, Opinion], speakers: Iterable[str], name: Callable[[str], str], marks: Sequence[str]
) -> Markup:
    """A cell for each speaker's opinion of one player. `marks` stand for trust and for suspicion."""

    def link(one: Opinion) -> str:
        post = f' href="#post-{one.post_no}"' if one.post_no else ""
        about = f'class="{shade(one.lean)}" title="{escape(one.words[:_LONGEST_HINT])}"'
        return f"<a{post} {about}>{marks[one.lean > 0]}<bdi>{escape(name(one.speaker))}</bdi></a>"

    return Markup("".join(f"<td>{link(opinions[one]) if one in opinions else ''}</td>" for one in speakers))


def marked_pieces(text: str, events: Sequence[Event]) -> list[tuple[str, str]]:
    """Cut a post where matches begin and end. Each piece is `kept`, `dropped` or unmarked.

    Where matches overlap, a kept one wins.
    """
    spans = [
        (max(event.span_start, 0), min(event.span_end, len(text)), "dropped" if event.dropped else "kept")
        for event in events
        if event.span_start is not None and event.span_end is not None and event.span_start < len(text)
    ]
    cuts = sorted({0, len(text), *(cut for start, end, _ in spans for cut in (start, end))})
    pieces: list[tuple[str, str]] = []
    for start, end in pairwise(cuts):
        match = max((kind for low, high, kind in spans if low <= start and end <= high), default="")
        before = pieces.pop()[0] if pieces and pieces[-1][1] == match else ""
        pieces.append((before + text[start:end], match))
    return pieces


def _layered(layers: str) -> str:
    return f' data-layers="{layers}" hidden' if layers else ""


def _entry(entry: Entry) -> str:
    tag, link = ("a", f' href="#post-{entry.post_no}"') if entry.post_no else ("span", "")
    hint = f' title="{escape(entry.hint)}"' if entry.hint else ""
    words = f"<bdi>{escape(entry.text)}</bdi>{_notes(entry.notes)}"
    return f'<{tag} class="said {entry.style}"{link}{hint}{_layered(entry.layers)}>{words}</{tag}>'


def _notes(notes: Iterable[Entry]) -> str:
    return "".join(
        f' <small class="{note.style}"{_layered(note.layers)}>{escape(note.text)}</small>' for note in notes
    )
