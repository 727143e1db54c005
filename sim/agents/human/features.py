"""The features of a choice, named as the SQL names them. docs/model.md defines each."""

from typing import NamedTuple


class Scene(NamedTuple):
    """The board as a whole, in the evening."""

    round: int
    executions_left: int
    formation: str
    seers: int
    mediums: int


class Mark(NamedTuple):
    """One player, as everybody sees them in the evening."""

    claim: str
    verdicts: str
    suspicion: str
    fresh: str
    rivals: str = "-"
    credit: str = "-"
    wolves_found: int = 0
    passing: str = "-"


class Moment(NamedTuple):
    """How things stand for a player who decides whether to change their claim."""

    actor: str
    claim: str
    talk_day: int
    executions_left: int
    turn: str
    formation: str
    seers: int
    mediums: int
    wolf_fakes: int
    partners_waiting: int
    bodyguards: int
    confessions: int
    verdicts: str
    suspicion: str
    credit: str


def formation(seers: int, mediums: int) -> str:
    """The numbers of claims, as in `3-1`."""
    return f"{min(seers, 3)}-{min(mediums, 3)}"
