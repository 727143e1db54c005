"""The best model of how people play."""

from collections.abc import Sequence
from typing import ClassVar

from jinrolog.analysis.model import Model
from jinrolog.analysis.model.chooser_features import PICKS, STANDING
from jinrolog.analysis.model.snapshot import Value
from jinrolog.core.roles import Role
from jinrolog.sim.agents.base import Agent
from jinrolog.sim.agents.human.model_weights import model_weights
from jinrolog.sim.agents.human.plain_table import PlainTable, plain_table
from jinrolog.sim.agents.human.player import HumanPlayer
from jinrolog.sim.agents.modelled import ModelledAgent
from jinrolog.sim.play.view import Statement

__all__ = ["Human", "HumanInsight", "HumanPublic"]


class Human(ModelledAgent):
    """Plays as the people in the logs did, by public facts, standing, and what its own role tells it.

    Players agree through talk alone: a leader calls the execution, and a werewolf whispers the attack. Its
    weights come from `jinrolog fit`. Where it has every seat, the opinions are not spoken, and the table's
    standing is drawn with the help of the true roles: see `from_true_roles` and docs/reference/human.md.
    """

    from_true_roles = (
        "Where it has every seat, how the table leans on each player is drawn with the help of the true "
        "sides, as strongly as opinions followed them in real games."
    )
    public_twin: ClassVar[str | None] = "human-public"
    _hidden_kinds: ClassVar[tuple[str, ...]] = (STANDING,)

    def __init__(self, model: Model | None = None) -> None:
        super().__init__(model)
        self._weights = model_weights(
            self.model, (STANDING, *PICKS) if self.sees_hidden else self._hidden_kinds
        )

    def new_player(self) -> HumanPlayer:
        self.human_player = HumanPlayer(self.view, self._weights, type(self).talk is ModelledAgent.talk)
        return self.human_player

    def new_chair(self, agents: Sequence[Agent], roles: tuple[Role, ...]) -> PlainTable | None:
        """A `Chair` for the engine, if all these agents are of this kind and have started the game."""
        return plain_table([getattr(agent, "human_player", None) for agent in agents], roles)

    def whisper(self) -> Statement | None:
        return self._player.whisper()

    def grounds(self, target: int) -> list[tuple[str, Value]]:
        """The public grounds that move it against a player, as (feature or rule, value), strongest first."""
        return self.human_player.grounds(target)


class HumanPublic(Human):
    """`human`, with the table's standing drawn from public facts alone."""

    from_true_roles, public_twin, _hidden_kinds = "", None, ()


class HumanInsight(Human):
    """`human`, with all of people's measured sense for a player's side. It sees the roles, so it cheats."""

    sees_hidden = True
    from_true_roles = "It is shown every role, and its picks follow the true sides as far as people's did."
