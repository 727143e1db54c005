"""Logs of the AIWolf servers, from 2016 on, with talk in the protocol or in natural language."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from jinrolog.core.errors import InputError
from jinrolog.core.protocol import OVER, ROLE_BY_WORD, SKIP, parse_sentence, read_events, seat_name
from jinrolog.core.records import (
    Action,
    ActionKind,
    Basis,
    Channel,
    Event,
    Fate,
    Notice,
    Player,
    Post,
    Village,
)
from jinrolog.core.roles import Role, Side
from jinrolog.core.support.documents import Document

_STATUS = re.compile(r"^[0-9]+,status,[0-9]+,[A-Z]+,(?:ALIVE|DEAD)", re.MULTILINE)
_LINE = re.compile(r"([0-9]{1,3}),([A-Za-z]+),(.*)", re.DOTALL)
_SEAT = "([0-9]{1,3})"
_PAIR = re.compile(rf"{_SEAT},(-1|[0-9]{{1,3}})(?:,[A-Z]+)?")
_FORMS = {
    "status": re.compile(rf"{_SEAT},({'|'.join(ROLE_BY_WORD)}),(ALIVE|DEAD|),([^,]*)(?:,(.*))?"),
    "execute": re.compile(r"(-1|[0-9]{1,3}),[A-Z]+"),
    "attack": re.compile(r"(-1|[0-9]{1,3}),(true|false)"),
    "result": re.compile(r"[0-9]+,[0-9]+,([A-Z]+)"),
    **dict.fromkeys(("vote", "attackVote", "divine", "guard"), _PAIR),
}
_TALK = re.compile(rf"[0-9]+,([0-9]{{1,6}}),{_SEAT},(.*)", re.DOTALL)
_TALK_WITHOUT_TURN = re.compile(rf"[0-9]+,(){_SEAT},(.*)", re.DOTALL)
_TIME = re.compile(r",[0-9]{10}\Z")
_CHANNELS = {"talk": Channel.PUBLIC, "whisper": Channel.WOLF}
_ACTIONS = {
    "vote": ActionKind.VOTE,
    "attackVote": ActionKind.ATTACK_VOTE,
    "divine": ActionKind.DIVINE,
    "guard": ActionKind.GUARD,
    "execute": ActionKind.EXECUTE,
    "attack": ActionKind.ATTACK,
}
_WINNERS = {"VILLAGER": Side.VILLAGE, "WEREWOLF": Side.WEREWOLF, "OTHERS": Side.HAMSTER}
_NOBODY = "-1"


class _Line(NamedTuple):
    number: int
    day: int
    kind: str
    rest: str


@dataclass(frozen=True, slots=True)
class _Seat:
    name: str
    role: Role
    team: str


def is_aiwolf_log(head: str) -> bool:
    """Whether the text has a server's status lines."""
    return _STATUS.search(head) is not None


def read_aiwolf_log(document: Document) -> Village:
    """One game. Its id is a checksum of the log, so it is the same wherever the file lies."""
    return read_aiwolf_lines(document, document.lines())


def read_aiwolf_lines(document: Document, texts: Sequence[str]) -> Village:
    """The game that these lines of a log record. `document` gives its name and folder."""
    lines = _without_times(_lines(document, texts))
    winner = _winner(document, lines)
    log = _Log(document, lines)
    posts = log.posts()
    protocol = _is_protocol(posts)
    actions = log.actions()
    players = log.players()
    checksum = hashlib.sha256("\n".join(f"{day},{kind},{rest}" for _, day, kind, rest in lines).encode())
    return Village(
        id=f"aiwolf-{checksum.hexdigest()[:12]}",
        source="aiwolf" if protocol else "aiwolf-nl",
        winner=winner,
        first_vote_day=0 if any(not each.day and each.kind is ActionKind.VOTE for each in actions) else 1,
        last_day=log.last_day,
        players=players,
        posts=posts,
        actions=actions,
        events=tuple(_events(posts, {player.name for player in players})) if protocol else (),
        notices=tuple(
            Notice(line.day, f"{line.kind},{line.rest}")
            for line in lines
            if line.kind not in _FORMS and line.kind not in _CHANNELS
        ),
        collection=_collection(document.folders()),
        title=document.parts[-1].partition(".")[0],
        problem=next(log.problems(players), None),
    )


