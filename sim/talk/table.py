"""One game of a person and agents."""

import secrets
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from random import Random
from typing import NamedTuple

from jinrolog.analysis.model import Model
from jinrolog.core.casts import CASTS, Cast
from jinrolog.core.errors import UsageError
from jinrolog.core.public_events import SKIP
from jinrolog.core.records import Channel, Village
from jinrolog.core.roles import Role, parse_role
from jinrolog.core.rule_sets import AIWOLF_NL
from jinrolog.core.support.user_input import half_width
from jinrolog.sim.agents.base import Agent, Utterance
from jinrolog.sim.agents.registry import AgentMaker, find_agent
from jinrolog.sim.play.engine import deal
from jinrolog.sim.play.faults import FaultLog
from jinrolog.sim.play.referee import Referee
from jinrolog.sim.talk.conversation import TalkLanguage, talk_language
from jinrolog.sim.talk.narrator import Narrator
from jinrolog.sim.talk.person import Person, PersonLeft
from jinrolog.sim.talk.spoken_game import MOST_TURNS, SpokenGame, draw_names

SIZES = (5, 9, 13, 15)

_RULES = replace(AIWOLF_NL, opening_talk=False, self_vote=False, revotes=1, turns=MOST_TURNS)


class Terminal(NamedTuple):
    """`show` prints, and `ask` prints a prompt and reads a line. Either may raise `PersonLeft`.

    With `pauses`, a dead person is asked before each day.
    """

    show: Callable[[str], None]
    ask: Callable[[str], str]
    pauses: bool = False


class Table(SpokenGame):
    """A game of `players` seats, one of them the person's. `role` and `name` are theirs, or else drawn."""

    def __init__(
        self,
        maker: AgentMaker,
        players: int,
        language: TalkLanguage,
        terminal: Terminal,
        *,
        seed: int | None = None,
        role: Role | str | None = None,
        name: str | None = None,
    ) -> None:
        role, seed = (
            None if role is None else parse_role(role),
            secrets.randbits(32) if seed is None else seed,
        )
        cast, rng = _cast(players, maker, role), Random(seed)
        if name is not None and not (name.isprintable() and name.split() == [name]):
            raise UsageError(f"{name!r} cannot be called out; give a name without spaces.")
        self.seat = seat = rng.randrange(players)
        names = draw_names(language, players, rng, name)
        names[seat] = name or names[seat]
        roles = deal(cast, rng, {seat: role} if role else None)
        agents, teams = [maker() for _ in roles], [maker.name] * players
        super().__init__(cast, agents, teams, names, roles, language, rng, Random(f"{seed} words"))
        engine = self._engine
        self.teams[seat], self._view, self._pauses = "person", engine.views[seat], terminal.pauses
        self._talkers.pop(seat, None)
        self._text_seats.pop(seat, None)
        for other in self._talkers:
            engine.views[other].reasons = self.game.reasons.setdefault(other, [])
        self._narrator = Narrator(self._view, self.talk, terminal.show, is_typist=True)
        self._person = Person(self.talk, self._narrator, terminal.ask, self._person_says)
        engine.agents[seat] = self._person
        engine.referee = Referee(engine.agents, self.game, rng)
        self.collection, self._paused_on = f"play-{maker.name}", -1
        self._rested: tuple[int, Channel, int] | None = None

    def play(self) -> None:
        """Play until the game ends or the person leaves, and then show the ending."""
        try:
            with suppress(PersonLeft):
                self._narrator.welcome()
                self._narrator.help()
                super().play()
        finally:
            self._narrator.ending(self.game)

    def fault_log(self) -> FaultLog:
        """What went wrong in the agents."""
        log = FaultLog()
        log.add(self.game.faults, self.game.tracebacks, self.teams)
        return log

    def agent_says(self, seat: int, channel: Channel) -> Utterance:
        """Let an agent take its turn, and show the person what they may hear of it."""
        board = self._board
        if channel is Channel.PUBLIC:
            self._narrator.catch_up()
            if self._pauses and self.seat not in board.alive and self._paused_on < board.day:
                self._paused_on = board.day
                self._person.prompt("watch")
        said = super().agent_says(seat, channel)
        if channel is Channel.PUBLIC:
            self._narrator.catch_up()
        return said

    def _person_says(self, channel: Channel) -> Utterance:
        """Ask for a line, unless nothing has been said since the person passed or whispered."""
        day, talk = self._board.day, self.talk
        if self._rested == (day, channel, len(talk.lines)):
            return None
        text = self._person.prompt("talk" if channel is Channel.PUBLIC else "whisper")
        if channel is Channel.WOLF or not text:
            self._rested = day, channel, len(talk.lines) + bool(text)
        if not text:
            return None
        line = self._read(self.seat, text, channel)
        self._narrator.understood(line)
        living = set(talk.hearing.named_in(text)) & set(self._view.others)
        if channel is Channel.PUBLIC and "@" in half_width(text) and not living:
            self._narrator.tell("nobody_addressed")
        self._answer(line)
        for seat in line.questions:
            if seat in self._text_seats:
                self._text_agent_says(seat, channel)
        self._narrator.catch_up()
        return SKIP


def play_game(
    agent: str | type[Agent] = "human",
    *,
    players: int = 5,
    role: Role | str | None = None,
    name: str | None = None,
    lang: str = "ja",
    seed: int | None = None,
    model: Model | None = None,
    ask: Callable[[str], str] | None = None,
    show: Callable[[str], None] = print,
) -> Village:
    """Take a seat among agents, as `jinrolog play` does, and return the game as the village `play-1`.

    `show` is given each line to display. `ask` is given a prompt and returns what is typed, as `input` does.

    >>> play_game(lang="en", seed=1, ask=lambda prompt: "", show=lambda line: None).finished
    True
    """
    maker, terminal = find_agent(agent, model=model, in_words=True), Terminal(show, ask or input)
    table = Table(maker, players, talk_language(lang), terminal, seed=seed, role=role, name=name)
    table.play()
    for sentence in table.fault_log().warnings():
        warnings.warn(sentence, RuntimeWarning, stacklevel=2)
    return table.village("play-1", table.collection)


def _cast(players: int, maker: AgentMaker, role: Role | None) -> Cast:
    if players not in SIZES:
        raise UsageError(f"there is no game of {players} players; choose from {', '.join(map(str, SIZES))}.")
    cast = replace(CASTS[f"aiwolf{players}"], rules=_RULES)
    if role and role not in cast.roles:
        roles = ", ".join(dict.fromkeys(cast.roles))
        raise UsageError(f"a game of {players} players has no {role}; choose from {roles}.")
    if maker.agent_class.sees_hidden:
        raise UsageError(f"{maker.name} sees more than a player may; choose another agent.")
    maker.check_cast(cast)
    return cast
