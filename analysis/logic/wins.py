"""Forced wins: the executions after which the village wins in every world, whatever its enemies do.

The village chooses each execution, and the target of each living seer claimant. Its enemies choose the attack
and the fakes' reports. No guard succeeds, nobody claims anew, and the village must outnumber all its enemies
at every vote.

The worlds are listed once, as far as they differ among the living. A set of them is an int with one bit a
world, so that a death or a report narrows it by one mask.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from copy import copy
from functools import reduce
from operator import or_
from typing import NamedTuple
from weakref import WeakKeyDictionary

from jinrolog.analysis.logic.deals import ENEMIES, Branch, Worlds
from jinrolog.core.roles import Role, Species
from jinrolog.core.state import seats_in, set_of

BUDGET = 100_000
"""The steps that one search may take. A step is about one outcome of a night or one vote looked at."""

_MOST_WORLDS = 200_000
_LETTERS = {role: "e" if role in ENEMIES else "v" for role in Role} | {
    Role.WEREWOLF: "w",
    Role.HAMSTER: "h",
    Role.CHILD_FOX: "c",
    Role.IMMORALIST: "i",
    Role.NEKOMATA: "n",
}
_REPORTERS = {
    Role.SEER: "s",
    Role.MEDIUM: "m",
}  # a seer or medium who does not claim is as good as a villager
_ALPHABET = "".join({*_LETTERS.values(), *_REPORTERS.values()})
_WON_IN_BRANCH: WeakKeyDictionary[Branch, int] = WeakKeyDictionary()

Targets = tuple[tuple[int, int], ...]  # seer claimants, each with whom they divine
Reports = tuple[tuple[int, int, Species], ...]  # claimants, each with a target and a result


class UndecidedError(Exception):
    """The search has used up its budget."""


class Stage(NamedTuple):
    """The sets of the `living` and of the `worlds` left, with the players whom a seer has `singled_out`."""

    living: int
    worlds: int
    singled_out: int = 0


def winning_executions(worlds: Worlds, budget: int = BUDGET) -> int | None:
    """The set of players whose execution forces a win, or None if the search ran out of its budget."""
    if not budget:
        return None
    living, branches = worlds.state.living, worlds.branches
    candidates = living if branches else 0
    for branch in branches:  # what loses in one branch loses in all of them together
        if candidates and branch not in _WON_IN_BRANCH:
            part = copy(worlds)
            part.branches = [branch]
            won = WinSearch(part, budget // len(branches)).executions(living)
            if won is not None:
                _WON_IN_BRANCH[branch] = won
        candidates &= _WON_IN_BRANCH.get(branch, living)
    if candidates and len(branches) > 1:
        return WinSearch(worlds, budget).executions(candidates)
    return None if candidates and branches[0] not in _WON_IN_BRANCH else candidates


class WinSearch:
    """The game from one position on, in which the village must win in all the worlds."""

    def __init__(self, worlds: Worlds, budget: int) -> None:
        state, self.budget = worlds.state, budget
        self._may_pass = worlds.rules.may_pass and worlds.rules.gerd  # by attacking the dummy
        self._has_followers = {Role.HAMSTER, Role.IMMORALIST} <= set(state.roles)
        self._repeated = {one for role, one in (_LETTERS | _REPORTERS).items() if state.roles.count(role) > 1}
        letters, alike = {}, defaultdict[object, int](int)
        for seat in state.alive:
            claim = state.claimed(seat)
            letters[seat] = _LETTERS | {role: one for role, one in _REPORTERS.items() if role is claim}
            reporter = seat if claim in _REPORTERS else None
            alike[reporter, *(branch.allowed[seat] for branch in worlds.branches)] |= 1 << seat
        self._alike = list(alike.values())  # sets of players who can trade places
        seats, words = worlds.spelt(letters, _MOST_WORLDS)
        self._is_whole, text = len(words) < _MOST_WORLDS, "".join(words)
        self._unions: dict[tuple[str, int], int] = {}
        self._holds = {letter: [0] * state.size for letter in _ALPHABET}  # by seat, the worlds
        for place, seat in enumerate(seats):
            column = text[place :: len(seats)]
            for letter in set(column):
                bits = "".join("01"[one == letter] for one in _ALPHABET)
                self._holds[letter][seat] = int(column.translate(str.maketrans(_ALPHABET, bits)), 2)
        self._wolf, self._seer = self._holds["w"], self._holds["s"]
        self._enemy = [self._any("wehci", 1 << seat) for seat in range(state.size)]
        self.start = Stage(state.living, (1 << len(words)) - 1)
        self._votes: dict[tuple[int, int], bool] = {}
        self._ends: dict[int, tuple[int, int]] = {}
        self._hopeless: dict[tuple[int, int], int] = {}

    def executions(self, candidates: int) -> int | None:
        """Those of the candidates whose execution wins, or None if that is undecided."""
        if self.start.worlds & self._hopeless_worlds(self.start):
            return 0
        try:
            groups = [group for group in self._alike if group & candidates]
            won = sum(group for group in groups if self.wins(self.start, seats_in(group)[0]))
        except UndecidedError:
            return None
        return won if self._is_whole or not won else None

    def wins(self, stage: Stage, executed: int) -> bool:
        """Whether an execution wins, at a vote in which the village outnumbers its enemies."""
        return all(self.targets(dusk, executed) is not None for dusk in self.dusks(stage, executed))

    def dusks(self, stage: Stage, executed: int) -> list[Stage]:
        """What an execution can leave. A nekomata takes anybody along."""
        cat = stage.worlds & self._holds["n"][executed]
        deaths = {1 << executed | 1 << other: cat for other in seats_in(stage.living if cat else 0)}
        return self._buried(stage, deaths | {1 << executed: stage.worlds & ~cat})

    def targets(self, dusk: Stage, executed: int) -> Targets | None:
        """Whom the seer claimants must divine for the village to win, or None if it cannot."""
        won, lost = self._ending(dusk.living)
        if dusk.worlds & lost:
            return None
        dusk = dusk._replace(worlds=dusk.worlds & ~won)
        if not dusk.worlds & self._any("hcn", dusk.living) and self._needs_no_news(dusk):
            return ()
        seers = [seat for seat in seats_in(dusk.living) if self._seer[seat] & dusk.worlds]
        unusual = self._any("h", dusk.living) | self._twice("s", dusk.living)
        for seer in seers:  # the attack on a true seer needs no target to be tried
            true = dusk.worlds & self._seer[seer] & ~unusual
            silenced = Stage(dusk.living ^ 1 << seer, true, dusk.singled_out)
            if not all(self._wins_vote(stage) for stage, _ in self._reported(silenced, executed, ())):
                return None
        return self._more_targets(dusk, executed, (), seers)

    def mornings(self, dusk: Stage, executed: int, targets: Targets) -> Iterator[tuple[Stage, Reports]]:
        """Each morning that can follow with the game not yet won, and the reports that tell anything."""
        for dawn in self._dawns(dusk, targets):
            yield from self._reported(dawn, executed, targets)

    def ranked(self, stage: Stage, players: int) -> list[int]:
        """The players, from the one who is a werewolf in the most worlds."""
        return sorted(seats_in(players), key=lambda seat: -(stage.worlds & self._wolf[seat]).bit_count())

    def _needs_no_news(self, dusk: Stage) -> bool:
        """Whether it wins to execute the suspects in a fixed order, though every attack kills a villager."""
        suspects = [seat for seat in seats_in(dusk.living) if self._wolf[seat] & dusk.worlds]
        suspects.sort(key=lambda seat: -(self._enemy[seat] & dusk.worlds).bit_count())
        left, alive = dusk.living, dusk.living.bit_count() - 1
        if alive - 2 * (len(suspects) - 1) < 3:
            return not suspects
        for seat in suspects:
            enemies = [self._enemy[one] for one in seats_in(left)]
            if dusk.worlds & self._any("w", left) & _at_least((alive + 1) // 2, enemies):
                return False
            left, alive = left ^ 1 << seat, alive - 2
        return True

    def _more_targets(self, dusk: Stage, executed: int, chosen: Targets, seers: list[int]) -> Targets | None:
        """Give each of the seers a target, checking at each step the worlds in which none of them is true."""
        settled = dusk._replace(worlds=dusk.worlds & ~self._any("s", set_of(seers)))
        repeats = dusk.living & ~self._distinct(dusk)
        for dawn in self._dawns(settled, chosen):
            dead = dusk.living ^ dawn.living
            is_repeat = dead & repeats and dead.bit_count() == 1
            if not is_repeat and not all(
                self._wins_vote(s) for s, _ in self._reported(dawn, executed, chosen)
            ):
                return None
        if not seers:
            return chosen
        true = dusk._replace(worlds=dusk.worlds & self._seer[seers[0]])
        options = self.ranked(true, self._distinct(dusk) & ~(1 << seers[0]))
        telling = [one for one in options if true.worlds & self._wolf[one] not in (0, true.worlds)]
        for target in options if true.worlds & self._any("h", dusk.living) else telling or options[:1]:
            marked = dusk._replace(singled_out=dusk.singled_out | 1 << target)
            if found := self._more_targets(marked, executed, (*chosen, (seers[0], target)), seers[1:]):
                return found
        return None

    def _dawns(self, dusk: Stage, targets: Targets) -> list[Stage]:
        """What the night can leave, by who is found dead. Attacks on the surest humans come first."""
        worlds = dusk.worlds & ~self._ending(dusk.living)[0]
        deaths = defaultdict[int, int](int)
        for prey in reversed(self.ranked(dusk, dusk.living) if worlds else []):
            cat, fox = worlds & self._holds["n"][prey], worlds & self._holds["h"][prey]
            deaths[1 << prey] = worlds & ~(self._wolf[prey] | cat | fox)
            deaths[0] |= worlds if self._may_pass else fox
            for wolf in seats_in(dusk.living if cat else 0):
                deaths[1 << prey | 1 << wolf] |= cat & self._wolf[wolf]
        for seer, target in targets:
            if cursed := self._seer[seer] & self._holds["h"][target]:
                deaths = _with_death(deaths, target, dict.fromkeys(deaths, cursed))
        return self._buried(dusk, deaths)

    def _buried(self, stage: Stage, deaths: dict[int, int]) -> list[Stage]:
        """A stage for each set of dead that has worlds. Immoralists follow the last fox."""
        self._spend(len(deaths))
        for seat in seats_in(stage.living if self._has_followers else 0):
            deaths = {dead: left for dead, left in deaths.items() if left}
            self._spend(len(deaths) // 4)
            bereft = {dead: self._holds["i"][seat] & ~self._any("h", stage.living & ~dead) for dead in deaths}
            deaths = _with_death(deaths, seat, bereft)
        return [Stage(stage.living & ~dead, left, stage.singled_out) for dead, left in deaths.items() if left]

    def _reported(self, dawn: Stage, executed: int, targets: Targets) -> list[tuple[Stage, Reports]]:
        """The worlds left by each set of reports. If a report can rule out none, that is the worst case."""
        living, mediums = dawn.living, self._holds["m"]
        parts: list[tuple[int, Reports]] = [(dawn.worlds & ~self._ending(living)[0], ())]
        reporters = [(seer, target, self._seer[seer]) for seer, target in targets if living & 1 << seer]
        reporters += [(seat, executed, mediums[seat]) for seat in seats_in(living) if mediums[seat]]
        for seat, target, true in reporters:
            earlier, parts = parts, []
            for worlds, reports in earlier:
                black, white = worlds & true & self._wolf[target], worlds & true & ~self._wolf[target]
                if black and white:
                    parts.append((worlds ^ black, (*reports, (seat, target, Species.HUMAN))))
                    parts.append((worlds ^ white, (*reports, (seat, target, Species.WEREWOLF))))
                else:
                    parts.append((worlds, reports))
        return [(Stage(living, worlds, dawn.singled_out), reports) for worlds, reports in parts if worlds]

    def _wins_vote(self, stage: Stage) -> bool:
        key = stage.living, stage.worlds
        if key not in self._votes:
            self._spend()
            self._votes[key] = not stage.worlds & self._hopeless_worlds(stage) and any(
                self.wins(stage, seat) for seat in self.ranked(stage, self._distinct(stage))
            )
        return self._votes[key]

    def _hopeless_worlds(self, stage: Stage) -> int:
        """Worlds that lose at a vote, whatever follows.

        The enemies may have half the votes already. Or a werewolf hides among players who can trade places,
        and these with the enemies are half of the living: once the true seer has been attacked, every
        execution among them can miss until the enemies have half the votes. It takes one more of them where
        enemies can also die of a divination or of grief.
        """
        living, key = stage.living, (stage.living, stage.singled_out & stage.living)
        if key not in self._hopeless:
            half = (living.bit_count() + 1) // 2
            hopeless = self._ending(living)[1] | _at_least(
                half, [self._enemy[one] for one in seats_in(living)]
            )
            unruly = self._twice("s", living) | self._twice("n", living) | self._twice("i", living)
            frail = self._any("h", living) & (self._any("s", living) | self._any("i", living))
            for group in (group & living & ~stage.singled_out for group in self._alike):
                if group.bit_count() > 1 and (hiding := self._any("w", group) & ~unruly):
                    enemies = [self._enemy[seat] for seat in seats_in(living & ~group)]
                    hopeless |= hiding & ~frail & _at_least(half - group.bit_count(), enemies)
                    hopeless |= frail and hiding & _at_least(half - group.bit_count() + 1, enemies)
            self._hopeless[key] = hopeless
        return self._hopeless[key]

    def _ending(self, living: int) -> tuple[int, int]:
        """The worlds in which the village has won, and those in which it has lost."""
        if living not in self._ends:
            seats, wolf, fox = seats_in(living), self._any("w", living), self._any("hc", living)
            weights = [self._any(letters, 1 << seat) for seat in seats for letters in ("w", "whc")]
            self._ends[living] = ~(wolf | fox), fox & ~wolf | wolf & _at_least(len(seats), weights)
        return self._ends[living]

    def _twice(self, letter: str, players: int) -> int:
        """The worlds in which two of the players have the role of this letter."""
        is_dealt_twice = letter in self._repeated
        return _at_least(2, [self._holds[letter][one] for one in seats_in(players)]) if is_dealt_twice else 0

    def _distinct(self, stage: Stage) -> int:
        """The living, with only the first of any who can trade places."""
        players = stage.living & stage.singled_out
        for group in self._alike:
            group &= stage.living & ~stage.singled_out
            players |= group & -group
        return players

    def _any(self, letters: str, players: int) -> int:
        """The worlds in which one of the players has a role of these letters."""
        if (letters, players) not in self._unions:
            held = [self._holds[one][seat] for seat in seats_in(players) for one in letters]
            self._unions[letters, players] = reduce(or_, held, 0)
        return self._unions[letters, players]

    def _spend(self, steps: int = 1) -> None:
        self.budget -= steps * (1 + self.start.worlds.bit_length() // 10_000)  # long sets are slower
        if self.budget < 0:
            raise UndecidedError


def _with_death(deaths: dict[int, int], seat: int, dying: dict[int, int]) -> defaultdict[int, int]:
    """The worlds by the set of their dead, after one more player has died in the worlds `dying`."""
    after = defaultdict[int, int](int)
    for dead, worlds in deaths.items():
        after[dead] |= worlds & ~dying[dead]
        after[dead | 1 << seat] |= worlds & dying[dead]
    return after


def _at_least(number: int, sets: Sequence[int]) -> int:
    """The worlds that are in at least so many of the sets."""
    reached = [-1] + [0] * max(number, 0)
    for worlds in filter(None, sets):
        for times in range(len(reached) - 1, 0, -1):
            reached[times] |= reached[times - 1] & worlds
    return reached[-1]
