"""A village's claims, results and deaths, as its `PublicState` takes them in day by day."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from operator import attrgetter

from jinrolog.analysis.report.explorer.loading import LoadedVillage
from jinrolog.analysis.report.explorer.public_deaths import with_public_causes
from jinrolog.analysis.report.explorer.readings import Reading
from jinrolog.analysis.report.tables import grouped
from jinrolog.core.public_events import Death, Morning
from jinrolog.core.records import EventKind, Fate, Village
from jinrolog.core.replay import days_of, opening_state, public_events, seats_of, talk_of
from jinrolog.core.roles import Role
from jinrolog.core.state import PublicState

_RESULTS = {EventKind.DIVINED: Role.SEER, EventKind.IDENTIFIED: Role.MEDIUM}
_REPORTS = _RESULTS | {EventKind.GUARDED: Role.BODYGUARD}
_CLAIMS = (EventKind.CO, EventKind.RETRACT_CO)


@dataclass(frozen=True, slots=True)
class Said:
    """A reading, with the `role` in which its speaker spoke: None if they claimed none.

    `left` is the role that a new claim replaced. A result is `void` if it was given outside its role,
    or was withdrawn or reversed later.
    """

    reading: Reading
    role: Role | None
    left: Role | None = None
    void: bool = False


@dataclass(frozen=True, slots=True)
class UnreadResult:
    """A day on which a standing seer or medium had a result to give and posted, yet none was read."""

    day: int
    speaker: str
    role: Role
    post_no: int  # their first post of that day


@dataclass(frozen=True, slots=True)
class Course:
    """What the claim table and the log mark. `said` has no mere repeats.

    `public` is the village with the causes of death that an onlooker can tell. `deaths` gives those by name,
    with the last day's, which the pages hide with the roles. `true_deaths` has the stored causes.
    """

    said: Sequence[Said]
    due: Sequence[UnreadResult]
    public: Village
    deaths: Mapping[str, Death]
    true_deaths: Mapping[str, Death]


def follow(loaded: LoadedVillage) -> Course:
    """Replay a village. No true role is used, so a false claimant is treated like a true one."""
    village, seats = loaded.village, seats_of(loaded.village)
    state, names = opening_state(village), list(seats)
    readings = grouped(loaded.readings, attrgetter("event.day"))
    first_posts = {(day, speaker): no for no, day, speaker, _, _ in reversed(loaded.posts) if no}
    public, true_deaths = with_public_causes(village), _deaths(village)
    last = {name: death for name, death in true_deaths.items() if death.day >= village.last_day}
    deaths = _deaths(public) | (last if village.finished else {})
    said: list[Said] = []
    due: list[UnreadResult] = []
    for day in days_of(village):
        state.apply(Morning(day))
        today = list(_hear(state, readings.get(day, ()), seats))
        said += today
        if loaded.is_understood:
            events = (one.reading.event for one in today if one.reading.counts)
            given = {(event.speaker, _RESULTS.get(event.kind)) for event in events}
            due += (
                UnreadResult(day, names[seat], role, first_posts[day, names[seat]])
                for seat, role in _owing(state)
                if (names[seat], role) not in given and (day, names[seat]) in first_posts
            )
        for death in deaths.values():
            if death.day == day:
                state.apply(death)
    said = [Said(one.reading, one.role, one.left, _is_void(one, state, seats)) for one in said]
    return Course(said, due, public, deaths, true_deaths)


def _deaths(village: Village) -> dict[str, Death]:
    return {
        village.players[event.seat].name: event
        for event in public_events(replace(village, events=()), inferred=True)
        # In a flawed log, silence proves nothing.
        if isinstance(event, Death) and not (village.problem and event.fate is Fate.UNKNOWN)
    }


def _hear(state: PublicState, readings: Sequence[Reading], seats: Mapping[str, int]) -> Iterator[Said]:
    """Apply one day's events. Programs repeat themselves all day, so what changes nothing is shown once."""
    seen = set()
    for reading in readings:
        event, talk = reading.event, talk_of(reading.event, seats)
        if talk is None:
            continue
        before, news = state.claimed(talk.speaker), state.news
        if not reading.counts:
            yield Said(reading, _REPORTS.get(event.kind) or event.role or before)
            continue
        state.apply(talk)
        after = state.claimed(talk.speaker)
        is_first = (talk, event.provisional) not in seen and talk.speaker in state.alive
        if event.kind in _CLAIMS:  # a result that came before it may have made the claim already
            made_today = after is not None and state.claims[talk.speaker].day == state.day
            is_first &= made_today and event.kind is EventKind.CO
        seen.add((talk, event.provisional))
        if state.news != news or is_first or reading.error or reading.corrected or event.kind.is_own:
            left = before if after not in (None, before) else None
            yield Said(reading, after or before, left)


def _owing(state: PublicState) -> Iterator[tuple[int, Role]]:
    """The living claimants with news this morning: seers after any night, mediums after an execution."""
    last_night = [seat for seat, day in state.died.items() if day == state.day - 1]
    executed = state.round > 1 and any(seat not in state.killed for seat in last_night)
    for seat, claim in state.claims.items():
        has_news = state.round > 0 if claim.role is Role.SEER else claim.role is Role.MEDIUM and executed
        if has_news and seat in state.alive:
            yield seat, claim.role


def _is_void(said: Said, final: PublicState, seats: Mapping[str, int]) -> bool:
    event = said.reading.event
    role = _RESULTS.get(event.kind)
    if role is None or event.target is None or not said.reading.counts:
        return False
    last_word = final.results(seats[event.speaker], role).of(seats[event.target])
    return said.role is not role or last_word is not event.species
