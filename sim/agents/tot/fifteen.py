"""The policies for 15 players (section 4.1). The weights are those of Otsuki's 2020 agent."""

from collections.abc import Sequence

import numpy as np

from jinrolog.analysis.estimation.facts import HUMAN, NOBODY, WOLF, Floats
from jinrolog.core.records import EventKind
from jinrolog.core.roles import Role, Species
from jinrolog.sim.agents.tot.policy import Policy, unmasked
from jinrolog.sim.agents.tot.viewpoint import GameContext, RoleEstimates
from jinrolog.sim.play.view import Result, Statement

_DAY_TO_COME_OUT = 3
_ENDGAME = 3  # players alive
_DAYS_OF_FALSE_WOLVES = (1, 3)  # the possessed's
_MOST_FALSE_WOLVES = 2  # a werewolf's
_WEIGHT_OF_WINS = 3


class Villager(Policy):
    """Joins the vote once most have declared theirs, and otherwise follows its own suspicion."""

    def choose(self, among: Sequence[int]) -> int:
        votes = declared_votes(self.game)
        scores = (
            suspicion(self.game, self.viewpoint)
            if votes is None
            else votes + self.viewpoint.chance(Role.WEREWOLF)
        )
        return self.game.best(scores, among)


class Bodyguard(Villager):
    """Guards whoever is likeliest to be of the village, claims a gift, and tends to win."""

    def night(self) -> int:
        facts, chance = self.game.facts, self.viewpoint.chance
        gifted = facts.claims(Role.SEER) | facts.claims(Role.MEDIUM)
        scores = (
            chance(Role.VILLAGER) + chance(Role.SEER) + chance(Role.MEDIUM)
            - chance(Role.POSSESSED) - chance(Role.WEREWOLF)
            + gifted * (1 - 2 * self.viewpoint.knowledge.liars(facts))
            + _WEIGHT_OF_WINS * self.game.win_rates
        )  # fmt: skip
        return self.game.best(scores, self.game.others)


class Medium(Villager):
    """Comes out on finding a werewolf, on hearing a rival, or on day 3."""

    def claim(self) -> Role | None:
        return self.viewpoint.role if _must_come_out(self.game, self.viewpoint) else None


class Seer(Policy):
    """Comes out as the medium does, divines its chief suspect, and votes on its own knowledge."""

    def claim(self) -> Role | None:
        if _is_endgame(self.game) and _possessed(self.game, self.viewpoint):
            return Role.WEREWOLF  # so that the possessed cannot tell whom to side with
        return Role.SEER if _must_come_out(self.game, self.viewpoint) else None

    def choose(self, among: Sequence[int]) -> int:
        return self.game.best(suspicion(self.game, self.viewpoint), among)

    def night(self) -> int:
        return self.game.best(self.viewpoint.chance(Role.WEREWOLF), _unjudged(self.game, self.viewpoint))


class Possessed(Policy):
    """Acts as a seer who clears likely werewolves, and condemns likely humans on days 1 and 3."""

    def __init__(self, game: GameContext, role: Role, results: Sequence[Result] = ()) -> None:
        super().__init__(game, role, results)
        self._lies: list[Result] = []
        self._inner = Seer(game, Role.SEER, self._lies)

    def voice(self) -> RoleEstimates:
        game, facts = self.game, self.game.facts
        if len(self._lies) < facts.round:
            wolf, among = self.viewpoint.chance(Role.WEREWOLF), _unjudged(game, self._inner.viewpoint)
            if facts.round in _DAYS_OF_FALSE_WOLVES:
                self._lies.append(Result(facts.day - 1, game.best(-wolf, among), Species.WEREWOLF))
            else:
                self._lies.append(Result(facts.day - 1, game.best(wolf, among), Species.HUMAN))
        return self._inner.viewpoint

    def claim(self) -> Role | None:
        return Role.WEREWOLF if _is_endgame(self.game) else self._inner.claim()

    def choose(self, among: Sequence[int]) -> int:
        if _is_endgame(self.game):
            return self.game.best(-self.viewpoint.chance(Role.WEREWOLF), among)
        return self._inner.choose(among)


