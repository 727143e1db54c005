"""A moment of a stored village, with nothing that came after it, from which games can be played on."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from math import prod
from typing import TypeAlias

from jinrolog.analysis.logic.boards import TypedBoard
from jinrolog.analysis.logic.deals import exact_worlds
from jinrolog.analysis.logic.stored import cast_played, days_with_a_vote, dummy_of, evening_of, rules_allowed
from jinrolog.analysis.logic.weighing import weights_for
from jinrolog.core.casts import Cast
from jinrolog.core.errors import InputError
from jinrolog.core.public_events import Death, Leaning, Morning, PublicEvent, Statement, TalkTurn
from jinrolog.core.records import Action, ActionKind, Basis, EventKind, Fate, Village
from jinrolog.core.replay import events_and_leanings, seats_of
from jinrolog.core.roles import Role, Species
from jinrolog.core.sources import source_traits
from jinrolog.extractors.public import Reader, as_of
from jinrolog.extractors.timeline.deaths import execution_points
from jinrolog.sim.play.game import NightAction

PastEvent: TypeAlias = PublicEvent | Leaning

_FEWER_POINTS_IGNORED = 4  # a reading that trails by more would be drawn in under 4% of the games
_NEWS = (
    EventKind.CO,
    EventKind.RETRACT_CO,
    EventKind.DIVINED,
    EventKind.IDENTIFIED,
    EventKind.RETRACT_RESULT,
)


@dataclass(frozen=True, slots=True)
class Position:
    """A village from its start up to the execution of `day`, and perhaps through the night after it.

    A log of talk alone does not say which of a night's two dead was executed. So `pasts` holds each way
    of telling the events that the talk leaves open, with a weight. `roles` and `nights`, the night actions
    that the log records, are empty for an onlooker.
    """

    cast: Cast
    names: tuple[str, ...]
    day: int
    night_is_over: bool
    pasts: tuple[tuple[tuple[PastEvent, ...], float], ...]
    roles: tuple[Role, ...] = ()
    nights: tuple[NightAction, ...] = ()
    vote_is_ahead: bool = False  # the position stops short of the execution, in the talk of `day`
    evidence: Sequence[Mapping[Role, float]] = ()  # an onlooker's weight for each seat and role
    known: Mapping[int, Role | Species] = field(default_factory=dict)  # by the user who typed a board

    @property
    def alive(self) -> list[int]:
        """The seats of the living."""
        dead = {event.seat for event in self.pasts[0][0] if isinstance(event, Death)}
        return [seat for seat in range(len(self.names)) if seat not in dead]


class Replay:
    """The positions of one village. `cast` is for a log that does not tell the roles.

    Extraction keeps or drops an event by what is said on later days too. `read` reads free talk afresh,
    up to each position. Without it the stored events are used, hindsight and all.
    """

    def __init__(
        self,
        village: Village,
        *,
        with_roles: bool,
        cast: str | Cast | None = None,
        read: Reader | None = None,
    ) -> None:
        dummy = dummy_of(village)
        if dummy:  # the engine seats him first
            players = village.players
            village = replace(village, players=(players[dummy], *players[:dummy], *players[dummy + 1 :]))
        known = tuple(player.role for player in village.players if player.role)
        if with_roles and len(known) < len(village.players):
            raise InputError(village.id, "its log does not tell every role; use the view onlooker.")
        self.cast = cast_played(village, cast)
        self._village, self._roles = village, known if with_roles else ()
        self._read = read if source_traits(village.source).free_talk and village.posts else None
        self._heard: dict[int, Village] = {}

    @property
    def days(self) -> range:
        """The days that have a morning and a vote. In a game still in play, the last may have no talk yet."""
        return days_with_a_vote(self._village)

    def morning(self, day: int) -> Position:
        """The morning of a day: the night's deaths are known, and that day's talk is not."""
        position = self._position(day - 1, self._events(day - 1), night_is_over=True)
        return position if self._roles else replace(position, evidence=self._evidence(day - 1))

    def noon(self, day: int) -> Position:
        """A day's claims and results are known, but no opinion, wish, call or ballot of that day."""
        events = [event for event in self._events(day) if event.day < day or _is_news(event)]
        return replace(self._position(day, events, night_is_over=False), vote_is_ahead=True)

    def evening(self, day: int) -> Position | None:
        """The moment after a day's execution and before its night, or None if the executed is not known."""
        players = enumerate(self._village.players)
        executed = [seat for seat, one in players if (one.fate, one.last_day) == (Fate.EXECUTED, day)]
        if not executed:
            return None
        events = [event for event in self._events(day) if event.day < day or not isinstance(event, Death)]
        return self._position(day, [*events, Death(day, executed[0], Fate.EXECUTED)], night_is_over=False)

    def _events(self, day: int) -> list[PastEvent]:
        return [event for event in events_and_leanings(self._read_until(day)) if event.day <= day]

    def _read_until(self, day: int) -> Village:
        if self._read is not None and day not in self._heard:
            self._heard[day] = replace(self._village, events=tuple(self._read(as_of(self._village, day))))
        return self._heard.get(day, self._village)

    def _evidence(self, day: int) -> list[dict[Role, float]]:
        """Weights under which the worlds at the end of a day's talk have the estimator's chances."""
        from jinrolog.analysis.estimation.estimate import onlooker_chances  # it loads numpy and pandas

        village = self._read_until(day)
        chances = onlooker_chances(village, self.cast.roles, day, lambda seen: seen.events)
        return weights_for(
            exact_worlds(
                evening_of(village, day, self.cast), rules_allowed(village, self.cast), conventions=()
            ),
            chances,
        )

    def _position(self, day: int, events: list[PastEvent], *, night_is_over: bool) -> Position:
        names = tuple(player.name for player in self._village.players)
        pasts = tuple(_pasts(events, self._village.first_vote_day, self._roles))
        nights = self._nights(day + night_is_over) if self._roles else ()
        return Position(self.cast, names, day, night_is_over, pasts, self._roles, tuple(nights))

    def _nights(self, before: int) -> Iterator[NightAction]:
        seats = seats_of(self._village)
        for action in self._village.actions:
            if _is_recorded_night_action(action) and action.day < before and action.actor in seats:
                yield NightAction(action.day, action.kind, seats[action.actor], seats[action.target])


