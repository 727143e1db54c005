"""An agent's turns as lines of words."""

from collections.abc import Iterable
from typing import NamedTuple

from jinrolog.core.public_events import Statement, TalkTurn
from jinrolog.core.records import EventKind
from jinrolog.core.roles import Role
from jinrolog.sim.agents.base import Agent
from jinrolog.sim.play.referee import Referee
from jinrolog.sim.play.sentences import ProtocolSentence
from jinrolog.sim.talk.conversation import Conversation, OpenQuestion
from jinrolog.sim.talk.findings import findings_on
from jinrolog.sim.talk.remarks import occasion_of, protests_for, remarks_for
from jinrolog.sim.talk.replies import answer_to, stances_today
from jinrolog.sim.talk.speaker import length
from jinrolog.sim.talk.topics import (
    AGAINST,
    RESULTS,
    Topic,
    execution_calls,
    has_confessed,
    is_against,
    reasons_for,
    reasons_from,
)

_SHARE_OF_A_RESULT = 0.4  # of the language's usual line
_SHARE_OF_A_REPLY = 0.48
_ENOUGH_VOTES = 3  # for one player, after which one more is not declared unasked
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

    The agent decides what is stated. Its reasons are its public `grounds`, if it has that method, or else
    public facts that speak for the statement. Remarks and replies are chosen by the public state. With
    `declares_vote` it also names broken claims and forced wins, and is asked for its vote during the talk,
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
        own_room = room - self._share(_SHARE_OF_A_REPLY) * bool(question)
        line = self._statements(own_room)
        if not (line.text or question or is_last):
            line = self._finding(room)
        if not line.text and (vote := self._vote_to_declare(is_last, must_speak)):
            line = self._declare(vote, own_room)
        if question:
            line = self._with_reply(line, question, room)
        text = line.text or self._remark(remarks_for(self._state, self._seat, self._view.board.turn), room)
        if not text and must_speak and not is_last and self._state.round > 0:
            text = self._talk.speaker.remark(self._seat, Topic("waiting"), room)
            text = text or self._talk.speaker.phrase("remarks", self._seat, Topic("waiting"), room)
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
            text = speaker.remark(seat, Topic(key), room) if is_due else ""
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
        while (left := room - length(line.text)) >= self._share(_SHARE_OF_A_RESULT) or not line.text:
            said = self._next_statement()
            if said is None or said in line.statements:
                break
            sentence = self._sentence(said, left)
            if line.text and (said.kind not in RESULTS or length(sentence) > left):
                self._unsaid.insert(0, (self._state.day, said))
                break
            self._apply(said)
            line = Spoken(self._talk.speaker.joined(line.text, sentence), [*line.statements, said])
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

    def _with_reply(self, line: Spoken, question: OpenQuestion, room: int) -> Spoken:
        """The line with the answer to a question after it. If that does not fit, the question stays."""
        mention, speaker = f"@{self._talk.names[question.asker]} ", self._talk.speaker
        vote = self._intended_vote if self._declares_vote and self._state.round > 0 else None
        answer = answer_to(question, self._state, self._seat, vote, self._reasons)
        said, left = answer.statement, room - length(line.text + mention)
        if said and said.kind in AGAINST:  # a call says as much as a vote
            said = next((s for s in line.statements if s.kind in AGAINST and s.target == said.target), said)
        words = speaker.reply(self._seat, answer, left // 3 if said else left)
        if said in line.statements:
            text, said = mention + speaker.joined(words, line.text), None
        else:
            sentence = self._sentence(said, left - length(words)) if said else ""
            text = speaker.joined(line.text, mention + speaker.joined(words, sentence))
        if line.text and length(text) > room:
            return line
        self._talk.answered(self._seat)
        if said is None:
            return Spoken(text, line.statements)
        self._apply(said)
        return Spoken(text, [*line.statements, said])

    def _sentence(self, said: Statement, room: int) -> str:
        return self._talk.speaker.sentence(self._state, self._seat, said, room, self._reasons(said))

    def _reasons(self, said: Statement) -> list[Topic]:
        state, seat, grounds = self._state, self._seat, getattr(self._agent, "grounds", None)
        if grounds and self._declares_vote and is_against(said) and not has_confessed(state, seat):
            return reasons_from(grounds(said.target), state, seat, said)
        return reasons_for(state, seat, said)

    def _finding(self, room: int) -> Spoken:
        """A broken claim or a forced win that nobody has named, once the day's claims are in."""
        state, seat = self._state, self._seat
        may_speak = self._declares_vote and self._is_late() and not has_confessed(state, seat)
        findings = findings_on(self._view.board) if may_speak else []
        for topic in findings if all(each.target != seat for each in findings) else ():
            is_win = topic.key == "forced_win"
            occasion = (topic.key, state.day) if is_win else ("broken", topic.target)
            if occasion in self._talk.remarked or (is_win and topic.target != self._intended_vote()):
                continue
            if length(text := self._talk.speaker.phrase("findings", seat, topic, room)) <= room:
                kind, role = (EventKind.WILL_VOTE, None) if is_win else (EventKind.ESTIMATE, Role.WEREWOLF)
                self._talk.remarked.add(occasion)
                self._apply(said := Statement(kind, role, topic.target))
                return Spoken(text, [said])
        return Spoken("", [])

    def _is_late(self) -> bool:
        """Whether the day is far enough on for votes."""
        turn = self._view.board.turn
        return self._state.round > 0 and (
            turn >= _LATE_TURN or (turn > 1 and bool(execution_calls(self._state)))
        )

    def _vote_to_declare(self, is_last: bool, must_speak: bool) -> Statement | None:
        """The vote, once the day is far enough on, unless the player or enough others have said as much."""
        state, stances = self._state, stances_today(self._state, self._seat)
        is_time = self._is_late() or (is_last and state.round > 0)
        if not (self._declares_vote and is_time) or len(stances) >= _MOST_STANCES:
            return None
        target = self._intended_vote()
        is_crowded = not must_speak and [*state.declared_votes.values()].count(target) >= _ENOUGH_VOTES
        is_said = stances[-1].target == target if stances else is_crowded
        return None if is_said else Statement(EventKind.WILL_VOTE, None, target)

    def _intended_vote(self) -> int:
        state, arguments = self._state, self._talk.arguments
        situation = state.news, execution_calls(state), arguments.total() - arguments[self._seat]
        if self._intention is None or self._intention[0] != situation:
            self._intention = situation, self._referee.target(self._seat, "vote", self._view.others)
        return self._intention[1]

    def _declare(self, vote: Statement, room: int) -> Spoken:
        """A vote, after a protest if the player is under attack."""
        protest = self._remark(protests_for(self._state, self._seat), room - self._share(_SHARE_OF_A_RESULT))
        sentence = self._sentence(vote, room - length(protest))
        self._apply(vote)
        both = self._talk.speaker.joined(protest, sentence)
        return Spoken(both if length(both) <= room else sentence, [vote])

    def _share(self, share: float) -> int:
        return round(share * int(self._talk.language.phrases["line_length"]))

    def _apply(self, said: Statement) -> None:
        board = self._view.board
        board.apply(TalkTurn(board.day, board.turn, self._seat, said))
        if said.kind is EventKind.WILL_VOTE and self._intention and self._intention[1] != said.target:
            self._intention = None  # the agent has changed its mind in its own talk

    def _remark(self, topics: Iterable[Topic], room: int) -> str:
        """Words on the first of these topics that nobody has taken up in this game."""
        for topic in topics:
            key = occasion_of(topic, self._state.day)
            if key not in self._talk.remarked and (
                text := self._talk.speaker.remark(self._seat, topic, room)
            ):
                self._talk.remarked.add(key)
                return text
        return ""

    def _is_new(self, remark: object) -> bool:
        """Whether a remark is yet to be made. From now on it counts as made."""
        is_new = remark not in self._talk.remarked
        self._talk.remarked.add(remark)
        return is_new


def _cut(text: str, room: int) -> str:
    """Only a limit shorter than the shortest wording cuts a line."""
    return text if length(text) <= room else text[:room]
