"""A day of 人狼BBS as the site shows it: what site pages and Jindolf XML are both read into."""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from jinrolog.core.records import ActionKind, Channel, Fate
from jinrolog.core.roles import Role, Side


class BbsPost(NamedTuple):
    """A post. `number` is the one that G prints."""

    speaker: str
    channel: Channel
    text: str
    number: int | None = None


class Arrival(NamedTuple):
    """Somebody joins during the prologue, or leaves again."""

    name: str
    stays: bool


class Choice(NamedTuple):
    """A vote, divination or guard of the day before."""

    kind: ActionKind
    actor: str
    target: str


class DayDeath(NamedTuple):
    """An execution or a sudden death at the end of the day before."""

    name: str
    fate: Fate


class MorningNotice(NamedTuple):
    """Who was found dead, if anybody."""

    victims: tuple[str, ...]


class Survivors(NamedTuple):
    """Who the site says is alive."""

    names: tuple[str, ...]


class RolesInPlay(NamedTuple):
    """The roles in play, one a player."""

    roles: tuple[Role, ...]


class Ending(NamedTuple):
    """Who won. Nobody does after a system failure."""

    winner: Side | None


class RevealedRole(NamedTuple):
    """One line of the epilogue's list of players."""

    name: str
    login: str
    alive: bool
    role: Role | None


class UnknownNotice(NamedTuple):
    """A system message that no reader knows."""

    text: str


Item: TypeAlias = (
    BbsPost
    | Arrival
    | Choice
    | DayDeath
    | MorningNotice
    | Survivors
    | RolesInPlay
    | Ending
    | RevealedRole
    | UnknownNotice
)


@dataclass(frozen=True, slots=True)
class Period:
    """The prologue (day 0), a day or the epilogue. `flaw` says why it is not the whole of that day."""

    day: int
    epilogue: bool
    items: tuple[Item, ...]
    flaw: str | None = None
