"""When players were seen to claim, and when to keep quiet.

A day's claims are read twice. `daily_claims` gives each player one decision a day, as Hirata et al. do.
`claim_turns` follows the day step by step, as `human` plays it. In both, standing seers and mediums report
first, and then players decide one after another, knowing the changes made before theirs.

A log shows the order of the changes, but not when in between a player chose to stay. So the places in a turn
are dealt by a fixed lot, and those who changed share their places out in the order that was seen. A turn
has heard the other talk, such as opinions and requests, up to the last change before it.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from hashlib import md5

from jinrolog.analysis.model.observed_game import Decision, ObservedDay, ObservedGame, kind_said
from jinrolog.analysis.model.options import STAY, TURN_ACTIONS, daily_claim, turn_options
from jinrolog.analysis.model.snapshot import NOBODY, NONE, Snapshot, claim_name
from jinrolog.core.public_events import Statement, TalkTurn
from jinrolog.core.records import EventKind
from jinrolog.core.roles import Role, Side
from jinrolog.core.state import PublicState, count, is_among, seats_in, set_of

_CLAIMS = (EventKind.CO, EventKind.RETRACT_CO)
_RESULTS = (EventKind.DIVINED, EventKind.IDENTIFIED, EventKind.RETRACT_RESULT)


@dataclass(frozen=True, slots=True)
class _Change:
    seat: int
    claim: str
    order: int  # its place in the day's talk
    is_late: bool  # made once everybody had spoken
    is_threatened: bool


def daily_claims(game: ObservedGame, day: ObservedDay) -> Iterator[Decision]:
    """Each player's one decision: whether their claim in the evening differs from that of the morning."""
    last = {change.seat: change for change in _changes(day)}
    changes = sorted(last.values(), key=lambda change: change.order)
    replay = _Replay(game, day)
    yield from replay.turn(
        "-", {one.seat: one.claim for one in changes if one.claim != day.morning.claims[one.seat]}
    )


def claim_turns(game: ObservedGame, day: ObservedDay) -> tuple[list[Decision], int]:
    """The decisions of each turn, and the set of players who changed their claim under threat.

    The first turn lasts until everybody has spoken, or somebody changes their claim a second time. Any turn
    with a change is followed by another. A change under threat is an execution that was called and then
    thought over, and the player who is executed at last chose to stay.
    """
    replay, changes, decisions = _Replay(game, day), _changes(day), list[Decision]()
    stage, answered, heard = "first", 0, 0
    while True:
        turn: dict[int, str] = {}
        while changes and not changes[0].is_threatened and changes[0].seat not in turn:
            if turn and stage == "first" and changes[0].is_late:
                break
            change = changes.pop(0)
            turn[change.seat], heard = change.claim, change.order
        decisions += replay.turn(stage, turn)
        replay.hear_until(heard)
        stage = "later"
        if not turn:
            if not changes:
                break
            change, village = changes.pop(0), game.chooser(NOBODY)
            replay.hear_until(change.order, or_call=True)
            village.answered, now = answered, replay.now
            decisions.append(Decision("execute", "first_call", now, village, [change.seat], seats=now.living))
            replay.hear_until(change.order)
            decisions += replay.decide(change.seat, "threatened", change.claim, 0)
            answered |= 1 << change.seat
    doomed = day.unexplained if day.executed == NOBODY else [day.executed]
    replay.hear_until(len(day.talk))
    for seat in doomed:
        for decision in () if is_among(seat, answered) else replay.decide(seat, "threatened", STAY, 0):
            decision.weight = 1 / len(doomed)
            decisions.append(decision)
    return decisions, answered


