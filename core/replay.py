"""A stored village, told again as the events that its players saw."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from jinrolog.core.characters import DUMMIES, GERD
from jinrolog.core.public_events import Ballot, Death, Leaning, Morning, PublicEvent, Statement, TalkTurn
from jinrolog.core.records import ActionKind, Basis, Event, Fate, Player, Village
from jinrolog.core.roles import Role
from jinrolog.core.sources import source_traits
from jinrolog.core.state import PublicState

_TOLD_APART = (Fate.SURVIVED, Fate.EXECUTED, Fate.SUDDEN, Fate.CURSED, Fate.UNKNOWN)


def seats_of(village: Village) -> dict[str, int]:
    """Each player's seat, by name."""
    return {player.name: seat for seat, player in enumerate(village.players)}


def dummy_seat(village: Village) -> int | None:
    """The seat of the player whom the site's system plays, and who is attacked in the first night."""
    return next((seat for seat, player in enumerate(village.players) if player.name in DUMMIES), None)


def gerd_seat(village: Village) -> int | None:
    """The dummy's seat if he is sure to be a villager, as on 人狼BBS, and else None.

    In a log of those rules with other names, he is the villager who dies before the first vote. That reads
    a true role, so it is for fitting, and `opening_state` goes by the name alone.
    """
    seats = seats_of(village)
    if GERD in seats or source_traits(village.source).rules != "bbs":
        return seats.get(GERD)
    early = (seat for seat, one in enumerate(village.players) if one.last_day < village.first_vote_day)
    return next((seat for seat in early if village.players[seat].role is Role.VILLAGER), None)


def days_of(village: Village) -> range:
    """The days of play, from the opening day on. A prologue and an epilogue are not among them."""
    opening = max(village.first_vote_day - 1, 0)
    return range(opening, max(village.last_day, opening) + 1)


def first_talk_day(village: Village) -> int:
    """The day of the first claims: 1, or 2 on the live sites, whose day 1 is a night."""
    return village.first_vote_day if source_traits(village.source).rules == "live" else 1


def opening_state(village: Village, cast: Iterable[Role] | None = None) -> PublicState:
    """The state before anything has happened.

    `cast` is the roles that were dealt. By default it is the village's own if they are all known, and
    otherwise empty. It is kept sorted, so that it tells nobody's role.
    """
    if cast is None:
        known = [player.role for player in village.players if player.role is not None]
        cast = known if len(known) == len(village.players) else ()
    roles = tuple(sorted(cast, key=list(Role).index))
    return PublicState(len(village.players), village.first_vote_day, roles, seats_of(village).get(GERD))


def public_events(
    village: Village, *, inferred: bool = False, turns: Mapping[int, int] | None = None
) -> Iterator[PublicEvent]:
    """Each day's morning, talk, open ballots and deaths, in order. Any village will do, finished or not.

    No role is read. A cause of death that the log does not record is `Fate.UNKNOWN`, since extraction
    works such causes out with the help of the true roles. With `inferred` they are told too: the players
    did know them, so use it wherever the true roles are no secret. `turns` gives the turn of each post by
    its number, in place of the log's own.
    """
    events = events_and_leanings(replace(village, opinions=()), inferred=inferred, turns=turns)
    return (event for event in events if not isinstance(event, Leaning))


def events_and_leanings(
    village: Village, *, inferred: bool = False, turns: Mapping[int, int] | None = None
) -> Iterator[PublicEvent | Leaning]:
    """What `public_events` gives, and after the statements of each post a `Leaning` for each opinion."""
    seats, days = seats_of(village), days_of(village)
    by_day: defaultdict[int, list[PublicEvent | Leaning]] = defaultdict(list)
    waiting = deque(each for each in village.opinions if each.speaker in seats and each.target in seats)

    def tell_opinions_before(day: int, post_no: int) -> None:
        while waiting and (waiting[0].day, waiting[0].post_no or 0) < (day, post_no):
            said = waiting.popleft()
            by_day[said.day].append(Leaning(said.day, seats[said.speaker], seats[said.target], said.lean))

    if turns is None:
        turns = {post.post_no: post.turn for post in village.posts if post.post_no and post.turn}
    for event in village.events:
        if event.dropped is None and (talk := talk_of(event, seats, turns.get(event.post_no or 0, 0))):
            tell_opinions_before(event.day, event.post_no or 0)
            by_day[event.day].append(talk)
    tell_opinions_before(days.stop, 0)
    after_talk: list[PublicEvent] = [*_open_ballots(village, seats), *_deaths(village, inferred)]
    for later in after_talk:
        by_day[later.day].append(later)
    for day in days:
        yield Morning(day)
        yield from by_day[day]


def talk_of(event: Event, seats: Mapping[str, int], turn: int = 0) -> TalkTurn | None:
    """A stored event with seats for names, or None if it names somebody who has no seat."""
    if event.speaker not in seats or (event.target is not None and event.target not in seats):
        return None
    target = None if event.target is None else seats[event.target]
    return TalkTurn(
        event.day, turn, seats[event.speaker], Statement(event.kind, event.role, target, event.species)
    )


def replay(village: Village, cast: Iterable[Role] | None = None, *, inferred: bool = False) -> PublicState:
    """The state at the end of the log. Its `evening(day)` is the state before any day's vote.

    `cast` is as for `opening_state`, and `inferred` as for `public_events`.
    """
    state = opening_state(village, cast)
    for event in events_and_leanings(village, inferred=inferred):
        state.apply(event)
    return state


def has_open_ballots(village: Village) -> bool:
    """Whether the players saw each day's ballots. Land G shows them only once the game is over."""
    return source_traits(village.source).rules != "bbs" or village.collection != "G"


def _open_ballots(village: Village, seats: Mapping[str, int]) -> list[Ballot]:
    if not has_open_ballots(village):
        return []
    rounds: defaultdict[tuple[int, int], dict[int, int]] = defaultdict(dict)
    for vote in village.actions:
        is_on_record = vote.kind is ActionKind.VOTE and vote.basis is Basis.RECORDED
        if is_on_record and vote.actor and vote.actor in seats and vote.target in seats:
            rounds[vote.day, vote.revote][seats[vote.actor]] = seats[vote.target]
    return [Ballot(day, revote, votes) for (day, revote), votes in sorted(rounds.items())]


def _deaths(village: Village, inferred: bool) -> list[Death]:
    """The executed come first and the rest by seat, as any other order could tell their causes apart."""
    opening, deaths = days_of(village).start, []
    for seat, player in enumerate(village.players):
        fate = _public_fate(player, inferred)
        if player.name == GERD and player.last_day <= opening < village.last_day:
            fate = Fate.ATTACKED  # by the rules, whether or not the log says so
        if fate is not Fate.SURVIVED and (fate is not Fate.UNKNOWN or player.last_day < village.last_day):
            deaths.append(Death(max(player.last_day, opening), seat, fate))
    return sorted(deaths, key=lambda death: death.fate is not Fate.EXECUTED)


def _public_fate(player: Player, inferred: bool) -> Fate:
    if not inferred and player.fate_basis is not Basis.RECORDED:
        return Fate.UNKNOWN
    return player.fate if player.fate in _TOLD_APART else Fate.ATTACKED
