"""The seat of a person, who is asked in the terminal."""

from collections.abc import Callable, Sequence

from jinrolog.core.records import Channel
from jinrolog.core.support.user_input import half_width
from jinrolog.sim.agents.base import Agent, Utterance
from jinrolog.sim.talk.conversation import Conversation
from jinrolog.sim.talk.narrator import Narrator


class PersonLeft(BaseException):
    """The person has quit, or their terminal has gone. The referee would catch an `Exception`."""


class Person(Agent):
    """`ask` shows a prompt and returns what is typed. `take_turn` gets and passes on a line of talk."""

    def __init__(
        self,
        talk: Conversation,
        narrator: Narrator,
        ask: Callable[[str], str],
        take_turn: Callable[[Channel], Utterance],
    ) -> None:
        self._talk, self._narrator, self._ask, self._take_turn = talk, narrator, ask, take_turn

    def talk(self) -> Utterance:
        self._narrator.catch_up()
        return self._take_turn(Channel.PUBLIC)

    def whisper(self) -> Utterance:
        self._narrator.catch_up(is_night=True)
        return self._take_turn(Channel.WOLF)

    def vote(self) -> int:
        self._narrator.catch_up()
        return self._choose("revote" if self._narrator.is_revote else "vote", self.view.others)

    def divine(self) -> int:
        self._narrator.catch_up(is_night=True)
        return self._choose("divine", self.view.others)

    def guard(self) -> int:
        self._narrator.catch_up(is_night=True)
        return self._choose("guard", self.view.guardable)

    def attack(self) -> int:
        self._narrator.catch_up(is_night=True)
        return self._choose("attack", self.view.strangers)

    def prompt(self, key: str) -> str:
        """The next line that is typed at one of the [prompts] and is no command."""
        narrator, words = self._narrator, self._narrator.words
        while True:
            typed = self._ask(words["prompts"][key].format(me=self._talk.names[self.view.seat])).strip()
            command = half_width(typed).lower()
            if command in words["quit"]:
                raise PersonLeft
            if command in words["status"]:
                narrator.status()
            elif command in words["help"]:
                narrator.help()
            elif command.startswith("/"):
                narrator.tell("no_command")
            else:
                return typed

    def _choose(self, key: str, seats: Sequence[int]) -> int:
        """One of these players, by number, name or a sentence with the name. Two Enters draw a lot."""
        narrator, names, typed = self._narrator, self._talk.names, None
        narrator.tell("choices", names="  ".join(f"{seat + 1} {names[seat]}" for seat in seats))
        numbers = {str(seat + 1): seat for seat in seats}
        while True:
            before, typed = typed, self.prompt(key)
            number = half_width(typed)
            named = [numbers[number]] if number in numbers else self._talk.hearing.chosen_in(typed)
            if before == typed == "":
                named = [self.view.rng.choice(seats)]
            if len(named) == 1 and named[0] in seats:
                narrator.tell("chosen", name=names[named[0]])
                return named[0]
            narrator.tell("not_a_choice" if typed else "no_choice")