def _lines(document: Document, texts: Sequence[str]) -> list[_Line]:
    lines: list[_Line] = []
    spilt: dict[int, list[str]] = defaultdict(list)
    for number, text in enumerate(texts, 1):
        if match := _LINE.match(text):
            day, kind, rest = match.groups()
            lines.append(_Line(number, int(day), kind, rest.rstrip()))
        elif text.strip() and lines and number < len(texts):  # a last line without its end is cut off
            if lines[-1].kind not in _CHANNELS:
                raise _unreadable(document, number)
            spilt[len(lines) - 1].append(text.rstrip())
    for index, more in spilt.items():
        lines[index] = lines[index]._replace(rest="\n".join([lines[index].rest, *more]))
    return lines


def _without_times(lines: list[_Line]) -> list[_Line]:
    """Some servers end each line of talk with a time, which the `.json` log of the same game lacks."""
    if not all(_TIME.search(line.rest) for line in lines if line.kind in _CHANNELS):
        return lines
    return [
        line._replace(rest=line.rest.rpartition(",")[0].rstrip()) if line.kind in _CHANNELS else line
        for line in lines
    ]


def _winner(document: Document, lines: Sequence[_Line]) -> Side:
    results = [line for line in lines if line.kind == "result"]
    if results and results[0] is not lines[-1]:
        raise document.error(
            f"it goes on after the result in line {results[0].number}; keep one game a file."
        )
    winner = _WINNERS.get(results[0].rest.rpartition(",")[2]) if results else None
    if winner is None:
        raise document.error("the game is unfinished, as no result line names a winner; leave the file out.")
    return winner


def _unreadable(document: Document, number: int) -> InputError:
    return document.error(f"line {number} is not as an AIWolf server writes it; get the file again.")


