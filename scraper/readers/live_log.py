"""A game of るる鯖 or わかめて as the site shows it: what both sites' readers produce.

Names are as the log writes them, so two players may share one. `live_village` makes a `Village` of it.
"""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from jinrolog.core.records import ActionKind, Channel, Fate
from jinrolog.core.roles import Role, Side


class Seat(NamedTuple):
    """One entry of the cast list. `alive` is the state when the log was saved."""

    name: str
    role: Role | None
    alive: bool
    login: str | None
    variant: str | None = None  # the site's name for a role that `Role` lacks


class LoggedName(NamedTuple):
    """A player's name in the log, with their role where the log shows that too."""

    name: str
    role: Role | None = None


class PhaseStart(NamedTuple):
    """A day or a night begins. Play starts with night 1."""

    day: int
    night: bool


class LoggedLink(NamedTuple):
    """A `>>n` of るる鯖, with the speaker and the text that its tooltip shows."""

    words: str
    speaker: str
    text: str


class LivePost(NamedTuple):
    """A player's post. With no mark of a channel, that follows from the phase and from who is alive."""

    speaker: LoggedName
    channel: Channel | None
    text: str
    label: str = ""  # what るる鯖 shows beside the name: a number, or ⑮
    links: tuple[LoggedLink, ...] = ()


class BallotRow(NamedTuple):
    """One player's vote, and how many votes they received."""

    voter: LoggedName
    received: int
    target: LoggedName


class LoggedBallot(NamedTuple):
    """One round of voting."""

    rows: tuple[BallotRow, ...]


class LoggedNightAction(NamedTuple):
    """An attack, divination or guard. わかめて names no actor when the site acts for the dummy."""

    kind: ActionKind
    actor: str | None
    target: str


class DeathNotice(NamedTuple):
    """Somebody dies. `announced` is false for a death that only the cast list shows."""

    name: str
    fate: Fate
    announced: bool = True


class Revival(NamedTuple):
    """A dead player comes back."""

    name: str


class Variant(NamedTuple):
    """A sign that the game is played by special rules, by the site's name for them."""

    name: str


class GameEnd(NamedTuple):
    """The result. An abandoned village has no winner."""

    winner: Side | None


class OtherNotice(NamedTuple):
    """A system message that the reader does not know."""

    text: str


Entry: TypeAlias = (
    PhaseStart
    | LivePost
    | LoggedBallot
    | LoggedNightAction
    | DeathNotice
    | Revival
    | Variant
    | GameEnd
    | OtherNotice
)

WINNERS = {"村人": Side.VILLAGE, "人狼": Side.WEREWOLF, "妖狐": Side.HAMSTER, "猫又": Side.NEKOMATA}
"""How both sites name the side that won."""


@dataclass(frozen=True, slots=True)
class LiveLog:
    """One game, with its entries oldest first. `source` is `ruru` or `wakamete`."""

    source: str
    number: int
    title: str | None
    seats: tuple[Seat, ...]
    entries: tuple[Entry, ...]


def without_spaces(text: str) -> str:
    """The sites pad words (`村　人`), and saving a page adds white space of its own."""
    return "".join(text.split())
