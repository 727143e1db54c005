"""What every role's policy has in common: claim, report, declare a vote, and cast it."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from jinrolog.analysis.estimation.facts import Facts
from jinrolog.core.records import EventKind
from jinrolog.core.roles import Role
from jinrolog.sim.agents.tot.viewpoint import GameContext, RoleEstimates
from jinrolog.sim.play.view import Result, Statement

_REPORTS = {Role.SEER: EventKind.DIVINED, Role.MEDIUM: EventKind.IDENTIFIED}


class Policy(ABC):
    """Plays one role for one game. A liar keeps a second one inside, and feeds it false results."""

    def __init__(self, game: GameContext, role: Role, results: Sequence[Result] = ()) -> None:
        self.game, self.viewpoint = game, RoleEstimates(game, role, results)
        self._claimed: Role | None = None
        self._reported = 0
        self._declared: tuple[int, int] | None = None  # day, target
        self._choice: tuple[object, int] | None = None

    def claim(self) -> Role | None:
        """The role that it wants to stand as now."""
        return None

    @abstractmethod
    def choose(self, among: Sequence[int]) -> int:
        """Which of these it would execute."""

    def candidates(self) -> Sequence[int]:
        """Whom it would ever vote for today."""
        return self.game.others

    def voice(self) -> RoleEstimates:
        """The viewpoint whose results it reports."""
        return self.viewpoint

    def talk(self) -> Statement | None:
        """A new claim, then each result not yet told, then its vote whenever that changes."""
        facts = self.game.facts
        if facts.round < 1:
            return None
        voice, claim = self.voice(), self.claim()
        if claim is not None and claim is not self._claimed:
            self._claimed = claim
            return Statement(EventKind.CO, claim)
        if self._claimed is voice.role and self._reported < len(voice.results):
            _, target, species = voice.results[self._reported]
            self._reported += 1
            return Statement(_REPORTS[voice.role], None, target, species)
        if (declared := (facts.day, self.vote())) != self._declared:
            self._declared = declared
            return Statement(EventKind.WILL_VOTE, None, declared[1])
        return None

    def vote(self) -> int:
        """Its choice, which stands until it has heard something new."""
        facts = self.game.facts
        heard = (facts.state.news, facts.declared[self.game.others].tobytes())
        if self._choice is None or self._choice[0] != heard:
            self._choice = heard, self.choose(self.candidates())
        return self._choice[1]

    def whisper(self) -> Statement | None:
        """What it tells the pack."""
        return None

    def night(self) -> int:
        """Whom its role divines, guards or attacks."""
        return self.game.view.rng.choice(self.game.others)


def unmasked(facts: Facts, among: Sequence[int]) -> list[int]:
    """Those who openly stand as werewolf or possessed, as in a power play."""
    open_claims = facts.claims(Role.WEREWOLF) | facts.claims(Role.POSSESSED)
    return [seat for seat in among if open_claims[seat]]
