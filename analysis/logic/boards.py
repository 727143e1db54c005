"""Boards: positions typed by hand, for any site or table. docs/reference/reasoning.md has the form."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.resources import files
from string import ascii_lowercase
from typing import TypeAlias

from jinrolog.core.casts import Cast, find_cast
from jinrolog.core.characters import DUMMIES
from jinrolog.core.errors import InputError, UsageError
from jinrolog.core.public_events import Death, Morning, PublicEvent, Statement, TalkTurn
from jinrolog.core.records import EventKind, Fate
from jinrolog.core.roles import ROLE_BY_JAPANESE, Role, Species
from jinrolog.core.state import PublicState
from jinrolog.core.support.files import StrPath, read_file
from jinrolog.core.support.sheets import decode_saved
from jinrolog.core.support.user_input import half_width

_SPELLINGS = tomllib.loads(files(__package__).joinpath("words.toml").read_text(encoding="utf-8"))["board"]
_KEYS, _SIGNS = (
    {word: meaning for meaning, words in _SPELLINGS[table].items() for word in (meaning, *words)}
    for table in ("keys", "signs")
)
_VERDICTS = {word: one for one in Species for word in (one.value, *_SPELLINGS["verdicts"][one])}
_ROLES = ROLE_BY_JAPANESE | {
    word: one for one in Role for word in (one.value, *_SPELLINGS["roles"].get(one, ()))
}
_GAP, _AND = "-", "+"
_SEPARATORS = r"[\s,、;:=→>・/()。.\ufe0f]*"
_DAY = re.compile(r"\bday ?(\d{1,3})|(\d{1,3}) ?日目")
_MOST_BYTES = 100_000

_Token: TypeAlias = int | Role | Species | str  # a seat, a role, a verdict or a sign


@dataclass(frozen=True, slots=True)
class TypedBoard:
    """A board as a state at the end of a day's talk, in which the turn of a statement is its line."""

    cast: Cast
    names: tuple[str, ...]  # the dummy's comes first
    state: PublicState
    known: Mapping[int, Role | Species]


def read_board(path: StrPath) -> TypedBoard:
    """Read the file of a board. A mistake is an `InputError` that names its line."""
    data = read_file(path, _MOST_BYTES, "it is too long to be a board.")
    return _BoardReader(path, decode_saved(path, data)).board()


def read_known(typed: str, names: Sequence[str]) -> dict[int, Role | Species]:
    """What a user knows, by seat. A name with a title, as 人狼BBS has them, may go without it.

    >>> {seat: what.value for seat, what in read_known("ann=seer, Cy○", ["Ann", "Bob", "Cy"]).items()}
    {0: 'seer', 2: 'human'}
    """
    pairs = _pairs(_tokens(typed, names, {**_VERDICTS, **_ROLES}), names, "a role, ○ or ●")
    return {seat: what for seat, what in pairs if seat is not None and isinstance(what, Role | Species)}


