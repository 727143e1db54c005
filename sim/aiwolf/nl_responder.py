"""An agent's answers to the natural-language server, on both of its tracks."""

import re
from collections import Counter
from dataclasses import dataclass, field
from random import Random

from aiwolf_nlp_common import packet as nl

from jinrolog.core import protocol
from jinrolog.core.public_events import SKIP, Skip, Statement
from jinrolog.extractors.text.dialects import language_of
from jinrolog.patterns.languages import JAPANESE
from jinrolog.patterns.phrases import load_phrases, spoken_languages
from jinrolog.sim.agents.registry import AGENTS, AgentMaker
from jinrolog.sim.aiwolf.nl_packets import convert_packet, room_for_a_line
from jinrolog.sim.aiwolf.packets import Packet, PacketError, Request, TalkLine
from jinrolog.sim.aiwolf.responder import TARGETS, ServerSeat
from jinrolog.sim.talk.conversation import Conversation, TalkLanguage, talk_language
from jinrolog.sim.talk.talker import Talker
from jinrolog.sim.talk.text_seat import TextSeat, text_agent_of

_PHASE_STARTS = {nl.Request.TALK_PHASE_START: Request.TALK, nl.Request.WHISPER_PHASE_START: Request.WHISPER}
_SHARE_OF_THE_TIME = 0.8  # that the server allows an answer, which a text agent may use
_LINES_JUDGED = 12
BROADCASTS = (nl.Request.TALK_BROADCAST, nl.Request.WHISPER_BROADCAST)


@dataclass(slots=True)
class _Phase:
    """A time of the free-form track in which the player may speak unasked."""

    channel: Request
    lines_left: int
    others: set[int]  # who else may still speak
    awaited: set[int] = field(default_factory=set)  # who has not spoken since the player's last line


