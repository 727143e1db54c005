"""The day: seven turns of talk, then a simultaneous vote."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from random import Random

from jinrolog.sim.onuw.agent import COMMITMENT, PlanningAgent, ReasonedVote, Strategy
from jinrolog.sim.onuw.night import SEATS, Card, Night
from jinrolog.sim.onuw.speech import Question, Speech, StatedFact

TURNS = 7


@dataclass(frozen=True, slots=True)
class VoteOutcome:
    """The vote and what follows from it."""

    cards: tuple[Card, ...]
    votes: tuple[int, ...]

    def voted_out(self, least: int = 2) -> list[int]:
        """All who share the most votes, if that is at `least` so many."""
        counts = Counter(self.votes)
        return [seat for seat in SEATS if counts[seat] == max(least, *counts.values())]

    def werewolves_win(self, least: int = 2) -> bool:
        """Whether every werewolf survives."""
        return all(self.cards[seat] is not Card.WEREWOLF for seat in self.voted_out(least))

    def wins(self, seat: int, least: int = 2) -> bool:
        """Whether a player wins, which goes by the card held in the morning."""
        return (self.cards[seat] is Card.WEREWOLF) == self.werewolves_win(least)


class OneNightGame:
    """A game from the morning after `night` on.

    `strategies` gives each agent's, by seat. A seat without one is played through `say` and `vote`.
    """

    def __init__(
        self, night: Night, strategies: Mapping[int, Strategy], rng: Random, commitment: float = COMMITMENT
    ) -> None:
        self.night = night
        self.agents = {
            seat: PlanningAgent(night.observation(seat), kind, rng, commitment)
            for seat, kind in strategies.items()
        }
        self.talk: list[Speech] = []
        """One entry for each player in each turn, in the order of the seats."""
        self.ballots: dict[int, ReasonedVote] = {}
        self._open_questions: dict[int, Question] = {}

    @property
    def turns_left(self) -> int:
        """How many turns the next speaker has, this one included."""
        return TURNS - len(self.talk) // len(SEATS)

    @property
    def heard(self) -> tuple[StatedFact, ...]:
        """The statements so far."""
        return tuple(speech for speech in self.talk if isinstance(speech, StatedFact))

    def say(self, speech: Speech) -> None:
        """Record the next player's turn. A question stays open until it is answered or replaced."""
        self.talk.append(speech)
        if isinstance(speech, Question):
            self._open_questions[speech.to] = speech
        elif (
            speech
            and (asked := self._open_questions.get(speech.speaker))
            and asked.is_answered_by(speech.fact)
        ):
            del self._open_questions[speech.speaker]

    def let_agents_speak(self) -> None:
        """Go on until it is somebody else's turn or the talk is over."""
        while self.turns_left and (seat := len(self.talk) % len(SEATS)) in self.agents:
            self.say(self.agents[seat].speak(self.heard, self._open_questions.get(seat), self.turns_left))

    def vote(self, outside_votes: Mapping[int, int]) -> VoteOutcome:
        """Let the agents vote, blind to the `outside_votes`, and count them all."""
        self.ballots = {seat: agent.vote(self.heard) for seat, agent in self.agents.items()}
        votes = {seat: ballot.target for seat, ballot in self.ballots.items()} | dict(outside_votes)
        return VoteOutcome(self.night.cards, tuple(votes[seat] for seat in SEATS))
