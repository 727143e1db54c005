"""What a player may know. Players are seat numbers, from 0."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from random import Random
from typing import Any, NamedTuple

from jinrolog.core.casts import Cast
from jinrolog.core.public_events import SKIP, Ballot, Death, Morning, PublicEvent, Skip, Statement, TalkTurn
from jinrolog.core.records import Fate
from jinrolog.core.roles import Role, Species
from jinrolog.core.state import PublicState

__all__ = ["SKIP", "Ballot", "Board", "Reason", "Result", "Skip", "Statement", "TalkTurn", "View"]

Talk = TalkTurn  # its name in version 1.0


class Result(NamedTuple):
    """What a seer or medium learnt, dated by the day of the divination or execution."""

    day: int
    target: int
    species: Species


class Reason(NamedTuple):
    """Why an agent chose a player or an option: the situation it saw, and the chance it gave the choice."""

    day: int
    moment: int  # how much talk there had been
    seat: int
    action: str
    situation: str
    choice: int | str
    probability: float
    for_all: bool  # drawn for the whole village


class Proposal(NamedTuple):
    """A plan to execute any one of a set of players today, or an objection to executing them."""

    day: int
    speaker: int
    players: int
    is_objection: bool = False


class Board:
    """What everybody knows. All players of a game share one, and only read it.

    `state` knows who lives, who claims what and which results stand. `day`, `alive`, `ballots`,
    `executed` and `killed` read from it, and `talk` adds the turns in which nothing was stated.
    A board that is made without a state, as a scene for a test, gets one that agrees with the arguments.
    """

    __slots__ = ("cast", "cues", "memo", "proposals", "state", "talk", "turn")

    def __init__(
        self,
        cast: Cast,
        day: int,
        alive: tuple[int, ...],
        turn: int = 0,
        talk: Iterable[TalkTurn] = (),
        ballots: Iterable[Ballot] = (),
        executed: Mapping[int, int] | None = None,
        killed: Mapping[int, int] | None = None,
        memo: dict[Hashable, Any] | None = None,
        cues: int | None = None,
        state: PublicState | None = None,
    ) -> None:
        self.cast, self.turn, self.talk = cast, turn, list(talk)
        self.memo = {} if memo is None else memo  # for agents to share work on these public facts
        self.cues = cues  # the set of players who seem suspicious: see `Agent.cue_accuracy`
        self.proposals: list[Proposal] = []  # read out of free talk, since no `Statement` can say them
        self.state: PublicState = state or _opening_state(cast)
        if state is None:
            fates = ((Fate.EXECUTED, executed or {}), (Fate.ATTACKED, killed or {}))
            deaths = [Death(last, seat, fate) for fate, days in fates for seat, last in days.items()]
            untold = set(self.alive) - {*alive, *(death.seat for death in deaths)}
            deaths += [Death(day - 1, seat, Fate.UNKNOWN) for seat in sorted(untold)]
            events: list[PublicEvent] = [
                *map(Morning, range(self.day, day + 1)),
                *self.talk,
                *ballots,
                *deaths,
            ]
            for event in sorted(events, key=lambda event: event.day):
                self.state.apply(event)

    @classmethod
    def of(cls, cast: Cast, state: PublicState | None = None) -> "Board":
        """The board of a game in this state, by default before anything has happened."""
        state = state or _opening_state(cast)
        talk = [event for event in state.history if type(event) is TalkTurn]
        return cls(cast, state.day, state.alive, talk=talk, state=state)

    @property
    def day(self) -> int:
        """Today's number."""
        return self.state.day

    @property
    def alive(self) -> tuple[int, ...]:
        """The seats of the living."""
        return self.state.alive

    @property
    def ballots(self) -> list[Ballot]:
        """Each round of voting so far."""
        return self.state.ballots

    @property
    def executed(self) -> dict[int, int]:
        """The executed, in order, each with the day."""
        return self.state.executed

    @property
    def killed(self) -> dict[int, int]:
        """Those found dead in the morning, in order, each with the last day that they lived."""
        return self.state.killed

    def apply(self, event: PublicEvent) -> None:
        """Take in what has happened next. This is for whoever runs the game, and not for agents."""
        self.state.apply(event)
        if isinstance(event, TalkTurn):
            self.talk.append(event)


def _opening_state(cast: Cast) -> PublicState:
    return PublicState(len(cast.roles), cast.rules.first_vote_day, cast.roles, cast.dummy)


@dataclass(slots=True)
class View:
    """One player's knowledge: the board, and what their role tells them. It grows as the game goes on."""

    seat: int
    role: Role
    board: Board
    known: Mapping[int, Role]  # oneself, and those whom one's role knows: fellow werewolves, say
    rng: Random  # draw from this alone, and a seed repeats the game
    results: list[Result] = field(default_factory=list)  # a seer's or medium's own
    targets: dict[int, int] = field(default_factory=dict)  # by day: a bodyguard's guards, the pack's attacks
    whispers: list[TalkTurn] = field(default_factory=list)  # the werewolves'
    memo: dict[Hashable, Any] = field(
        default_factory=dict
    )  # private, but the pack shares one like its whispers
    truth: tuple[Role, ...] = ()  # every seat's role, for an agent that `sees_hidden` alone
    reasons: list[Reason] | None = None  # where to explain oneself, when the game is transcribed

    @property
    def state(self) -> PublicState:
        """Who lives, who claims what since when, and which results stand."""
        return self.board.state

    @property
    def others(self) -> tuple[int, ...]:
        """The living, but for oneself."""
        alive = self.board.state.alive
        if self.seat not in alive:
            return alive
        place = alive.index(self.seat)
        return alive[:place] + alive[place + 1 :]

    def anyone_else(self) -> int:
        """One of the `others`, by lot."""
        alive = self.board.state.alive
        while (seat := alive[int(self.rng.random() * len(alive))]) == self.seat:
            pass
        return seat

    @property
    def guardable(self) -> tuple[int, ...]:
        """The `others`, but for last night's guard where the rules forbid a repeat and there is a choice."""
        others = self.others
        if self.board.cast.rules.repeat_guard:
            return others
        return tuple([seat for seat in others if seat != self.targets.get(self.board.day - 1)]) or others

    @property
    def strangers(self) -> tuple[int, ...]:
        """The living whose role one does not know: for a werewolf, those it may attack."""
        known = self.known
        return tuple([seat for seat in self.board.state.alive if seat not in known])
