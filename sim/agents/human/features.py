"""The features of a choice, named as the SQL names them. docs/model.md defines each."""

from typing import Final, NamedTuple, TypeAlias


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


class Private(NamedTuple):
    """What one chooser knows of a player besides."""

    knowledge: str = "-"
    called: str = "no"
    true_role: str = "-"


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


class Report(NamedTuple):
    """How things stand for a fake who has named a target, and must give a colour."""

    actor: str
    voice: str
    round: int
    formation: str
    claim: str
    verdicts: str
    is_rival: str
    wolves_found: int
    suspicion_if_true: str
    knowledge: str


class Voter(NamedTuple):
    """A player who may stray from the village's call."""

    actor: str
    knowledge: str


Occasion: TypeAlias = Moment | Report | Voter
"""The features of a choice among options rather than players."""

_FORMATIONS: Final = [[f"{seers}-{mediums}" for mediums in range(4)] for seers in range(4)]


def formation(seers: int, mediums: int) -> str:
    """The numbers of claims, as in `3-1`."""
    return _FORMATIONS[min(seers, 3)][min(mediums, 3)]


def named(features: Scene | Mark | Private | Occasion) -> dict[str, str]:
    """Features by name, as the text that the model's cells are keyed by."""
    return {name: str(features[place]) for place, name in enumerate(features._fields)}
