"""The public record of a game as sums of scores. All the agents of a game share one."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from jinrolog.core.public_events import TalkTurn
from jinrolog.core.roles import Species
from jinrolog.sim.agents.nakamura.scores import NEUTRAL, Scores
from jinrolog.sim.agents.nakamura.situations import (
    COLUMNS,
    STANDINGS,
    Act,
    column_of,
    passing_acts,
    received,
    reporters,
    standing_acts,
    toward,
)
from jinrolog.sim.play.view import Board

T = TypeVar("T")
Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]

_SPECIES = len(Species)


class ScoreSums:
    """The `scores` of all that the public state of a `board` holds, added up.

    They are arranged so that the table of any viewpoint is one matrix product away.
    """

    def __init__(self, board: Board, scores: Scores) -> None:
        self._board, self._scores = board, scores
        self.seats = seats = len(board.cast.roles)
        self.dealt = np.bincount([column_of(role) for role in board.cast.roles], minlength=len(COLUMNS))
        self.claims: dict[int, int] = {}  # the state's seers and mediums, with their columns
        self.alive, self.killed = np.ones(seats, bool), np.zeros(seats, bool)
        # [role, player]: the scores that hold for everybody, starting from the cast's shares.
        self.plain: Floats = np.outer(np.maximum(np.round(100 * self.dealt / seats), 1), np.ones(seats))
        # [premise, other, role, player]: what is added when a viewpoint knows `other` as a human or a
        # werewolf, or takes it for a sole, contested or false claimant.
        self.given: Floats = np.zeros((len(Species) + len(STANDINGS), seats, len(COLUMNS), seats))
        self.reported: Floats = np.zeros((len(Species), seats, seats))  # [species, claimant, target]
        self.ties: Floats = np.zeros((seats, seats))  # pair scores above or below neutral, each pair once
        self.doubts = 0.0  # the sum of those below
        self.version = 0
        self._news, self._events = -1, 0  # how much of the state has been added
        self._standing: dict[Act, None] = {}
        self._counted: set[tuple[int, Act]] = set()
        self._derived: dict[object, Any] = {}

    @staticmethod
    def of(board: Board, scores: Scores) -> "ScoreSums":
        """The sums that the agents of this game share, up to date."""
        if (sums := board.memo.get(scores)) is None:
            sums = board.memo[scores] = ScoreSums(board, scores)
        assert isinstance(sums, ScoreSums)
        sums._catch_up()
        return sums

    def claimants(self, claim: int) -> list[int]:
        """Those who stand as the seer, or the medium, dead or alive."""
        return [seat for seat, claimed in self.claims.items() if claimed == claim]

    def derive(self, work: Callable[["ScoreSums"], T]) -> T:
        """`work(self)`, done once for all the agents until there is news."""
        if work not in self._derived:
            self._derived[work] = work(self)
        found: T = self._derived[work]
        return found

    def _catch_up(self) -> None:
        """Claims and results count at once. Opinions wait for the end of their turn, to save work."""
        board, state, before = self._board, self._board.state, self.version
        if self._news != state.news:
            self._news, self.claims = state.news, reporters(state)
            added, self._standing = self._standing, dict.fromkeys(standing_acts(state))
            for sign, acts, others in ((-1, added, self._standing), (1, self._standing, added)):
                for act in acts:
                    if act not in others:
                        self._add(act, sign)
            if np.count_nonzero(self.alive) != len(state.alive):
                self.killed[list(state.killed)] = True
                self.alive[list(state.died)] = False
                self.version += 1
        for event in state.history[self._events :]:
            if (
                type(event) is TalkTurn
                and event[:2] == (board.day, board.turn)
                and type(state.history[-1]) is TalkTurn
            ):
                break
            self._events += 1
            for act in passing_acts(event, self._counted):
                self._add(act, 1)
        if self.version != before:
            self._derived.clear()

    def _add(self, act: Act, sign: int) -> None:
        """Add an act's scores or, with a `sign` of -1, take them back."""
        self.version += 1
        name, actor, target, species, joint = act
        if target is not None and name in self._scores.pairs:
            lean = self._scores.pairs[name].scores[0] - NEUTRAL
            self.ties[actor, target] += sign * lean
            self.doubts += sign * max(-lean, 0)
        if joint:
            return
        plain, when_known, to_target = act_scores(self._scores, name, sign)
        self.plain[:, actor] += plain
        if target is not None:
            self.given[:_SPECIES, target, :, actor] += when_known
        if species:
            self.reported[int(species is Species.WEREWOLF), actor, target] += sign
            self.given[_SPECIES:, actor, :, target] += to_target


@lru_cache(maxsize=256)
def act_scores(scores: Scores, act: str, sign: int = 1) -> tuple[Floats, Floats, Floats]:
    """An act's scores: the actor's, their change if the target's species is known, and the target's."""

    def row(situation: str, otherwise: Floats) -> Floats:
        answer = scores.roles.get(situation)
        return sign * np.array(answer.scores, float) if answer else otherwise

    nothing = np.zeros(len(COLUMNS))
    plain = row(act, nothing)
    when_known = np.array([row(toward(act, species), plain) - plain for species in Species])
    return plain, when_known, np.array([row(received(act, standing), nothing) for standing in STANDINGS])
