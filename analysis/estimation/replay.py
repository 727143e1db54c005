"""A stored village, day by day, as its players saw it."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TypeAlias, TypeVar

from jinrolog.analysis.estimation.facts import Facts, Topic
from jinrolog.core.characters import GERD
from jinrolog.core.errors import UsageError
from jinrolog.core.records import (
    WITHOUT_FREE_TALK,
    Action,
    ActionKind,
    Basis,
    Channel,
    Event,
    Fate,
    Player,
    Post,
    Village,
)
from jinrolog.core.roles import Role

T = TypeVar("T", Action, Event, Post)

Reader: TypeAlias = Callable[[Village], Iterable[Event]]
"""Finds the events in a village's talk, as `jinrolog.extractors.find_events` does."""

PEOPLE = ("csv", "site", "jindolf")
"""The sources whose games people played."""

_VERB = re.compile(r"(?:Agent\[\d+\] +)?([A-Za-z]*)")
_TOPICS = {
    **dict.fromkeys(("Skip", "Over"), Topic.SKIP),
    **dict.fromkeys(("IDENTIFIED", "INQUESTED"), Topic.IDENTIFIED),
    **dict.fromkeys(("REQUEST", "INQUIRE", "BECAUSE", "DAY", "NOT", "AND", "OR", "XOR"), Topic.OPERATOR),
    "VOTE": Topic.VOTE,
    "ESTIMATE": Topic.ESTIMATE,
    "COMINGOUT": Topic.CO,
    "DIVINED": Topic.DIVINED,
}


def days_of(village: Village) -> range:
    """The days of play, from the opening day on."""
    opening = max(village.first_vote_day - 1, 0)
    return range(opening, max(village.last_day, opening) + 1)


def facts_on(village: Village, cast: Iterable[Role], day: int, read: Reader | None) -> Facts:
    """The public facts at the end of one day's talk, with no hindsight.

    Stored events will not do for free talk, since extraction keeps or drops a claim by what is said on
    later days. So `read` reads the talk afresh, up to this day.
    """
    seen = as_of(village, day)
    if village.source not in WITHOUT_FREE_TALK:
        if read is None:
            raise UsageError(f"{village.id} has free talk; pass read=jinrolog.extractors.find_events.")
        seen = replace(seen, events=tuple(read(seen)))
    *_, facts = replay(seen, cast)
    return facts


def as_of(village: Village, day: int) -> Village:
    """The village as its players saw it at the end of a day's talk."""
    return replace(
        village,
        winner=None,
        last_day=day,
        players=tuple(_player_as_of(player, day) for player in village.players),
        posts=tuple(post for post in village.posts if post.day <= day and post.channel is Channel.PUBLIC),
        actions=tuple(action for action in _open_actions(village) if action.day < day),
        events=tuple(event for event in village.events if event.day <= day),
        notices=(),
    )


def replay(village: Village, cast: Iterable[Role]) -> Iterator[Facts]:
    """The public facts at the end of each day's talk, before its vote, from the opening day on.

    This is the one place where a stored game becomes facts. It reads no role. Of causes of death and
    votes it reads only those the log records, since the others were worked out from the true roles.
    """
    seats = {player.name: seat for seat, player in enumerate(village.players)}
    facts = Facts(cast, village.first_vote_day, seats.get(GERD))
    posts = _by_day(post for post in village.posts if post.channel is Channel.PUBLIC)
    events = _by_day(event for event in village.events if event.dropped is None)
    votes = _by_day(a for a in _open_actions(village) if a.kind is ActionKind.VOTE and not a.revote)
    for day in range(facts.day, max(village.last_day, facts.day) + 1):
        _read_posts(facts, posts[day], seats, protocol=village.source == "aiwolf")
        for event in events[day]:
            if event.speaker in seats and (event.target is None or event.target in seats):
                target = None if event.target is None else seats[event.target]
                facts.hear(seats[event.speaker], event.kind, event.role, target, event.species)
        yield facts.snapshot()
        ballot = {
            seats[v.actor]: seats[v.target] for v in votes[day] if v.actor in seats and v.target in seats
        }
        facts.end_day(ballot, _deaths(village, day))


def _by_day(records: Iterable[T]) -> Mapping[int, list[T]]:
    days = defaultdict(list)
    for record in records:
        days[record.day].append(record)
    return days


def _player_as_of(player: Player, day: int) -> Player:
    if player.last_day < day and player.fate_basis is Basis.RECORDED:
        return replace(player, role=None)
    return Player(player.name, None, min(player.last_day, day))


def _open_actions(village: Village) -> Iterator[Action]:
    secret_ballot = village.source in PEOPLE and village.collection == "G"  # shown once the game is over
    kinds = (ActionKind.EXECUTE,) if secret_ballot else (ActionKind.EXECUTE, ActionKind.VOTE)
    return (action for action in village.actions if action.kind in kinds and action.basis is Basis.RECORDED)


def _read_posts(facts: Facts, posts: Sequence[Post], seats: Mapping[str, int], *, protocol: bool) -> None:
    if protocol and facts.round != 1:
        return
    turns: Counter[int] = Counter()
    for post in posts:
        if (seat := seats.get(post.speaker)) is None:
            continue
        if protocol:
            verb = _VERB.match(post.text)
            turn = turns[seat] if post.turn is None else post.turn
            facts.note_topic(seat, turn, _TOPICS.get(verb[1] if verb else "", Topic.SKIP))
            turns[seat] += 1
        else:
            facts.note_post(seat, len(post.text))


def _deaths(village: Village, day: int) -> dict[int, Fate]:
    deaths = {}
    for seat, player in enumerate(village.players):
        if max(player.last_day, village.first_vote_day - 1) == day:
            recorded = player.fate if player.fate_basis is Basis.RECORDED else Fate.UNKNOWN
            deaths[seat] = Fate.ATTACKED if player.name == GERD else recorded
    return deaths
