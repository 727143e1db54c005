"""The seat of a `TextAgent`: its prompts, and what is made of its answers."""

import re
from collections.abc import Sequence
from concurrent.futures import Future, wait
from threading import Thread

from jinrolog.core import protocol
from jinrolog.sim.agents.base import Agent
from jinrolog.sim.agents.text import TextAgent
from jinrolog.sim.play.faults import Fault
from jinrolog.sim.play.referee import Referee
from jinrolog.sim.talk.conversation import Conversation
from jinrolog.sim.talk.narrator import Narrator
from jinrolog.sim.talk.speaker import length
from jinrolog.sim.talk.talker import Spoken

LONGEST_ANSWER = 400
"""Characters, without spaces. A server may allow fewer in a line."""

_WRAPPING = " .*`\"'“”「」。"
_PASSES = (protocol.SKIP.lower(), protocol.OVER.lower())


def text_agent_of(agent: Agent) -> TextAgent | None:
    """The agent, or the one that it stands for, if that is a text agent."""
    inner = getattr(agent, "wrapped", agent)
    return inner if isinstance(inner, TextAgent) else None


class TextSeat:
    """Speaks for a text agent in one game, as a `Talker` does for other agents. Its lines are yet to be read.

    `faults` is where the game's faults are kept. `seconds` is a server's limit on an answer.
    """

    def __init__(
        self,
        agent: TextAgent,
        referee: Referee,
        talk: Conversation,
        faults: list[Fault],
        seconds: float | None = None,
    ) -> None:
        self._agent, self._referee, self._talk, self._faults = agent, referee, talk, faults
        self._view, self._room = agent.view, LONGEST_ANSWER
        self._seconds = min(filter(None, (agent.seconds, seconds)), default=None)
        agent.text_seat = self

    def talk(self, room: int, *, is_last: bool = False, must_speak: bool = False) -> Spoken:
        """The next public line, of at most `room` characters. It is empty for a pass or a fault."""
        self._talk.answered(self._view.seat)
        return self._line("talk", room)

    def whisper(self, room: int) -> Spoken:
        """The next line among the werewolves."""
        return self._line("whisper", room)

    def vote(self) -> int:
        """The agent's vote."""
        return self._referee.target(self._view.seat, "vote", self._view.others)

    def ask_for_line(self, request: str) -> str:
        """Prompt the agent for a line. Of one that is too long, the whole sentences that fit are said."""
        answer = " ".join(self._answer(request, []).split())
        own_name = re.escape(self._talk.names[self._view.seat])
        text = re.sub(f"^{own_name}[:：] ?", "", answer)
        if len(quoted := re.findall(r'^["“「]([^"“”「」]*)["”」]$', text)) == 1:
            text = quoted[0]
        if text.strip(_WRAPPING).lower() in _PASSES:
            return ""
        if length(text) <= self._room:
            return text
        self._note(request, f"rambled for {length(text):,} characters, where {self._room} are allowed")
        ends = (found.end() for found in re.finditer(r"[.!?](?= )|[。！？]", text[: 2 * self._room + 1]))
        return text[: max((end for end in ends if length(text[:end]) <= self._room), default=0)]

    def ask_for_target(self, request: str, seats: Sequence[int]) -> int:
        """Prompt the agent for one of these players. If it does not choose just one, the lot does.

        A name that stands alone on the last or the first line counts, whoever else is named.
        """
        names = [self._talk.names[seat] for seat in seats]
        answer = self._answer(request, names)
        if length(answer) > LONGEST_ANSWER:
            self._note(request, f"rambled for {length(answer):,} characters, where a name was asked for")
        lines = [line.strip(_WRAPPING) for line in answer.splitlines()]
        alone = [seats[names.index(line)] for line in lines[-1:] + lines[:1] if line in names]
        chosen = alone[:1] or [seat for seat in self._talk.hearing.chosen_in(answer) if seat in seats]
        if len(chosen) == 1:
            return chosen[0]
        if 0 < length(answer) <= LONGEST_ANSWER:
            self._note(request, f"answered {answer[:60]!r}, which chooses no single one of the options")
        return self._view.rng.choice(seats)

    def _line(self, request: str, room: int) -> Spoken:
        self._room = room
        text = self._referee.tell(self._view.seat, request)
        return Spoken(text if isinstance(text, str) else "", [])

    def _prompt(self, request: str, options: Sequence[str]) -> str:
        told: list[str] = []
        narrator = Narrator(self._view, self._talk, told.append)
        narrator.tell("rules")
        narrator.welcome()
        narrator.catch_up(is_night=request not in ("talk", "vote"))
        is_revote = request == "vote" and narrator.is_revote
        question = narrator.words["requests"]["revote" if is_revote else request].format(
            me=self._talk.names[self._view.seat], names=narrator.joined(options), count=self._room
        )
        return "\n".join([*told, "", question])

    def _answer(self, request: str, options: list[str]) -> str:
        """The agent's answer as printable text, or else nothing and a fault. What it raises is raised."""
        prompt, answer = self._prompt(request, options), Future[object]()

        def ask() -> None:
            try:
                answer.set_result(self._agent.reply(prompt, [*options]))
            except BaseException as error:
                answer.set_exception(error)

        if self._seconds is None:
            ask()
        else:
            Thread(target=ask, daemon=True).start()  # a late call is left behind, as it cannot be stopped
        if not wait([answer], self._seconds).done:
            self._note(request, f"gave no answer within {self._seconds:g} s")
            return ""
        text = answer.result()
        if not isinstance(text, str):
            self._note(request, f"answered with a {type(text).__name__}, which is no text")
            return ""
        text = "".join(char for char in text if char.isprintable() or char.isspace()).strip()
        if not text:
            self._note(request, "gave an empty answer")
        return text

    def _note(self, request: str, cause: str) -> None:
        self._faults.append(Fault(self._view.board.day, self._view.seat, request, cause))
