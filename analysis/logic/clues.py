"""What a position tells about the deal, as a list of clues. Any of them can be left out."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from enum import StrEnum
from typing import NamedTuple

from jinrolog.core.public_events import Statement, TalkTurn
from jinrolog.core.records import EventKind
from jinrolog.core.roles import Role, Species
from jinrolog.core.state import PublicState

NOBODY = -1
REPORTING = {EventKind.DIVINED: Role.SEER, EventKind.IDENTIFIED: Role.MEDIUM}

HONEST_VILLAGE = "honest_village"
"""Whoever stands in a claim holds that role, or is against the village."""

TRUE_ONE_CLAIMS = "true_one_claims"
"""Where anybody stands as seer or as medium, the true one does too, or died before the first claim."""

CONVENTIONS = (HONEST_VILLAGE, TRUE_ONE_CLAIMS)


class ClueKind(StrEnum):
    """The kinds of clue, in the order in which an explanation tells them."""

    RESULT = "result"  # if `seat` holds `role`, then `target` is of `species`
    PARTNER = "partner"  # if `seat` is a freemason, so is `target`
    GUARD = "guard"  # if `seat` is a bodyguard, they guarded `target` in the night of `day`
    CLAIM = "claim"  # `seat` stands as `role`
    KNOWN = "known"  # the user knows the `role` or the `species` of `seat`
    DUMMY = "dummy"  # `seat` is played by the system
    DEATHS = "deaths"  # those of `day` and its night came about by the rules
    TRUE_ONE_CLAIMS = "true_one_claims"  # that convention, for a `role` first claimed on `day`
    GOES_ON = "goes_on"  # the game has not ended


class Clue(NamedTuple):
    """One thing that a world must fit. `turn` is that of the talk: a post's number, or a board's line."""

    kind: ClueKind
    day: int = 0
    seat: int = NOBODY
    role: Role | None = None
    target: int = NOBODY
    species: Species | None = None
    turn: int = 0


def clues_of(state: PublicState, dummy: int | None, known: Mapping[int, Role | Species]) -> list[Clue]:
    """The clues of a state, with what the user knows. Claims and results that no longer stand give none."""
    clues = [Clue(ClueKind.GOES_ON), *_spoken(state)]
    clues += [Clue(ClueKind.DEATHS, day) for day in range(max(state.first_vote_day - 1, 0), state.day + 1)]
    if dummy is not None:
        clues.append(Clue(ClueKind.DUMMY, seat=dummy))
    for role in REPORTING.values():
        if days := [claim.day for claim in state.claims.values() if claim.role is role]:
            clues.append(Clue(ClueKind.TRUE_ONE_CLAIMS, min(days), role=role))
    for seat, what in known.items():
        clue = Clue(ClueKind.KNOWN, seat=seat)
        clues.append(clue._replace(role=what) if isinstance(what, Role) else clue._replace(species=what))
    return clues


def _spoken(state: PublicState) -> Iterator[Clue]:
    talk: defaultdict[int, list[tuple[TalkTurn, Statement]]] = defaultdict(list)
    for event in state.history:
        if isinstance(event, TalkTurn) and event.speaker in state.claims:
            assert isinstance(event.statement, Statement)
            talk[event.speaker].append((event, event.statement))
    for seat, claim in state.claims.items():
        role, turns = claim.role, []
        results: dict[int, Clue] = {}
        partners: list[Clue] = []
        guards: defaultdict[int, list[Clue]] = defaultdict(list)
        for event, (kind, said_role, target, species) in talk[seat]:
            is_claim, is_result = kind is EventKind.CO and said_role is role, REPORTING.get(kind) is role
            if (is_claim or is_result) and event.day >= claim.day:
                turns.append(event.turn)
            if target is None:
                continue
            clue = Clue(ClueKind.RESULT, event.day, seat, role, target, species, event.turn)
            if is_result and species and state.results(seat, role).of(target) is species:
                results.setdefault(target, clue)
            elif is_claim and role is Role.FREEMASON and target != seat:
                partners = [one for one in partners if one.target != target]
                partners.append(clue._replace(kind=ClueKind.PARTNER))
            elif kind is EventKind.GUARDED and role is Role.BODYGUARD:
                guards[event.day].append(clue._replace(kind=ClueKind.GUARD))
        yield Clue(ClueKind.CLAIM, claim.day, seat, role, turn=turns[0] if turns else 0)
        yield from results.values()
        yield from partners[-max(state.roles.count(Role.FREEMASON) - 1, 1) :]
        yield from _dated(guards, state.first_vote_day)


def _dated(guards: Mapping[int, list[Clue]], first_night: int) -> Iterator[Clue]:
    """A day's reports are dated if they are as many as the nights not yet told of. Others prove nothing."""
    for day, reports in guards.items():
        if len(reports) == day - first_night:
            dated = (report._replace(day=night) for night, report in enumerate(reports, first_night))
            yield from (report for report in dated if report.target != report.seat)
        first_night = max(first_night, day)
