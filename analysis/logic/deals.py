"""The exact reasoner: which deals of the cast fit a position, for every role and rule set of the engine.

Deals are never listed. They are split into branches by which claimants are true, and within a branch
`headcounts` follows all deals at once, player by player.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from copy import copy
from functools import cached_property, lru_cache
from itertools import chain, combinations, islice, product
from math import prod
from typing import NamedTuple

from jinrolog.analysis.logic.clues import (
    CONVENTIONS,
    HONEST_VILLAGE,
    REPORTING,
    TRUE_ONE_CLAIMS,
    Clue,
    ClueKind,
    clues_of,
)
from jinrolog.analysis.logic.headcounts import Dealing, Headcounts, headcounts_of
from jinrolog.analysis.logic.nights import Body, Night, explanations
from jinrolog.core.casts import DUMMY_SEAT, FOXES
from jinrolog.core.errors import UsageError
from jinrolog.core.public_events import Death
from jinrolog.core.records import Fate
from jinrolog.core.roles import Role, Side, Species
from jinrolog.core.rule_sets import Rules
from jinrolog.core.state import PublicState, set_of

ENEMIES = frozenset(role for role in Role if role.side is not Side.VILLAGE)
_OF_SPECIES = {species: frozenset(role for role in Role if role.species is species) for species in Species}
_DUMMY_ROLES = frozenset(Role) - {Role.WEREWOLF, Role.NEKOMATA, *FOXES}
REPORTS = (ClueKind.RESULT, ClueKind.PARTNER, ClueKind.GUARD)
_MOST_BRANCHES = 20_000
_MOST_DEATHS = 5  # in a day and its night, to be explained together


class Step(NamedTuple):
    """Some players, and the ways to give them roles."""

    seats: tuple[int, ...]
    dealings: Sequence[Dealing]


class Branch:
    """The worlds in which the set `true` of claimants is true, and no other claimant who reports is.

    `allowed` has the roles that the clues leave to each seat, taken alone. `reached` has the headcounts
    before and after each step that lead to a whole deal, and is empty if none does.
    """

    def __init__(self, true: int, allowed: list[frozenset[Role]], steps: list[Step], start: int) -> None:
        self.true, self.allowed, self.steps = true, allowed, steps
        forward = [start]
        for step in steps:
            after = 0
            for _, before, shift in step.dealings:
                after |= (forward[-1] & before) >> shift
            forward.append(after)
        self.reached = [1] if forward.pop() & 1 else []
        self.roles: list[set[Role]] = [set() for _ in allowed]
        for step in reversed(steps) if self.reached else ():
            earlier, leading = forward.pop(), 0
            for roles, before, shift in step.dealings:
                if fitting := self.reached[0] << shift & before & earlier:
                    leading |= fitting
                    for place, seat in enumerate(step.seats):
                        self.roles[seat].add(roles[place])
            self.reached.insert(0, leading)

    def spelt(self, letters: Mapping[int, Mapping[Role, str]], most: int) -> list[str]:
        """The worlds as distinct words, with a letter for each seat of `letters`, in dealing order.

        If there are `most` or more, the list may lack some.
        """
        words = {self.reached[0]: [""]}
        for step, reached in zip(self.steps, self.reached[1:], strict=True):
            longer: defaultdict[int, list[str]] = defaultdict(list)
            shown = [(place, letters[seat]) for place, seat in enumerate(step.seats) if seat in letters]
            for headcounts, starts in words.items():
                after: defaultdict[str, int] = defaultdict(int)
                for roles, before, shift in step.dealings:
                    if left := (headcounts & before) >> shift & reached:
                        after["".join([letter[roles[place]] for place, letter in shown])] |= left
                for ending, left in after.items():
                    longer[left] += [start + ending for start in starts[: most - len(longer[left])]]
            words = longer
        return words[1]


class Worlds:
    """The deals that fit some clues. It is false if there are none. See `exact_worlds`."""

    def __init__(
        self, state: PublicState, rules: Rules, clues: Iterable[Clue], conventions: Collection[str]
    ) -> None:
        self.state, self.rules, self.clues, self.conventions = state, rules, tuple(clues), conventions
        self._counts = headcounts_of(state.roles)
        self._clues: defaultdict[ClueKind, list[Clue]] = defaultdict(list)
        self._reports: defaultdict[int, list[Clue]] = defaultdict(list)  # by claimant
        for clue in self.clues:
            self._clues[clue.kind].append(clue)
            if clue.kind in REPORTS:
                self._reports[clue.seat].append(clue)
            elif clue.kind is ClueKind.CLAIM and clue.role in REPORTING.values():
                self._reports.setdefault(clue.seat, [])
        self._dead: defaultdict[int, list[Death]] = defaultdict(list)
        for event in state.history:
            if isinstance(event, Death):
                self._dead[event.day].append(event)
        days = {clue.day for clue in self._clues[ClueKind.DEATHS]}
        self._nights = {day for day in days if self._is_regular(day)}
        self._allowed = [frozenset(state.roles)] * state.size
        for seat, roles in self._limits():
            self._allowed[seat] &= roles

    @cached_property
    def branches(self) -> list[Branch]:
        """Those that hold a world."""
        return list(self._branches())

    def __bool__(self) -> bool:
        return bool(self.branches) if "branches" in vars(self) else any(self._branches())

    @property
    def roles(self) -> list[frozenset[Role]]:
        """For each seat, the roles that it holds in some world."""
        seats = range(self.state.size)
        return [frozenset().union(*(branch.roles[seat] for branch in self.branches)) for seat in seats]

    @property
    def allows_power_play(self) -> bool:
        """Whether in some world the werewolves' side has at least half of the votes."""
        side, alive = [role for role in Role if role.side is Side.WEREWOLF], len(self.state.alive)
        enough = self._counts.together_at_least(side, (alive + 1) // 2)
        return any(branch.reached[-1 - alive] & enough for branch in self.branches)

    def fitting(self, clues: Iterable[Clue]) -> Worlds:
        """The worlds of the same position by other clues."""
        return Worlds(self.state, self.rules, clues, self.conventions)

    def view(self, claimant: int) -> Worlds:
        """Those of the worlds in which a claimant is true."""
        role = self.state.claims[claimant].role
        if claimant not in self._reports:
            return self.fitting([*self.clues, Clue(ClueKind.KNOWN, seat=claimant, role=role)])
        view = copy(self)
        view.branches = [branch for branch in self.branches if branch.true & 1 << claimant]
        return view

    def spelt(self, letters: Mapping[int, Mapping[Role, str]], most: int) -> tuple[list[int], list[str]]:
        """The seats of `letters` in dealing order, and the words of `Branch.spelt` from all branches."""
        seats = [seat for step in self.branches[0].steps for seat in step.seats if seat in letters]
        words: dict[str, None] = {}
        for branch in self.branches:
            if len(words) < most:
                words |= dict.fromkeys(branch.spelt(letters, most))
        return seats, list(words)

    def _is_regular(self, day: int) -> bool:
        """Whether the rules alone must explain a day's deaths: it is over, with none sudden or cursed."""
        fates, cast = [death.fate for death in self._dead[day]], self._counts.cast
        if day >= self.state.day or Fate.SUDDEN in fates or Fate.CURSED in fates or len(fates) > _MOST_DEATHS:
            return False
        has_vote, executed = day >= self.state.first_vote_day, fates.count(Fate.EXECUTED)
        if Fate.UNKNOWN not in fates:
            return executed == has_vote
        usual = has_vote + (has_vote or self.rules.gerd)
        return executed <= has_vote and len(fates) <= usual + sum(
            cast[role] for role in (Role.HAMSTER, Role.IMMORALIST, Role.NEKOMATA)
        )

    def _limits(self) -> Iterator[tuple[int, frozenset[Role]]]:
        """Seats, with the roles that a clue leaves to them whoever is true."""
        state, every = self.state, frozenset(Role)
        for kind, day, seat, role, _, species, _ in self.clues:
            if kind is ClueKind.KNOWN:
                yield seat, _OF_SPECIES[species] if species else every & {role}
            elif kind is ClueKind.DUMMY:
                yield seat, _DUMMY_ROLES if self.rules.dummy_has_role else every & {Role.VILLAGER}
            elif kind is ClueKind.CLAIM and HONEST_VILLAGE in self.conventions:
                yield seat, ENEMIES | every & {role}
            elif kind is ClueKind.TRUE_ONE_CLAIMS and TRUE_ONE_CLAIMS in self.conventions:
                silent = (one for one in range(state.size) if state.claimed(one) is not role)
                yield from ((one, every - {role}) for one in silent if state.died.get(one, day) >= day)
            elif kind is ClueKind.DEATHS and Role.NEKOMATA not in state.roles:
                attacked = (death.seat for death in self._dead[day] if death.fate is Fate.ATTACKED)
                yield from ((one, _OF_SPECIES[Species.HUMAN]) for one in attacked)

    def _branches(self) -> Iterator[Branch]:
        claims, choices = self.state.claims, []
        for role in dict.fromkeys(claims[seat].role for seat in self._reports):
            able = [one for one in self._reports if claims[one].role is role and role in self._allowed[one]]
            subsets = (combinations(able, size) for size in range(self._counts.cast[role], -1, -1))
            choices.append(list(islice(chain(*subsets), _MOST_BRANCHES + 1)))
        if prod(map(len, choices)) > _MOST_BRANCHES:
            raise UsageError("the position has too many claimants to reason about.")
        for chosen in product(*choices):
            true = [seat for seats in chosen for seat in seats]
            for allowed in self._believing(true):
                if all(allowed):
                    branch = Branch(set_of(true), allowed, self._steps(true, allowed), self._counts.start)
                    if branch.reached:
                        yield branch

    def _believing(self, true: list[int]) -> Iterator[list[frozenset[Role]]]:
        """The roles left to each seat if these claimants are true.

        A guard explains a night without a victim only if its target is human, so such a target is settled.
        """
        allowed, state, unsettled = self._allowed.copy(), self.state, set()
        for seat in self._reports:
            claimed = {state.claims[seat].role}
            allowed[seat] = allowed[seat] & claimed if seat in true else allowed[seat] - claimed
        for seat in true:
            guarded: dict[int, int] = {}
            for kind, day, _, role, target, species, _ in self._reports[seat]:
                if species:
                    allowed[target] &= _OF_SPECIES[species]
                    if role is Role.SEER and state.died.get(target, day) >= day:
                        allowed[target] -= {Role.HAMSTER}
                elif kind is ClueKind.PARTNER:
                    allowed[target] &= {Role.FREEMASON}
                elif guarded.get(day - 1) == target and not self.rules.repeat_guard:
                    return
                else:
                    guarded[day] = target
                    if len(self._dead[day]) != 2 or {Role.NEKOMATA, Role.IMMORALIST} & {*state.roles}:
                        unsettled.add(target)
        for settled in product(_OF_SPECIES.values(), repeat=len(unsettled)):
            limits = dict(zip(unsettled, settled, strict=True))
            yield [roles & limits[seat] if seat in limits else roles for seat, roles in enumerate(allowed)]

    def _steps(self, true: list[int], allowed: list[frozenset[Role]]) -> list[Step]:
        state, counts, steps = self.state, self._counts, []
        alive = state.size
        for day in range(max(state.first_vote_day - 1, 0), state.day + 1):
            if self._clues[ClueKind.GOES_ON]:
                steps.append(Step((), _going_on(counts, alive)))
            seats = tuple(death.seat for death in self._dead[day])
            alive -= len(seats)
            if day in self._nights:
                limits = tuple(allowed[seat] for seat in seats)
                steps.append(Step(seats, _within(self._night(day, true, allowed), counts, limits)))
            else:
                steps += [Step((seat,), _each_of(counts, allowed[seat])) for seat in seats]
        return steps + [Step((seat,), _each_of(counts, allowed[seat])) for seat in state.alive]

    def _night(self, day: int, true: list[int], allowed: list[frozenset[Role]]) -> Night:
        state, rules, dead = self.state, self.rules, self._dead[day]
        reports = [clue for seat in true for clue in self._reports[seat]]
        guarded = [clue.target for clue in reports if clue.kind is ClueKind.GUARD and clue.day == day]
        has_fox, has_vote = Role.HAMSTER in state.roles, day >= state.first_vote_day
        seers = [seat for seat in true if has_fox and state.claimed(seat) is Role.SEER]
        divined = {clue.target for seer in seers for clue in self._reports[seer]}
        bodies = (
            Body(
                fate,
                self._is_dummy(seat, day),
                seat in guarded,
                seat in divined,
                sum(self._is_busy(seer, day, seat) for seer in seers),
            )
            for _, seat, fate in dead
        )
        return Night(
            tuple(bodies),
            has_vote,
            has_vote or rules.first_divination,
            has_vote and not rules.may_pass,
            sum(allowed[one] == {Role.WEREWOLF} or state.died.get(one, day + 1) <= day for one in guarded),
        )

    def _is_dummy(self, seat: int, day: int) -> bool:
        """Without the clue that names the dummy, any of the first night's dead may be him."""
        named = self._clues[ClueKind.DUMMY]
        return day < self.state.first_vote_day and (named[0].seat == seat if named else self.rules.gerd)

    def _is_busy(self, seer: int, night: int, player: int) -> bool:
        """Whether a true seer lived in a night, and their other results leave it no room for a player."""
        state = self.state
        if state.died.get(seer, night) < night or state.executed.get(seer) == night:
            return False
        first_night = state.first_vote_day - self.rules.first_divination
        days = sorted(clue.day for clue in self._reports[seer] if clue.target != player)
        return any(night < day <= first_night + told for told, day in enumerate(days, 1))


def exact_worlds(
    state: PublicState,
    rules: Rules,
    *,
    conventions: Collection[str] = CONVENTIONS,
    known: Mapping[int, Role | Species] | None = None,
    results: bool = True,
    dummy: int | None = None,
) -> Worlds:
    """The worlds of a state that knows its cast. `known` is what the user knows of some seats.

    Without `results`, no claimant's results, partner or guards count. `dummy` is the dummy's seat, where the
    rules have one who is not Gerd and does not sit first.

    >>> from jinrolog.core.casts import CASTS
    >>> from jinrolog.core.public_events import Statement, TalkTurn
    >>> from jinrolog.core.records import EventKind
    >>> state = PublicState(5, 1, CASTS["aiwolf5"].roles)
    >>> state.apply(TalkTurn(0, 0, 0, Statement(EventKind.CO, Role.SEER)))
    >>> exact_worlds(state, CASTS["aiwolf5"].rules).roles[0] == {Role.SEER}
    True
    """
    if unknown := sorted(set(conventions) - set(CONVENTIONS)):
        raise UsageError(f"there is no convention {unknown[0]!r}; choose from {', '.join(CONVENTIONS)}.")
    if dummy is None and rules.gerd:
        dummy = DUMMY_SEAT if state.gerd is None else state.gerd
    clues = clues_of(state, dummy, known or {})
    return Worlds(state, rules, (one for one in clues if results or one.kind not in REPORTS), conventions)


@lru_cache(maxsize=4096)
def _each_of(counts: Headcounts, roles: frozenset[Role]) -> tuple[Dealing, ...]:
    return tuple(counts.dealing([role]) for role in counts.cast if role in roles)


@lru_cache(maxsize=4096)
def _within(night: Night, counts: Headcounts, limits: tuple[frozenset[Role], ...]) -> tuple[Dealing, ...]:
    return tuple(
        one for one in explanations(night, counts) if all(map(frozenset.__contains__, limits, one.roles))
    )


@lru_cache(maxsize=4096)
def _going_on(counts: Headcounts, alive: int) -> tuple[Dealing]:
    return (counts.dealing([], counts.going_on(alive)),)
