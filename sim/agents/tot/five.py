"""The policies for 5 players (section 4.2), which weigh every possible deal of the roles."""

from collections.abc import Sequence
from functools import cache
from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from jinrolog.analysis.estimation.facts import HUMAN, INDEX, WOLF, Floats
from jinrolog.core.roles import Role, Species
from jinrolog.sim.agents.tot.mind import Mind, Seat
from jinrolog.sim.agents.tot.player import Player, unmasked
from jinrolog.sim.view import Result

_LAST_DAY = 2
_CONTRADICTION = 1e-12  # not zero, since a made-up seer can rule out every deal


class Villager(Player):
    """Votes for the likeliest werewolf, and answers a power play by claiming to be the werewolf."""

    def claim(self) -> Role | None:
        facts = self.seat.facts
        return Role.WEREWOLF if facts.round == _LAST_DAY and unmasked(facts, self.seat.others) else None

    def choose(self, among: Sequence[int]) -> int:
        return self.seat.best(over_deals(self.seat, self.mind, Role.WEREWOLF), among)


class Seer(Villager):
    """Comes out at once, divines at random and reports honestly."""

    def claim(self) -> Role | None:
        return super().claim() or Role.SEER

    def night(self) -> int:
        judged = {result.target for result in self.mind.results}
        others = self.seat.others
        return self.seat.view.rng.choice([other for other in others if other not in judged] or others)


class Possessed(Player):
    """Acts as a seer who has found the likeliest werewolf to be human."""

    def __init__(self, seat: Seat, role: Role, results: Sequence[Result] = ()) -> None:
        super().__init__(seat, role, results)
        self._lies: list[Result] = []
        self._inner = Seer(seat, Role.SEER, self._lies)

    def claim(self) -> Role | None:
        return self._inner.claim()

    def voice(self) -> Mind:
        facts = self.seat.facts
        if len(self._lies) < facts.round and facts.claims(Role.SEER)[self.seat.view.seat]:
            master = self.seat.best(over_deals(self.seat, self.mind, Role.WEREWOLF), self.seat.others)
            self._lies.append(Result(facts.day - 1, master, Species.HUMAN))
        return self._inner.mind

    def candidates(self) -> Sequence[int]:
        cleared_today = [lie.target for lie in self._lies[-1:]]
        return [other for other in self.seat.others if other not in cleared_today]

    def choose(self, among: Sequence[int]) -> int:
        return self._inner.choose(among)


class Werewolf(Player):
    """Acts as a villager on day 1. After that it spares the likeliest possessed, and joins a power play."""

    def __init__(self, seat: Seat, role: Role, results: Sequence[Result] = ()) -> None:
        super().__init__(seat, role, results)
        self._inner = Villager(seat, Role.VILLAGER)

    def claim(self) -> Role | None:
        return self._inner.claim()

    def choose(self, among: Sequence[int]) -> int:
        return self._inner.choose(among) if self.seat.facts.round < _LAST_DAY else self.night()

    def night(self) -> int:
        return self.seat.best(-over_deals(self.seat, self.mind, Role.POSSESSED), self.seat.others)


POLICIES: dict[Role, type[Player]] = {
    Role.VILLAGER: Villager,
    Role.SEER: Seer,
    Role.POSSESSED: Possessed,
    Role.WEREWOLF: Werewolf,
}


def over_deals(seat: Seat, mind: Mind, role: Role) -> Floats:
    """Each seat's probability of a role, over the deals that agree with what this mind knows.

    A deal weighs the product of the networks' outputs. While the game goes on, the werewolf is alive.
    """
    facts, own = seat.facts, seat.view.seat
    deals = _deals(seat.view.board.cast.roles, own, mind.role)
    wolves, species = deals == INDEX[Role.WEREWOLF], mind.knowledge.species(facts)
    contradicted = np.where(wolves, (species == HUMAN) | ~facts.alive, species == WOLF)
    factors = np.where(contradicted, _CONTRADICTION, mind.chances()[np.arange(facts.size), deals])
    weights = np.delete(factors, own, axis=1).prod(axis=1)
    chances: Floats = weights @ (deals == INDEX[role]) / weights.sum()
    return chances


@cache
def _deals(cast: tuple[Role, ...], seat: int, role: Role) -> NDArray[np.intp]:
    """Every deal that gives this seat this role."""
    return np.unique(
        [[INDEX[its] for its in deal] for deal in permutations(cast) if deal[seat] is role], axis=0
    )