class Werewolf(Policy):
    """Acts as the villager, seer or medium that the pack has agreed on, but never turns on the pack."""

    def __init__(self, game: GameContext, role: Role, results: Sequence[Result] = ()) -> None:
        super().__init__(game, role, results)
        self._lies: list[Result] = []
        self._lied_on = 0  # the latest round
        self._whispered: Role | None = None
        self._inner = self._cover(game.view.rng.choice((Role.VILLAGER, Role.SEER, Role.MEDIUM)))

    def whisper(self) -> Statement | None:
        """Before the first day's talk, take up the seer's or else the medium's part if no partner has."""
        view = self.game.view
        if self.game.facts.round >= 1:
            return None
        covers = {
            speaker: said.role
            for _, _, speaker, said in view.whispers
            if speaker != view.seat and isinstance(said, Statement) and said.kind is EventKind.CO
        }
        if covers:
            free = (role for role in (Role.SEER, Role.MEDIUM) if role not in covers.values())
            self._inner = self._cover(next(free, Role.VILLAGER))
        if self._whispered is self._inner.viewpoint.role:
            return None
        self._whispered = self._inner.viewpoint.role
        return Statement(EventKind.CO, self._whispered)

    def voice(self) -> RoleEstimates:
        facts = self.game.facts
        if self._lied_on < facts.round:
            self._lied_on = facts.round
            if (target := self._target_to_judge()) is not None:
                self._lies.append(Result(facts.day - 1, target, self._false_species(target)))
        return self._inner.viewpoint

    def claim(self) -> Role | None:
        if self._power_play():
            return Role.WEREWOLF
        return self._inner.viewpoint.role if self._inner.claim() else None

    def candidates(self) -> Sequence[int]:
        spared = _possessed(self.game, self.viewpoint) if self._power_play() else []
        strangers = self.game.view.strangers
        return [seat for seat in strangers if seat not in spared] or strangers

    def choose(self, among: Sequence[int]) -> int:
        if (votes := declared_votes(self.game)) is None:
            return self._inner.choose(among)
        return self.game.best(votes + self._inner.viewpoint.chance(Role.WEREWOLF), among)

    def night(self) -> int:
        chance = self.viewpoint.chance
        scores = (
            0.2 * chance(Role.SEER) + 0.1 * chance(Role.BODYGUARD) + 0.1 * chance(Role.MEDIUM)
            - chance(Role.POSSESSED)
            + _WEIGHT_OF_WINS * self.game.win_rates
        )  # fmt: skip
        scores[_possessed(self.game, self.viewpoint)] -= 1
        return self.game.best(scores, self.game.view.strangers)

    def _cover(self, role: Role) -> Policy:
        return POLICIES[role](self.game, role, self._lies)

    def _power_play(self) -> bool:
        return _is_endgame(self.game) and bool(_possessed(self.game, self.viewpoint))

    def _target_to_judge(self) -> int | None:
        if self._inner.viewpoint.role is Role.SEER:
            return self._inner.night()
        executed = self.game.view.board.executed
        return next(reversed(executed), None) if self._inner.viewpoint.role is Role.MEDIUM else None

    def _false_species(self, target: int) -> Species:
        view = self.game.view
        living_partner = target in view.known and target in view.board.alive
        condemned = sum(lie.species is Species.WEREWOLF for lie in self._lies)
        condemns = not living_partner and condemned < _MOST_FALSE_WOLVES and view.rng.random() < 0.5
        return Species.WEREWOLF if condemns else Species.HUMAN


POLICIES: dict[Role, type[Policy]] = {
    Role.VILLAGER: Villager,
    Role.SEER: Seer,
    Role.MEDIUM: Medium,
    Role.BODYGUARD: Bodyguard,
    Role.POSSESSED: Possessed,
    Role.WEREWOLF: Werewolf,
}


def suspicion(game: GameContext, viewpoint: RoleEstimates) -> Floats:
    """How much each seat deserves a vote."""
    facts, me = game.facts, viewpoint.knowledge
    species = me.species(facts)
    known: Floats = (species == WOLF).astype(float) - (species == HUMAN)
    return (
        viewpoint.chance(Role.WEREWOLF)
        + 0.1 * viewpoint.chance(Role.POSSESSED)
        + known
        + 0.5 * me.liars(facts)
    )


def declared_votes(game: GameContext) -> Floats | None:
    """The votes that the others have declared against each seat, once more than half of them have."""
    facts, others = game.facts, game.others
    targets = facts.declared[others]
    targets = targets[targets != NOBODY]
    return (
        np.bincount(targets, minlength=facts.size).astype(float) if 2 * len(targets) > len(others) else None
    )


def _must_come_out(game: GameContext, viewpoint: RoleEstimates) -> bool:
    facts = game.facts
    found = any(result.species is Species.WEREWOLF for result in viewpoint.results)
    return found or facts.round >= _DAY_TO_COME_OUT or bool(facts.claims(viewpoint.role).any())


def _is_endgame(game: GameContext) -> bool:
    return len(game.view.board.alive) == _ENDGAME


def _possessed(game: GameContext, viewpoint: RoleEstimates) -> list[int]:
    """The living who are known to be human, yet have lied or sided openly with the werewolves."""
    facts, me = game.facts, viewpoint.knowledge
    humans = [other for other in game.others if me.species(facts)[other] == HUMAN]
    liars, open_foes = me.liars(facts), unmasked(facts, humans)
    return [other for other in humans if liars[other] or other in open_foes]


def _unjudged(game: GameContext, viewpoint: RoleEstimates) -> list[int]:
    """The living whose species this viewpoint does not know, or all if it knows them all."""
    judged = {result.target for result in viewpoint.results}
    return [other for other in game.others if other not in judged] or game.others
