"""The best model of how people play."""

from jinrolog.analysis.model import Model
from jinrolog.sim.agents.human.model_weights import model_weights
from jinrolog.sim.agents.human.player import HumanPlayer
from jinrolog.sim.agents.modelled import ModelledAgent
from jinrolog.sim.play.view import Statement

__all__ = ["Human", "HumanInsight"]


class Human(ModelledAgent):
    """Plays as the people in the logs did, by public facts and what its own role tells it.

    Players agree through talk alone: a leader calls the execution, and a werewolf whispers the attack. Its
    weights come from `jinrolog fit`. See docs/reference/human.md.
    """

    def __init__(self, model: Model | None = None) -> None:
        super().__init__(model)
        self.cue_accuracy = 0.0 if self.sees_hidden else self.model.cue_accuracy

    def new_player(self) -> HumanPlayer:
        has_cues = self.view.board.cues is not None and self.cue_accuracy > 0
        return HumanPlayer(self.view, model_weights(self.model, self.sees_hidden, has_cues))

    def whisper(self) -> Statement | None:
        return self._player.whisper()


class HumanInsight(Human):
    """`human`, with all of people's measured sense for a player's side. It sees the roles, so it cheats."""

    sees_hidden = True
