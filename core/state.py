"""What everybody at the table knows: who lives, who claims what since when, and which results stand.

A set of players is an int with one bit a seat, so `state.living >> seat & 1` asks whether a player lives.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, Final

from jinrolog.core.public_events import Ballot, Death, Leaning, Morning, PublicEvent, Statement, TalkTurn
from jinrolog.core.records import EventKind, Fate
from jinrolog.core.roles import Role, Side, Species

# Python 3.11 takes twenty times as long to find an enum's member as a module's constant.
_CO: Final = EventKind.CO
_DENY_CO: Final = EventKind.DENY_CO
_RETRACT_CO: Final = EventKind.RETRACT_CO
_DIVINED: Final = EventKind.DIVINED
_IDENTIFIED: Final = EventKind.IDENTIFIED
_RETRACT_RESULT: Final = EventKind.RETRACT_RESULT
_WILL_VOTE: Final = EventKind.WILL_VOTE
_CALL_EXECUTE: Final = EventKind.CALL_EXECUTE
_CALL_DIVINE: Final = EventKind.CALL_DIVINE
_DECIDE_EXECUTE: Final = EventKind.DECIDE_EXECUTE
_DECIDE_DIVINE: Final = EventKind.DECIDE_DIVINE
_ESTIMATE: Final = EventKind.ESTIMATE
_SEER: Final = Role.SEER
_MEDIUM: Final = Role.MEDIUM
_HUMAN: Final = Species.HUMAN
_WEREWOLF: Final = Species.WEREWOLF
_EXECUTED: Final = Fate.EXECUTED
_ATTACKED: Final = Fate.ATTACKED
_LEAN_BY_ROLE: Final = {role: -1.0 if role.side is Side.VILLAGE else 1.0 for role in Role}


def set_of(seats: Iterable[int]) -> int:
    """The set of these players: `set_of([0, 2])` is `0b101`."""
    players = 0
    for seat in seats:
        players |= 1 << seat
    return players


def seats_in(players: int) -> list[int]:
    """The players of a set, by seat: `seats_in(0b101)` is `[0, 2]`."""
    seats, seat = [], 0
    while players:
        if players & 1:
            seats.append(seat)
        players >>= 1
        seat += 1
    return seats


def is_among(seat: int, players: int) -> bool:
    """Whether a set holds this player: `is_among(2, 0b101)` is true."""
    return players >> seat & 1 == 1


def count(players: int) -> int:
    """How many players a set holds."""
    found = 0
    while players:
        players &= players - 1
        found += 1
    return found


class Claim:
    """A player's claim of a role, made on `day`. `order` numbers the changes of claim in a game, from 0."""

    def __init__(self, role: Role, day: int, order: int) -> None:
        self.role, self.day, self.order = role, day, order

    def __repr__(self) -> str:
        return f"Claim({self.role}, day={self.day}, order={self.order})"

    def __reduce__(self) -> tuple[type[Claim], tuple[Role, int, int]]:
        return Claim, (self.role, self.day, self.order)  # a compiled class cannot be copied without it


class Results:
    """The sets of players whom `seat`, as a seer or as a medium, calls human and calls werewolf."""

    def __init__(self, seat: int, whites: int = 0, blacks: int = 0) -> None:
        self.seat, self.whites, self.blacks = seat, whites, blacks

    def of(self, target: int) -> Species | None:
        """The result on this player, if there is one."""
        return _HUMAN if self.whites >> target & 1 else _WEREWOLF if self.blacks >> target & 1 else None

    def saying(self, target: int, species: Species | None) -> Results:
        """These results after a new word on a target, which replaces any earlier one. None withdraws it."""
        bit = 1 << target
        return Results(
            self.seat,
            self.whites | bit if species is _HUMAN else self.whites & ~bit,
            self.blacks | bit if species is _WEREWOLF else self.blacks & ~bit,
        )

    def __repr__(self) -> str:
        return f"Results({self.seat}, whites={seats_in(self.whites)}, blacks={seats_in(self.blacks)})"

    def __reduce__(self) -> tuple[type[Results], tuple[int, int, int]]:
        return Results, (self.seat, self.whites, self.blacks)


