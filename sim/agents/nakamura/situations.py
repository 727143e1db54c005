"""The situations that have a score. Play and the estimation of scores both name them here."""

from collections.abc import Iterator, Mapping
from itertools import combinations
from typing import NamedTuple

from jinrolog.core.records import EventKind
from jinrolog.core.roles import Role, Species
from jinrolog.sim.view import Statement

COLUMNS = (Role.VILLAGER, Role.SEER, Role.MEDIUM, Role.POSSESSED, Role.WEREWOLF)
"""The roles of a psychological table. All others count as villagers."""
VILLAGER, SEER, MEDIUM, POSSESSED, WOLF = range(len(COLUMNS))

REPORTS = {SEER: EventKind.DIVINED, MEDIUM: EventKind.IDENTIFIED}
STANDINGS = ("sole", "contested", "false")
"""What a viewpoint makes of a claimant: the only one who can be genuine, one of several, or a liar."""
RETRACTS = "retracts"

_REPORTERS = {kind: column for column, kind in REPORTS.items()}


def column_of(role: Role | None) -> int:
    """A role's place in a table."""
    return COLUMNS.index(role) if role in COLUMNS else VILLAGER


class Act(NamedTuple):
    """Something that `actor` did, to `target` or along with them. A report has a `species`."""

    name: str
    actor: int
    target: int | None = None
    species: Species | None = None
    joint: bool = False  # both did it, and it tells only of the pair


def toward(act: str, species: Species) -> str:
    """An act as seen by somebody who knows what its target is."""
    return f"{act}, of a known {species}"


def received(act: str, standing: str) -> str:
    """Being the subject of a report."""
    return f"{act}, by a {standing} claimant"


def report(claim: int, species: Species) -> str:
    """The act of giving a result."""
    return f"{REPORTS[claim]} {species}"


def occasion(
    role: int, claim: int, *, first_day: bool, claimants: int, found_wolf: bool, fellow_claimed: bool
) -> str:
    """The situation of a player who has not come out, and could as `claim`."""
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


class Observer:
    """Turns talk and votes into acts. What a player repeats counts once, or once a day for opinions."""

    def __init__(self) -> None:
        self.claims: dict[int, int] = {}  # who stands as a seer or medium
        self._seen: set[tuple[object, ...]] = set()

    def claimants(self, claim: int) -> list[int]:
        """Those who stand as this role, dead or alive."""
        return [seat for seat, claimed in self.claims.items() if claimed == claim]

    def hear(self, day: int, speaker: int, said: Statement) -> Iterator[Act]:
        """The acts in a statement. `claims` changes only after the acts of a claim are yielded."""
        kind, role, target, species = said
        if kind is EventKind.CO:
            yield from self._claim(speaker, column_of(role))
        elif kind is EventKind.RETRACT_CO and self.claims.get(speaker) == column_of(role):
            yield from self._retract(speaker)
        elif target is None or target == speaker:
            return
        elif kind in _REPORTERS and species:
            claim = _REPORTERS[kind]
            if speaker not in self.claims:  # a result is a claim too
                yield from self._claim(speaker, claim)
            if self.claims[speaker] == claim and self._is_new(speaker, kind, target, species):
                yield Act(report(claim, species), speaker, target, species)
        elif kind in (EventKind.WILL_VOTE, EventKind.CALL_EXECUTE) and self._is_new(speaker, day, target):
            yield Act("declares a vote", speaker, target)
        elif kind is EventKind.ESTIMATE and self._is_new(speaker, day, target, role):
            yield Act(f"estimates {COLUMNS[column_of(role)]}", speaker, target)

    @staticmethod
    def count(votes: Mapping[int, int]) -> Iterator[Act]:
        """The acts in a ballot."""
        for voter, target in votes.items():
            yield Act("votes", voter, target)
        for one, other in combinations(votes, 2):
            if votes[one] == votes[other]:
                yield Act("vote alike", one, other, joint=True)

    def _claim(self, speaker: int, claim: int) -> Iterator[Act]:
        if self.claims.get(speaker) == claim:
            return
        yield from self._retract(speaker)
        if claim in REPORTS:
            yield Act(
                f"claims {COLUMNS[claim]} {'after a rival' if self.claimants(claim) else 'first'}", speaker
            )
            for other, theirs in self.claims.items():
                both = " and ".join(COLUMNS[each] for each in sorted((claim, theirs)))
                yield Act(f"claim {both}", speaker, other, joint=True)
            self.claims[speaker] = claim
        elif self._is_new(speaker, claim):
            yield Act(f"claims {COLUMNS[claim]}", speaker)

    def _retract(self, speaker: int) -> Iterator[Act]:
        if speaker in self.claims:
            yield Act(RETRACTS, speaker)
            del self.claims[speaker]
            self._seen = {seen for seen in self._seen if seen[0] != speaker}

    def _is_new(self, *fact: object) -> bool:
        new = fact not in self._seen
        self._seen.add(fact)
        return new
