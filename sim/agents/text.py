"""The agent that is told the game in plain text, and answers in plain text."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING

from jinrolog.sim.agents.base import Agent

if TYPE_CHECKING:
    from jinrolog.sim.talk.text_seat import TextSeat


class TextAgent(Agent, ABC):
    """A seat for a language model, or anything else that reads and writes. Write `reply` alone.

    It plays in tournaments, in `jinrolog play` and on the natural-language server. A rambling, empty or late
    answer counts as a fault, and the game goes on. See docs/guides/language-models.md.
    """

    seconds: float | None = 60
    """How long `reply` may take, in a thread of its own. With None it has no limit and no thread."""

    text_seat: TextSeat
    """Writes the prompts and reads the answers. Whoever runs the game sets it."""

    @abstractmethod
    def reply(self, prompt: str, options: list[str]) -> str:
        """Answer a prompt, which tells the whole game so far as this seat knows it.

        When a target is asked for, `options` are the legal names, and the answer must choose one. In talk
        they are empty, and the answer is one line to say, or `Skip`.
        """

    def talk(self) -> str:
        return self.text_seat.ask_for_line("talk")

    def whisper(self) -> str:
        return self.text_seat.ask_for_line("whisper")

    def vote(self) -> int:
        return self.text_seat.ask_for_target("vote", self.view.others)

    def divine(self) -> int:
        return self.text_seat.ask_for_target("divine", self.view.others)

    def guard(self) -> int:
        return self.text_seat.ask_for_target("guard", self.view.guardable)

    def attack(self) -> int:
        return self.text_seat.ask_for_target("attack", self.view.strangers)
