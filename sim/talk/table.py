"""One game of a person and agents, in Japanese. The engine runs it, and this module passes the words."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from random import Random
from typing import Any, NamedTuple

from jinrolog.core.casts import CASTS, Cast
from jinrolog.core.errors import UsageError
from jinrolog.core.public_events import SKIP, Statement, TalkTurn
from jinrolog.core.records import Channel, Event, Post, Village
from jinrolog.core.roles import Role, Side
from jinrolog.core.rule_sets import AIWOLF_NL
from jinrolog.core.support.user_input import half_width
from jinrolog.sim.agents.base import Agent, Utterance
from jinrolog.sim.agents.registry import AGENTS, AgentMaker
from jinrolog.sim.play.engine import Engine, deal
from jinrolog.sim.play.referee import Referee
from jinrolog.sim.talk.conversation import Conversation, TalkLanguage
from jinrolog.sim.talk.narrator import Narrator
from jinrolog.sim.talk.person import Person, PersonLeft
from jinrolog.sim.talk.talker import Spoken, Talker

SIZES = (5, 9, 13, 15)

_TURNS = 6
_RULES = replace(
    AIWOLF_NL, opening_talk=False, self_vote=False, revotes=1, turns=_TURNS, statements=_TURNS, skips=_TURNS,
    over_is_final=False,
)  # fmt: skip
_ROOM = 50  # characters in an agent's line, as in the contest


class Terminal(NamedTuple):
    """`show` prints, and `ask` prints a prompt and reads a line. Either may raise `PersonLeft`.

    `words` are the tables of patterns/ja/play.toml. With `pauses`, a dead person is asked before each day.
    """

    show: Callable[[str], None]
    ask: Callable[[str], str]
    words: Mapping[str, Any]
    pauses: bool = False


class Table:
    """A game of `players` seats, one of them the person's. `role` and `name` are theirs, or else drawn."""

    def __init__(
        self,
        maker: AgentMaker,
        players: int,
        language: TalkLanguage,
        terminal: Terminal,
        *,
        seed: int,
        role: Role | None = None,
        name: str | None = None,
    ) -> None:
        cast, rng = _cast(players, maker, role), Random(seed)
        self.seat = rng.randrange(players)
        self.names = _names(terminal.words["names"], players, self.seat, name, rng)
        roles = deal(cast, rng, {self.seat: role} if role else None)
        agents = [maker() for _ in roles]
        self._agent_name, self._terminal = maker.name, terminal
        seats = [_TalkingAgent(self, agent) for agent in agents]
        self._engine = engine = Engine(cast, seats, rng, roles)
        self.game, self._view = engine.game, engine.views[self.seat]
        self._talk = Conversation(self.names, engine.state, language, Random(f"{seed} words"))
        self._narrator = Narrator(self._view, self._talk, terminal.words, terminal.show)
        self._person = Person(self._talk, self._narrator, terminal.ask, self._person_says)
        engine.agents[self.seat] = self._person
        engine.referee = Referee(engine.agents, self.game, rng)
        self._referee = Referee(agents, self.game, rng)
        self._talkers: dict[int, Talker] = {}
        for view, agent in zip(engine.views, agents, strict=True):
            if view.seat != self.seat:
                agent.view, view.reasons = view, self.game.reasons.setdefault(view.seat, [])
                self._talkers[view.seat] = Talker(
                    agent, self._referee, self._talk, declares_vote=maker.name in AGENTS
                )
        self._lines: list[tuple[Post, Sequence[Statement]]] = []
        self._whispered_on = self._paused_on = -1
        self._rested: tuple[int, Channel, int] | None = None

    def play(self) -> None:
        """Play until the game ends or the person leaves, and then show the ending."""
        try:
            self._narrator.welcome()
            self._engine.seat_agents()
            self._engine.opening_day()
            self._engine.play_on()
        except PersonLeft:
            pass
        finally:
            self._narrator.ending(self.game)

    def village(self, village_id: str) -> Village:
        """The game so far as records, with every line and what it was meant or understood to state."""
        village = self.game.to_village(village_id, f"play-{self._agent_name}")
        names = dict(zip((player.name for player in village.players), self.names, strict=True))
        is_finished = self.game.winner is not None
        return replace(
            village,
            players=tuple(
                replace(
                    player, name=names[player.name], login="person" if seat == self.seat else self._agent_name
                )
                for seat, player in enumerate(village.players)
            ),
            actions=tuple(
                replace(action, actor=action.actor and names[action.actor], target=names[action.target])
                for action in village.actions
            ),
            posts=tuple(post for post, _ in self._lines),
            events=tuple(
                Event(post.day, post.post_no, post.speaker, kind, role, self._name(target), species)
                for post, statements in self._lines
                for kind, role, target, species in statements
                if post.channel is Channel.PUBLIC
            ),
            finished=is_finished,
        )

    def agent_says(self, seat: int, channel: Channel) -> Utterance:
        """Let an agent take its turn. The engine is told only whether the talk stays open."""
        view, talker = self._view, self._talkers[seat]
        if channel is Channel.PUBLIC:
            self._await_a_spectator()
            self._narrator.catch_up()
            line = talker.talk(_ROOM, is_last=view.board.turn == _TURNS - 1)
        elif (
            view.role is Role.WEREWOLF
            and self.seat in view.board.alive
            and self._whispered_on < view.board.day
        ):
            return SKIP  # the person has the first word on the victim
        else:
            line = talker.whisper(_ROOM)
        self._pass_on(seat, line, channel)
        return SKIP if channel is Channel.PUBLIC and (line.text or line.waits) else None

    def agent_votes(self, seat: int) -> int:
        """An agent's vote."""
        return self._talkers[seat].vote()

    def _person_says(self, channel: Channel) -> Utterance:
        """Ask for a line, unless nothing has been said since the person passed or whispered."""
        view, board, talk = self._view, self._view.board, self._talk
        if self._rested == (board.day, channel, len(self._lines)):
            return None
        text = self._person.prompt("talk" if channel is Channel.PUBLIC else "whisper")
        if channel is Channel.WOLF:
            self._whispered_on = board.day
        if channel is Channel.WOLF or not text:
            self._rested = board.day, channel, len(self._lines) + bool(text)
        if not text:
            return None
        statements = (talk.hear if channel is Channel.PUBLIC else talk.hear_whisper)(self.seat, text)
        for said in statements:
            turn = TalkTurn(board.day, board.turn, self.seat, said)
            (board.apply if channel is Channel.PUBLIC else view.whispers.append)(turn)
        self._record(self.seat, text, statements, channel)
        questions = {seat: talk.question_for(seat) for seat in self._talkers}
        addressed = [seat for seat, question in questions.items() if question and question.asker == self.seat]
        self._narrator.understood(statements, addressed, channel)
        living = set(talk.named_in(text)) & set(view.others)
        if channel is Channel.PUBLIC and "@" in half_width(text) and not living:
            self._narrator.tell("nobody_addressed")
        for seat in addressed:
            self._pass_on(seat, self._talkers[seat].reply(_ROOM), Channel.PUBLIC)
        return SKIP

    def _pass_on(self, seat: int, line: Spoken, channel: Channel) -> None:
        if not line.text:
            return
        self._record(seat, line.text, line.statements, channel)
        if channel is Channel.PUBLIC:
            self._talk.hear(seat, line.text)  # for its questions, and as context for the person's lines
            self._narrator.tell("talk", name=self.names[seat], text=line.text)
        elif self._view.role is Role.WEREWOLF:
            self._narrator.catch_up(is_night=True)
            self._narrator.tell("whisper", name=self.names[seat], text=line.text)

    def _record(self, seat: int, text: str, statements: Sequence[Statement], channel: Channel) -> None:
        board = self._view.board
        number = (
            1 + sum(post.channel is channel for post, _ in self._lines) if channel is Channel.PUBLIC else None
        )
        self._lines.append((Post(number, board.day, self.names[seat], channel, text, board.turn), statements))

    def _await_a_spectator(self) -> None:
        board = self._view.board
        if self._terminal.pauses and self.seat not in board.alive and self._paused_on < board.day:
            self._paused_on = board.day
            self._narrator.catch_up()
            self._person.prompt("watch")

    def _name(self, seat: int | None) -> str | None:
        return None if seat is None else self.names[seat]


class _TalkingAgent(Agent):
    """Stands for an agent before the engine, and has the table word its talk."""

    def __init__(self, table: Table, agent: Agent) -> None:
        self._table = table
        vars(self).update(divine=agent.divine, guard=agent.guard, attack=agent.attack)
        self.wrapped = agent

    def start(self) -> None:
        self.wrapped.start()

    def talk(self) -> Utterance:
        return self._table.agent_says(self.view.seat, Channel.PUBLIC)

    def whisper(self) -> Utterance:
        return self._table.agent_says(self.view.seat, Channel.WOLF)

    def vote(self) -> int:
        return self._table.agent_votes(self.view.seat)

    def finish(self, roles: Sequence[Role], winner: Side) -> None:
        self.wrapped.finish(roles, winner)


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


def _names(pool: Sequence[str], players: int, seat: int, name: str | None, rng: Random) -> list[str]:
    if name is not None and not (name.isprintable() and name.split() == [name]):
        raise UsageError(f"{name!r} cannot be called out; give a name without spaces.")
    names = rng.sample([each for each in pool if each != name], players)
    names[seat] = name or names[seat]
    return names