class WordsResponder(ServerSeat):
    """A seat on the natural-language server. Seats are numbered in the order of the server's first packet.

    Without a `language` it speaks the server's: the one that the others' lines show, or until then that of
    its character's profile, of the names, or of the limit on a line.
    """

    _setting: nl.Setting
    _talk: Conversation
    _talker: Talker | TextSeat

    def __init__(self, maker: AgentMaker, seed: int, language: TalkLanguage | None) -> None:
        super().__init__(maker, seed)
        self._language = language
        self.is_built_in = maker.name in AGENTS
        self._names: list[str] = []
        self._profile = ""
        self._phase: _Phase | None = None

    def leave(self) -> None:
        """Forget a game whose connection has ended."""
        self._game = self._phase = None

    def answer(self, packet: nl.Packet) -> str | None:
        """The answer to a packet of a game, if one is due."""
        if packet.request is nl.Request.INITIALIZE:
            if packet.info is None or packet.setting is None:
                raise PacketError("INITIALIZE without a setting")
            self.leave()
            self._names, self._setting = list(packet.info.status_map), packet.setting
            self._profile = packet.info.profile or ""
        elif self._game is None:
            raise PacketError(f"{packet.request.name} outside a game")
        if packet.request not in BROADCASTS:
            self._phase = None
        living, today = (self._agent.view.board.alive, self._agent.view.board.day) if self._game else ((), 0)
        converted = convert_packet(packet, self._names, living, today)
        (view, referee), request = self._follow(converted), converted.request
        if packet.request in _PHASE_STARTS:
            self._open_phase(_PHASE_STARTS[packet.request])
        if request in TARGETS:
            target = self._talker.vote() if request is Request.VOTE else self._target(view, referee, request)
            if request in (Request.GUARD, Request.ATTACK):
                view.targets[view.board.day] = target  # the server tells of neither, unless the attack kills
            return self._names[target]
        if request in (Request.TALK, Request.WHISPER):
            info = packet.info
            is_last = info is not None and info.remain_count is not None and info.remain_count <= 1
            return self._line(request, info.remain_length if info else None, is_last=is_last)
        return None

    @property
    def may_speak(self) -> bool:
        """Whether a free-form phase is open in which the player has lines left."""
        return self._phase is not None and self._phase.lines_left > 0

    @property
    def is_due_to_speak(self) -> bool:
        """Whether it may speak, and has been addressed or has heard everybody since its last line."""
        if self._phase is None or not self.may_speak:
            return False
        return not self._phase.awaited or self._talk.question_for(self._agent.view.seat) is not None

    def speak_unasked(self) -> str:
        """The next line of a free-form phase. The server takes the last allowed line as an `Over`."""
        assert self._phase is not None
        phase = self._phase
        self._follow(Packet(phase.channel, None, None, (), ()))
        phase.lines_left -= 1
        phase.awaited = set(phase.others)
        line = self._line(phase.channel, None, is_last=not phase.lines_left)
        if line == protocol.OVER:
            phase.lines_left = 0
        return line

    def _start(self, packet: Packet) -> None:
        super()._start(packet)
        assert self._game is not None
        follower, referee = self._game
        view = follower.view
        rng = Random(f"{self._seed} {self.games} {view.seat}")  # its own, so that wording tells of no choice
        self._talk = Conversation(self._names, view.board, self._language or self._first_language(), rng)
        self._talk.speaker.choose_voice(view.seat, self._profile)
        if text_agent := text_agent_of(self._agent):
            seconds = _SHARE_OF_THE_TIME * self._setting.timeout.action / 1000
            self._talker = TextSeat(text_agent, referee, self._talk, self.faults, seconds)
        else:
            self._talker = Talker(self._agent, referee, self._talk, declares_vote=self._maker.name in AGENTS)
        follower.read = self._read

    def _first_language(self) -> TalkLanguage:
        limits, spoken = self._setting.talk.max_length, spoken_languages()
        lengths = {load_phrases("phrases", code)["line_length"]: code for code in reversed(spoken)}
        longest_part = max(self._profile.splitlines(), key=len, default="")  # headings may be untranslated
        hints = (
            language_of([longest_part]),
            language_of(self._names),
            lengths.get(limits.base_length or limits.per_talk),
        )
        return talk_language(next((code for code in hints if code in spoken), JAPANESE))

    def _follow_the_language(self) -> None:
        """Change to the language of most of the others' first lines."""
        seat, talk = self._agent.view.seat, self._talk
        texts = [line.text for line in talk.lines[:_LINES_JUDGED] if line.speaker != seat]
        shown = Counter(language_of([text]) for text in texts)
        for code in spoken_languages():
            if 2 * shown[code] > len(texts) and code != talk.language.code:
                talk.switch_to(talk_language(code))
                talk.speaker.choose_voice(seat, self._profile)

    def _open_phase(self, channel: Request) -> None:
        view = self._agent.view
        limits = self._setting.talk if channel is Request.TALK else self._setting.whisper
        others = {seat for seat in view.others if channel is Request.TALK or seat in view.known}
        if view.seat in view.board.alive:
            self._phase = _Phase(channel, limits.max_count.per_agent, others)

    def _read(self, channel: Request, line: TalkLine) -> list[Statement | Skip | None]:
        """What a line states. What a `Talker` stated was applied when it spoke, as it was meant."""
        is_over = line.text == protocol.OVER
        if self._phase:
            self._phase.awaited.discard(line.speaker)
            if is_over or line.turn + 1 >= self._setting.talk.max_count.per_agent:
                self._phase.others.discard(line.speaker)
        if is_over or line.text in (protocol.SKIP, "ForceSkip"):
            return [None if is_over else SKIP]
        heard = (self._talk.hear if channel is Request.TALK else self._talk.hear_whisper)(
            line.speaker, line.text
        )
        is_applied = line.speaker == self._agent.view.seat and isinstance(self._talker, Talker)
        return [*heard] if heard and not is_applied else [SKIP]

    def _line(self, channel: Request, remaining: int | None, *, is_last: bool) -> str:
        if self._language is None:
            self._follow_the_language()
        joints = self._talk.language.phrases["joints"]
        room = room_for_a_line(
            self._setting, channel, remaining, has_spaces=bool(joints["between_sentences"])
        )
        if channel is Request.WHISPER:
            text = self._talker.whisper(room).text
        else:
            text = self._talker.talk(room, is_last=is_last, must_speak=True).text
        return re.sub(" ?, ?", joints["comma"], text).strip() or protocol.OVER