class _Replay:
    """A day's talk in the model's order: standing claimants report first, and a new one after the turn."""

    def __init__(self, game: ObservedGame, day: ObservedDay) -> None:
        self._game, self._day, self._state = game, day, day.morning.state.copy()
        self._results = [talk for talk in day.talk if kind_said(talk) in _RESULTS]
        self._turns = self._heard = 0
        self.now: Snapshot = day.morning
        self._tell_results()
        # With a majority the werewolves' side follows a rule instead: see sim/agents/human/power_play.py.
        wolf_side = set_of(seat for seat, role in enumerate(game.roles) if role.side is Side.WEREWOLF)
        self._by_rule = wolf_side if 2 * count(wolf_side & self.now.living) > self.now.alive_count else 0

    def turn(self, stage: str, changes: Mapping[int, str]) -> Iterator[Decision]:
        """Everybody's decision in one turn, in which these changes are made in this order."""
        salt = f"{self._game.village.id} {self._day.number} {self._turns or ''}".strip()
        order = sorted(seats_in(self.now.living), key=lambda seat: md5(f"{salt} {seat}".encode()).digest())
        changers, decided = iter(changes), 0
        for place in order:
            seat = next(changers) if place in changes else place
            yield from self.decide(seat, stage, changes.get(seat, STAY), decided)
            decided |= 1 << seat
        self._turns += 1
        if self._results:  # of a player who has claimed in this turn, or under threat just before it
            self._tell_results()

    def decide(self, seat: int, stage: str, claim: str, decided: int) -> list[Decision]:
        """Make one player's change, and return the decision unless they had no choice to count."""
        now, who = self.now, self._game.chooser(seat)
        who.stage, who.decided = stage, decided
        if claim != STAY:
            said = Statement(EventKind.RETRACT_CO) if claim == NONE else Statement(EventKind.CO, Role(claim))
            self._state.apply(TalkTurn(self._day.number, 0, seat, said))
            self.now = self._game.snapshot(self._state)
        if stage in TURN_ACTIONS:
            kind, action = "turn", TURN_ACTIONS[stage]
            options = turn_options(who.role, now.claims[seat], now.state.roles)
        else:
            kind, (action, options) = "claim", daily_claim(who.role, now.claims[seat])
        if not options or is_among(seat, self._by_rule):
            return []
        return [
            Decision(
                kind, action, now, who, [claim if claim in options else STAY], options=options, subject=seat
            )
        ]

    def hear_until(self, place: int, *, or_call: bool = False) -> None:
        """Take in all but the claims and results, up to this place, or with `or_call` an earlier call."""
        for talk in self._day.talk[self._heard : place]:
            if or_call and kind_said(talk) is EventKind.DECIDE_EXECUTE:
                break
            if kind_said(talk) not in (*_CLAIMS, *_RESULTS):
                self._state.apply(talk)
            self._heard += 1
        if self._state.heard != self.now.state.heard:
            self.now = self._game.snapshot(self._state)

    def _tell_results(self) -> None:
        for talk in self._results:
            if is_among(talk.speaker, self._state.ever_claimed):
                self._state.apply(talk)
        self._results = [one for one in self._results if not is_among(one.speaker, self._state.ever_claimed)]
        self.now = self._game.snapshot(self._state)


def _changes(day: ObservedDay) -> list[_Change]:
    """The day's changes of claim, in order."""
    state, changes, answered = day.morning.state.copy(), list[_Change](), set[int]()
    for place, talk in enumerate(day.talk):
        if not isinstance(talk, TalkTurn):
            continue
        seat, before = talk.speaker, claim_name(state.claims.get(talk.speaker))
        state.apply(talk)
        if (claim := claim_name(state.claims.get(seat))) != before and seat != state.gerd:
            is_threatened = seat not in answered and _is_threatened(state, seat)
            changes.append(_Change(seat, claim, place, talk.turn > 0, is_threatened))
            answered |= {seat} if is_threatened else set()
    return changes


def _is_threatened(state: PublicState, seat: int) -> bool:
    """Whether a player's execution has been called or asked for. Logs seldom show a provisional call."""
    wishes = (state.execution_calls, state.vote_requests, state.declared_votes)
    return state.round > 0 and any(seat in wished.values() for wished in wishes)
