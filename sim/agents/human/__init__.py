"""The best model of how people play."""

from jinrolog.sim.agents.human.player import HumanPlayer
from jinrolog.sim.agents.human.scales import scales
from jinrolog.sim.agents.modelled import ModelledAgent

__all__ = ["Human", "HumanInsight"]


class Human(ModelledAgent):
    """Plays as the people in the logs did, by public facts and what its own role tells it.

    The village votes as a bloc, and the pack attacks as one. See docs/model.md.
    """

    def new_player(self) -> HumanPlayer:
        return HumanPlayer(self.view, scales(self.model, self.sees_hidden))


class HumanInsight(Human):
    """`human`, with the measured knack of people for sensing true roles. It sees them, so it cheats."""

    sees_hidden = True
