"""The policies for 5 players (section 4.2), which weigh every possible deal of the roles."""

from collections.abc import Sequence
from functools import cache
from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from jinrolog.analysis.estimation.facts import HUMAN, INDEX, WOLF, Floats
from jinrolog.core.roles import Role, Species
from jinrolog.sim.agents.tot.policy import Policy, unmasked
from jinrolog.sim.agents.tot.viewpoint import GameContext, RoleEstimates
from jinrolog.sim.play.view import Result

_LAST_DAY = 2
_CONTRADICTION = 1e-12  # not zero, since a made-up seer can rule out every deal


class VillagerOfFive(Policy):
    """Votes for the likeliest werewolf, and answers a power play by claiming to be the werewolf."""

    def claim(self) -> Role | None:
        facts = self.game.facts
        return Role.WEREWOLF if facts.round == _LAST_DAY and unmasked(facts, self.game.others) else None

    def choose(self, among: Sequence[int]) -> int:
        return self.game.best(over_deals(self.game, self.viewpoint, Role.WEREWOLF), among)


class SeerOfFive(VillagerOfFive):
    """Comes out at once, divines at random and reports honestly."""

    def claim(self) -> Role | None:
        return super().claim() or Role.SEER

    def night(self) -> int:
        judged = {result.target for result in self.viewpoint.results}
        others = self.game.others
        return self.game.view.rng.choice([other for other in others if other not in judged] or others)


class PossessedOfFive(Policy):
    """Acts as a seer who has found the likeliest werewolf to be human."""

    def __init__(self, game: GameContext, role: Role, results: Sequence[Result] = ()) -> None:
        super().__init__(game, role, results)
        self._lies: list[Result] = []
        self._inner = SeerOfFive(game, Role.SEER, self._lies)

    def claim(self) -> Role | None:
        return self._inner.claim()

    def voice(self) -> RoleEstimates:
        facts = self.game.facts
        if len(self._lies) < facts.round and facts.claims(Role.SEER)[self.game.view.seat]:
            master = self.game.best(over_deals(self.game, self.viewpoint, Role.WEREWOLF), self.game.others)
            self._lies.append(Result(facts.day - 1, master, Species.HUMAN))
        return self._inner.viewpoint

    def candidates(self) -> Sequence[int]:
        cleared_today = [lie.target for lie in self._lies[-1:]]
        return [other for other in self.game.others if other not in cleared_today]

    def choose(self, among: Sequence[int]) -> int:
        return self._inner.choose(among)


class WerewolfOfFive(Policy):
    """Acts as a villager on day 1. After that it spares the likeliest possessed, and joins a power play."""

    def __init__(self, game: GameContext, role: Role, results: Sequence[Result] = ()) -> None:
        super().__init__(game, role, results)
        self._inner = VillagerOfFive(game, Role.VILLAGER)

    def claim(self) -> Role | None:
        return self._inner.claim()

    def choose(self, among: Sequence[int]) -> int:
        return self._inner.choose(among) if self.game.facts.round < _LAST_DAY else self.night()

    def night(self) -> int:
        return self.game.best(-over_deals(self.game, self.viewpoint, Role.POSSESSED), self.game.others)


POLICIES: dict[Role, type[Policy]] = {
    Role.VILLAGER: VillagerOfFive,
    Role.SEER: SeerOfFive,
    Role.POSSESSED: PossessedOfFive,
    Role.WEREWOLF: WerewolfOfFive,
}


def over_deals(game: GameContext, viewpoint: RoleEstimates, role: Role) -> Floats:
    """Each seat's probability of a role, over the deals that agree with what this viewpoint knows.

    A deal weighs the product of the networks' outputs. While the game goes on, the werewolf is alive.
    """
    facts, own = game.facts, game.view.seat
    deals = _deals(game.view.board.cast.roles, own, viewpoint.role)
    wolves, species = deals == INDEX[Role.WEREWOLF], viewpoint.knowledge.species(facts)
    contradicted = np.where(wolves, (species == HUMAN) | ~facts.alive, species == WOLF)
    factors = np.where(contradicted, _CONTRADICTION, viewpoint.chances()[np.arange(facts.size), deals])
    weights = np.delete(factors, own, axis=1).prod(axis=1)
    chances: Floats = weights @ (deals == INDEX[role]) / weights.sum()
    return chances


@cache
def _deals(cast: tuple[Role, ...], seat: int, role: Role) -> NDArray[np.intp]:
    """Every deal that gives this seat this role."""
    return np.unique(
        [[INDEX[its] for its in deal] for deal in permutations(cast) if deal[seat] is role], axis=0
    )