class _Log:
    """The lines of one finished game, with its seats."""

    def __init__(self, document: Document, lines: Sequence[_Line]) -> None:
        self._document = document
        self._talk = [line for line in lines if line.kind in _CHANNELS]
        self._records = [(line, self._parse(line)) for line in lines if line.kind in _FORMS]
        self.last_day = max(lines[-1].day - 1, 0)
        self._causes = {
            (line.day, int(seat)): Fate.ATTACKED
            for line, (seat, hit) in self._fields("attack")
            if hit == "true"
        } | {(line.day, int(seat)): Fate.EXECUTED for line, (seat,) in self._fields("execute")}
        self._seats: dict[int, _Seat] = {}
        self._alive: dict[int, set[int]] = defaultdict(set)
        for line, (seat, role, state, team, name) in self._fields("status"):
            found = _Seat((name or "").strip() or seat_name(int(seat)), ROLE_BY_WORD[role], team)
            if self._seats.setdefault(int(seat), found).role is not found.role:
                raise document.error(
                    f"line {line.number} gives seat {seat} a second role; keep one game a file."
                )
            alive = state == "ALIVE" if state else self._lives_to_see(line.day, int(seat))
            self._alive[line.day] |= {int(seat)} if alive else set()
        if len({seat.name for seat in self._seats.values()}) < len(self._seats):
            self._seats = {
                number: replace(seat, name=seat_name(number)) for number, seat in self._seats.items()
            }

    def posts(self) -> tuple[Post, ...]:
        """Talk and whispers. Old logs have no turn."""
        lines = self._talk
        form = _TALK if lines and _TALK.match(lines[0].rest) else _TALK_WITHOUT_TURN
        posts, count = [], 0
        for line in lines:
            match = form.match(line.rest)
            if match is None:
                raise _unreadable(self._document, line.number)
            turn, seat, text = match.groups()
            public = line.kind == "talk"
            count += public
            speaker, channel = self._name(seat, line), _CHANNELS[line.kind]
            posts.append(
                Post(count if public else None, line.day, speaker, channel, text, int(turn) if turn else None)
            )
        return tuple(posts)

    def actions(self) -> tuple[Action, ...]:
        """Votes and night actions."""
        ballots: dict[tuple[int, str], list[int]] = defaultdict(list)
        for line, (voter, _) in self._fields("vote", "attackVote"):
            ballots[line.day, line.kind].append(int(voter))
        rounds = {ballot: iter(_rounds(voters)) for ballot, voters in ballots.items()}
        actions = []
        for line, fields in self._fields(*_ACTIONS):
            seat, target = (None, fields[0]) if line.kind in ("execute", "attack") else fields
            actor = self._name(seat, line) if seat else None
            revote = next(rounds[line.day, line.kind]) if (line.day, line.kind) in rounds else 0
            if target != _NOBODY:
                actions.append(
                    Action(line.day, _ACTIONS[line.kind], actor, self._name(target, line), revote=revote)
                )
        return tuple(actions)

    def players(self) -> tuple[Player, ...]:
        """The seats with their ends. Teams are programs, so their names are kept."""
        divined = {(line.day, int(target)) for line, (_, target) in self._fields("divine")}
        players = []
        for number, seat in sorted(self._seats.items()):
            last = max((day for day, alive in self._alive.items() if number in alive), default=0)
            cursed = seat.role is Role.HAMSTER and (last, number) in divined  # found dead in the morning
            cause = self._causes.get((last, number), Fate.ATTACKED if cursed else Fate.UNKNOWN)
            fate = Fate.SURVIVED if last > self.last_day else cause
            basis = None if fate is Fate.UNKNOWN else Basis.RECORDED
            players.append(
                Player(seat.name, seat.role, min(last, self.last_day), fate, basis, seat.team or None)
            )
        return tuple(players)

    def problems(self, players: Sequence[Player]) -> Iterator[str]:
        """Where the status lines and the rest disagree."""
        yield from (f"day {day} is missing" for day in range(self.last_day + 2) if day not in self._alive)
        for player in players:
            if player.fate is Fate.UNKNOWN:
                yield f"{player.name} is dead after day {player.last_day}, but the log gives no cause"
        for line, (seat, *hit) in self._fields("execute", "attack"):
            if hit != ["false"] and int(seat) in self._alive.get(line.day + 1, ()):
                yield f"{self._name(seat, line)} dies on day {line.day}, but is alive on the next"

    def _lives_to_see(self, day: int, seat: int) -> bool:
        """For the status lines that the natural-language server now and then leaves blank."""
        return not day or (seat in self._alive.get(day - 1, ()) and (day - 1, seat) not in self._causes)

    def _fields(self, *kinds: str) -> Iterator[tuple[_Line, tuple[str, ...]]]:
        return (record for record in self._records if record[0].kind in kinds)

    def _parse(self, line: _Line) -> tuple[str, ...]:
        match = _FORMS[line.kind].fullmatch(line.rest)
        if match is None:
            raise _unreadable(self._document, line.number)
        return match.groups()

    def _name(self, seat: str, line: _Line) -> str:
        try:
            return self._seats[int(seat)].name
        except KeyError:
            raise self._document.error(
                f"line {line.number} names seat {seat}, which has no status; get the file again."
            ) from None


def _rounds(voters: Sequence[int]) -> list[int]:
    """The round of each of a day's votes, given the voters' seats in the order of the log.

    A round has ended when somebody votes again. Servers drop invalid votes, so the next may open with
    voters who were missing from it. Where seats vote in order, it opens where their numbers fall back:

    >>> _rounds([2, 3, 4, 1, 2, 3, 4])
    [0, 0, 0, 1, 1, 1, 1]
    """
    rounds: list[int] = []
    start = 0
    for index, voter in enumerate(voters):
        current = rounds[-1] if rounds else 0
        if voter in voters[start:index]:
            falls = [at for at in range(start + 1, index + 1) if voters[at] <= voters[at - 1]]
            start, current = falls[0] if len(falls) == 1 else index, current + 1
            rounds[start:] = [current] * (index - start)
        rounds.append(current)
    return rounds


def _is_protocol(posts: Sequence[Post]) -> bool:
    said = {post.text for post in posts} - {SKIP, OVER}
    return sum(parse_sentence(text) is None for text in said) <= len(said) / 2


def _events(posts: Sequence[Post], cast: set[str]) -> Iterator[Event]:
    for post in posts:
        if post.channel is Channel.PUBLIC and post.text not in (SKIP, OVER):
            events = read_events(post.text, speaker=post.speaker, day=post.day, post_no=post.post_no)
            yield from (event for event in events if event.target is None or event.target in cast)


def _collection(folders: Sequence[str]) -> str | None:
    """The log's folder. A folder that is only a number is named together with its parent: `finals/003`."""
    names = folders[1:][-2:]
    return "/".join(names if names and names[-1].isdigit() else names[-1:]) or None
