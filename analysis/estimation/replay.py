"""A stored village, day by day, as its players saw it."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TypeVar

from jinrolog.analysis.estimation.facts import Facts, Topic
from jinrolog.core.characters import GERD
from jinrolog.core.records import Action, ActionKind, Basis, Channel, Event, Fate, Post, Village
from jinrolog.core.roles import Role

T = TypeVar("T", Action, Event, Post)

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


def replay(village: Village, cast: Iterable[Role]) -> Iterator[Facts]:
    """The public facts at the end of each day's talk, before its vote, from the opening day on.

    This is the one place where a stored game becomes facts. It reads no role. Of causes of death and
    votes it reads only those the log records, since the others were worked out from the true roles.
    """
    seats = {player.name: seat for seat, player in enumerate(village.players)}
    facts = Facts(cast, village.first_vote_day, seats.get(GERD))
    posts = _by_day(post for post in village.posts if post.channel is Channel.PUBLIC)
    events = _by_day(event for event in village.events if event.dropped is None)
    votes = _by_day(_open_votes(village))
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


def _open_votes(village: Village) -> Iterator[Action]:
    if village.source in PEOPLE and village.collection == "G":
        return  # land G shows who voted for whom only once the game is over
    for action in village.actions:
        if action.kind is ActionKind.VOTE and action.basis is Basis.RECORDED and not action.revote:
            yield action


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
