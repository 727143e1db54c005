"""A stored game with all roles known, laid out by day so that its players' decisions can be read off."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from jinrolog.analysis.model.snapshot import NOBODY, Chooser, Snapshot
from jinrolog.core.public_events import Leaning, Morning, Statement, TalkTurn
from jinrolog.core.records import Basis, EventKind, Fate, Village
from jinrolog.core.replay import events_and_leanings, first_talk_day, gerd_seat, opening_state, seats_of
from jinrolog.core.roles import Role, Side
from jinrolog.core.state import PublicState, is_among, set_of


@dataclass(slots=True)
class Decision:
    """One choice that was seen. Its options are the players in `seats`, or else `options` about `subject`.

    `chosen` holds several if the choice is only known to be one of them. Leaving such choices out would bias
    the rest, since a werewolf's execution is always evident and a human's is not.
    """

    kind: str
    action: str
    now: Snapshot
    who: Chooser
    chosen: list[int] | list[str]
    basis: Basis = Basis.REPORTED
    seats: int = 0
    options: tuple[str, ...] = ()
    subject: int = NOBODY
    weight: float = 1.0
    after_quiet_night: bool = False  # if so, and it is not on record, it was likelier to be told


@dataclass(slots=True)
class ObservedDay:
    """One day: the state before and after its talk, and who died. A seat that is not known is `NOBODY`.

    The execution is chosen `at_call`: before the first call that no news follows, or else at evening.
    """

    number: int
    morning: Snapshot
    evening: Snapshot
    at_call: Snapshot
    talk: list[TalkTurn | Leaning] = field(default_factory=list)
    executed: int = NOBODY
    victim: int = NOBODY
    unexplained: list[int] = field(default_factory=list)  # who may have died, of a cause that is not known


class ObservedGame:
    """A village with its true roles, and its days from the opening day on.

    `all_spoken` has for each day the number of the post with which the last player joined the talk. What is
    said after it has turn 1 here, and all else turn 0.
    """

    def __init__(self, village: Village, all_spoken: Mapping[int, int]) -> None:
        self.village, self.seats = village, seats_of(village)
        self.roles = tuple(player.role or Role.VILLAGER for player in village.players)
        self.pack = set_of(seat for seat, role in enumerate(self.roles) if role is Role.WEREWOLF)
        self._hostile = set_of(seat for seat, role in enumerate(self.roles) if role.side is not Side.VILLAGE)
        self.first_talk_day = first_talk_day(village)
        self.days: dict[int, ObservedDay] = {}
        state = opening_state(village)
        state.gerd = gerd_seat(village)
        turns = {
            event.post_no: int(event.post_no > all_spoken.get(event.day, event.post_no))
            for event in village.events
            if event.post_no is not None
        }
        events = list(events_and_leanings(village, inferred=True, turns=turns))
        at_call: Snapshot | None = None
        for place, event in enumerate(events):
            if kind_said(event) is EventKind.DECIDE_EXECUTE and (
                at_call is None or at_call.news != state.news
            ):
                at_call = self.snapshot(state)
            state.apply(event)
            if isinstance(event, Morning):
                day = self.days[event.day] = self._begin_day(state)
            elif isinstance(event, TalkTurn | Leaning):
                day.talk.append(event)
                if place + 1 == len(events) or not isinstance(events[place + 1], TalkTurn | Leaning):
                    day.evening = self.snapshot(state)
                    day.at_call = at_call if at_call and at_call.news == state.news else day.evening

    def snapshot(self, state: PublicState) -> Snapshot:
        """A state of this game, ready for features."""
        return Snapshot(state, self.first_talk_day).keep()

    def chooser(self, seat: int) -> Chooser:
        """A player with what their role tells them, or for `NOBODY` the village."""
        who = Chooser()
        if seat != NOBODY:
            who = Chooser(seat, self.roles[seat].value, self.pack if is_among(seat, self.pack) else 0)
        who.truth, who.hostile = self.roles, self._hostile
        return who

    def _begin_day(self, state: PublicState) -> ObservedDay:
        morning = self.snapshot(state)
        day = ObservedDay(state.day, morning, morning, morning)
        for seat, player in reversed(list(enumerate(self.village.players))):
            if player.last_day == state.day and seat != state.gerd:
                if player.fate is Fate.EXECUTED:
                    day.executed = seat
                elif player.fate is Fate.ATTACKED:
                    day.victim = seat
                elif player.fate is Fate.UNKNOWN and state.round > 0:
                    day.unexplained.append(seat)
        return day


def kind_said(event: object) -> EventKind | None:
    """The kind of statement that an event is, if it is one."""
    said = event.statement if isinstance(event, TalkTurn) else None
    return said.kind if isinstance(said, Statement) else None