class _BoardReader:
    def __init__(self, path: StrPath, text: str) -> None:
        self._path = path
        self._lines: dict[str, tuple[int, str]] = {}  # by key, the number and the rest
        self._claims: list[tuple[int, Role, str]] = []
        start = re.compile(rf"({_any_of([*_KEYS, *_ROLES])})(?: ?co(?![a-z]))?(.*)")
        for number, line in enumerate(text.splitlines(), 1):
            if not (folded := _folded(re.split(r"(?:^|\s)[#＃]", line)[0]).strip(" \t,")):
                continue
            with self._at(number):
                if (found := start.fullmatch(folded)) is None:
                    raise UsageError(f"{folded[:30]!r} starts with no role, and no key such as players.")
                if found[1] in _ROLES:
                    self._claims.append((number, _ROLES[found[1]], found[2]))
                elif (key := _KEYS[found[1]]) in self._lines:
                    raise UsageError(
                        f"line {self._lines[key][0]} gave {key} already; put it all on one line."
                    )
                else:
                    as_typed = re.split(r"[:：\s]", re.split(r"\s[#＃]", line)[0].strip(), maxsplit=1)[-1]
                    self._lines[key] = number, (as_typed if key == "players" else found[2]).strip(" \t　:：=")

    @contextmanager
    def _at(self, line: int | str) -> Iterator[str]:
        """Give a mistake the number of its line. For a key, yield the rest of its line."""
        number, rest = self._lines.get(line, (0, "")) if isinstance(line, str) else (line, "")
        try:
            yield rest
        except UsageError as error:
            raise InputError(self._path, f"line {number}: {error}" if number else str(error)) from None

    def board(self) -> TypedBoard:
        for key in ("cast", "players"):
            if key not in self._lines:
                raise InputError(self._path, f"it has no line for the {key}; add one that starts '{key}:'.")
        with self._at("cast") as typed:
            cast = find_cast(_counts(typed))
        with self._at("rules") as typed:
            cast = find_cast(cast, typed or None)
        names = self._names(cast)
        rules, deaths = cast.rules, self._deaths(cast, names)
        events: list[PublicEvent] = [Morning(day) for day in range(rules.first_vote_day - 1, self._today + 1)]
        last_days = dict.fromkeys(range(len(names)), self._today) | {one.seat: one.day for one in deaths}
        claimants: dict[int, int] = {}
        for number, role, typed in self._claims:
            with self._at(number):
                for day, seat, said in self._statements(role, typed, cast, names, last_days):
                    if claimants.setdefault(seat, number) != number:
                        raise UsageError(
                            f"{names[seat]} claims on line {claimants[seat]} too; keep the claim that stands."
                        )
                    events.append(TalkTurn(day, number, seat, said))
        gerd = 0 if rules.gerd and not rules.dummy_has_role else None
        state = PublicState(len(names), rules.first_vote_day, cast.roles, gerd)
        for event in sorted([*events, *deaths], key=lambda event: event.day):
            state.apply(event)
        with self._at("known") as typed:
            return TypedBoard(cast, names, state, read_known(typed, names))

    def _names(self, cast: Cast) -> tuple[str, ...]:
        """Where the rules have a dummy, he is put first, and may have been left out."""
        size, has_dummy = len(cast.roles), cast.rules.gerd
        with self._at("players") as typed:
            names = [name.strip() for name in re.split("[,，、､;；]", typed) if name.strip()]
            if not size - has_dummy <= len(names) <= size:
                names = re.findall(r"[^\s,，、､;；]+", typed)
            usual = [
                name for name in names if any(name in (one, one.split()[-1]) for one in (*DUMMIES, "Gerd"))
            ]
            if has_dummy and len(names) == size - 1 and not usual and "dummy" not in self._lines:
                usual = ["dummy"]
                names.insert(0, "dummy")
            if len(names) != size:
                raise UsageError(f"there are {len(names)} players, but the cast has {size}.")
            if twice := [name for name in names if list(map(_folded, names)).count(_folded(name)) > 1]:
                raise UsageError(f"two players are called {twice[0]}; give each a name of their own.")
        with self._at("dummy") as typed:
            if typed and not has_dummy:
                raise UsageError("these rules have no dummy; write 'rules: bbs' or 'rules: live'.")
            if has_dummy:
                named = [names[one] for one in _tokens(typed, names, {}) if isinstance(one, int)]
                names.insert(0, names.pop(names.index([*named, *usual, *names][0])))
        return tuple(names)

    def _deaths(self, cast: Cast, names: Sequence[str]) -> list[Death]:
        """Each line has an entry a day, from the first vote on. The night before it may come first."""
        first, days = cast.rules.first_vote_day, {}
        for fate in (Fate.EXECUTED, Fate.ATTACKED, Fate.SUDDEN, Fate.UNKNOWN):
            with self._at(fate) as typed:
                days[fate] = _entries(_tokens(typed, names, _SIGNS))
        voted, nights = max(len(days[Fate.EXECUTED]), len(days[Fate.UNKNOWN])), days[Fate.ATTACKED]
        opening = [0] if cast.rules.gerd else []
        is_cursed_first = len(nights) > voted and Role.HAMSTER in cast.roles and not opening
        if nights and (is_cursed_first or (opening and 0 in nights[0])):
            opening = nights.pop(0)
        elif not voted and nights == [[]]:
            nights.clear()
        if not days[Fate.UNKNOWN] and days[Fate.EXECUTED] == [[]] and not nights:
            voted = 0
        self._today, deaths = first + voted, [Death(first - 1, seat, Fate.ATTACKED) for seat in opening]
        for fate, entries in days.items():
            with self._at(fate if fate in self._lines else Fate.EXECUTED):
                is_short = fate is Fate.ATTACKED and len(entries) < voted and not days[Fate.UNKNOWN]
                if is_short or any(entries[voted:]):
                    hint = f", and {names[0]} is the dummy" if cast.rules.gerd else ""
                    raise UsageError(
                        f"{len(entries)} entries for {fate} do not fit {voted} executions{hint}; "
                        "write - for a day without one, and Ann+Bob for two."
                    )
                for day, seat in ((day, seat) for day, seats in enumerate(entries, first) for seat in seats):
                    if any(death.seat == seat for death in deaths):
                        raise UsageError(f"{names[seat]} dies twice.")
                    deaths.append(Death(day, seat, fate))
        return deaths

    def _statements(
        self, role: Role, typed: str, cast: Cast, names: Sequence[str], last_days: Mapping[int, int]
    ) -> Iterator[tuple[int, int, Statement]]:
        """What a line of claims says, with the day and the speaker."""
        rules, (head, _, rest) = cast.rules, typed.partition(":")
        if role not in cast.roles:
            raise UsageError(f"the cast has no {role}.")
        dated = _DAY.search(head)
        day = int(dated[1] or dated[2]) if dated else max(rules.first_vote_day - rules.opening_talk, 1)
        tokens = _tokens(f"{_DAY.sub('', head)} {rest}", names, {**_VERDICTS, **_SIGNS})
        are_all_claimants = not _DAY.sub("", head).strip(" ()") and all(
            isinstance(one, int) for one in tokens
        )
        for seat in tokens if tokens and are_all_claimants else tokens[:1] or [_GAP]:
            if not isinstance(seat, int):
                raise UsageError(f"the claimant is missing; write '{role} NAME:'.")
            if not rules.first_vote_day - 1 <= day <= last_days[seat]:
                raise UsageError(
                    f"{names[seat]} cannot claim on day {day}, as their last day is {last_days[seat]}."
                )
            yield day, seat, Statement(EventKind.CO, role)
            for night, said in _reports(
                role, [] if are_all_claimants else tokens[1:], cast, names, seat, day
            ):
                if said.kind is EventKind.IDENTIFIED and said.target is not None:
                    night = last_days[said.target]
                    if night == self._today:
                        raise UsageError(f"{names[said.target]} is alive, so a medium has no result on them.")
                elif said.kind is EventKind.GUARDED and night >= last_days[seat]:
                    raise UsageError(f"{names[seat]} has more guards than nights to tell of.")
                yield min(max(night + 1, day), last_days[seat]), seat, said


