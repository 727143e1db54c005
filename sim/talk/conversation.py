"""One game's talk in words: each line with what it states, and who has been asked what."""

from collections import Counter
from collections.abc import Mapping, Sequence
from random import Random
from typing import Any, NamedTuple

from jinrolog.core.public_events import Statement, TalkTurn
from jinrolog.core.records import Channel, EventKind
from jinrolog.core.roles import Role, Side, Species
from jinrolog.core.state import set_of
from jinrolog.extractors.listener import Listener
from jinrolog.patterns.languages import JAPANESE
from jinrolog.patterns.phrases import load_phrases
from jinrolog.sim.play.view import Board, Proposal
from jinrolog.sim.talk.hearing import ExecutionPlan, Hearing
from jinrolog.sim.talk.speaker import Speaker
from jinrolog.sim.talk.topics import AGAINST

_NO_QUESTIONS = ("greeting", "thanks", "noted")
_NOT_FOR_THE_TABLE = (*_NO_QUESTIONS, "other", "accused")


class TalkLanguage(NamedTuple):
    """A language's code, and the tables of its phrases.toml and play.toml."""

    code: str
    phrases: Mapping[str, Any]
    words: Mapping[str, Any]


def talk_language(code: str = JAPANESE) -> TalkLanguage:
    """The language of this code. A file of it that will not do is refused now, before any game."""
    Hearing(["-"], code).asked_in("")
    return TalkLanguage(code, load_phrases("phrases", code), load_phrases("play", code))


class OpenQuestion(NamedTuple):
    """A line that a player should answer. `about` is a key of the [questions] or [replies], or `plan`."""

    day: int
    asker: int
    about: str
    subject: int | None = None  # another living player whom it names
    plan: ExecutionPlan | None = None


class SaidLine(NamedTuple):
    """A line, and all that it was meant or understood to say."""

    day: int
    turn: int
    moment: int  # how many events the state's history held
    speaker: int
    channel: Channel
    text: str
    statements: Sequence[Statement]
    plans: Sequence[ExecutionPlan] = ()
    questions: Mapping[int, OpenQuestion] = {}  # by who should answer


