"""What a player may choose from. Fitting and playing both take their options from here."""

from functools import cache
from typing import Final

from jinrolog.analysis.model.snapshot import (
    BODYGUARD,
    MEDIUM,
    NOBODY,
    NONE,
    POSSESSED,
    SEER,
    WEREWOLF,
    Snapshot,
)
from jinrolog.core.roles import Role, Side

STAY: Final = "stay"
COLOURS: Final = ("human", "werewolf")
VOTES: Final = ("follow", "stray")
GRADES: Final = ("0", "-3", "-2", "-1", "1", "2", "3")
PLAIN_OPTIONS: Final = (STAY, "human", "follow", "0")
"""The option of a claim, a verdict, a vote and a standing that the others are weighed against."""

TURN_ACTIONS: Final = {"first": "first_turn", "later": "later_turn", "threatened": "threatened"}
"""The action of a decision to claim, by the stage of the day."""

LIARS: Final = frozenset([role.value for role in Role if role.side is not Side.VILLAGE])
"""The roles that make up results as seer or medium. One who bluffs for the village gives none."""

_FAKES: Final = (SEER, MEDIUM, BODYGUARD, POSSESSED, WEREWOLF)
_DAILY_ACTIONS: Final = {
    WEREWOLF: "wolf_claim",
    **{role: f"{role}_claim" for role in (SEER, MEDIUM, BODYGUARD, POSSESSED, "freemason")},
}


@cache
def daily_claim(role: str, claim: str) -> tuple[str, tuple[str, ...]]:
    """The action and options of a player who decides once a day, as in the paper. Only liars fake.

    The options are empty for a role that has no such action.
    """
    if role not in _DAILY_ACTIONS:
        return "", ()
    action = _DAILY_ACTIONS[role] if claim == NONE else "change_claim"
    if role in LIARS:
        return action, (STAY, *[fake for fake in (*_FAKES, NONE) if fake != claim])
    return action, (STAY, role if claim == NONE else NONE)


@cache
def turn_options(role: str, claim: str, cast: tuple[Role, ...]) -> tuple[str, ...]:
    """What anybody may do in a turn of claims: stay, claim a role of the cast, or retract."""
    own = () if role in ("villager", "hamster") else (role,)
    roles = dict.fromkeys([*[fake for fake in (*_FAKES, "freemason") if fake in cast], *own, NONE])
    return (STAY, *[option for option in roles if option != claim])


def divination_action(role: str) -> str:
    """The action of a player with this role who divines, or pretends to."""
    return "divine" if role == SEER else "fake_divine" if role == WEREWOLF else "possessed_divine"


def leading_seer(evening: Snapshot, executed: int) -> int:
    """The earliest seer claimant who outlives the vote, or `NOBODY`.

    Villages often have all their seers divine one player. This claimant's target stands for that call.
    """
    for seer in evening.seers:
        if evening.living >> seer.seat & 1 and seer.seat != executed:
            return seer.seat
    return NOBODY


def announces_target(evening: Snapshot, executed: int) -> bool:
    """Whether the leading seer has a rival who will live to divine, and so tells the target beforehand."""
    seers = at_night(evening, executed, NOBODY) & evening.claimants(SEER)
    return seers & (seers - 1) != 0


def at_night(evening: Snapshot, executed: int, chooser: int) -> int:
    """The set of players who outlive the vote, but for the chooser. Either seat may be `NOBODY`."""
    players = evening.living
    for seat in (executed, chooser):
        if seat != NOBODY:
            players &= ~(1 << seat)
    return players
