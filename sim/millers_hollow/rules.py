"""Roles, settings, and the points on which the authors' write-up and their program differ."""

from dataclasses import dataclass
from enum import StrEnum

from jinrolog.core.errors import UsageError
from jinrolog.core.roles import parse_role
from jinrolog.core.support.user_input import half_width

PEEK_CHANCE = 0.2
RETALIATION_CHANCE = 0.1
"""In the first round. The write-up says that it grows but not how fast; here, by as much again each round."""
VERDICT = 4
"""What a vote for a player earns or costs once that player's role is announced."""


class HollowRole(StrEnum):
    """What a player is dealt."""

    WEREWOLF = "werewolf"
    VILLAGER = "villager"
    LITTLE_GIRL = "little girl"


def parse_hollow_role(typed: str) -> HollowRole | None:
    """The role that was `typed`, in English or Japanese, or None if this game has no such role."""
    name = half_width(typed).strip().lower().replace("_", " ").replace("-", " ")
    if name in (HollowRole.LITTLE_GIRL, "少女"):
        return HollowRole.LITTLE_GIRL
    try:
        return HollowRole(parse_role(name).value)
    except ValueError:
        return None


class Setting(StrEnum):
    """What players make of a vote as it is cast."""

    PLAIN = "plain"
    """Nothing: only deaths change trust."""
    HIGHER_ORDER = "higher-order"
    """They ask what the voter must know."""
    DYNAMIC = "dynamic"
    """Also, a werewolf or little girl who is voted for tries not to stand out."""


@dataclass(frozen=True, slots=True)
class HollowRules:
    """One way to play. The defaults are the write-up's."""

    setting: Setting
    retaliation_grows: bool = True
    wolves_learn_from_wolves: bool = True
    wolves_lynch_most_trusted: bool = False
    peek_at_each_wolf: bool = False
    following_only_ties: bool = False
    hiding_needs_record: bool = False
    girl_counts_dead_wolves: bool = False
    score_votes_on_the_dead: bool = False

    @classmethod
    def of_authors(cls, setting: Setting) -> "HollowRules":
        """The game as the authors' program plays it."""
        return cls(
            setting,
            retaliation_grows=False,
            wolves_learn_from_wolves=False,
            wolves_lynch_most_trusted=True,
            peek_at_each_wolf=True,
            following_only_ties=True,
            hiding_needs_record=True,
            girl_counts_dead_wolves=True,
            score_votes_on_the_dead=True,
        )


def check_cast(players: int, werewolves: int) -> None:
    """Refuse a village in which there is no game to play."""
    if not 0 < 2 * werewolves < players:
        raise UsageError(
            f"{players} players cannot play with {werewolves} werewolves; "
            "there must be at least one, and they must be fewer than half."
        )
