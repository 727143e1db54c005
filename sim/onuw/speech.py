"""The fixed statements and questions of the day."""

from enum import StrEnum
from typing import NamedTuple, TypeAlias

from jinrolog.sim.onuw.night import CENTRE, NAMES, NONE, SEATS, Card


class FactTopic(StrEnum):
    """What a statement or question is about."""

    HOLDS = "holds"
    BEGAN = "began"
    LOOKED = "looked"
    SAW = "saw"
    SWAPPED = "swapped"
    ROBBED = "robbed"


class Fact(NamedTuple):
    """Something that is true or false of the player `subject`."""

    subject: int
    topic: FactTopic
    value: int
    """A card, a seat, `CENTRE`, `NONE` or, for a swap, 0 or 1."""

    @property
    def is_known(self) -> bool:
        """Whether its subject knows the truth of it, so that to state it falsely is a lie and no mistake.

        Players know what they were dealt and what they did, but not which card they hold in the morning.
        """
        return self.topic is not FactTopic.HOLDS

    def words(self, speaker: int | None = None) -> str:
        """The fact in English, in the first person if `speaker` is its subject."""
        mine = speaker == self.subject
        return f"{'I' if mine else NAMES[self.subject]} {self._predicate(mine)}"

    def _predicate(self, mine: bool) -> str:
        value = self.value
        match self.topic:
            case FactTopic.HOLDS:
                return f"{'am' if mine else 'is'} {Card(value).phrase} now"
            case FactTopic.BEGAN:
                return f"began as {Card(value).phrase}"
            case FactTopic.LOOKED if value == CENTRE:
                return "looked at two centre cards"
            case FactTopic.LOOKED:
                return "looked at no other card" if value == NONE else f"looked at {NAMES[value]}'s card"
            case FactTopic.SAW:
                return "saw no card in the night" if value == NONE else f"saw {Card(value).phrase} card"
            case FactTopic.SWAPPED:
                return f"{'swapped' if value else 'did not swap'} {'my' if mine else 'their'} neighbours"
            case FactTopic.ROBBED:
                return "robbed nobody" if value == NONE else f"robbed {NAMES[value]}"


class StatedFact(NamedTuple):
    """A player says a fact, truly or not."""

    speaker: int
    fact: Fact

    def __str__(self) -> str:
        return f"{self.fact.words(self.speaker)}."


class Question(NamedTuple):
    """A player asks another, in front of everybody. It changes no belief, but may change a plan."""

    speaker: int
    to: int
    subject: int
    topic: FactTopic

    def is_answered_by(self, fact: Fact) -> bool:
        """Whether saying `fact` would address the question."""
        return (fact.subject, fact.topic) == (self.subject, self.topic)

    def __str__(self) -> str:
        if self.subject == self.to:
            return f"{NAMES[self.to]}, {_QUESTIONS[self.topic]}?"
        who = "I am" if self.subject == self.speaker else f"{NAMES[self.subject]} is"
        return f"{NAMES[self.to]}, what do you think {who} now?"


Speech: TypeAlias = StatedFact | Question | None
"""What a player does with a turn. `None` is to pass."""

_QUESTIONS = {
    FactTopic.HOLDS: "what are you now",
    FactTopic.BEGAN: "what did you begin as",
    FactTopic.LOOKED: "whose card did you look at",
    FactTopic.SAW: "what card did you see",
    FactTopic.SWAPPED: "did you swap your neighbours",
    FactTopic.ROBBED: "whom did you rob",
}


def others(seat: int) -> list[int]:
    """The other four seats."""
    return [other for other in SEATS if other != seat]


def facts(subject: int, topic: FactTopic) -> list[Fact]:
    """Every fact about a player on one topic."""
    values = {
        FactTopic.LOOKED: [NONE, *others(subject), CENTRE],
        FactTopic.SAW: [NONE, *Card],
        FactTopic.SWAPPED: [0, 1],
        FactTopic.ROBBED: [NONE, *others(subject)],
    }.get(topic, list(Card))
    return [Fact(subject, topic, value) for value in values]


def statements(speaker: int) -> list[StatedFact]:
    """All that a player may state."""
    return [StatedFact(speaker, fact) for matter in _matters(speaker) for fact in facts(*matter)]


def questions(speaker: int) -> list[Question]:
    """All that a player may ask."""
    return [Question(speaker, to, *matter) for to in others(speaker) for matter in _matters(to)]


def _matters(seat: int) -> list[tuple[int, FactTopic]]:
    """A player can speak of all their own doings, but only of what the others are now."""
    return [(seat, topic) for topic in FactTopic] + [(other, FactTopic.HOLDS) for other in others(seat)]
