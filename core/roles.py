"""Roles, species and sides."""

from enum import StrEnum


class Species(StrEnum):
    """What a seer or a medium learns about a player."""

    HUMAN = "human"
    WEREWOLF = "werewolf"


class Side(StrEnum):
    """Who can win."""

    VILLAGE = "village"
    WEREWOLF = "werewolf"
    HAMSTER = "hamster"


class Role(StrEnum):
    """What a player is dealt."""

    VILLAGER = "villager"
    SEER = "seer"
    MEDIUM = "medium"
    BODYGUARD = "bodyguard"
    POSSESSED = "possessed"
    WEREWOLF = "werewolf"
    FREEMASON = "freemason"
    HAMSTER = "hamster"

    @property
    def species(self) -> Species:
        """How the role looks to a seer or medium. The possessed is human."""
        return Species.WEREWOLF if self is Role.WEREWOLF else Species.HUMAN

    @property
    def side(self) -> Side:
        """The side the role wins with."""
        if self in (Role.WEREWOLF, Role.POSSESSED):
            return Side.WEREWOLF
        return Side.HAMSTER if self is Role.HAMSTER else Side.VILLAGE

    @property
    def japanese(self) -> str:
        """The role's name on 人狼BBS."""
        return _JAPANESE[self]


_JAPANESE = {
    Role.VILLAGER: "村人",
    Role.SEER: "占い師",
    Role.MEDIUM: "霊能者",
    Role.BODYGUARD: "狩人",
    Role.POSSESSED: "狂人",
    Role.WEREWOLF: "人狼",
    Role.FREEMASON: "共有者",
    Role.HAMSTER: "ハムスター人間",
}

ROLE_BY_JAPANESE = {name: role for role, name in _JAPANESE.items()}
