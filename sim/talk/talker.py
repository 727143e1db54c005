"""An agent's turns as lines of Japanese."""

from collections.abc import Iterable
from typing import NamedTuple

from jinrolog.core.public_events import Statement, TalkTurn
from jinrolog.core.records import EventKind
from jinrolog.core.roles import Role
from jinrolog.sim.agents.base import Agent
from jinrolog.sim.play.referee import Referee
from jinrolog.sim.play.sentences import ProtocolSentence
from jinrolog.sim.talk.conversation import Conversation, Question
from jinrolog.sim.talk.remarks import protests_for, remarks_for
from jinrolog.sim.talk.replies import answer_to, stances_today
from jinrolog.sim.talk.speaker import length
from jinrolog.sim.talk.topics import (
    AGAINST,
    RESULTS,
    Topic,
    execution_calls,
)

_ROOM_FOR_A_RESULT = 20  # characters
_ROOM_FOR_A_REPLY = 24
_TRIES = 3  # at getting a statement that can be said
_LATE_TURN = 3  # from which a vote is declared although nobody has called an execution
_MOST_STANCES = 3  # votes and calls in one day, after which no vote is declared unasked
_CLAIMS_WITH_RESULTS = ((EventKind.CO, Role.SEER), (EventKind.CO, Role.MEDIUM))


class Spoken(NamedTuple):
    """A line, perhaps empty, and what it states. `waits` is whether the agent would keep the talk open."""

    text: str
    statements: list[Statement]
    waits: bool = False


