"""An agent: it takes a side, commits to a plan as firmly as its strategy says, and votes by its beliefs."""

from collections import Counter
from dataclasses import dataclass
from enum import StrEnum
from math import inf
from random import Random

from jinrolog.core.errors import UsageError
from jinrolog.sim.onuw.beliefs import Beliefs
from jinrolog.sim.onuw.night import SEATS, Card, Observation
from jinrolog.sim.onuw.planner import Plan, best_plan
from jinrolog.sim.onuw.speech import Fact, Question, StatedFact, others, statements

CERTAINTY = 0.7
"""An agent changes sides when its belief that it is on the other one reaches this."""
COMMITMENT = 0.95
"""A balanced agent's default: the highest, in steps of 0.05, at which it changes its plan once a game.

The paper's balanced agent changes it once or twice. The rebuild step `onuw` measures this.
"""


class Strategy(StrEnum):
    """When an agent gives up a plan."""

    RANDOM = "random"
    """It has none, and says anything."""
    CAPRICIOUS = "capricious"
    """Whenever another looks best."""
    BALANCED = "balanced"
    """When another is worth more than the commitment times what this one was worth when adopted."""
    FANATICAL = "fanatical"
    """Never."""


PLANNERS = (Strategy.CAPRICIOUS, Strategy.BALANCED, Strategy.FANATICAL)


def check_commitment(commitment: float) -> None:
    """Refuse a commitment by which no plans can be compared."""
    if not 0 <= commitment < inf:
        raise UsageError(f"the commitment must be a number from 0 up, not {commitment}.")


class PlanDecision(StrEnum):
    """What an agent did about its plan in one turn."""

    ADOPTED = "adopted"
    KEPT = "kept"
    RETARGETED = "retargeted"
    """It took a plan with another goal, but the same things to say."""
    CHANGED = "changed"
    """It took a plan with other things to say."""


@dataclass(frozen=True, slots=True)
class TurnReasoning:
    """Why an agent spoke as it did."""

    own_suspicion: float
    """Its belief that it holds a werewolf card."""
    as_werewolf: bool
    decision: PlanDecision
    plan: Plan
    """The plan in force, as it looked when adopted."""
    rival: Plan | None
    """The best other plan, if the agent weighed one and turned it down."""
    answered: bool
    """Whether what it said addressed an open question."""


@dataclass(frozen=True, slots=True)
class ReasonedVote:
    """An agent's vote, and the beliefs behind it."""

    target: int
    as_werewolf: bool
    suspicions: tuple[float, ...]


class PlanningAgent:
    """One computer player. It is told the night that it has `seen` and the public talk, and nothing else.

    `strategy` and `commitment` say when it gives up a plan, and `rng` breaks ties.
    """

    def __init__(
        self, seen: Observation, strategy: Strategy, rng: Random, commitment: float = COMMITMENT
    ) -> None:
        self.seen = seen
        self.strategy = strategy
        self.thoughts: list[TurnReasoning] = []
        self._rng = rng
        self._commitment = commitment
        self._as_werewolf = seen.dealt is Card.WEREWOLF
        self._plan: Plan | None = None
        self._steps: list[Fact] = []

    @property
    def plan_changes(self) -> int:
        """How often it dropped its plan for one with another goal or other things to say."""
        return sum(
            thought.decision in (PlanDecision.RETARGETED, PlanDecision.CHANGED) for thought in self.thoughts
        )

    @property
    def word_changes(self) -> int:
        """How many of those changes a listener could notice."""
        return sum(thought.decision is PlanDecision.CHANGED for thought in self.thoughts)

    def speak(self, heard: tuple[StatedFact, ...], question: Question | None, turns: int) -> StatedFact:
        """Take a turn, with `turns` left including this one, and perhaps an open question to face."""
        seat = self.seen.seat
        if self.strategy is Strategy.RANDOM:
            return self._rng.choice(statements(seat))
        own_suspicion = self._take_side(Beliefs(self.seen, heard))
        decision, plan, rival = self._deliberate(heard, question, turns)
        if question:
            self._steps.sort(key=lambda fact: not question.is_answered_by(fact))
        statement = StatedFact(seat, self._steps.pop(0))
        answered = question is not None and question.is_answered_by(statement.fact)
        self.thoughts.append(TurnReasoning(own_suspicion, self._as_werewolf, decision, plan, rival, answered))
        return statement

    def vote(self, heard: tuple[StatedFact, ...]) -> ReasonedVote:
        """Vote for whoever is likeliest to be on the other side."""
        beliefs = Beliefs(self.seen, heard)
        self._take_side(beliefs)
        suspicions = tuple(map(beliefs.suspicion, SEATS))
        candidates = others(self.seen.seat)
        extreme = (min if self._as_werewolf else max)(suspicions[seat] for seat in candidates)
        target = self._rng.choice([seat for seat in candidates if suspicions[seat] == extreme])
        return ReasonedVote(target, self._as_werewolf, suspicions)

    def _take_side(self, beliefs: Beliefs) -> float:
        suspicion = beliefs.suspicion(self.seen.seat)
        if max(suspicion, 1 - suspicion) >= CERTAINTY:
            self._as_werewolf = suspicion > 0.5
        return suspicion

    def _deliberate(
        self, heard: tuple[StatedFact, ...], question: Question | None, turns: int
    ) -> tuple[PlanDecision, Plan, Plan | None]:
        """Settle which plan is in force; also give the one turned down, if any."""
        old = self._plan
        if old and self.strategy is Strategy.FANATICAL:
            return PlanDecision.KEPT, old, None
        new = best_plan(self.seen, self._as_werewolf, heard, question, turns)
        same_steps = Counter(new.steps) == Counter(self._steps)
        if old and self.strategy is Strategy.BALANCED and new.worth <= self._commitment * old.worth:
            return PlanDecision.KEPT, old, None if same_steps else new
        self._plan, self._steps = new, list(new.steps)
        if old is None:
            return PlanDecision.ADOPTED, new, None
        if not same_steps:
            return PlanDecision.CHANGED, new, None
        return PlanDecision.KEPT if new.goal == old.goal else PlanDecision.RETARGETED, new, None
