"""The agent: it remembers the set, and hands each game to the policy of its role."""

from collections import Counter
from collections.abc import Sequence
from typing import ClassVar

import numpy as np

from jinrolog.analysis.estimation.estimator import load_estimator
from jinrolog.analysis.estimation.facts import Floats
from jinrolog.analysis.estimation.habits import Habits
from jinrolog.analysis.estimation.tasks import Task, player_task
from jinrolog.core.casts import Cast
from jinrolog.core.errors import UsageError
from jinrolog.core.roles import Role, Side
from jinrolog.core.support.files import StrPath
from jinrolog.sim.agents.base import Agent
from jinrolog.sim.agents.tot import fifteen, five
from jinrolog.sim.agents.tot.viewpoint import GameContext
from jinrolog.sim.play.view import Statement


class Tot(Agent):
    """Team TOT of Otsuki (2021), "Description of Team TOT".

    Networks estimate every role from the claims, the results and the way each seat opened the talk in the
    earlier games of the set. Rules turn the estimates into votes, night actions and lies.
    """

    weights: ClassVar[StrPath | None] = None
    """A folder that `jinrolog train` wrote, to set in a subclass. None is the shipped weights."""

    _games = 0
    _habits = Habits.blank(0)
    _wins: Floats = np.zeros(0)

    @classmethod
    def check_cast(cls, cast: Cast) -> None:
        """Refuse a cast that the networks were not trained for."""
        load_estimator(_task(cast), cls.weights)

    def start(self) -> None:
        cast = self.view.board.cast
        if len(self._wins) != (seats := len(cast.roles)):
            self._games, self._habits, self._wins = 0, Habits.blank(seats), np.zeros(seats)
        task = _task(cast)
        win_rates = self._wins / max(self._games, 1)
        self._game = GameContext(self.view, load_estimator(task, self.weights), self._habits, win_rates)
        policies = five.POLICIES if task.players == 5 else fifteen.POLICIES
        self._policy = policies[self.view.role](self._game, self.view.role, self.view.results)

    def talk(self) -> Statement | None:
        return self._policy.talk()

    def whisper(self) -> Statement | None:
        return self._policy.whisper()

    def vote(self) -> int:
        return self._policy.vote()

    def divine(self) -> int:
        return self._policy.night()

    guard = attack = divine

    def finish(self, roles: Sequence[Role], winner: Side) -> None:
        self._habits = self._habits.after(self._game.facts, roles)
        self._wins += [role.side is winner for role in roles]
        self._games += 1


def _task(cast: Cast) -> Task:
    task = player_task(Counter(cast.roles) - Counter({Role.VILLAGER: cast.rules.gerd}))
    if task is None:
        raise UsageError(
            f"tot cannot play the cast {cast.name}, as its networks know only the contests' casts;"
            " choose aiwolf15, aiwolf5 or bbs16."
        )
    return task
