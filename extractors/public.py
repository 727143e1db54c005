"""A village as every player could see it. Extraction is handed nothing else."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TypeAlias

from jinrolog.core.records import ActionKind, Basis, Channel, Event, Fate, Player, Post, Village
from jinrolog.core.replay import has_open_ballots
from jinrolog.extractors.text.dialects import dialect_of
from jinrolog.patterns.languages import JAPANESE, UNKNOWN
from jinrolog.patterns.rule import Dialect

Reader: TypeAlias = Callable[[Village], Iterable[Event]]
"""Finds the events in a village's talk, as `jinrolog.extractors.find_events` does."""


@dataclass(frozen=True, slots=True)
class PublicVillage:
    """The cast, the deaths and the public talk of the days played: no role, winner or hidden channel."""

    id: str
    first_vote_day: int
    last_day: int
    lived_until: Mapping[str, int]  # each player's last day, in seat order
    fates: Mapping[str, Fate]  # those that the site announced
    posts: tuple[Post, ...]
    dialect: Dialect = Dialect.BBS
    unseen: tuple[str, ...] = ()  # in an unfinished game: the living who have not posted on its last day
    language: str = JAPANESE  # if it is `unknown`, no post is shown

    def alive(self, name: str, day: int) -> bool:
        """Whether a player was alive during a day."""
        return self.lived_until.get(name, -1) >= day

    def died(self, day: int) -> list[str]:
        """Who was found dead on the morning after a day, while the game went on."""
        return [name for name, last in self.lived_until.items() if last == day < self.last_day]

    def maybe_executed(self, day: int) -> list[str]:
        """Who can have been executed or have died suddenly on a day: those a medium can speak of."""
        if day < self.first_vote_day:
            return [name for name in self.died(day) if self.fates.get(name) is Fate.SUDDEN]
        dead = [name for name in self.died(day) if self.fates.get(name) not in (Fate.ATTACKED, Fate.CURSED)]
        return [*dead, *self.unseen] if day == self.last_day - 1 and not dead else dead


def public_view(village: Village) -> PublicVillage:
    """Strip a village of all that was secret or is inferred, and of its prologue and epilogue."""
    fates = {player.name: player.fate for player in village.players if player.fate_basis is Basis.RECORDED}
    for action in village.actions:
        if action.kind is ActionKind.EXECUTE and action.basis is Basis.RECORDED:
            fates[action.target] = Fate.EXECUTED
    lived_until = {player.name: player.last_day for player in village.players}
    posts = tuple(
        post
        for post in village.posts
        if post.channel is Channel.PUBLIC
        and village.first_vote_day - 1 <= post.day <= village.last_day
        and post.speaker in lived_until
    )
    days = village.first_vote_day, village.last_day
    seen = {post.speaker for post in posts if post.day == village.last_day} | fates.keys()
    unseen = tuple(name for name, day in lived_until.items() if day == village.last_day and name not in seen)
    public = PublicVillage(
        village.id, *days, lived_until, fates, posts, unseen=() if village.finished else unseen
    )
    if dialect := dialect_of(village, posts):
        return replace(public, dialect=dialect, language=dialect.language)
    return replace(public, posts=(), dialect=Dialect.PROSE, language=UNKNOWN)


def as_of(village: Village, day: int) -> Village:
    """The village as its players saw it at the end of a day's talk."""
    shown = (ActionKind.EXECUTE, ActionKind.VOTE) if has_open_ballots(village) else (ActionKind.EXECUTE,)
    recorded = (action for action in village.actions if action.basis is Basis.RECORDED)
    return replace(
        village,
        winner=None,
        finished=False,
        last_day=day,
        players=tuple(_player_as_of(player, day) for player in village.players),
        posts=tuple(post for post in village.posts if post.day <= day and post.channel is Channel.PUBLIC),
        actions=tuple(action for action in recorded if action.kind in shown and action.day < day),
        events=tuple(event for event in village.events if event.day <= day),
        notices=(),
        post_labels=(),
        links=(),
        opinions=tuple(opinion for opinion in village.opinions if opinion.day <= day),
    )


def _player_as_of(player: Player, day: int) -> Player:
    if player.last_day < day and player.fate_basis is Basis.RECORDED:
        return replace(player, role=None)
    return Player(player.name, None, min(player.last_day, day))
