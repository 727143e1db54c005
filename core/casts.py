"""Who plays, and by which rules."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Final

from jinrolog.core.characters import CHARACTERS
from jinrolog.core.errors import UsageError
from jinrolog.core.roles import Role, parse_role
from jinrolog.core.rule_sets import AIWOLF, AIWOLF_NL, BBS, LIVE, Rules, find_rules
from jinrolog.core.support.user_input import half_width

__all__ = ["AIWOLF", "BBS", "CASTS", "DUMMY_SEAT", "FOXES", "Cast", "Rules", "cast_of", "find_cast"]

MOST_PLAYERS: Final = 99

DUMMY_SEAT: Final = 0
"""Where the engine seats the dummy, under rules that have one."""

FOXES: Final = (Role.HAMSTER, Role.CHILD_FOX)
"""The roles that count as neither human nor werewolf, and take the win if they live to the end."""


@dataclass(frozen=True, slots=True)
class Cast:
    """The roles to deal, the dummy's included, and the rules to play by."""

    name: str
    roles: tuple[Role, ...]
    rules: Rules = AIWOLF

    def __post_init__(self) -> None:
        wolves = self.roles.count(Role.WEREWOLF)
        humans = len(self.roles) - wolves - sum(map(self.roles.count, FOXES)) - self.rules.gerd
        if not 0 < wolves < humans:
            raise UsageError(
                f"the cast {self.name} needs at least one werewolf, and more humans than werewolves."
            )
        if self.rules.gerd and Role.VILLAGER not in self.roles:
            raise UsageError(f"the cast {self.name} needs a villager, to be Gerd.")

    @property
    def dummy(self) -> int | None:
        """The dummy's seat, if the rules have one."""
        return DUMMY_SEAT if self.rules.gerd else None

    @property
    def label(self) -> str:
        """The name, with the rules if they are not the ones that the name stands for."""
        usual = CASTS[self.name].rules if self.name in CASTS else AIWOLF
        return self.name if self.rules == usual else f"{self.name} by {self.rules.name}"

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
        Cast("aiwolf9", _roles(_STANDARD | {"villager": 3, "werewolf": 2}), AIWOLF_NL),
        Cast("aiwolf13", _roles(_STANDARD | {"villager": 6}), AIWOLF_NL),
        Cast("live17", _roles(_STANDARD | {"villager": 7, "freemason": 2, "hamster": 1}), LIVE),
    )
}


def find_cast(cast: str | Cast, rules: str | Rules | None = None) -> Cast:
    """A cast by name, or from counts of roles, which play by AIWolf's rules.

    `rules` replaces the cast's own, or changes them: see `find_rules`.

    >>> find_cast("村人=3,werewolf=1", "bbs").label, find_cast("bbs16", "repeat_guard=no").label
    ('村人=3,werewolf=1 by bbs', 'bbs16 by bbs,repeat_guard=no')
    """
    if isinstance(cast, str):
        name = half_width(cast)
        cast = CASTS.get(name.lower()) or Cast(name, _roles(_counts(name)))
    return cast if rules is None else Cast(cast.name, cast.roles, find_rules(rules, cast.rules))


def cast_of(roles: Iterable[Role], rules: Rules) -> Cast:
    """The cast of these roles and rules. It has the name of one of `CASTS`, or else its counts for a name."""
    counts = Counter(map(str, roles))
    _refuse_too_many(counts)
    ordered = _roles(counts)
    names = (cast.name for cast in CASTS.values() if (cast.roles, cast.rules.gerd) == (ordered, rules.gerd))
    return Cast(
        next(names, ",".join(f"{role}={counts[role]}" for role in Role if counts[role])), ordered, rules
    )


def _counts(text: str) -> Counter[str]:
    if "=" not in text:
        raise UsageError(
            f"there is no cast {text!r}; choose one of {', '.join(CASTS)}, "
            "or give counts like villager=4,werewolf=1."
        )
    counts: Counter[str] = Counter()
    for part in text.replace("、", ",").split(","):
        name, _, count = (word.strip() for word in part.partition("="))
        role = parse_role(name)
        if not count.isdecimal() or role in counts:
            raise UsageError(f"{part!r} is not a count; give each role once, as in {role}=1.")
        counts[role] = int(count)
    _refuse_too_many(counts)
    return counts


def _refuse_too_many(counts: Counter[str]) -> None:
    if counts.total() > MOST_PLAYERS:
        raise UsageError(f"the cast has {counts.total()} players; the most is {MOST_PLAYERS}.")
