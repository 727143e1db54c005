"""What a line holds that no statement can: whom it addresses, what it asks, plans and objections."""

import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import regex

from jinrolog.core.errors import InputError
from jinrolog.core.roles import Role
from jinrolog.core.state import PublicState, seats_in
from jinrolog.extractors.text.dialects import language_of
from jinrolog.patterns.languages import language_folders
from jinrolog.patterns.phrases import load_phrases, spoken_languages
from jinrolog.sim.talk.topics import execution_calls, greys

_FIRST_MARK = 0xE000  # of Unicode's private use area. Each name becomes one mark, counted by seat.
_MARK = "[\ue000-\ue0ff]"
_LETTER = r"[\p{Latin}\p{Greek}\p{Cyrillic}\d]"  # of the scripts that put spaces between words
_TO_HIRAGANA = {code: code - 0x60 for code in range(0x30A1, 0x30F7)}
_LONGEST = 1000  # characters of a line that are looked at


class ExecutionPlan(NamedTuple):
    """A plan for today's execution, or an objection to one.

    `kind` is `player`, `roller` (each claimant of `role` in turn) or `greys`. `players` are those it covers.
    """

    kind: str
    players: tuple[int, ...]
    is_objection: bool
    role: Role | None = None


class Hearing:
    """Tries the cues of hearing.toml on the lines of one cast, each in the language that it shows."""

    def __init__(self, names: Sequence[str], language: str) -> None:
        self.language = language  # of a line that shows none
        self._seats = {_folded(name).translate(_TO_HIRAGANA): seat for seat, name in enumerate(names)}
        self._seats |= {_folded(name): seat for seat, name in enumerate(names)}
        spellings = map(_whole_word, sorted(self._seats, key=len, reverse=True))
        self._name = regex.compile("|".join(spellings))

    def named_in(self, text: str) -> list[int]:
        """The players whose whole names stand in a text."""
        return sorted({ord(mark) - _FIRST_MARK for mark in regex.findall(_MARK, self._marked(text))})

    def chosen_in(self, text: str) -> list[int]:
        """The players whom a text names, but not those whom it rules out, as "anybody but Ben" does."""
        refused = {_seat_in(found) for found in self._matches("choices", "refusal", text)}
        return [seat for seat in self.named_in(text) if seat not in refused]

    def addressed_in(self, text: str) -> dict[int, bool]:
        """Whom a line addresses, each with whether it does so by a sign such as @."""
        return {_seat_in(found): bool(found["sign"]) for found in self._matches("addresses", "mention", text)}

    def asked_in(self, text: str) -> str:
        """The first key of the [questions] that a line matches, or else `noted`."""
        marked, cues = self._read(text)
        return next((about for about, cue in cues["questions"].items() if cue.search(marked)), "noted")

    def role_in(self, text: str, state: PublicState) -> Role | None:
        """The role of seer or medium that a line speaks of, if any."""
        return next((_role_in(found, state) for found in self._matches("addresses", "claimants", text)), None)

    def victims_in(self, text: str) -> list[int]:
        """Whom a whisper proposes to attack."""
        return [_seat_in(found) for found in self._matches("whispers", "attack", text)]

    def plans_in(self, text: str, speaker: int, state: PublicState) -> Iterator[ExecutionPlan]:
        """A line's plans and objections. Words that one cue has read are not given to the next."""
        marked, cues = self._read(text)
        for key, cue in cues["plans"].items():
            kind, is_objection = key.removeprefix("against_"), key.startswith("against_")
            for found in cue.finditer(marked):
                if kind == "roller":
                    role = _role_in(found, state)
                    yield ExecutionPlan(
                        kind, tuple(seats_in(state.claimants(role) & state.living)), is_objection, role
                    )
                elif kind == "greys":
                    yield ExecutionPlan(
                        kind, tuple(seat for seat in greys(state) if seat != speaker), is_objection
                    )
                else:
                    called = [*execution_calls(state).values()][-1:]
                    seats = [speaker] if kind == "me" else called if kind == "call" else [_seat_in(found)]
                    yield from (
                        ExecutionPlan("player", (seat,), is_objection)
                        for seat in seats
                        if seat in state.alive
                    )
            marked = cue.sub("\n", marked)

    def _matches(self, table: str, key: str, text: str) -> Iterator[regex.Match[str]]:
        marked, cues = self._read(text)
        return cues[table][key].finditer(marked)

    def _read(self, text: str) -> tuple[str, dict[str, dict[str, regex.Pattern[str]]]]:
        marked = self._marked(text)
        language = language_of([marked]) or self.language
        return marked, _cues(language if language in spoken_languages() else self.language)

    def _marked(self, text: str) -> str:
        plain = regex.sub(_MARK, "", _folded(text[:_LONGEST]))
        return self._name.sub(lambda found: chr(_FIRST_MARK + self._seats[found[0]]), plain)


@cache
def _cues(language: str) -> dict[str, dict[str, regex.Pattern[str]]]:
    tables = load_phrases("hearing", language)
    terms = [*reversed(tables["terms"].items()), ("name", f"(?P<name>{_MARK})"), ("anybody", _MARK)]

    def compiled(key: str, cue: str | list[str]) -> regex.Pattern[str]:
        expression = cue if isinstance(cue, str) else "|".join(cue)
        for term, text in terms:
            expression = expression.replace(f"{{{term}}}", f"(?:{text})")
        try:
            return regex.compile(expression, regex.IGNORECASE)
        except regex.error as error:
            path = language_folders()[language] / "hearing.toml"
            raise InputError(path, f"{key} is no regular expression ({error}); mend it.") from None

    return {
        table: {key: compiled(key, cue) for key, cue in entries.items()}
        for table, entries in tables.items()
        if table not in ("format", "terms")
    }


def _role_in(found: regex.Match[str], state: PublicState) -> Role:
    """The role that a roller names, or else the one with most claimants."""
    roles = (Role.MEDIUM, Role.SEER)
    named = [role for role in roles if found.groupdict().get(role)]
    return max(named or roles, key=lambda role: state.claimants(role).bit_count())


def _seat_in(found: regex.Match[str]) -> int:
    return ord(found["name"]) - _FIRST_MARK


def _whole_word(name: str) -> str:
    """An expression that finds Ben in "Ben's" and beside Japanese, but not in "Bennett"."""
    before = f"(?<!{_LETTER})" if regex.match(_LETTER, name[:1]) else ""
    after = f"(?!{_LETTER})" if regex.match(_LETTER, name[-1:]) else ""
    return f"{before}{regex.escape(name)}{after}"


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).strip().lower().replace("’", "'")
