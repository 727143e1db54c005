"""Which roles were dealt in a village. That is public, though who holds them is not."""

from collections.abc import Iterable

from jinrolog.core.characters import GERD
from jinrolog.core.errors import InputError, UsageError
from jinrolog.core.records import Village
from jinrolog.core.roles import Role, parse_role

_SMALL = (Role.WEREWOLF, Role.WEREWOLF, Role.SEER, Role.MEDIUM)
_MIDDLE = (*_SMALL, Role.BODYGUARD, Role.POSSESSED)
_LAND_G = {10: _SMALL, 11: _MIDDLE, 12: _MIDDLE} | dict.fromkeys(range(13, 17), (*_MIDDLE, Role.WEREWOLF))
"""The roles other than villager that land G deals, by the number of players with Gerd."""


def dealt_roles(village: Village, cast: Iterable[Role | str] | None = None) -> list[Role]:
    """The roles dealt in `village`, sorted so that their order tells nothing.

    They are those of `cast` if it is given, and else the log's. A village of land G whose log hides
    them, such as one still in play, has the cast that the site deals to so many players. For any other
    such log this raises `InputError`.
    """
    size = len(village.players)
    has_gerd = any(player.name == GERD for player in village.players)
    if cast is not None:
        roles = [parse_role(str(role)) for role in cast]
    else:
        roles = [player.role for player in village.players if player.role]
        if len(roles) < size or Role.WEREWOLF not in roles:
            if not (has_gerd and village.collection == "G" and size in _LAND_G):
                raise InputError(
                    village.id, "its log does not tell which roles were dealt; give them with --cast."
                )
            roles = [*_LAND_G[size], *[Role.VILLAGER] * (size - len(_LAND_G[size]))]
    if len(roles) != size:
        raise UsageError(f"{village.id} has {size} players, but the cast has {len(roles)}.")
    if has_gerd and Role.VILLAGER not in roles:
        raise UsageError(f"the cast of {village.id} needs a villager, to be Gerd.")
    return sorted(roles, key=list(Role).index)
