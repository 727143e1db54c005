"""One game whose talk is in words. The engine runs it, and this module passes the words."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count
from random import Random

from jinrolog.core.casts import Cast
from jinrolog.core.public_events import SKIP, TalkTurn
from jinrolog.core.records import Channel, Event, Post, Village
from jinrolog.core.roles import Role, Side
from jinrolog.core.store.store import Store
from jinrolog.sim.agents.base import Agent, Utterance
from jinrolog.sim.agents.registry import AGENTS
from jinrolog.sim.play.engine import Engine
from jinrolog.sim.play.referee import Referee
from jinrolog.sim.talk.conversation import Conversation, SaidLine, TalkLanguage
from jinrolog.sim.talk.talker import Spoken, Talker
from jinrolog.sim.talk.text_seat import LONGEST_ANSWER, TextSeat, text_agent_of

MOST_TURNS = 6
"""Of talk in a day."""


class SpokenGame:
    """A game of these `agents`, who are called `names` at the table and `teams` in the records.

    Text agents write their own lines, and a `Talker` words those of the others. `words_rng` is for the
    wording alone, so that it tells of no choice.
    """

    def __init__(
        self,
        cast: Cast,
        agents: Sequence[Agent],
        teams: Sequence[str],
        names: Sequence[str],
        roles: tuple[Role, ...],
        language: TalkLanguage,
        rng: Random,
        words_rng: Random,
    ) -> None:
        turns = min(cast.rules.turns, MOST_TURNS)
        rules = replace(cast.rules, turns=turns, statements=turns, skips=turns, over_is_final=False)
        seats = [_TalkingAgent(self, agent) for agent in agents]
        self._engine = engine = Engine(replace(cast, rules=rules), seats, rng, roles)
        self.game, self.names, self.teams, self._board = engine.game, names, [*teams], engine.board
        self.talk = Conversation(names, engine.board, language, words_rng)
        self._room: int = language.phrases["line_length"]
        self._talkers: dict[int, Talker] = {}
        self._text_seats: dict[int, TextSeat] = {}
        self._passed_at: dict[int, tuple[int, int]] = {}  # by seat, the day and how many lines there were
        referee = Referee(agents, self.game, rng)
        for seat in engine.seats:
            agent = agents[seat]
            agent.view = engine.views[seat]
            if text_agent := text_agent_of(agent):
                self._text_seats[seat] = TextSeat(text_agent, referee, self.talk, self.game.faults)
            else:
                self._talkers[seat] = Talker(agent, referee, self.talk, declares_vote=teams[seat] in AGENTS)

    def play(self) -> None:
        """Play the game to its end."""
        self._engine.seat_agents()
        self._engine.opening_day()
        self._engine.play_on()

    def village(self, village_id: str, collection: str) -> Village:
        """The game so far as records, with every line and what it was meant or understood to state."""
        village, names, numbers = self.game.to_village(village_id, collection), self.names, count(1)
        renamed = dict(zip((player.name for player in village.players), names, strict=True))
        posts, events = [], []
        for line in self.talk.lines:
            number, speaker = next(numbers) if line.channel is Channel.PUBLIC else None, names[line.speaker]
            posts.append(Post(number, line.day, speaker, line.channel, line.text, line.turn))
            for kind, role, seat, species in line.statements if number else ():
                target = None if seat is None else names[seat]
                events.append(Event(line.day, number, speaker, kind, role, target, species))
        return replace(
            village,
            players=tuple(
                replace(player, name=name, login=team)
                for player, name, team in zip(village.players, names, self.teams, strict=True)
            ),
            actions=tuple(
                replace(action, actor=action.actor and renamed[action.actor], target=renamed[action.target])
                for action in village.actions
            ),
            posts=tuple(posts),
            events=tuple(events),
            finished=self.game.winner is not None,
        )

    def agent_says(self, seat: int, channel: Channel) -> Utterance:
        """Let an agent take its turn. The engine is told only whether the talk stays open."""
        board = self._board
        if seat in self._text_seats:
            return self._text_agent_says(seat, channel)
        if channel is Channel.PUBLIC:
            line = self._talkers[seat].talk(self._room, is_last=board.turn == board.cast.rules.turns - 1)
        elif board.turn == 0 and any(w not in self._talkers for w in self._engine.living[Role.WEREWOLF]):
            return SKIP  # a person or a text agent has the first word on the victim
        else:
            line = self._talkers[seat].whisper(self._room)
        self._pass_on(seat, line, channel)
        return SKIP if channel is Channel.PUBLIC and (line.text or line.waits) else None

    def agent_votes(self, seat: int) -> int:
        """An agent's vote."""
        return (self._text_seats.get(seat) or self._talkers[seat]).vote()

    def _text_agent_says(self, seat: int, channel: Channel) -> Utterance:
        """Ask for a line, unless nothing has been said since the agent passed. It whispers once a night."""
        text_seat, now = self._text_seats[seat], (self._board.day, len(self.talk.lines))
        if self._passed_at.get(seat) == now if channel is Channel.PUBLIC else self._board.turn > 0:
            return None
        text = (text_seat.talk if channel is Channel.PUBLIC else text_seat.whisper)(LONGEST_ANSWER).text
        if not text:
            self._passed_at[seat] = now
            return None
        self._answer(self._read(seat, text, channel))
        return SKIP

    def _read(self, seat: int, text: str, channel: Channel) -> SaidLine:
        """Hear a line that was written freely, and apply what it states."""
        board, is_public = self._board, channel is Channel.PUBLIC
        for said in (self.talk.hear if is_public else self.talk.hear_whisper)(seat, text):
            turn = TalkTurn(board.day, board.turn, seat, said)
            (board.apply if is_public else self.game.whispers.append)(turn)
        return self.talk.lines[-1]

    def _answer(self, line: SaidLine) -> None:
        """Let those whom a line asks answer out of turn. A text agent answers in its own turn."""
        for seat in line.questions:
            if seat in self._talkers:
                self._pass_on(seat, self._talkers[seat].reply(self._room), Channel.PUBLIC)

    def _pass_on(self, seat: int, line: Spoken, channel: Channel) -> None:
        if line.text:
            self.talk.note(seat, line.text, line.statements, channel)