class PublicState:
    """The public state of one game, on the morning of its opening day until events are applied.

    `size` is the number of seats. `roles` is the cast, in any order, or empty if it is not known.
    `gerd` is the seat of the villager whom the system plays on 人狼BBS. The state has no place for
    anybody's true role. Read its attributes freely, and change them through `apply` alone.

    - A claim stands, after death too, until its player claims another role or retracts it. A retraction
      counts if it names the role claimed, or no role.
    - A player who gives a result without ever having claimed a role thereby claims seer or medium.
    - A player's last word on a target is their result. It stands while they claim the role it was given in.
    - A player's last opinion of another holds from day to day. An `estimate` of a role is an opinion too.
    - A player's `standing` is the sum of the opinions stated of them today, one a speaker, and half of what
      they ended yesterday with. Yesterday's requests for their execution count there as suspicions.

    >>> state = PublicState(5, first_vote_day=1)
    >>> state.apply(Morning(1))
    >>> state.apply(TalkTurn(1, 0, 2, Statement(EventKind.CO, Role.SEER)))
    >>> state.apply(TalkTurn(1, 1, 2, Statement(EventKind.DIVINED, target=4, species=Species.WEREWOLF)))
    >>> state.apply(Death(1, 4, Fate.EXECUTED))
    >>> state.alive, state.claims, state.standing_results(Role.SEER)
    ((0, 1, 2, 3), {2: Claim(seer, day=1, order=0)}, [Results(2, whites=[], blacks=[4])])
    """

    def __init__(
        self, size: int, first_vote_day: int, roles: tuple[Role, ...] = (), gerd: int | None = None
    ) -> None:
        self.size, self.first_vote_day, self.roles, self.gerd = size, first_vote_day, roles, gerd
        self.day: int = max(first_vote_day - 1, 0)
        self.history: list[PublicEvent] = []  # all that was applied, but for turns without a statement
        self.news = 0  # grows with each morning, death and change of a claim or result: a key for caches

        self.alive: tuple[int, ...] = tuple(range(size))
        self.living: int = (1 << size) - 1  # the same, as a set
        self.died: dict[int, int] = {}  # all the dead, in order, with the last day that they lived
        self.executed: dict[int, int] = {}  # those of them known to have been executed
        self.killed: dict[int, int] = {}  # those found dead in the morning
        self.ballots: list[Ballot] = []

        self.claims: dict[int, Claim] = {}  # those that stand, in the order made
        self.claim_changes = 0
        self.ever_claimed = 0  # who has claimed any role
        self.posers = 0  # who has ended an earlier day as a seer or medium
        self.claims_last_evening: dict[int, Claim] = {}
        self.denials: dict[Role, int] = {}  # by role, who has said that they do not hold it
        self._divined: dict[int, Results] = {}
        self._identified: dict[int, Results] = {}

        self.opinions: dict[int, dict[int, float]] = {}  # by target and then by speaker, the dead included
        self.standing: list[float] = [0.0] * size  # by seat; above 0 the table suspects the player
        self.standing_last_evening = self.standing.copy()
        self._leans_today: dict[tuple[int, int], float] = {}  # by speaker and target
        self.heard = 0  # grows with every statement and opinion
        self._heard_by_evening: dict[int, int] = {}  # of the days that are over
        self._leanings: list[tuple[int, Leaning]] = []  # each with the length of `history` when it came

        # Today's talk. Each player's last word counts, and the morning clears it.
        self.declared_votes: dict[int, int] = {}
        self.vote_requests: dict[int, int] = {}  # whom each player wishes executed
        self.divination_requests: dict[int, int] = {}
        self.accused = 0  # who has been given a werewolf result as by a seer
        self.estimates: dict[tuple[int, int], Role] = {}  # by speaker and target
        self.execution_calls: dict[int, int] = {}  # by who called as the leader; the latest comes last
        self.divination_calls: dict[int, int] = {}

    @property
    def round(self) -> int:
        """The day, counted so that the first vote is in round 1 whatever the rules."""
        return self.day - self.first_vote_day + 1

    def apply(self, event: PublicEvent | Leaning) -> None:
        """Take in the next event. A statement that lacks a part which its kind needs says nothing."""
        if isinstance(event, TalkTurn):
            self.hear(event)
        elif isinstance(event, Death):
            self.bury(event)
        elif isinstance(event, Ballot):
            self.history.append(event)
            self.ballots.append(event)
        elif isinstance(event, Leaning):
            self._leanings.append((len(self.history), event))
            self.heard += 1
            self._set_opinion(event.speaker, event.target, float(event.lean))
        else:
            self.wake(event)

    def claimed(self, seat: int) -> Role | None:
        """The role that a player claims, if any."""
        claim = self.claims.get(seat)
        return None if claim is None else claim.role

    def claimants(self, role: Role) -> int:
        """The set of players, dead or alive, whose claim of this role stands."""
        players = 0
        for seat, claim in self.claims.items():
            if claim.role is role:
                players |= 1 << seat
        return players

    def results(self, seat: int, role: Role) -> Results:
        """What a player has reported as a seer or as a medium, whether or not they claim that role now."""
        said = (self._divined if role is _SEER else self._identified).get(seat)
        return Results(seat) if said is None else said

    def standing_results(self, role: Role) -> list[Results]:
        """The results of each standing seer, or each medium, dead or alive, in the order of their claims."""
        return [self.results(seat, role) for seat, claim in self.claims.items() if claim.role is role]

    def opinion(self, speaker: int, target: int) -> float:
        """How one player last leant on another, from -1 (trust) to 1 (suspicion), or 0 if they never did."""
        leans = self.opinions.get(target)
        return 0.0 if leans is None else leans.get(speaker, 0.0)

    def table_lean(self, target: int) -> float:
        """The mean `opinion` that the other living players have of a player."""
        leans = self.opinions.get(target)
        if leans is None:
            return 0.0
        total, others = 0.0, 0
        for seat in self.alive:
            if seat != target:
                total += leans.get(seat, 0.0)
                others += 1
        return total / others if others else 0.0

    def heard_by_evening(self, day: int) -> int:
        """What `heard` was when the talk of this day ended, or is now if the day is not over."""
        return self._heard_by_evening.get(day, self.heard)

    def suppose_standing(self, standing: list[float]) -> None:
        """Set today's standing, in a simulation that leaves out the opinions. `history` does not hold it."""
        self.standing = standing
        self.heard += 1

    def history_with_leanings(self) -> list[PublicEvent | Leaning]:
        """`history`, with each `Leaning` at the place where it was applied."""
        events: list[PublicEvent | Leaning] = []
        done = 0
        for place, leaning in self._leanings:
            events += self.history[done:place]
            events.append(leaning)
            done = place
        events += self.history[done:]
        return events

    def evening(self, day: int) -> PublicState:
        """A new state, of how things stood when the talk of this day had ended and nobody had voted."""
        state = PublicState(self.size, self.first_vote_day, self.roles, self.gerd)
        for event in self.history_with_leanings():
            if event.day > day or (event.day == day and isinstance(event, Ballot | Death)):
                break
            state.apply(event)
        return state

    def copy(self) -> PublicState:
        """A state that goes its own way from here."""
        twin = PublicState(0, self.first_vote_day, self.roles, self.gerd)
        twin.size, twin.day, twin.news, twin.history = self.size, self.day, self.news, self.history.copy()
        twin.alive, twin.living, twin.ballots = self.alive, self.living, self.ballots.copy()
        twin.died, twin.executed, twin.killed = self.died.copy(), self.executed.copy(), self.killed.copy()
        twin.claims, twin.claims_last_evening = self.claims.copy(), self.claims_last_evening
        twin.claim_changes, twin.ever_claimed = self.claim_changes, self.ever_claimed
        twin.posers, twin.denials = self.posers, self.denials.copy()
        twin._divined, twin._identified = self._divined.copy(), self._identified.copy()
        twin.declared_votes, twin.vote_requests = self.declared_votes.copy(), self.vote_requests.copy()
        twin.execution_calls = self.execution_calls.copy()
        twin.divination_calls, twin.estimates = self.divination_calls.copy(), self.estimates.copy()
        twin.divination_requests, twin.accused = self.divination_requests.copy(), self.accused
        twin.opinions, twin._leanings = self.opinions.copy(), self._leanings.copy()
        twin.standing, twin.standing_last_evening = self.standing.copy(), self.standing_last_evening
        twin._leans_today = self._leans_today.copy()
        twin.heard, twin._heard_by_evening = self.heard, self._heard_by_evening.copy()
        return twin

    def __reduce__(self) -> tuple[Callable[..., PublicState], tuple[Any, ...]]:
        """A pickle holds the events, which works for the compiled class too."""
        return _restore, (self.size, self.first_vote_day, self.roles, self.gerd, self.history_with_leanings())

    def wake(self, morning: Morning) -> None:
        """`apply`, for a caller who knows that the event is a morning."""
        self.history.append(morning)
        if morning.day > self.day:
            self._heard_by_evening[self.day] = self.heard
        self.standing_last_evening, self.standing = self.standing, [own / 2 for own in self.standing]
        for target in self.vote_requests.values():
            self.standing[target] += 0.5
        self._leans_today.clear()
        self.day = morning.day
        self.news += 1
        if self.ever_claimed:
            self.posers |= self.claimants(_SEER) | self.claimants(_MEDIUM)
            self.claims_last_evening = self.claims.copy()
        self.declared_votes.clear()
        self.vote_requests.clear()
        self.divination_requests.clear()
        self.accused = 0
        self.estimates.clear()
        self.execution_calls.clear()
        self.divination_calls.clear()

    def bury(self, death: Death) -> None:
        """`apply`, for a caller who knows that the event is a death. Nobody dies twice."""
        day, seat, fate = death
        if not self.living >> seat & 1:
            return
        self.history.append(death)
        self.news += 1
        place = self.alive.index(seat)
        self.alive = self.alive[:place] + self.alive[place + 1 :]
        self.living ^= 1 << seat
        self.died[seat] = day
        if fate is _EXECUTED:
            self.executed[seat] = day
        elif fate is _ATTACKED:
            self.killed[seat] = day

    def hear(self, talk: TalkTurn) -> None:
        """`apply`, for a caller who knows that the event is talk. The dead are not heard."""
        speaker, said = talk.speaker, talk.statement
        if not isinstance(said, Statement) or not self.living >> speaker & 1:
            return
        self.history.append(talk)
        self.heard += 1
        kind, role, target, species = said
        if target is None or kind is _CO or kind is _RETRACT_CO:  # a freemason's claim names a partner
            self._hear_claim(speaker, kind, role)
        elif kind is _WILL_VOTE:
            self.declared_votes[speaker] = target
        elif kind is _DIVINED or kind is _IDENTIFIED:
            if species is not None:
                self._hear_result(speaker, _SEER if kind is _DIVINED else _MEDIUM, target, species)
        elif kind is _DECIDE_EXECUTE or kind is _DECIDE_DIVINE:
            calls = self.execution_calls if kind is _DECIDE_EXECUTE else self.divination_calls
            calls.pop(speaker, None)
            calls[speaker] = target
        elif kind is _CALL_EXECUTE:
            self.vote_requests[speaker] = target
        elif kind is _CALL_DIVINE:
            self.divination_requests[speaker] = target
        elif kind is _RETRACT_RESULT:
            self._set_result(speaker, _SEER, target, None)
            self._set_result(speaker, _MEDIUM, target, None)
        elif kind is _ESTIMATE and role is not None:
            self.estimates[speaker, target] = role
            self._set_opinion(speaker, target, _LEAN_BY_ROLE[role])

    def _set_opinion(self, speaker: int, target: int, lean: float) -> None:
        if speaker != target and speaker not in self.died:
            leans = self.opinions[target].copy() if target in self.opinions else {}  # copies share the old
            leans[speaker] = lean
            self.opinions[target] = leans
            self.standing[target] += lean - self._leans_today.get((speaker, target), 0.0)
            self._leans_today[speaker, target] = lean

    def _hear_claim(self, speaker: int, kind: EventKind, role: Role | None) -> None:
        standing = self.claimed(speaker)
        if kind is _RETRACT_CO:
            if standing is not None and (role is None or role is standing):
                self._change_claim(speaker, None)
        elif role is not None:
            if kind is _CO and role is not standing:
                self._change_claim(speaker, role)
            elif kind is _DENY_CO:
                self.denials[role] = self.denials.get(role, 0) | 1 << speaker

    def _change_claim(self, speaker: int, role: Role | None) -> None:
        self.claims.pop(speaker, None)
        if role is not None:
            self.claims[speaker] = Claim(role, self.day, self.claim_changes)
        self.ever_claimed |= 1 << speaker
        self.claim_changes += 1
        self.news += 1

    def _hear_result(self, speaker: int, role: Role, target: int, species: Species) -> None:
        if not self.ever_claimed >> speaker & 1:
            self._change_claim(speaker, role)
        self._set_result(speaker, role, target, species)

    def _set_result(self, speaker: int, role: Role, target: int, species: Species | None) -> None:
        before = self.results(speaker, role)
        if before.of(target) is not species:
            (self._divined if role is _SEER else self._identified)[speaker] = before.saying(target, species)
            self.news += 1
            if role is _SEER and species is _WEREWOLF:
                self.accused |= 1 << target


def _restore(
    size: int,
    first_vote_day: int,
    roles: tuple[Role, ...],
    gerd: int | None,
    history: list[PublicEvent | Leaning],
) -> PublicState:
    state = PublicState(size, first_vote_day, roles, gerd)
    for event in history:
        state.apply(event)
    return state
