"""The public record of a game as sums of scores. All the agents of a game share one."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from jinrolog.core.records import EventKind
from jinrolog.core.roles import Species
from jinrolog.sim.agents.nakamura.scores import NEUTRAL, Scores
from jinrolog.sim.agents.nakamura.situations import (
    COLUMNS,
    RETRACTS,
    STANDINGS,
    Act,
    Observer,
    column_of,
    received,
    toward,
)
from jinrolog.sim.view import Board, Statement

T = TypeVar("T")
Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]

_OPINIONS = (EventKind.ESTIMATE, EventKind.WILL_VOTE, EventKind.CALL_EXECUTE)


class ScoreSums:
    """What the board says, arranged so that any viewpoint's scores are one matrix product away."""

    def __init__(self, board: Board, scores: Scores) -> None:
        self._board, self._scores = board, scores
        self.seats = seats = len(board.cast.roles)
        self.dealt = np.bincount([column_of(role) for role in board.cast.roles], minlength=len(COLUMNS))
        self.observer = Observer()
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
        self._talk = self._ballots = 0
        self._held: list[tuple[int, int, Statement]] = []
        self._moment = (board.day, board.turn)
        self._derived: dict[object, Any] = {}

    @staticmethod
    def of(board: Board, scores: Scores) -> "ScoreSums":
        """The game's evidence, up to date."""
        if (evidence := board.memo.get(scores)) is None:
            evidence = board.memo[scores] = ScoreSums(board, scores)
        assert isinstance(evidence, ScoreSums)
        evidence._catch_up()
        return evidence

    def derive(self, work: Callable[["ScoreSums"], T]) -> T:
        """`work(self)`, done once for all the agents until there is news."""
        if work not in self._derived:
            self._derived[work] = work(self)
        found: T = self._derived[work]
        return found

    def _catch_up(self) -> None:
        """Opinions are held until their turn is over, so that tables are redone once a turn, not a player."""
        board, before = self._board, self.version
        if self._moment != (board.day, board.turn):
            self._moment = board.day, board.turn
            for held in self._held:
                self._hear(*held)
            self._held.clear()
        for day, turn, speaker, said in board.talk[self._talk :]:
            if isinstance(said, Statement):
                if said.kind in _OPINIONS and (day, turn) == self._moment:
                    self._held.append((day, speaker, said))
                else:
                    self._hear(day, speaker, said)
        for ballot in board.ballots[self._ballots :]:
            for act in () if ballot.revote else self.observer.count(ballot.votes):
                self._add(act)
        self._talk, self._ballots = len(board.talk), len(board.ballots)
        if np.count_nonzero(self.alive) != len(board.alive):
            self.killed[list(board.killed)] = True
            self.alive[[*board.killed, *board.executed]] = False
            self.version += 1
        if self.version != before:
            self._derived.clear()

    def _hear(self, day: int, speaker: int, said: Statement) -> None:
        for act in self.observer.hear(day, speaker, said):
            self._add(act)

    def _add(self, act: Act) -> None:
        self.version += 1
        name, actor, target, species, joint = act
        if target is not None and name in self._scores.pairs:
            lean = self._scores.pairs[name].scores[0] - NEUTRAL
            self.ties[actor, target] += lean
            self.doubts += max(-lean, 0)
        if joint:
            return
        plain, when_known, to_target = act_scores(self._scores, name)
        self.plain[:, actor] += plain
        if target is not None:
            self.given[: len(Species), target, :, actor] += when_known
        if species:
            self.reported[int(species is Species.WEREWOLF), actor, target] = 1
            self.given[len(Species) :, actor, :, target] += to_target
        elif name == RETRACTS:
            self.reported[:, actor] = self.given[len(Species) :, actor] = 0


@lru_cache(maxsize=256)
def act_scores(scores: Scores, act: str) -> tuple[Floats, Floats, Floats]:
    """An act's scores: the actor's, their change if the target's species is known, and the target's."""

    def row(situation: str, otherwise: Floats) -> Floats:
        return np.array(scores.roles[situation].scores, float) if situation in scores.roles else otherwise

    nothing = np.zeros(len(COLUMNS))
    plain = row(act, nothing)
    when_known = np.array([row(toward(act, species), plain) - plain for species in Species])
    return plain, when_known, np.array([row(received(act, standing), nothing) for standing in STANDINGS])