def position_of(board: TypedBoard) -> Position:
    """The position of a typed board, for an onlooker."""
    state = board.state
    pasts = tuple(_pasts(state.history, state.first_vote_day, ()))
    return Position(board.cast, board.names, state.day, False, pasts, vote_is_ahead=True, known=board.known)


def _is_news(event: PastEvent) -> bool:
    said = event.statement if isinstance(event, TalkTurn) else None
    return said.kind in _NEWS if isinstance(said, Statement) else isinstance(event, Morning)


def _is_recorded_night_action(action: Action) -> bool:
    return action.kind in (ActionKind.DIVINE, ActionKind.GUARD) and action.basis is Basis.RECORDED


def _pasts(
    events: Sequence[PastEvent], first_vote_day: int, roles: Sequence[Role]
) -> Iterator[tuple[tuple[PastEvent, ...], float]]:
    """The events with a cause for every death, in each likely way. Each point doubles a way's weight."""
    deaths = [event for event in events if isinstance(event, Death)]
    unexplained = sorted({death.day for death in deaths if death.fate is Fate.UNKNOWN})
    settled = {death.day for death in deaths if death.fate is Fate.EXECUTED}
    choices = [
        _likely_executed(events, day, roles)
        for day in unexplained
        if day >= first_vote_day and day not in settled
    ]
    for chosen in product(*choices):
        executed = {seat for seat, _ in chosen}
        told = [
            _with_cause(event, executed, roles) if isinstance(event, Death) else event for event in events
        ]
        told.sort(
            key=lambda event: (event.day, isinstance(event, Death) and 2 - (event.fate is Fate.EXECUTED))
        )
        yield tuple(told), prod(2.0**points for _, points in chosen)


def _likely_executed(events: Sequence[PastEvent], day: int, roles: Sequence[Role]) -> list[tuple[int, float]]:
    """Those of a day's unexplained dead who may be the executed one, with their points."""
    dead = [
        one.seat for one in events if isinstance(one, Death) and (one.day, one.fate) == (day, Fate.UNKNOWN)
    ]
    wolves = [seat for seat in dead if roles and roles[seat].species is Species.WEREWOLF]
    said = [
        (talk.day, talk.statement.kind, talk.statement.target)
        for talk in events
        if isinstance(talk, TalkTurn) and isinstance(talk.statement, Statement)
    ]
    points = {seat: execution_points(seat, day, said) for seat in wolves or dead}
    return [
        (seat, own) for seat, own in points.items() if own >= max(points.values()) - _FEWER_POINTS_IGNORED
    ]


def _with_cause(death: Death, executed: set[int], roles: Sequence[Role]) -> Death:
    if death.fate is not Fate.UNKNOWN:
        return death
    if death.seat in executed:
        return death._replace(fate=Fate.EXECUTED)
    is_wolf = bool(roles) and roles[death.seat].species is Species.WEREWOLF
    return death._replace(fate=Fate.SUDDEN if is_wolf else Fate.ATTACKED)
