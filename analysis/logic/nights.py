"""Which roles the dead of one day and its night can have held. It mirrors the night of `sim.play.engine`."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from jinrolog.analysis.logic.headcounts import Dealing, Headcounts
from jinrolog.core.records import Fate
from jinrolog.core.roles import Role


class Body(NamedTuple):
    """One of a day's dead, with what the true claimants say of them."""

    fate: Fate
    is_dummy: bool = False
    is_guarded: bool = False  # in that night
    is_divined: bool = False  # in that night or before
    busy_seers: int = 0  # true seers alive in the night who by their own results divined somebody else


class Night(NamedTuple):
    """All that decides whether a day's deaths are possible, besides who holds which role."""

    dead: tuple[Body, ...]
    has_vote: bool
    has_divination: bool
    must_attack: bool
    idle_guards: int = 0  # true bodyguards who by their own report guarded nobody who could be attacked


@lru_cache(maxsize=4096)
def explanations(night: Night, counts: Headcounts) -> tuple[Dealing, ...]:
    """Each way to give roles to the dead, with the headcounts of survivors that explain the deaths."""
    found, frail = [], {role for role in Role if role.dies_of_divination or role is Role.IMMORALIST}
    for roles in product(counts.cast, repeat=len(night.dead)):
        most_killed = night.has_vote + 1 + roles.count(Role.NEKOMATA)  # by the vote, the attack and revenge
        if sum(role not in frail for role in roles) > most_killed:
            continue
        if all(roles.count(role) <= counts.cast[role] for role in roles):
            survivors = 0
            for rest in _after_the_vote(night, list(zip(night.dead, roles, strict=True))):
                survivors |= _survivors(night, rest, counts)
            if survivors:
                found.append(counts.dealing(roles, survivors))
    return tuple(found)


def _after_the_vote(night: Night, dead: list[tuple[Body, Role]]) -> Iterator[list[tuple[Body, Role]]]:
    """Who is left to die in the night, for each who can be the executed one. A nekomata takes one along."""
    if not night.has_vote:
        yield dead
        return
    fate = Fate.EXECUTED if any(body.fate is Fate.EXECUTED for body, _ in dead) else Fate.UNKNOWN
    for (body, role), rest in _each_removed(dead):
        if body.fate is fate and role is Role.NEKOMATA:
            yield from (others for _, others in _each_removed(rest))
        elif body.fate is fate:
            yield rest


def _each_removed(
    dead: list[tuple[Body, Role]],
) -> Iterator[tuple[tuple[Body, Role], list[tuple[Body, Role]]]]:
    for place, (body, role) in enumerate(dead):
        if not (body.is_divined and role.dies_of_divination):  # which would have killed them first
            yield (body, role), dead[:place] + dead[place + 1 :]


def _survivors(night: Night, dead: list[tuple[Body, Role]], counts: Headcounts) -> int:
    """The headcounts of survivors with which divination, the attack and grief account for these dead."""
    cursed = sum(role.dies_of_divination for _, role in dead)
    survivors = counts.every
    if cursed:
        dying_seers = sum(role is Role.SEER and not body.is_dummy for body, role in dead)
        busy = min(body.busy_seers for body, role in dead if role.dies_of_divination)
        has_seers = counts.at_least(Role.SEER, cursed + busy - dying_seers)
        survivors = has_seers if night.has_divination else 0
    victims = [(body, role) for body, role in dead if not role.dies_of_divination]
    with_fox = _attacked(night, victims, cursed, counts)
    if not (counts.cast[Role.HAMSTER] and counts.cast[Role.IMMORALIST]):
        return survivors & with_fox
    victims = [(body, role) for body, role in victims if role is not Role.IMMORALIST or body.is_dummy]
    without_fox = _attacked(night, victims, cursed, counts) & ~counts.at_least(Role.IMMORALIST)
    fox_lives = counts.at_least(Role.HAMSTER)
    return survivors & (with_fox & fox_lives | without_fox & ~fox_lives)


def _attacked(night: Night, victims: list[tuple[Body, Role]], cursed: int, counts: Headcounts) -> int:
    """The headcounts of survivors with which the attack killed just these."""
    if not victims:
        if cursed or not night.must_attack:
            return counts.every
        return counts.at_least(Role.HAMSTER) | counts.at_least(Role.BODYGUARD, night.idle_guards + 1)
    prey = [(body, role) for body, role in victims if role is not Role.WEREWOLF]
    if len(prey) != 1:
        return 0
    [(body, role)] = prey
    is_in_reach = not body.is_guarded and (night.has_vote or body.is_dummy)
    return counts.every if is_in_reach and len(victims) == 1 + (role is Role.NEKOMATA) else 0