def _reports(
    role: Role, tokens: list[_Token], cast: Cast, names: Sequence[str], seat: int, day: int
) -> Iterator[tuple[int, Statement]]:
    """What follows a claimant's name, with the night that each entry tells of."""
    first = cast.rules.first_vote_day
    if role in (Role.SEER, Role.MEDIUM):
        kind = EventKind.DIVINED if role is Role.SEER else EventKind.IDENTIFIED
        for night, (target, what) in enumerate(
            _pairs(tokens, names, "○ or ●"), first - cast.rules.first_divination
        ):
            if isinstance(what, Species):
                yield night, Statement(kind, None, target, what)
    elif role is Role.BODYGUARD:  # a guard of oneself stands for a night that is not told
        guards = _entries(tokens)
        if any(len(targets) > 1 for targets in guards):
            raise UsageError("a bodyguard guards one player a night; leave out the +.")
        for night, targets in enumerate(guards + [[]] * (day - first - len(guards)), first):
            yield night, Statement(EventKind.GUARDED, None, [*targets, seat][0])
    elif role is Role.FREEMASON:
        yield from ((0, Statement(EventKind.CO, role, one)) for entry in _entries(tokens) for one in entry)
    elif tokens:
        raise UsageError(f"a {role} has nothing to report; write '{role} NAME:' alone.")


