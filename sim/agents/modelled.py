"""The agents that play by the action model. Each hands its decisions to a `Player`, which is compiled."""

from abc import ABC, abstractmethod

from jinrolog.analysis.model import Model
from jinrolog.sim.agents.base import Agent
from jinrolog.sim.agents.routine import Player
from jinrolog.sim.view import Skip, Statement


class ModelledAgent(Agent, ABC):
    """An agent with a model, and a new player for each game."""

    uses_model = True

    def __init__(self, model: Model | None = None) -> None:
        self.model = model or Model.shipped()

    @abstractmethod
    def new_player(self) -> Player:
        """Who is to play the game in `self.view`."""

    def start(self) -> None:
        self._player = self.new_player()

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
