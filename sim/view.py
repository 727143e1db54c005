"""What a player may know. Players are seat numbers, from 0."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from random import Random
from typing import Any, NamedTuple

from jinrolog.core.public_events import SKIP, Ballot, Skip, Statement, TalkTurn
from jinrolog.core.roles import Role, Species
from jinrolog.sim.casts import Cast

__all__ = ["SKIP", "Ballot", "Board", "Reason", "Result", "Skip", "Statement", "TalkTurn", "View"]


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


@dataclass(slots=True)
class Board:
    """What everybody knows. All players of a game share one, and only read it."""

    cast: Cast
    day: int
    alive: tuple[int, ...]
    turn: int = 0
    talk: list[TalkTurn] = field(default_factory=list)
    ballots: list[Ballot] = field(default_factory=list)
    executed: dict[int, int] = field(default_factory=dict)  # player to day, in order
    killed: dict[int, int] = field(default_factory=dict)  # likewise, for those found dead the next morning
    memo: dict[Hashable, Any] = field(default_factory=dict)  # for agents to share work on these public facts


@dataclass(slots=True)
class View:
    """One player's knowledge: the board, and what their role tells them. It grows as the game goes on."""

    seat: int
    role: Role
    board: Board
    known: Mapping[int, Role]  # oneself, and one's fellow werewolves or freemasons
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
    def others(self) -> tuple[int, ...]:
        """The living, but for oneself."""
        alive = self.board.alive
        if self.seat not in alive:
            return alive
        place = alive.index(self.seat)
        return alive[:place] + alive[place + 1 :]

    def anyone_else(self) -> int:
        """One of the `others`, by lot."""
        alive = self.board.alive
        while (seat := alive[int(self.rng.random() * len(alive))]) == self.seat:
            pass
        return seat

    @property
    def strangers(self) -> tuple[int, ...]:
        """The living whose role one does not know: for a werewolf, those it may attack."""
        known = self.known
        return tuple([seat for seat in self.board.alive if seat not in known])
