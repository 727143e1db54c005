"""The situations that have a score. Play and the estimation of scores both name them here."""

from collections.abc import Iterator
from functools import cache
from itertools import combinations, product, starmap
from typing import NamedTuple

from jinrolog.core.public_events import Ballot, PublicEvent, Statement, TalkTurn
from jinrolog.core.records import EventKind
from jinrolog.core.roles import Role, Side, Species
from jinrolog.core.state import PublicState, seats_in

COLUMNS = (Role.VILLAGER, Role.SEER, Role.MEDIUM, Role.POSSESSED, Role.WEREWOLF)
"""The roles of a psychological table."""
VILLAGER, SEER, MEDIUM, POSSESSED, WOLF = range(len(COLUMNS))

REPORTS = {SEER: EventKind.DIVINED, MEDIUM: EventKind.IDENTIFIED}
STANDINGS = ("sole", "contested", "false")
"""What a viewpoint makes of a claimant: the only one who can be genuine, one of several, or a liar."""


@cache
def column_of(role: Role | None) -> int:
    """A role's place in a table. One that has none counts as the possessed or a villager, by its side."""
    if role in COLUMNS:
        return COLUMNS.index(role)
    return POSSESSED if role is not None and role.side is Side.WEREWOLF else VILLAGER


class Act(NamedTuple):
    """Something that `actor` did, to `target` or along with them. A result has a `species`."""

    name: str
    actor: int
    target: int | None = None
    species: Species | None = None
    joint: bool = False  # both did it, and it tells only of the pair


def toward(act: str, species: Species) -> str:
    """The name of an `act` as seen by somebody who knows the `species` of its target."""
    return f"{act}, of a known {species}"


def received(act: str, standing: str) -> str:
    """The name for being the target of the result `act`, from a claimant of this `standing`."""
    return f"{act}, by a {standing} claimant"


@cache
def report(claim: int, species: Species) -> str:
    """The name of the act of giving a result as the seer or medium."""
    return f"{REPORTS[claim]} {species}"


def occasion(
    role: int, claim: int, *, first_day: bool, claimants: int, found_wolf: bool, fellow_claimed: bool
) -> str:
    """The situation of a player of this `role` who has not come out, and could as `claim`."""
    if role == claim:
        state = "a rival" if claimants else "a werewolf found" if found_wolf else "no claim"
    else:
        state = (
            "a fellow out" if fellow_claimed else ("no claim", "one claim", "more claims")[min(claimants, 2)]
        )
    return f"{COLUMNS[role]} as {COLUMNS[claim]}, {'first day' if first_day else 'later'}, {state}"


def open_claims(role: int) -> tuple[int, ...]:
    """What a player of this role may come out as."""
    return (SEER, MEDIUM) if role >= POSSESSED else (role,) if role in REPORTS else ()


def reporters(state: PublicState) -> dict[int, int]:
    """Who stands as a seer or medium, dead or alive, with the column of the role claimed."""
    return {
        seat: column for seat, claim in state.claims.items() if (column := column_of(claim.role)) in REPORTS
    }


def standing_acts(state: PublicState) -> Iterator[Act]:
    """The claims and results that stand in this state. What has been retracted or corrected is not there."""
    earlier: dict[int, int] = {}
    for seat, claim in state.claims.items():
        column = column_of(claim.role)
        yield Act(claiming(column, column in earlier.values()), seat)
        if column in REPORTS:
            for other, theirs in earlier.items():
                yield Act(both_claiming(column, theirs), seat, other, joint=True)
            earlier[seat] = column
            results = state.results(seat, claim.role)
            for species, targets in ((Species.HUMAN, results.whites), (Species.WEREWOLF, results.blacks)):
                for target in seats_in(targets & ~(1 << seat)):
                    yield Act(report(column, species), seat, target, species)


@cache
def claiming(column: int, after_rival: bool) -> str:
    """The name of the act of claiming a role."""
    order = "" if column not in REPORTS else " after a rival" if after_rival else " first"
    return f"claims {COLUMNS[column]}{order}"


@cache
def both_claiming(one: int, other: int) -> str:
    """The name for two players' claims of seer or medium."""
    return f"claim {COLUMNS[min(one, other)]} and {COLUMNS[max(one, other)]}"


DECLARES, RETRACTS, VOTES, VOTE_ALIKE = "declares a vote", "retracts", "votes", "vote alike"
ESTIMATES = tuple(f"estimates {role}" for role in COLUMNS)
_DECLARING = (EventKind.WILL_VOTE, EventKind.CALL_EXECUTE)


def passing_acts(event: PublicEvent, counted: set[tuple[int, Act]]) -> Iterator[Act]:
    """The acts in an event that cannot be taken back: votes, opinions and retractions.

    What a player repeats counts once a day. `counted` remembers it, and is added to.
    """
    if isinstance(event, Ballot) and not event.revote:
        votes = event.votes
        yield from (Act(VOTES, voter, target) for voter, target in votes.items())
        alike = (pair for pair in combinations(votes, 2) if votes[pair[0]] == votes[pair[1]])
        yield from (Act(VOTE_ALIKE, *pair, joint=True) for pair in alike)
    elif isinstance(event, TalkTurn) and isinstance(event.statement, Statement):
        act = _opinion(event.speaker, event.statement)
        if act and (event.day, act) not in counted:
            counted.add((event.day, act))
            yield act


def _opinion(speaker: int, said: Statement) -> Act | None:
    if said.target is None or said.target == speaker:
        return Act(RETRACTS, speaker) if said.kind is EventKind.RETRACT_CO else None
    if said.kind in _DECLARING:
        return Act(DECLARES, speaker, said.target)
    return (
        Act(ESTIMATES[column_of(said.role)], speaker, said.target)
        if said.kind is EventKind.ESTIMATE
        else None
    )


def situation_names() -> dict[str, set[str]]:
    """Every situation that a file of scores may hold, by the part that it belongs in."""
    either, roles = (False, True), range(len(COLUMNS))
    results = {report(*result) for result in product(REPORTS, Species)}
    aimed = {*results, *ESTIMATES, DECLARES, VOTES}
    return {
        "roles": {
            *aimed,
            RETRACTS,
            *starmap(claiming, product(roles, either)),
            *starmap(toward, product(aimed, Species)),
            *starmap(received, product(results, STANDINGS)),
        },
        "pairs": {*aimed, VOTE_ALIKE, *starmap(both_claiming, product(REPORTS, REPORTS))},
        "timing": {
            occasion(role, claim, first_day=first, claimants=claimants, found_wolf=also, fellow_claimed=also)
            for role, first, claimants, also in product(roles, either, range(3), either)
            for claim in open_claims(role)
        },
    }
