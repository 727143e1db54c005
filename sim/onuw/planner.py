"""The search for what to say in the turns that are left."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from jinrolog.sim.onuw.beliefs import DIGITS, Beliefs, ListenerBeliefs
from jinrolog.sim.onuw.goals import COVERS, Goal, NightStory, cover_story, true_story
from jinrolog.sim.onuw.night import Observation
from jinrolog.sim.onuw.speech import Fact, Question, StatedFact

BEAM = 2
"""Plans kept at each depth. That is about 100 plans tried for a goal, the authors' budget."""
REPEATS = 2
"""How often an agent says one thing unasked. With no limit, the best plan is one sentence seven times."""
ANSWER_BONUS = 1.1
"""A plan that answers the open question counts for this much more. The paper gives no value."""


@dataclass(frozen=True, slots=True)
class Plan:
    """Things to say, one a turn, for the sake of a goal."""

    goal: Goal
    steps: tuple[Fact, ...]
    quality: float
    """The listeners' expected belief once all is said; for several, the geometric mean."""
    answers: bool

    @property
    def worth(self) -> float:
        """What plans are compared by."""
        return self.quality * (ANSWER_BONUS if self.answers else 1)


@lru_cache(maxsize=20_000)  # the games of one scenario pass through the same positions again and again
def best_plan(
    seen: Observation, as_werewolf: bool, heard: tuple[StatedFact, ...], question: Question | None, turns: int
) -> Plan:
    """The best plan among those for all the goals of one side.

    The speaker has `seen` its night and `heard` the talk, may face an open `question`, and has `turns` left.
    """
    beliefs = Beliefs(seen, heard)
    if as_werewolf:
        stories = [cover_story(cover, beliefs, question) for cover in COVERS]
    else:
        stories = [true_story(seen, beliefs, question)]
    said = Counter(fact for speaker, fact in heard if speaker == seen.seat)
    plans = (plan for story in stories for plan in plans_for(story, beliefs, said, question, turns))
    return max(plans, key=lambda plan: plan.worth)


def plans_for(
    story: NightStory, beliefs: Beliefs, said: Counter[Fact], question: Question | None, turns: int
) -> Iterator[Plan]:
    """A plan for each goal of the story and, where that leaves the question open, one that answers it."""
    wanted = [goal.fact for goal in story.goals]
    answer = [story.answer] if story.answer else []
    listeners = ListenerBeliefs(beliefs, list(dict.fromkeys([*story.account, *wanted, *answer])), turns)
    due = [fact for fact in story.night_report if not said[fact]]
    for goal in story.goals:
        allowed = Counter(dict.fromkeys([goal.fact, *story.account], REPEATS)) - said
        steps, quality = _search(listeners, goal, allowed, due[:turns], turns)
        answers = question is not None and any(map(question.is_answered_by, steps))
        yield Plan(goal, _spread(steps, said), quality, answers)
        if question and not answers:
            start = [goal.fact] if question.is_answered_by(goal.fact) else answer
            steps, quality = _search(listeners, goal, allowed, [*dict.fromkeys(start + due)][:turns], turns)
            yield Plan(goal, _spread(steps, said), quality, answers=True)


def _search(
    listeners: ListenerBeliefs, goal: Goal, allowed: Counter[Fact], start: list[Fact], turns: int
) -> tuple[list[Fact], float]:
    """Beam search from `start` for a plan that fills the turns, as the authors' plans do.

    Order does not change a belief, so a plan is how often each sentence is said. The sentences never run
    out: an account has at least four, and each may be said twice.
    """
    sentences = listeners.sentences
    limits = [allowed[fact] for fact in sentences]
    plans = [tuple(map(start.count, sentences))]
    while True:
        qualities = listeners.belief(goal.listeners, goal.fact, np.array(plans, float)).round(DIGITS)
        beam = [plans[index] for index in np.argsort(-qualities, kind="stable")[:BEAM]]
        if sum(beam[0]) == turns:
            steps = Counter(dict(zip(sentences, beam[0], strict=True))).elements()
            return sorted(steps, key=lambda fact: fact != goal.fact), float(qualities.max())
        longer = (
            (*plan[:step], plan[step] + 1, *plan[step + 1 :])
            for plan in beam
            for step, limit in enumerate(limits)
            if plan[step] < limit
        )
        plans = list(dict.fromkeys(longer))


def _spread(steps: list[Fact], said: Counter[Fact]) -> tuple[Fact, ...]:
    """Put what is new before what is repeated."""
    times = [said[fact] + steps[:index].count(fact) for index, fact in enumerate(steps)]
    return tuple(steps[index] for index in sorted(range(len(steps)), key=times.__getitem__))
