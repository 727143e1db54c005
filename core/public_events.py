"""What happens in front of all the players. Players are seat numbers, from 0.

A stored village, the engine and a server all tell a game as these events, in order, to a `PublicState`.
"""

from collections.abc import Mapping
from enum import Enum
from typing import NamedTuple, TypeAlias

from jinrolog.core.records import EventKind, Fate
from jinrolog.core.roles import Role, Species


class Statement(NamedTuple):
    """Something said, true or not. `EventKind` lists the fields that each kind needs."""

    kind: EventKind
    role: Role | None = None
    target: int | None = None
    species: Species | None = None


class Skip(Enum):
    """Saying nothing now, while keeping the talk open."""

    SKIP = "Skip"


SKIP = Skip.SKIP


class Morning(NamedTuple):
    """A day begins. The deaths of the night before have been told already."""

    day: int


class TalkTurn(NamedTuple):
    """One player's turn. A `statement` of None is AIWolf's "Over": nothing more to say."""

    day: int
    turn: int
    speaker: int
    statement: Statement | Skip | None


class Ballot(NamedTuple):
    """One round of voting, from voter to target."""

    day: int
    revote: int
    votes: Mapping[int, int]


class Death(NamedTuple):
    """A player dies, on the last day that they lived.

    `Fate.ATTACKED` stands for anybody who is found dead in the morning, since the village cannot tell
    an attack from a hamster's death by divination. `Fate.UNKNOWN` is a death whose cause the log lacks.
    """

    day: int
    seat: int
    fate: Fate


class Leaning(NamedTuple):
    """A player voices an opinion of another, from -1 (trust) to 1 (suspicion)."""

    day: int
    speaker: int
    target: int
    lean: float


PublicEvent: TypeAlias = Morning | TalkTurn | Ballot | Death
"""What a state's `history` holds. A state takes a `Leaning` too, and keeps it apart."""