def _counts(typed: str) -> str:
    """A cast as `find_cast` reads it, from `村3 占1`, `3 villagers, 1 seer` or `村村村占`."""
    role, number = f"(?P<role>{_any_of(_ROLES)})", r"(?P<number>\d+)(?:人(?!狼))?"
    if not re.sub(role + _SEPARATORS, "", typed):
        return ",".join(f"{one}={n}" for one, n in Counter(map(_ROLES.get, re.findall(role, typed))).items())
    for form in (f"{role} ?[=:x×*]? ?{number}", f"{number} ?{role}"):
        if not re.sub(form + _SEPARATORS, "", typed):
            return ",".join(f"{_ROLES[one['role']]}={one['number']}" for one in re.finditer(form, typed))
    return typed


def _tokens(typed: str, names: Sequence[str], words: Mapping[str, _Token]) -> list[_Token]:
    """Split text into the seats of names and the meanings of `words`, with or without spaces between them."""
    short = [_folded(name).split()[-1] for name in names]
    meanings = {**words, **{name: seat for seat, name in enumerate(short) if short.count(name) == 1}}
    meanings |= {
        one: seat for seat, name in enumerate(map(_folded, names)) for one in (name.replace(" ", ""), name)
    }
    token, rest, tokens = re.compile(f"{_SEPARATORS}({_any_of(meanings)})"), _folded(typed), []
    while found := token.match(rest):
        tokens.append(meanings[found[1]])
        rest = rest[found.end() :]
    if unread := re.sub(f"^{_SEPARATORS}", "", rest):
        raise UsageError(
            f"{unread.split()[0][:40]!r} is no player or sign; the players are {', '.join(names)}."
        )
    return tokens


def _pairs(tokens: list[_Token], names: Sequence[str], needed: str) -> list[tuple[int | None, _Token]]:
    """Players with what is said of them, after each name or before it. A gap has no player."""
    pairs: list[tuple[int | None, _Token]] = []
    rest = iter(tokens)
    for first in rest:
        pair = [first] if first == _GAP else [first, next(rest, _GAP)]
        seats = [one for one in pair if isinstance(one, int)]
        said = [one for one in pair if isinstance(one, Role | Species)]
        if first != _GAP and not (seats and said):
            raise UsageError(f"{names[seats[0]]} needs {needed}." if seats else f"{needed} lacks its player.")
        if seats and any(seat == seats[0] and what != said[0] for seat, what in pairs):
            raise UsageError(f"two different things are said of {names[seats[0]]}; keep the one that stands.")
        pairs.append((seats[0], said[0]) if seats else (None, _GAP))
    return pairs


def _entries(tokens: list[_Token]) -> list[list[int]]:
    """The players of each day: none for `-`, and several where `+` joins them."""
    entries: list[list[int]] = []
    for previous, token in zip([_GAP, *tokens], tokens, strict=False):
        if isinstance(token, Species) or (token == _AND and not isinstance(previous, int)):
            raise UsageError("only names, - and + belong here, as in 'Ann - Bob+Cy'.")
        if token != _AND and previous != _AND:
            entries.append([])
        if isinstance(token, int):
            entries[-1].append(token)
    return entries


def _any_of(words: Sequence[str] | Mapping[str, object]) -> str:
    """A pattern for the longest of the words that fits. A Latin word or a number must end there."""
    return "|".join(
        re.escape(word) + "(?![a-z])" * (word[-1] in ascii_lowercase) + r"(?!\d)" * word[-1].isdigit()
        for word in sorted(words, key=len, reverse=True)
    )


def _folded(typed: str) -> str:
    return " ".join(half_width(typed).casefold().split())
