"""The five estimators, and which games each is for."""

from collections.abc import Mapping
from dataclasses import dataclass

from jinrolog.analysis.estimation.facts import INDEX, ROLES, Facts
from jinrolog.analysis.estimation.paper_features import paper_width
from jinrolog.analysis.estimation.public_features import PUBLIC_WIDTH
from jinrolog.core.errors import UsageError
from jinrolog.core.roles import Role
from jinrolog.core.sources import source_traits

_FIVE = {Role.VILLAGER: 2, Role.SEER: 1, Role.POSSESSED: 1, Role.WEREWOLF: 1}
_FIFTEEN = dict.fromkeys(ROLES, 1) | {Role.VILLAGER: 8, Role.WEREWOLF: 3}
_LARGEST_SMALL_VILLAGE = 7


@dataclass(frozen=True, slots=True)
class Task:
    """What one estimator is for."""

    name: str
    players: int | None  # of the contest games it learns from; None for people's games of any size
    onlooker: bool  # or else a player, with the paper's features

    @property
    def cast(self) -> dict[Role, int]:
        """The usual cast of its games."""
        return _FIVE if self.players == 5 else _FIFTEEN

    @property
    def columns(self) -> list[int]:
        """Where the roles that it has a network for stand among all roles."""
        return [INDEX[role] for role in self.cast]

    @property
    def width(self) -> int:
        """How many features it takes."""
        return PUBLIC_WIDTH if self.onlooker else paper_width(sum(self.cast.values()))

    def covers(self, source: str, facts: Facts) -> bool:
        """Whether it learns from, and is judged on, a game like this."""
        if self.players is None:
            return source_traits(source).people and source_traits(source).rules == "bbs"
        return source == "aiwolf" and facts.cast == self.cast


TASKS = {
    task.name: task
    for task in (
        Task("tot15", 15, onlooker=False),
        Task("tot5", 5, onlooker=False),
        Task("contest15", 15, onlooker=True),
        Task("contest5", 5, onlooker=True),
        Task("people", None, onlooker=True),
    )
}


def find_task(name: str) -> Task:
    """A task by name."""
    if name not in TASKS:
        raise UsageError(f"there is no estimator {name!r}; choose from {', '.join(TASKS)}.")
    return TASKS[name]


def onlooker_task(source: str, facts: Facts) -> Task:
    """The estimator that was trained on the games most like this one."""
    if source_traits(source).people or facts.gerd is not None:
        return TASKS["people"]
    small = facts.size <= _LARGEST_SMALL_VILLAGE and facts.cast.keys() <= _FIVE.keys()
    return TASKS["contest5" if small else "contest15"]


def player_task(cast: Mapping[Role, int]) -> Task | None:
    """The paper's estimator for this cast, if there is one."""
    return next((task for task in TASKS.values() if not task.onlooker and task.cast == cast), None)
