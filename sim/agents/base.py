"""The interface between the engine and a strategy."""

from collections.abc import Sequence
from typing import ClassVar, TypeAlias

from jinrolog.core.casts import Cast
from jinrolog.core.roles import Role, Side
from jinrolog.sim.play.view import Skip, Statement, View

Utterance: TypeAlias = Statement | Skip | str | None
"""What `talk` and `whisper` return. A string is a sentence of the AIWolf protocol."""


class Agent:
    """A player who says nothing and picks any legal target. Override what you do better.

    One instance keeps its seat through a set of games, so it may learn from one to the next.
    All that it may know of the current game is in `self.view`.
    """

    sees_hidden: ClassVar[bool] = False
    """Whether it uses more than a player may know. Tournaments refuse such agents."""

    from_true_roles: ClassVar[str] = ""
    """A sentence on whatever its games draw from the true roles. Results show it."""

    public_twin: ClassVar[str | None] = None
    """The name of the agent that plays the same from public facts alone. Results show its figure too."""

    uses_model: ClassVar[bool] = False
    """Whether its constructor takes the action model, where None stands for the shipped one."""

    talks: bool = False
    """Whether the engine asks it to talk, read every morning. True for a class that overrides `talk`."""

    whispers: bool = False
    """Likewise for `whisper`."""

    cue_accuracy: float = 0.0
    """For a model of your own. If it is above 0 for every agent of a game, `board.cues` marks each player
    as suspicious or not for the whole game. A mark agrees with the side with this probability."""

    view: View

    def __init_subclass__(cls) -> None:
        for flag, method in (("talks", "talk"), ("whispers", "whisper")):
            if method in vars(cls) and flag not in vars(cls):
                setattr(cls, flag, True)

    @classmethod
    def check_cast(cls, cast: Cast) -> None:
        """Raise `UsageError` if the agent cannot play with this cast."""

    def start(self) -> None:
        """A game begins, and `self.view` is new."""

    def talk(self) -> Utterance:
        """Say one thing in public, `SKIP` to wait for the others, or None if there is nothing to say.

        The thing is a `Statement`, or a sentence of the AIWolf protocol such as `VOTE Agent[03]`, in which
        seats count from 1.
        """
        return None

    def whisper(self) -> Utterance:
        """As `talk`, among the werewolves."""
        return None

    def vote(self) -> int:
        """Whom to execute: one of `view.others`."""
        return self.view.anyone_else()

    def divine(self) -> int:
        """Whom to divine: one of `view.others`."""
        return self.view.anyone_else()

    def guard(self) -> int:
        """Whom to guard: one of `view.guardable`."""
        return self.view.anyone_else()

    def attack(self) -> int:
        """Whom the pack should attack: one of `view.strangers`, or Gerd (0) if the rules allow a pass."""
        view = self.view
        while (seat := view.anyone_else()) in view.known:
            pass
        return seat

    def finish(self, roles: Sequence[Role], winner: Side) -> None:
        """The game is over, and every seat's role is shown."""


class RandomAgent(Agent):
    """Votes, divines, guards and attacks uniformly at random: the baseline of Hirata et al. (2015)."""
