"""How far the day's talk has come: whether it is time to claim, and whose execution is called.

All of it is read off the public talk. Players at one table share an `Agenda` to save work, and players who
join a server one by one each keep their own and come to the same.
"""

from __future__ import annotations

from typing import Final

from jinrolog.analysis.model.snapshot import MEDIUM, NOBODY, SEER
from jinrolog.core.public_events import Statement, TalkTurn
from jinrolog.core.records import EventKind
from jinrolog.core.roles import Role
from jinrolog.core.state import PublicState, is_among
from jinrolog.sim.agents.snapshots import snapshots_of
from jinrolog.sim.play.view import Board

_SEER: Final = Role.SEER
_MEDIUM: Final = Role.MEDIUM
_CO: Final = EventKind.CO
_RETRACT_CO: Final = EventKind.RETRACT_CO
_DECIDE: Final = EventKind.DECIDE_EXECUTE
_REQUEST: Final = EventKind.CALL_EXECUTE  # how the AIWolf protocol words a call
_CLOSING_TURNS: Final = 4


class Agenda:
    """The course of a day.

    Standing seers and mediums report in the first turn, and the next is a turn of claims. So is any turn that
    follows a change of claim. After a whole turn without news the talk is settled, and the leader calls an
    execution. A change of claim voids the call.
    """

    def __init__(self, board: Board) -> None:
        self._board, self._snapshots = board, snapshots_of(board)
        self._state: PublicState = board.state
        self._talk: list[TalkTurn] = board.talk
        rules = board.cast.rules
        self._last_open_turn: int = max(rules.turns - _CLOSING_TURNS, min(rules.turns - 1, 2))
        self._last_turn_for_opinions: int = rules.turns - _CLOSING_TURNS
        self._over_is_final: bool = rules.over_is_final
        self._read, self._day, self._turn = len(self._talk), -1, -1
        self._first_claim_turn = self._news = self._changes = 0
        self._ranked_at = -1
        self._ranks: list[int] = []
        self._leader = NOBODY
        self._is_kept_open = False  # whether somebody has done more in this turn than end their talk
        self.is_mixed = True  # whether opinions are spoken, as they are anywhere but at a `PlainTable`
        self.is_greeting = False  # day 0 of the contest's games, on which nothing is claimed
        self.is_later_day = False  # than the first with claims
        self.is_claim_turn, self.stage = False, "first"
        self.spoken = 0  # who has had their say in this turn
        self.caller = self.called = NOBODY  # the most trusted player whose call stands, and its target
        self._earlier_calls: list[int] = []  # the targets of today's calls that were heeded
        self.settled_turns = 0  # in a row, this one included
        self.answered = 0  # who has changed their claim today while their execution was called

    def __reduce__(self) -> tuple[type[None], tuple[()]]:
        """A copy of the board gets none, and makes one afresh. Compiled objects cannot be copied."""
        return type(None), ()

    def catch_up(self) -> None:
        """Read what has been said since the last time."""
        day, turn = self._state.day, self._board.turn
        if turn != self._turn or day != self._day:
            self._begin_turn(day, turn)
        while self._read < len(self._talk):
            talk = self._talk[self._read]
            self._read += 1
            if talk.day == day:
                said = talk.statement
                if talk.turn == turn:
                    self.spoken |= 1 << talk.speaker
                    self._is_kept_open = self._is_kept_open or said is not None
                if said is not None and isinstance(said, Statement):
                    self._hear(talk.speaker, said)

    def is_settled(self) -> bool:
        """Whether there has been no news for a whole turn, or the day is about to end."""
        return self.settled_turns > 0 and (
            self._state.news == self._news or self._turn >= self._last_open_turn
        )

    def turns_to_call(self) -> int:
        """The settled turns in which a call was due. Opinions get the first one, if there is time."""
        return self.settled_turns - int(
            self.is_mixed and self._turn - self.settled_turns < self._last_turn_for_opinions
        )

    def leader(self) -> int:
        """The living player whom the village trusts most."""
        self._rank_all()
        return self._leader

    def outranks(self, seat: int, other: int) -> bool:
        """Whether the village trusts one player more than another."""
        self._rank_all()
        return self._ranks[seat] < self._ranks[other]

    def call_to_follow(self, seat: int) -> int:
        """Whom a player should vote for, now that the talk is over, or `NOBODY` if they must choose.

        A claim in the last turn leaves no time for a new call. Then the latest call counts again whose target
        has made no claim today. A player who is trusted more than the speaker does not follow a mere request.
        """
        calls = self._state.execution_calls
        if self.caller != NOBODY:
            return self.called if self.caller in calls or not self.outranks(seat, self.caller) else NOBODY
        for target in reversed([*self._earlier_calls, *calls.values()]):
            claim = self._state.claims.get(target)
            if is_among(target, self._state.living) and (claim is None or claim.day < self._state.day):
                return target
        return NOBODY

    def needs_a_skip(self) -> bool:
        """Whether a player with nothing to say must keep the talk open, as the day's business is not done."""
        if self._over_is_final:
            return self._turn <= self._last_open_turn
        if self._is_kept_open:
            return False
        if not self.is_settled():
            return True
        return self._state.round > 0 and self.turns_to_call() < 2 and self.caller != self.leader()

    def _begin_turn(self, day: int, turn: int) -> None:
        state = self._state
        if day != self._day:
            first_day = self._snapshots.first_talk_day
            reporters = (state.claimants(_SEER) | state.claimants(_MEDIUM)) & state.living
            self._first_claim_turn = turn + 1 if reporters and turn < self._last_open_turn else turn
            self.is_greeting, self.answered = day < first_day, 0
            self.is_later_day = day > first_day
            self.caller = self.called = NOBODY
            self._earlier_calls.clear()
        is_over, is_under_way = turn >= self._last_open_turn, turn > self._first_claim_turn
        follows_a_change = is_under_way and state.claim_changes != self._changes and not is_over
        self.is_claim_turn = turn == self._first_claim_turn or follows_a_change
        self.stage = "later" if is_under_way else "first"
        is_quiet = is_under_way and (state.news == self._news or is_over)
        self.settled_turns = self.settled_turns + 1 if is_quiet else 0
        self._day, self._turn, self._news, self._changes = day, turn, state.news, state.claim_changes
        self.spoken, self._is_kept_open = 0, False

    def _hear(self, speaker: int, said: Statement) -> None:
        kind, target = said.kind, said.target
        if kind is _CO or kind is _RETRACT_CO:
            if speaker == self.called:
                self.answered |= 1 << speaker
            self.caller = self.called = NOBODY
        elif (kind is _DECIDE or kind is _REQUEST) and target is not None:
            is_heeded = self.caller == NOBODY or not self.outranks(self.caller, speaker)
            if is_heeded and is_among(target, self._state.living):
                self.caller, self.called = speaker, target
                if kind is _DECIDE:
                    self._earlier_calls.append(target)

    def _rank_all(self) -> None:
        """Trust goes by the fewest worlds in which a player is false, then to claimants, and then by seat.

        Whoever is called a werewolf or has retracted, and may be one, comes last.
        """
        if self._ranked_at == self._state.news:
            return
        now = self._snapshots.now()
        worlds, size, best = now.worlds(), self._state.size, NOBODY
        claimants = now.claimants(SEER) | now.claimants(MEDIUM)
        ranks = [2 * size * (worlds.total + 1)] * size
        for seat in self._state.alive:
            if is_among(seat, now.blacks | self._state.posers & ~claimants) and worlds.as_werewolf(seat):
                ranks[seat] = 2 * size * worlds.total + size + seat
            elif is_among(seat, claimants):
                ranks[seat] = 2 * size * (worlds.total - worlds.as_true(seat)) + seat
            elif seat != now.gerd:
                ranks[seat] = 2 * size * worlds.as_werewolf(seat) + size + seat
            if best == NOBODY or ranks[seat] < ranks[best]:
                best = seat
        self._ranked_at, self._ranks, self._leader = self._state.news, ranks, best


def agenda_of(board: Board) -> Agenda:
    """The agenda that is kept on this board."""
    agenda: Agenda | None = board.memo.get(__name__)
    if agenda is None:
        agenda = board.memo[__name__] = Agenda(board)
    return agenda
