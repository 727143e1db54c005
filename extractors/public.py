"""A village as every player could see it. Extraction is handed nothing else."""

from collections.abc import Mapping
from dataclasses import dataclass

from jinrolog.core.records import ActionKind, Basis, Channel, Fate, Post, Village
from jinrolog.extractors.text.dialects import dialect_of
from jinrolog.patterns.rule import Dialect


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
        dead = [name for name in self.died(day) if self.fates.get(name) is not Fate.ATTACKED]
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
    dialect = dialect_of(village, posts)
    return PublicVillage(
        village.id, *days, lived_until, fates, posts, dialect, () if village.finished else unseen
    )
