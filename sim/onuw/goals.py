"""What an agent may want the others to believe, and the story that it would tell to that end."""

from dataclasses import dataclass

import numpy as np

from jinrolog.sim.onuw.beliefs import DIGITS, Beliefs
from jinrolog.sim.onuw.night import CENTRE, NAMES, NONE, Card, Observation
from jinrolog.sim.onuw.speech import Fact, FactTopic, Question, facts, others
from jinrolog.sim.onuw.worlds import Floats, Ints, all_worlds, false_in

COVERS = (Card.VILLAGER, Card.SEER, Card.RASCAL, Card.INSOMNIAC)
GROUNDS = 0.5
"""A villager accuses nobody whom it suspects less than this. Otherwise it starts a mob from a tie."""
_ACTIONS = {Card.RASCAL: FactTopic.SWAPPED, Card.ROBBER: FactTopic.ROBBED, Card.SEER: FactTopic.LOOKED}
_ONLY_FOR = {FactTopic.SWAPPED: Card.RASCAL, FactTopic.ROBBED: Card.ROBBER}


@dataclass(frozen=True, slots=True)
class Goal:
    """To make the `listeners` believe `fact`."""

    fact: Fact
    listeners: tuple[int, ...]

    def __str__(self) -> str:
        audience = NAMES[self.listeners[0]] if len(self.listeners) == 1 else "everybody"
        return f"convince {audience} that {self.fact.words()}"


@dataclass(frozen=True, slots=True)
class NightStory:
    """One account of the speaker's night, and the goals that it can serve."""

    account: tuple[Fact, ...]
    """A fact on each topic, but for swapping and robbing by those who cannot."""
    answer: Fact | None
    """What the story has to say to the open question."""
    goals: tuple[Goal, ...]

    @property
    def night_report(self) -> list[Fact]:
        """What the speaker did in the night and which card it saw. Every plan tells these.

        No goal depends on a rascal's swap, so the search would leave it out, and nobody could trace a card.
        """
        told = {fact.topic: fact for fact in self.account}
        action = _ACTIONS.get(Card(told[FactTopic.BEGAN].value))
        saw = told[FactTopic.SAW]
        return ([told[action]] if action else []) + ([] if saw.value == NONE else [saw])


def true_story(seen: Observation, beliefs: Beliefs, question: Question | None) -> NightStory:
    """A villager's story: the likeliest account of the night that it has `seen`, under its `beliefs`.

    Its goals are its card now, its first card, who the werewolf is and what a seer saw. `question` is the one
    that it faces, if any.
    """
    seat = seen.seat
    innocent = false_in(Fact(seat, FactTopic.HOLDS, Card.WEREWOLF))[beliefs.worlds]
    account, answer = _tell(seat, beliefs.worlds[innocent], beliefs.weights[innocent], question)
    wanted = [fact for fact in account if fact.topic in (FactTopic.HOLDS, FactTopic.BEGAN)]
    suspect = max(others(seat), key=beliefs.suspicion)
    if beliefs.suspicion(suspect) >= GROUNDS:
        wanted.append(Fact(suspect, FactTopic.HOLDS, Card.WEREWOLF))
    if seen.looked == CENTRE:
        wanted += [Fact(seat, FactTopic.SAW, card) for card in seen.seen]
    elif seen.looked != NONE:
        wanted.append(Fact(seen.looked, FactTopic.HOLDS, seen.seen[0]))
    goals = (
        Goal(fact, (listener,))
        for fact in dict.fromkeys(wanted)
        for listener in others(seat)
        if listener != fact.subject
    )
    return NightStory(account, answer, tuple(goals))


def cover_story(cover: Card, beliefs: Beliefs, question: Question | None) -> NightStory:
    """A werewolf's story: of the nights that go with the `cover` card, the one that best fits the talk."""
    seat, worlds = beliefs.seat, all_worlds()
    claim = Fact(seat, FactTopic.HOLDS, cover)
    covered = np.flatnonzero(~(false_in(claim) | false_in(Fact(seat, FactTopic.BEGAN, cover))))
    weights = beliefs.weigh(covered)
    cells = worlds.cells[seat, covered]
    best = cells == np.bincount(cells, weights).round(DIGITS).argmax()
    account, answer = _tell(seat, covered[best], weights[best], question)
    return NightStory(account, answer, (Goal(claim, tuple(others(seat))),))


def _tell(
    seat: int, worlds: Ints, weights: Floats, question: Question | None
) -> tuple[tuple[Fact, ...], Fact | None]:
    """The likeliest fact in these worlds on each topic, and on the question."""

    def likeliest(subject: int, topic: FactTopic) -> Fact:
        return min(
            facts(subject, topic), key=lambda fact: round(float(weights @ false_in(fact)[worlds]), DIGITS)
        )

    answer = likeliest(question.subject, question.topic) if question else None
    began = likeliest(seat, FactTopic.BEGAN).value
    return tuple(
        likeliest(seat, topic) for topic in FactTopic if _ONLY_FOR.get(topic, began) == began
    ), answer
