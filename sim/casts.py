"""Who plays, and by which rules."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Final

from jinrolog.core.characters import CHARACTERS
from jinrolog.core.errors import UsageError
from jinrolog.core.roles import Role

MOST_PLAYERS: Final = 99


@dataclass(frozen=True, slots=True, kw_only=True)
class Rules:
    """What differs between the places where the game is played. The defaults are AIWolf's.

    Every game opens with one day that has a divination but no vote. With `gerd`, seat 0 is a villager
    played by the system, who is attacked on that day; to attack him again later is to pass.
    """

    gerd: bool = False
    first_vote_day: int = 1
    opening_talk: bool = False
    whispers: bool = True
    revotes: int = 1  # ballots after a tie, before the lot decides
    attack_revotes: int = 1
    turns: int = 20  # of talk, a day
    statements: int = 10  # by one player, a day
    skips: int = 2  # in a row; further ones count as having nothing to say


AIWOLF = Rules()
BBS = Rules(gerd=True, first_vote_day=2, opening_talk=True, revotes=0, attack_revotes=0)


@dataclass(frozen=True, slots=True)
class Cast:
    """The roles to deal, Gerd's included, and the rules to play by."""

    name: str
    roles: tuple[Role, ...]
    rules: Rules = AIWOLF

    def __post_init__(self) -> None:
        wolves = self.roles.count(Role.WEREWOLF)
        humans = len(self.roles) - wolves - self.roles.count(Role.HAMSTER) - self.rules.gerd
        if not 0 < wolves < humans:
            raise UsageError(
                f"the cast {self.name} needs at least one werewolf, and more humans than werewolves."
            )
        if self.rules.gerd and Role.VILLAGER not in self.roles:
            raise UsageError(f"the cast {self.name} needs a villager, to be Gerd.")

    @property
    def names(self) -> tuple[str, ...]:
        """The players' names by seat."""
        if self.rules.gerd and len(self.roles) <= len(CHARACTERS):
            return CHARACTERS[: len(self.roles)]
        return tuple(f"Agent[{seat:02}]" for seat in range(1, len(self.roles) + 1))


def _roles(counts: Mapping[str, int]) -> tuple[Role, ...]:
    return tuple(role for role in Role for _ in range(counts.get(role, 0)))


_STANDARD = {"seer": 1, "medium": 1, "bodyguard": 1, "possessed": 1, "werewolf": 3}

CASTS = {
    cast.name: cast
    for cast in (
        Cast("paper15", _roles(_STANDARD | {"villager": 9, "possessed": 0})),
        Cast("bbs14", _roles(_STANDARD | {"villager": 7}), BBS),
        Cast("bbs15", _roles(_STANDARD | {"villager": 8}), BBS),
        Cast("bbs16", _roles(_STANDARD | {"villager": 9}), BBS),
        Cast("aiwolf15", _roles(_STANDARD | {"villager": 8})),
        Cast("aiwolf5", _roles({"villager": 2, "seer": 1, "possessed": 1, "werewolf": 1})),
    )
}


def find_cast(cast: str | Cast, rules: Rules | None = None) -> Cast:
    """A cast by name, or from counts such as `villager=8,seer=1,werewolf=3`, which play by AIWolf's rules."""
    if isinstance(cast, str):
        cast = CASTS.get(cast) or Cast(cast, _roles(_counts(cast)))
    return cast if rules is None else Cast(cast.name, cast.roles, rules)


def _counts(text: str) -> Counter[str]:
    if "=" not in text:
        raise UsageError(
            f"there is no cast {text!r}; choose one of {', '.join(CASTS)}, "
            "or give counts like villager=4,werewolf=1."
        )
    counts: Counter[str] = Counter()
    for part in text.split(","):
        role, _, count = (word.strip() for word in part.partition("="))
        if role not in tuple(Role):
            raise UsageError(f"there is no role {role!r}; choose from {', '.join(Role)}.")
        if not count.isdecimal() or role in counts:
            raise UsageError(f"{part!r} is not a count; give each role once, as in {role}=1.")
        counts[role] = int(count)
    if counts.total() > MOST_PLAYERS:
        raise UsageError(f"the cast has {counts.total()} players; the most is {MOST_PLAYERS}.")
    return counts
