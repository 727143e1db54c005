"""One game's talk in Japanese: what each line states, and who has been asked what."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from random import Random
from typing import Any, NamedTuple

from jinrolog.core.public_events import Statement, TalkTurn
from jinrolog.core.records import Channel, EventKind
from jinrolog.core.roles import Side, Species
from jinrolog.core.state import PublicState
from jinrolog.extractors.listener import Listener
from jinrolog.patterns.phrases import load_phrases
from jinrolog.sim.talk.speaker import Speaker
from jinrolog.sim.talk.topics import AGAINST

_NO_QUESTIONS = ("greeting", "thanks", "noted")
_TO_HIRAGANA = {code: code - 0x60 for code in range(ord("ァ"), ord("ヶ") + 1)}


class TalkLanguage(NamedTuple):
    """A maker of listeners, given the names and the first day with a vote, and patterns/ja/phrases.toml."""

    listener: Callable[[Sequence[str], int], Listener]
    phrases: Mapping[str, Any]


class Question(NamedTuple):
    """A line that was addressed to a player. `about` is a key of the phrases' [questions] or [replies]."""

    day: int
    asker: int
    about: str
    subject: int | None = None  # another living player whom it names


class Conversation:
    """Hears every line of a game. It follows `state` for mornings and deaths, and never changes it."""

    def __init__(self, names: Sequence[str], state: PublicState, language: TalkLanguage, rng: Random) -> None:
        self.names, self.state = names, state
        self.speaker = Speaker(names, language.phrases, rng)
        self.remarked: set[object] = set()  # the remarks that have been made, so that none is repeated
        self._language = language
        self._listeners: dict[Channel, tuple[Listener, int]] = {}  # with how much history each has been told
        self._questions: dict[int, Question] = {}
        self._exchanges: set[tuple[int, int, int]] = set()  # a day, and who awaits an answer from whom
        self._cues: Mapping[str, str] = language.phrases["questions"]
        self._seats = {_folded(name).translate(_TO_HIRAGANA): seat for seat, name in enumerate(names)}
        self._seats |= {_folded(name): seat for seat, name in enumerate(names)}
        name = f"({'|'.join(map(re.escape, sorted(self._seats, key=len, reverse=True)))})"
        self._name = re.compile(name)
        self._mention = re.compile(language.phrases["addresses"]["mention"].replace("{name}", name))
        self._attack = re.compile(language.phrases["whispers"]["attack"].replace("{name}", name))

    def hear(self, speaker: int, text: str) -> list[Statement]:
        """What a public line states. Whom it addresses gets a question to answer.

        A line that only answers one is not answered in turn, or two agents would never stop.
        """
        statements, text = self._listener(Channel.PUBLIC).hear(speaker, text), _folded(text)
        asked = next((about for about, cue in self._cues.items() if re.search(cue, text, re.I)), "noted")
        for seat, has_sign in {self._seat_in(m): bool(m[1]) for m in self._mention.finditer(text)}.items():
            about, exchange = _about(asked, seat, statements), (self.state.day, seat, speaker)
            is_answer = exchange in self._exchanges
            self._exchanges.discard(exchange)
            if is_answer and asked in _NO_QUESTIONS and about != "accused":
                continue
            if seat != speaker and seat in self.state.alive and (has_sign or about != "noted"):
                others = [
                    each
                    for each in self.named_in(text)
                    if each in self.state.alive and each not in (seat, speaker)
                ]
                self._questions[seat] = Question(
                    self.state.day, speaker, about, others[0] if others else None
                )
                self._exchanges.add((self.state.day, speaker, seat))
        return statements

    def hear_whisper(self, speaker: int, text: str) -> list[Statement]:
        """What a werewolf's whisper states. Among werewolves a declared vote names the victim."""
        stated = self._listener(Channel.WOLF).hear(speaker, text)
        victims = [self._seat_in(found) for found in self._attack.finditer(_folded(text))]
        attacks = [Statement(EventKind.WILL_VOTE, None, seat) for seat in victims if seat in self.state.alive]
        return [said for said in stated if said.kind not in AGAINST] + attacks[-1:]

    def question_for(self, seat: int) -> Question | None:
        """The last question of today that a player has not answered."""
        question = self._questions.get(seat)
        return question if question and question.day == self.state.day else None

    def answered(self, seat: int) -> None:
        """Note that a player has answered their question."""
        del self._questions[seat]

    def named_in(self, text: str) -> list[int]:
        """The players whose whole names stand in a text."""
        return sorted({self._seat_in(found) for found in self._name.finditer(_folded(text))})

    def _seat_in(self, found: re.Match[str]) -> int:
        return self._seats[found[found.lastindex or 0]]

    def _listener(self, channel: Channel) -> Listener:
        """The channel's listener, which has been told of every morning and death."""
        state = self.state
        listener, told = self._listeners.get(channel) or (
            self._language.listener(self.names, state.first_vote_day),
            0,
        )
        for event in state.history[told:]:
            if not isinstance(event, TalkTurn):
                listener.apply(event)
        self._listeners[channel] = listener, len(state.history)
        return listener


def _about(asked: str, seat: int, statements: Sequence[Statement]) -> str:
    """What a line calls for from a player. One that asks nothing clear may accuse, trust or request."""
    if asked in (*_NO_QUESTIONS, "other"):
        stances = [_is_hostile(said) for said in statements if said.target == seat]
        if stances and stances[-1] is not None:
            return "accused" if stances[-1] else "trusted"
        if any(said.kind is EventKind.CALL_EXECUTE for said in statements):
            return "vote"
    return asked


def _is_hostile(said: Statement) -> bool | None:
    """Whether a statement is against its target or for them, if it is either."""
    if said.kind in AGAINST:
        return True
    if said.kind is EventKind.DIVINED:
        return said.species is Species.WEREWOLF
    return said.role.side is not Side.VILLAGE if said.role else None


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).strip()


def japanese() -> TalkLanguage:
    """The Japanese listener and wording."""
    return TalkLanguage(Listener, load_phrases())