def draw_names(language: TalkLanguage, players: int, rng: Random, taken: str | None = None) -> list[str]:
    """Names from the language's play.toml, other than `taken`. They are numbered once all are in use."""
    pool = [name for name in language.words["names"] if name.lower() != (taken or "").lower()]
    pool += [f"{pool[place % len(pool)]}{place // len(pool) + 2}" for place in range(players - len(pool))]
    return rng.sample(pool, players)


def unused_ids(store: Store, prefix: str) -> Iterator[str]:
    """Ids for games to be saved, such as `play-1`, that no stored village has."""
    taken = set(store.village_ids())
    return (name for number in count(1) if (name := f"{prefix}-{number}") not in taken)


class _TalkingAgent(Agent):
    """Stands for an agent before the engine, and has the game word its talk."""

    def __init__(self, game: SpokenGame, agent: Agent) -> None:
        self._game = game
        vars(self).update(divine=agent.divine, guard=agent.guard, attack=agent.attack)
        self.wrapped = agent

    def start(self) -> None:
        self.wrapped.start()

    def talk(self) -> Utterance:
        return self._game.agent_says(self.view.seat, Channel.PUBLIC)

    def whisper(self) -> Utterance:
        return self._game.agent_says(self.view.seat, Channel.WOLF)

    def vote(self) -> int:
        return self._game.agent_votes(self.view.seat)

    def finish(self, roles: Sequence[Role], winner: Side) -> None:
        self.wrapped.finish(roles, winner)
