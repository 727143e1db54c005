"""The lines of a corrections file, such as `G044:123 add divined ヤコブ werewolf`."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from jinrolog.core.errors import InputError, UsageError
from jinrolog.core.records import Event, EventKind
from jinrolog.core.roles import Role, Species, parse_role
from jinrolog.core.store.folded_patterns import fold
from jinrolog.core.store.store import is_open_database
from jinrolog.core.support.files import StrPath, read_file
from jinrolog.core.support.sheets import decode_saved
from jinrolog.core.support.user_input import half_width, parse_post_reference, parse_species

_MOST_BYTES = 50_000_000
_COMMENT = re.compile(r"(?:^|\s)[#＃].*")
_ARROW = re.compile(r"->|=>|→")
_ROLE_KINDS = (EventKind.CO, EventKind.DENY_CO, EventKind.RETRACT_CO)
_RESULT_KINDS = (EventKind.DIVINED, EventKind.IDENTIFIED, EventKind.RETRACT_RESULT)


class EventWords(NamedTuple):
    """An event as the user wrote it. What is left out matches anything."""

    kind: EventKind | None = None
    role: Role | None = None
    target: str | None = None
    species: Species | None = None

    def matches(self, event: Event) -> bool:
        """Whether the event has all that is written here."""
        fields = (event.kind, event.role, event.target, event.species)
        return all(mine in (None, theirs) for mine, theirs in zip(self, fields, strict=True))

    def __str__(self) -> str:
        species = (
            f"species={self.species}" if self.species and self.kind and self.kind.is_own else self.species
        )
        parts = (self.role, self.target) if self.kind in _ROLE_KINDS else (self.target, self.role, species)
        return " ".join(filter(None, (self.kind, *parts)))


class Correction(NamedTuple):
    """What one line does to one post: it drops the events that match `old`, adds `new`, or does both."""

    post_no: int
    old: EventWords | None
    new: EventWords | None


def read_lines(path: StrPath) -> Iterator[tuple[str, str]]:
    """Each line of a file that is not blank or a comment, after its place (`file:line`)."""
    if is_open_database(Path(path)):
        raise InputError(path, "it is the database; give a text file of corrections.")
    text = decode_saved(path, read_file(path, _MOST_BYTES, "it is too long to be a file of corrections."))
    if "\0" in text:
        raise InputError(path, "it is not text; save it as a plain text file.")
    name = str(path).encode(errors="replace").decode()
    for number, line in enumerate(text.split("\n"), 1):
        if words := _COMMENT.sub("", line).strip():
            yield f"{name}:{number}", words


def post_of(line: str) -> tuple[str, int]:
    """The village and post that a line corrects. Like `parse_line`, it raises `UsageError` for a bad line."""
    if found := parse_post_reference(line.split()[0]):
        return found
    raise UsageError("it names no post; start it with a village and a post's number, as in G044:123.")


def parse_line(line: str, names: Sequence[str]) -> Correction:
    """Read a line about a village with these players.

    >>> print(parse_line("G044:7 change divined → divined やこぶ 人狼", ["農夫 ヤコブ"]).new)
    divined 農夫 ヤコブ werewolf
    """
    post_no = post_of(line)[1]
    verb, *words = half_width(line).split()[1:] or [""]
    old, *new = (part.split() for part in _ARROW.split(" ".join(words)))
    match verb.lower(), new:
        case "add", []:
            return Correction(post_no, None, _whole(parse_event(old, names)))
        case "drop", []:
            return Correction(post_no, parse_event(old, names), None)
        case "change", [instead]:
            return Correction(post_no, parse_event(old, names), _whole(parse_event(instead, names)))
    raise UsageError("after the post, write `add EVENT`, `drop EVENT` or `change EVENT -> EVENT`.")


def parse_event(words: list[str], names: Sequence[str]) -> EventWords:
    """The event in words such as `divined ヤコブ werewolf`, among players of these names."""
    if not words:
        return EventWords()
    try:
        kind, rest = EventKind(words[0].lower().replace("-", "_")), words[1:]
    except ValueError:
        raise UsageError(
            f"there is no kind of event {words[0]!r}; choose from {', '.join(EventKind)}, or an x_ kind."
        ) from None
    if kind.is_own:
        return _own_event(kind, rest, names)
    if kind in _ROLE_KINDS and rest:
        return EventWords(kind, parse_role(rest[0]), player_named(rest[1:], names))
    if len(rest) > 1 and not _players_named(rest, names):
        if kind in _RESULT_KINDS:
            return EventWords(kind, None, player_named(rest[:-1], names), parse_species(rest[-1]))
        if kind is EventKind.ESTIMATE:
            return EventWords(kind, parse_role(rest[-1]), player_named(rest[:-1], names))
    return EventWords(kind, None, player_named(rest, names))


def _own_event(kind: EventKind, words: list[str], names: Sequence[str]) -> EventWords:
    """A user's own kind is followed by any of a name, a role and `species=human`, in that order."""
    species = role = None
    if words and words[-1].lower().startswith("species="):
        species = parse_species(words.pop().partition("=")[2])
    if words and not _players_named(words, names):
        with suppress(UsageError):
            role = parse_role(words[-1])
            words.pop()
    return EventWords(kind, role, player_named(words, names), species)


def _whole(event: EventWords) -> EventWords:
    """An event to add must say all that its kind needs."""
    if event.kind is None:
        raise UsageError("it does not say which event to add; write one such as `co seer`.")
    if event.kind.is_own:
        return event
    if event.kind in _ROLE_KINDS:
        needs, whole = "a role", event.role and (event.target is None or event.role is Role.FREEMASON)
    elif event.kind in _RESULT_KINDS:
        needs, whole = "a name and then human or werewolf", event.species is not None
    elif event.kind is EventKind.ESTIMATE:
        needs, whole = "a name and then a role", event.role is not None
    else:
        needs, whole = "a name", event.target is not None
    if not whole:
        raise UsageError(f"after `{event.kind}`, write {needs}.")
    return event


def player_named(words: list[str], names: Sequence[str]) -> str | None:
    """The one player whom these words name, or None if there are no words."""
    if not words:
        return None
    fitting = _players_named(words, names)
    if len(fitting) != 1:
        many = "several players are" if fitting else "no player is"
        raise UsageError(f"{many} called {' '.join(words)}; choose from {', '.join(fitting or names)}.")
    return fitting[0]


def _players_named(words: list[str], names: Sequence[str]) -> list[str]:
    """The players with this whole name as typed, or else once folded, or else as one word of their name."""
    typed = "".join(words)
    plain = {name: half_width(name) for name in names}
    return (
        [name for name in names if "".join(plain[name].split()) == typed]
        or [name for name in names if "".join(fold(plain[name]).split()) == fold(typed)]
        or [name for name in names if fold(typed) in fold(plain[name]).split()]
    )
