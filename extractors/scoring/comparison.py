"""One village's events beside its labels."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from jinrolog.core.records import Event, Post, Village
from jinrolog.extractors.scoring.keys import StatementKey, key_of, rows_of
from jinrolog.extractors.scoring.measures import Counts


class Mistake(NamedTuple):
    """A label that was `missed`, or an event that is `spurious`, with its post."""

    village: str
    error: str
    kind: str
    day: int
    post_no: int | None
    speaker: str
    role: str | None
    target: str | None
    species: str | None
    rule_id: str | None
    dropped: str | None  # why a filter removed the candidate that would have been right
    text: str | None


class Doubt(NamedTuple):
    """A label that disagrees with the post it names, or with the cast."""

    village: str
    post_no: int | None
    day: int
    speaker: str
    kind: str
    problem: str


@dataclass(frozen=True, slots=True)
class ScoredVillage:
    """All that scoring keeps of one village."""

    village: str
    counts: Mapping[str, Counts]
    mistakes: Sequence[Mistake]
    doubts: Sequence[Doubt]


def compare(village: Village, events: Sequence[Event], labels: Sequence[Event]) -> ScoredVillage:
    """Compare the events that were kept with the labels. Dropped candidates only explain misses."""
    found = _by_key(event for event in events if event.dropped is None)
    dropped = _by_key(event for event in events if event.dropped is not None)
    labelled = _by_key(labels)
    posts = {post.post_no: post for post in village.posts if post.post_no is not None}

    def mistake(error: str, key: StatementKey, event: Event, candidate: Event) -> Mistake:
        post = posts.get(event.post_no or 0)
        return Mistake(
            village.id, error, rows_of(key)[-1], key.day, event.post_no, key.speaker,
            key.role and key.role.value, key.target, key.species and key.species.value,
            candidate.rule_id, candidate.dropped, post.text if post else None,
        )  # fmt: skip

    mistakes = [mistake("missed", k, e, dropped.get(k, e)) for k, e in labelled.items() if k not in found]
    mistakes += [mistake("spurious", k, e, e) for k, e in found.items() if k not in labelled]
    mistakes.sort(key=lambda one: (one.day, one.post_no or 0))
    tallies = [
        Counter(row for key in keys for row in rows_of(key))
        for keys in (found.keys() & labelled.keys(), found, labelled)
    ]
    counts = {row: Counts(*(tally[row] for tally in tallies)) for row in tallies[1] | tallies[2]}
    cast = {player.name for player in village.players}
    doubts = dict.fromkeys(
        Doubt(village.id, label.post_no, label.day, label.speaker, label.kind.value, problem)
        for label in labels
        if (problem := _problem(label, posts, cast))
    )
    return ScoredVillage(village.id, counts, mistakes, list(doubts))


def _by_key(events: Iterable[Event]) -> dict[StatementKey, Event]:
    """The first event of each key."""
    first: dict[StatementKey, Event] = {}
    for event in events:
        if key := key_of(event):
            first.setdefault(key, event)
    return first


def _problem(label: Event, posts: Mapping[int, Post], cast: set[str]) -> str | None:
    for name in (label.speaker, label.target):
        if name is not None and name not in cast:
            return f"{name} is not in the village"
    post = posts.get(label.post_no or 0)
    if post is None:
        return "the village has no such post"
    if (post.day, post.speaker) != (label.day, label.speaker):
        return f"the post is by {post.speaker} on day {post.day}"
    return None
