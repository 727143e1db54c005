"""Who sits where, set by set."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from random import Random

from jinrolog.core.casts import Cast
from jinrolog.core.errors import UsageError
from jinrolog.core.roles import Role, parse_role
from jinrolog.sim.agents.registry import AgentMaker
from jinrolog.sim.studies.batches import SET_SIZE


@dataclass(frozen=True, slots=True)
class SeatedAgents:
    """One set of games with the same agent in each seat throughout."""

    numbers: range  # of the games; with the seed, a number decides the deal
    makers: tuple[AgentMaker, ...]  # by seat
    scored: tuple[int, ...]  # the seats whose results count
    role: Role | None = None  # dealt to the scored seats in every game


def mixed(
    entrants: Sequence[AgentMaker], cast: Cast, games: int, seed: int, size: int = SET_SIZE
) -> Iterator[SeatedAgents]:
    """The entrants take the seats in turn, and each set goes on where the last one stopped."""
    seats = _seats(cast)
    for count, numbers in enumerate(_sets(games, size)):
        makers = [entrants[(count * len(seats) + place) % len(entrants)] for place in range(len(seats))]
        Random(f"{seed}:seats:{count}").shuffle(makers)
        gerd = makers[: seats.start]  # the engine wants an agent there, and never asks it
        yield SeatedAgents(numbers, (*gerd, *makers), tuple(seats))


def against_field(
    entrants: Sequence[AgentMaker],
    field: AgentMaker,
    roles: Sequence[Role],
    cast: Cast,
    games: int,
    size: int = SET_SIZE,
) -> Iterator[SeatedAgents]:
    """Each entrant plays each role alone among the field. All get the same seats and the same deals."""
    seats = _seats(cast)
    for entrant in entrants:
        for role in roles:
            for count, numbers in enumerate(_sets(games, size)):
                own = seats[count % len(seats)]
                makers = tuple(entrant if seat == own else field for seat in range(len(cast.roles)))
                yield SeatedAgents(numbers, makers, (own,), role)


def roles_to_play(wanted: Sequence[Role | str], cast: Cast) -> list[Role]:
    """The wanted roles, or else all that an agent can be dealt in this cast."""
    dealt = [role for role in Role if cast.roles.count(role) > (cast.rules.gerd and role is Role.VILLAGER)]
    wanted = [parse_role(role) for role in wanted]
    for role in wanted:
        if role not in dealt:
            raise UsageError(f"the cast {cast.name} has no role '{role}'; choose from {', '.join(dealt)}.")
    return [role for role in dealt if role in wanted or not wanted]


def _seats(cast: Cast) -> range:
    return range(cast.rules.gerd, len(cast.roles))


def _sets(games: int, size: int) -> Iterator[range]:
    return (range(first, min(first + size, games)) for first in range(0, games, size))