class Talker:
    """Speaks for one agent in one game, and applies what it states to the agent's board.

    The agent alone decides what is stated. All else in a line, which is reasons, remarks and replies, is
    chosen by the public state. With `declares_vote`, the agent is also asked for its vote during the talk,
    says it, and keeps to it unless there is news.
    """

    def __init__(self, agent: Agent, referee: Referee, talk: Conversation, *, declares_vote: bool) -> None:
        self._agent, self._referee, self._talk, self._declares_vote = agent, referee, talk, declares_vote
        self._view, self._state, self._seat = agent.view, agent.view.state, agent.view.seat
        self._unsaid: list[tuple[int, Statement]] = []  # what did not fit in a line, with its day
        self._waits = False
        self._intention: tuple[object, int] | None = None  # the situation, and the vote chosen in it

    def talk(self, room: int, *, is_last: bool = False, must_speak: bool = False) -> Spoken:
        """The next public line, of at most `room` characters. `is_last` is whether no turn follows today.

        With `must_speak` it is not empty on a day with a vote, for a server on which silence is final.
        """
        question = self._talk.question_for(self._seat)
        own_room = room - _ROOM_FOR_A_REPLY * bool(question)
        line = self._statements(own_room)
        if not line.text and (vote := self._vote_to_declare(is_last)):
            line = self._declare(vote, own_room)
        if question:
            line = self._with_reply(line, question, room)
        text = line.text or self._remark(remarks_for(self._state, self._seat, self._view.board.turn), room)
        if not text and must_speak and not is_last and self._state.round > 0:
            text = self._talk.speaker.phrase("remarks", self._seat, Topic("waiting"), room)
        return Spoken(_cut(text, room), line.statements, self._waits)

    def reply(self, room: int) -> Spoken:
        """The answer to a question out of turn, or an empty line if none was asked."""
        question, nothing = self._talk.question_for(self._seat), Spoken("", [])
        return self._with_reply(nothing, question, room) if question else nothing

    def whisper(self, room: int) -> Spoken:
        """The next line among the werewolves."""
        view, speaker, seat, day = self._view, self._talk.speaker, self._seat, self._state.day
        said = self._ask("whisper")[:1] if self._agent.whispers else []
        if said and said[0].kind in AGAINST:
            text = speaker.phrase("statements", seat, Topic("attack", said[0].target), room)
        elif said:
            text = speaker.sentence(self._state, seat, said[0], room)
        else:
            tonight = [turn for turn in view.whispers if turn.day == day and turn.statement]
            is_named = any(isinstance(turn.statement, Statement) and turn.speaker != seat for turn in tonight)
            key = "pack_greeting" if self._state.round < 1 else "pack_agrees" if is_named else ""
            is_due = key and self._is_new((day, seat, "whisper"))
            text = speaker.phrase("remarks", seat, Topic(key), room) if is_due else ""
        if said:
            self._is_new((day, seat, "whisper"))
            view.whispers.append(TalkTurn(day, view.board.turn, seat, said[0]))
        return Spoken(_cut(text, room), said)

    def vote(self) -> int:
        """The agent's vote. A revote is chosen afresh."""
        target, self._intention = self._intended_vote(), None
        return target

    def _statements(self, room: int) -> Spoken:
        """The agent's next statement, and after a claim or a result as many more results as fit."""
        line = Spoken("", [])
        while (left := room - length(line.text)) >= _ROOM_FOR_A_RESULT or not line.text:
            said = self._next_statement()
            if said is None or said in line.statements:
                break
            sentence = self._talk.speaker.sentence(self._state, self._seat, said, left)
            if line.text and (said.kind not in RESULTS or length(sentence) > left):
                self._unsaid.insert(0, (self._state.day, said))
                break
            self._apply(said)
            line = Spoken(line.text + sentence, [*line.statements, said])
            if said.kind not in RESULTS and (said.kind, said.role) not in _CLAIMS_WITH_RESULTS:
                break
        return line

    def _next_statement(self) -> Statement | None:
        day = self._state.day
        self._unsaid = [(on, said) for on, said in self._unsaid if on == day or said.kind not in AGAINST]
        if not self._unsaid and self._agent.talks:
            self._unsaid = [(day, said) for said in self._ask("talk")]
        return self._unsaid.pop(0)[1] if self._unsaid else None

    def _ask(self, request: str) -> list[Statement]:
        """What the agent states. It is asked again if that is about itself, as "let us execute me" is."""
        for _ in range(_TRIES):
            said = self._referee.statement(self._seat, request)
            self._waits = said is not None
            stated = said.statements if isinstance(said, ProtocolSentence) else [said]
            statements = [each for each in stated if isinstance(each, Statement)]
            if not statements or (sayable := [each for each in statements if each.target != self._seat]):
                return statements and sayable
        return []

    def _with_reply(self, line: Spoken, question: Question, room: int) -> Spoken:
        """The line with the answer to a question after it. If that does not fit, the question stays."""
        mention = f"@{self._talk.names[question.asker]} "
        speaker, left = self._talk.speaker, room - length(line.text + mention)
        may_vote = self._declares_vote and self._state.round > 0
        answer = answer_to(question, self._state, self._seat, self._intended_vote if may_vote else None)
        if isinstance(answer, Statement) and answer.kind in AGAINST:  # a call says as much as a vote
            alike = (
                said for said in line.statements if said.kind in AGAINST and said.target == answer.target
            )
            answer = next(alike, answer)
        if answer in line.statements:
            text = mention + line.text
        elif isinstance(answer, Statement):
            text = line.text + mention + speaker.sentence(self._state, self._seat, answer, left)
        else:
            text = line.text + mention + speaker.reply(self._seat, answer, left)
        if line.text and length(text) > room:
            return line
        self._talk.answered(self._seat)
        if not isinstance(answer, Statement) or answer in line.statements:
            return Spoken(text, line.statements)
        self._apply(answer)
        return Spoken(text, [*line.statements, answer])

    def _vote_to_declare(self, is_last: bool) -> Statement | None:
        """The vote, once the day is far enough on, unless the player has said as much."""
        state, turn = self._state, self._view.board.turn
        stances = stances_today(state, self._seat)
        is_time = is_last or turn >= _LATE_TURN or (turn > 1 and execution_calls(state))
        if not (self._declares_vote and state.round > 0 and is_time) or len(stances) >= _MOST_STANCES:
            return None
        target = self._intended_vote()
        return (
            None if stances and stances[-1].target == target else Statement(EventKind.WILL_VOTE, None, target)
        )

    def _intended_vote(self) -> int:
        state = self._state
        situation = state.news, execution_calls(state)
        if self._intention is None or self._intention[0] != situation:
            self._intention = situation, self._referee.target(self._seat, "vote", self._view.others)
        return self._intention[1]

    def _declare(self, vote: Statement, room: int) -> Spoken:
        """A vote, after a protest if the player is under attack."""
        protest = self._remark(protests_for(self._state, self._seat), room - _ROOM_FOR_A_RESULT)
        sentence = self._talk.speaker.sentence(self._state, self._seat, vote, room - length(protest))
        self._apply(vote)
        return Spoken(protest + sentence if length(protest + sentence) <= room else sentence, [vote])

    def _apply(self, said: Statement) -> None:
        board = self._view.board
        board.apply(TalkTurn(board.day, board.turn, self._seat, said))
        if said.kind is EventKind.WILL_VOTE and self._intention and self._intention[1] != said.target:
            self._intention = None  # the agent has changed its mind in its own talk

    def _remark(self, topics: Iterable[Topic], room: int) -> str:
        """Words on the first of these topics that nobody has taken up today."""
        for topic in topics:
            if self._is_new(
                (self._state.day, topic.key, topic.role, topic.key != "question" and topic.target)
            ):
                return self._talk.speaker.phrase("remarks", self._seat, topic, room)
        return ""

    def _is_new(self, remark: object) -> bool:
        """Whether a remark is yet to be made. From now on it counts as made."""
        is_new = remark not in self._talk.remarked
        self._talk.remarked.add(remark)
        return is_new


def _cut(text: str, room: int) -> str:
    """Only a limit shorter than the shortest wording cuts a line."""
    return text if length(text) <= room else text[:room]
