"""Roles, species and sides. `_TRAITS` is the one place that says what each role is."""

import unicodedata
from enum import StrEnum
from typing import NamedTuple

from jinrolog.core.errors import UsageError


class Species(StrEnum):
    """What a seer or a medium learns about a player."""

    HUMAN = "human"
    WEREWOLF = "werewolf"


class Side(StrEnum):
    """Who can win. `DRAW` is the winner of a game that repeated ties ended."""

    VILLAGE = "village"
    WEREWOLF = "werewolf"
    HAMSTER = "hamster"
    NEKOMATA = "nekomata"
    DRAW = "draw"


class Role(StrEnum):
    """What a player is dealt. The fox (妖狐) of the live sites is `HAMSTER`."""

    VILLAGER = "villager"
    SEER = "seer"
    MEDIUM = "medium"
    BODYGUARD = "bodyguard"
    POSSESSED = "possessed"
    WEREWOLF = "werewolf"
    FREEMASON = "freemason"
    HAMSTER = "hamster"
    FANATIC = "fanatic"
    IMMORALIST = "immoralist"
    NEKOMATA = "nekomata"
    CHILD_FOX = "child_fox"

    @property
    def species(self) -> Species:
        """How the role looks to a seer or medium. The possessed is human."""
        return _TRAITS[self].species

    @property
    def side(self) -> Side:
        """The side the role wins with."""
        return _TRAITS[self].side

    @property
    def japanese(self) -> str:
        """The role's name on 人狼BBS, or on the live sites if the BBS lacks it."""
        return _TRAITS[self].names[0]

    @property
    def dies_of_divination(self) -> bool:
        """Whether the player is found dead on the morning after a seer divines them."""
        return _TRAITS[self].dies_of_divination

    @property
    def survives_attack(self) -> bool:
        """Whether the player lives through the werewolves' attack without a guard."""
        return _TRAITS[self].survives_attack

    @property
    def knows(self) -> "Role | None":
        """The role whose holders the player is told at the start: a werewolf knows the werewolves."""
        return _TRAITS[self].knows


class _Traits(NamedTuple):
    names: tuple[str, ...]  # in Japanese: the usual name, then other sites' names and players' short forms
    side: Side = Side.VILLAGE
    species: Species = Species.HUMAN
    knows: Role | None = None
    dies_of_divination: bool = False
    survives_attack: bool = False


_TRAITS = {
    Role.VILLAGER: _Traits(("村人",)),
    Role.SEER: _Traits(("占い師", "占師", "占い")),
    Role.MEDIUM: _Traits(("霊能者", "霊能", "霊媒師")),
    Role.BODYGUARD: _Traits(("狩人", "騎士")),
    Role.POSSESSED: _Traits(("狂人",), Side.WEREWOLF),
    Role.WEREWOLF: _Traits(("人狼", "狼"), Side.WEREWOLF, Species.WEREWOLF, knows=Role.WEREWOLF),
    Role.FREEMASON: _Traits(("共有者", "共有"), knows=Role.FREEMASON),
    Role.HAMSTER: _Traits(
        ("ハムスター人間", "妖狐", "狐"), Side.HAMSTER, dies_of_divination=True, survives_attack=True
    ),
    Role.FANATIC: _Traits(("狂信者", "狂信"), Side.WEREWOLF, knows=Role.WEREWOLF),
    Role.IMMORALIST: _Traits(("背徳者", "背徳"), Side.HAMSTER, knows=Role.HAMSTER),
    Role.NEKOMATA: _Traits(("猫又",)),
    Role.CHILD_FOX: _Traits(("子狐",), Side.HAMSTER, knows=Role.HAMSTER),
}

ROLE_BY_JAPANESE = {name: role for role, traits in _TRAITS.items() for name in traits.names}


def parse_role(typed: str) -> Role:
    """The role that a user typed, in English or Japanese and in any case or width: `SEER`, `占い師`."""
    word = "".join(unicodedata.normalize("NFKC", typed).lower().split()).replace("-", "_")
    if word in ROLE_BY_JAPANESE:
        return ROLE_BY_JAPANESE[word]
    try:
        return Role(word)
    except ValueError:
        raise UsageError(f"there is no role {typed!r}; choose from {', '.join(Role)}.") from None