class Conversation:
    """Hears every line of a game, and keeps them in `lines`.

    It adds plans and objections to the board's `proposals`. Statements are for the caller to apply.
    """

    def __init__(self, names: Sequence[str], board: Board, language: TalkLanguage, rng: Random) -> None:
        self.names, self.state, self._board, self._rng = names, board.state, board, rng
        self.lines: list[SaidLine] = []
        self.remarked: set[object] = set()  # the remarks that have been made, so that none is repeated
        self.arguments: Counter[int] = Counter()  # by speaker, the lines read that took a side
        self._listeners: dict[Channel, tuple[Listener, int]] = {}  # with how much history each has been told
        self._questions: dict[int, OpenQuestion] = {}
        self._exchanges: set[tuple[int, int, int]] = set()  # a day, and who awaits an answer from whom
        self.switch_to(language)

    def switch_to(self, language: TalkLanguage) -> None:
        """Speak this language from now on. A line is heard in whichever language it shows."""
        self.language = language
        self.speaker = Speaker(self.names, language.phrases, self._rng)
        self.hearing = Hearing(self.names, language.code)

    def hear(self, speaker: int, text: str) -> list[Statement]:
        """What a public line states. If it holds nothing else, an opinion in it counts as an estimate."""
        listener = self._listener(Channel.PUBLIC)
        plans = list(dict.fromkeys(self.hearing.plans_in(text, speaker, self.state)))
        spared = {plan.players[0] for plan in plans if plan.kind == "player" and plan.is_objection}
        stated = [s for s in listener.hear(speaker, text) if not (s.kind in AGAINST and s.target in spared)]
        asked = self.hearing.asked_in(text)
        if not (stated or plans) and asked in _NOT_FOR_THE_TABLE:  # the rules are surer, so they go first
            stated = [
                Statement(EventKind.ESTIMATE, Role.WEREWOLF if lean > 0 else Role.VILLAGER, target)
                for _, _, target, lean in listener.leanings(speaker, text)
            ]
        self._board.proposals += [
            Proposal(self.state.day, speaker, set_of(plan.players), plan.is_objection) for plan in plans
        ]
        self.arguments[speaker] += bool(
            plans or any(said.kind in (EventKind.ESTIMATE, *AGAINST) for said in stated)
        )
        questions = self._to_players(speaker, text, asked, stated, plans)
        if not self.hearing.addressed_in(text):
            questions = self._to_the_table(speaker, text, asked, plans)
        self._keep(speaker, Channel.PUBLIC, text, stated, plans, questions)
        return stated

    def hear_whisper(self, speaker: int, text: str) -> list[Statement]:
        """What a werewolf's whisper states. Among werewolves a declared vote names the victim."""
        stated = [s for s in self._listener(Channel.WOLF).hear(speaker, text) if s.kind not in AGAINST]
        victims = [seat for seat in self.hearing.victims_in(text) if seat in self.state.alive]
        stated += [Statement(EventKind.WILL_VOTE, None, seat) for seat in victims[-1:]]
        self._keep(speaker, Channel.WOLF, text, stated, [], {})
        return stated

    def note(self, speaker: int, text: str, meant: Sequence[Statement], channel: Channel) -> None:
        """Take in a line that a `Talker` has worded, whose meaning need not be read."""
        listener, questions = self._listener(channel), {}
        for said in meant:  # as context for the lines that are read
            listener.apply(TalkTurn(self.state.day, self._board.turn, speaker, said))
        if channel is Channel.PUBLIC and "@" in text:
            questions = self._to_players(speaker, text, self.hearing.asked_in(text), meant, [])
        self._keep(speaker, channel, text, meant, [], questions)

    def question_for(self, seat: int) -> OpenQuestion | None:
        """The last question of today that a player has not answered."""
        question = self._questions.get(seat)
        return question if question and question.day == self.state.day else None

    def answered(self, seat: int) -> None:
        """Note that a player has answered their question."""
        self._questions.pop(seat, None)

    def _keep(
        self,
        speaker: int,
        channel: Channel,
        text: str,
        stated: Sequence[Statement],
        plans: Sequence[ExecutionPlan],
        questions: Mapping[int, OpenQuestion],
    ) -> None:
        day, turn, moment = self.state.day, self._board.turn, len(self.state.history)
        self.lines.append(SaidLine(day, turn, moment, speaker, channel, text, stated, plans, questions))
        self._questions |= questions
        self._exchanges |= {(day, speaker, seat) for seat in questions}
        if channel is Channel.PUBLIC:
            self.speaker.overhear(text)

    def _to_players(
        self, speaker: int, text: str, asked: str, stated: Sequence[Statement], plans: Sequence[ExecutionPlan]
    ) -> dict[int, OpenQuestion]:
        """A question for each player whom a line addresses.

        A line that only answers one is not answered in turn, or two agents would never stop.
        """
        questions = {}
        for seat, has_sign in self.hearing.addressed_in(text).items():
            about, exchange = _about(asked, seat, stated), (self.state.day, seat, speaker)
            is_answer = exchange in self._exchanges and asked in _NO_QUESTIONS and about != "accused"
            self._exchanges.discard(exchange)
            if plans and about in _NOT_FOR_THE_TABLE:
                about, is_answer = "plan", False
            if (
                not is_answer
                and seat != speaker
                and seat in self.state.alive
                and (has_sign or about != "noted")
            ):
                subject = self._subject(text, seat, speaker)
                questions[seat] = OpenQuestion(
                    self.state.day, speaker, about, subject, plans[0] if plans else None
                )
        return questions

    def _to_the_table(
        self, speaker: int, text: str, asked: str, plans: Sequence[ExecutionPlan]
    ) -> dict[int, OpenQuestion]:
        """A question or a plan that addresses nobody goes to whoever has most to do with it."""
        about = "plan" if plans and asked in _NOT_FOR_THE_TABLE else asked
        state, subject = self.state, self._subject(text, speaker)
        others = [seat for seat in state.alive if seat != speaker]
        if about in _NOT_FOR_THE_TABLE or not others or state.round < 1:
            return {}
        today = [line for line in self.lines if line.day == state.day and line.channel is Channel.PUBLIC]
        last_word = {line.speaker: place for place, line in enumerate(today)}
        role = self.hearing.role_in(text, state) or Role.SEER
        at_stake = speaker if subject is None else subject
        hostile = [(line.speaker, s.target) for line in today for s in line.statements if _is_hostile(s)]

        def concern(seat: int) -> tuple[bool, bool, int]:
            spoke = last_word.get(seat, -1)
            if about in ("role", "result"):
                return seat == subject, state.claimed(seat) is role, spoke
            if about in ("why", "plan"):
                return (seat, at_stake) in hostile, any(by == seat for by, _ in hostile), spoke
            return seat != subject, seat not in state.claims, -spoke

        question = OpenQuestion(state.day, speaker, about, subject, plans[0] if plans else None)
        return {max(others, key=concern): question}

    def _subject(self, text: str, *parties: int) -> int | None:
        named = (seat for seat in self.hearing.named_in(text) if seat in self.state.alive)
        return next((seat for seat in named if seat not in parties), None)

    def _listener(self, channel: Channel) -> Listener:
        """The channel's listener, which has been told of every morning and death."""
        state, code = self.state, self.language.code
        listener, told = self._listeners.get(channel) or (
            Listener(self.names, state.first_vote_day, dialect="prose" if code == JAPANESE else code),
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
    return said.role.side is not Side.VILLAGE if said.role and said.target is not None else None
