"""The agents that play by the action model. Each hands its decisions to a `BasePlayer`, which is compiled."""

from abc import ABC, abstractmethod

from jinrolog.analysis.model import Model
from jinrolog.sim.agents.base import Agent
from jinrolog.sim.agents.base_player import BasePlayer
from jinrolog.sim.play.view import Skip, Statement


class ModelledAgent(Agent, ABC):
    """An agent with a model, and a new player for each game."""

    uses_model = True

    def __init__(self, model: Model | None = None) -> None:
        self.model = model or Model.shipped()

    @abstractmethod
    def new_player(self) -> BasePlayer:
        """Who is to play the game in `self.view`."""

    def start(self) -> None:
        self._player = player = self.new_player()
        if type(self).talk is ModelledAgent.talk:  # these are called many times a game, so spare a detour
            self.talk = player.talk  # type: ignore[method-assign]
        if type(self).vote is ModelledAgent.vote:
            self.vote = player.vote  # type: ignore[method-assign]

    def talk(self) -> Statement | Skip | None:
        return self._player.talk()

    def vote(self) -> int:
        return self._player.vote()

    def divine(self) -> int:
        return self._player.divine()

    def guard(self) -> int:
        return self._player.guard()

    def attack(self) -> int:
        return self._player.attack()
