"""Reasoning about stored villages and typed boards."""

import warnings
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from jinrolog.analysis.logic.boards import read_board, read_known
from jinrolog.analysis.logic.clues import CONVENTIONS
from jinrolog.analysis.logic.deals import ENEMIES, Worlds, exact_worlds
from jinrolog.analysis.logic.reasoning import Reasoning, reason_about
from jinrolog.analysis.logic.wins import BUDGET
from jinrolog.core.casts import CASTS, Cast, cast_of, find_cast
from jinrolog.core.dealt_roles import dealt_roles
from jinrolog.core.errors import InputError, UsageError
from jinrolog.core.public_events import Death, Morning
from jinrolog.core.records import Event, EventKind, Fate, Village
from jinrolog.core.replay import dummy_seat, opening_state, public_events
from jinrolog.core.rule_sets import AIWOLF, BBS, RULE_SETS, Rules, find_rules
from jinrolog.core.sources import source_traits
from jinrolog.core.state import PublicState
from jinrolog.core.store.store import Store
from jinrolog.core.support.files import StrPath
from jinrolog.core.support.parallel import Progress, no_progress, ordered_map
from jinrolog.extractors.pipeline import reader_for
from jinrolog.extractors.public import Reader, as_of


def reason(
    store: Store | None = None,
    villages: Iterable[str] | str | None = None,
    *,
    board: StrPath | None = None,
    day: int | None = None,
    known: str = "",
    drop: Collection[str] = (),
    cast: str | Cast | None = None,
    rules: str | Rules | None = None,
    read: Reader | None = None,
    budget: int = BUDGET,
    jobs: int | None = None,
    progress: Progress = no_progress,
    on_skip: Callable[[InputError], None] | None = None,
) -> list[Reasoning]:
    """What follows at the end of `day`'s talk (default: each day with a vote) in `villages` (default: all).

    Give the file of a typed `board` in place of a `store` to reason about that. `known` adds what you know,
    as in "Ann=seer Bob=human". `drop` names conventions not to assume: "honest_village" or "true_one_claims".
    `cast` and `rules` are for a log that does not tell them. `budget` bounds each search for a forced win.

    Free talk is read afresh up to each day, since extraction chose the stored events with hindsight. `read`
    replaces the reader, which is `find_events` with the store's corrections. A village that cannot be used
    is left out, with a warning or a call of `on_skip`.
    """
    if unknown := sorted({one.replace("-", "_") for one in drop} - set(CONVENTIONS)):
        raise UsageError(f"there is no convention {unknown[0]!r}; choose from {', '.join(CONVENTIONS)}.")
    conventions = [one for one in CONVENTIONS if one not in drop and one.replace("_", "-") not in drop]
    if board is not None and all(one is None for one in (store, villages, day, cast, rules)):
        typed = read_board(board)
        knowledge = {**typed.known, **read_known(known, typed.names)}
        position = typed.state, typed.cast.rules, typed.names, str(board)
        return [
            replace(
                reason_about(*position, conventions=conventions, known=knowledge, budget=budget),
                is_board=True,
            )
        ]
    if store is None or board is not None:
        raise UsageError("give a database or a board, not both; a board has its own day, cast and rules.")
    ids = store.village_ids() if villages is None else list(dict.fromkeys(store.stored_ids(villages)))
    options: dict[str, Any] = {
        "known": known,
        "cast": cast,
        "rules": rules,
        "conventions": conventions,
        "budget": budget,
    }
    work = partial(_or_error, villages is not None, read=read or reader_for(store), day=day, **options)
    found: dict[str, list[Reasoning]] = {}
    for done, answer in enumerate(ordered_map(work, store.villages(ids), jobs=jobs), 1):
        if not isinstance(answer, InputError):
            found |= {one.village: answer for one in answer}
        elif on_skip:
            on_skip(answer)
        else:
            warnings.warn(str(answer), RuntimeWarning, 2)
        progress(done, len(ids))
    return [one for village in ids for one in found.get(village, ())]


def _or_error(is_named: bool, village: Village, **options: Any) -> list[Reasoning] | InputError:
    try:
        answer = reason_village(village, **options)
    except InputError as error:
        return error
    if is_named and not answer:
        days = days_with_a_vote(village)
        span = f"its days with a vote are {days.start} to {days.stop - 1}" if days else "it has had no vote"
        return InputError(village.id, f"it has no such day; {span}.")
    return answer


def reason_village(
    village: Village,
    read: Reader | None = None,
    day: int | None = None,
    *,
    inferred: bool = False,
    known: str = "",
    cast: str | Cast | None = None,
    rules: str | Rules | None = None,
    conventions: Collection[str] = CONVENTIONS,
    budget: int = BUDGET,
) -> list[Reasoning]:
    """`reason` for one village. `read` and `inferred` are as for `evening_of`."""
    played, names = cast_played(village, cast, rules), [player.name for player in village.players]
    about = partial(reason_about, conventions=conventions, known=read_known(known, names), budget=budget)
    allowed = played.rules if rules else rules_allowed(village, played)
    has_opened = day is not None and 0 < day == village.first_vote_day - 1 <= village.last_day
    days = [day] if day and has_opened else [one for one in days_with_a_vote(village) if day in (None, one)]
    states = (evening_of(village, one, played, read, inferred=inferred) for one in days)
    return [about(state, allowed, names, village.id, dummy=dummy_of(village)) for state in states]


def daily_worlds(village: Village, read: Reader | None = None, *, inferred: bool = False) -> Iterator[Worlds]:
    """The worlds of each day with a vote. `read` and `inferred` are as for `evening_of`."""
    cast = cast_played(village)
    for day in days_with_a_vote(village):
        state = evening_of(village, day, cast, read, inferred=inferred)
        yield exact_worlds(state, rules_allowed(village, cast), dummy=dummy_of(village))


def days_with_a_vote(village: Village) -> range:
    """The days that have a morning and a vote. In a game still in play, the last may have no talk yet."""
    has_dawned = not village.finished and any(
        (player.fate, player.last_day) == (Fate.ATTACKED, village.last_day) for player in village.players
    )
    return range(village.first_vote_day, village.last_day + 1 + has_dawned)


def evening_of(
    village: Village, day: int, cast: Cast, read: Reader | None = None, *, inferred: bool = False
) -> PublicState:
    """The state at the end of a day's talk, in which the turn of a statement is the number of its post.

    `read` reads free talk afresh up to that day. Without it the stored events are used, hindsight and all.
    With `inferred`, so are the causes of death that extraction worked out with the true roles.
    """
    if read is not None and source_traits(village.source).free_talk and village.posts:
        village = replace(village, events=tuple(read(as_of(village, day))))
    if source_traits(village.source).people:
        village = replace(village, events=_without_jokes(village.events, cast))
    state = opening_state(village, cast.roles)
    numbers = {event.post_no: event.post_no for event in village.events if event.post_no}
    for event in public_events(village, inferred=inferred, turns=numbers):
        if event.day < day or (event.day == day and not isinstance(event, Death)):
            state.apply(event)
    if state.day < day:
        state.apply(Morning(day))
    return state


def _without_jokes(events: Sequence[Event], cast: Cast) -> tuple[Event, ...]:
    """Leave out every claim of a post that confesses, or claims a role not dealt. People do that in jest."""
    claims, serious = [one for one in events if one.kind is EventKind.CO], {*cast.roles} - ENEMIES
    jokes = {(one.speaker, one.post_no) for one in claims if one.role not in serious}
    return tuple(
        one for one in events if one.kind is not EventKind.CO or (one.speaker, one.post_no) not in jokes
    )


def dummy_of(village: Village) -> int | None:
    """The dummy's seat. Under another name than the usual, he is the first who died before any vote."""
    seat = dummy_seat(village)
    if seat is None and source_traits(village.source).rules == "live":
        early = (seat for seat, one in enumerate(village.players) if one.last_day < village.first_vote_day)
        return next(early, None) if village.last_day >= village.first_vote_day else None
    return seat


def rules_of(village: Village) -> Rules:
    """The rules that a village was played by. A simulated game is taken to follow those of its cast."""
    has_dummy = dummy_of(village) is not None
    usual = BBS if has_dummy else AIWOLF
    if village.source == "simulated":
        dealt = Counter(player.role for player in village.players)
        fitting = (one.rules for one in CASTS.values() if Counter(one.roles) == dealt)
        usual = next((rules for rules in fitting if rules.gerd and has_dummy), usual)
    rules = RULE_SETS.get(village.source) or RULE_SETS.get(source_traits(village.source).rules or "", usual)
    rules = replace(rules, gerd=has_dummy, first_vote_day=village.first_vote_day)
    return rules if has_dummy else replace(rules, may_pass=False, dummy_has_role=False)


def rules_allowed(village: Village, cast: Cast) -> Rules:
    """The cast's rules, widened to all that may have happened in a village, so that no true deal is lost."""
    if village.source == "aiwolf":  # some servers let werewolves waste their attack on the executed
        return replace(cast.rules, may_pass=True)
    if village.source == "simulated" and cast.name not in CASTS:  # its record does not name the rules
        return replace(cast.rules, dummy_has_role=cast.rules.gerd)
    return cast.rules


def cast_played(village: Village, given: str | Cast | None = None, rules: str | Rules | None = None) -> Cast:
    """A village's cast and rules. `given` and `rules` are for a log that does not tell them."""
    roles = dealt_roles(village, None if given is None else find_cast(given).roles)
    if not Counter(player.role for player in village.players if player.role) <= Counter(roles):
        raise UsageError(f"the log of {village.id} tells roles that the given cast lacks; mend the cast.")
    own = rules_of(village)
    played = replace(find_rules(rules or own, own), gerd=own.gerd, first_vote_day=own.first_vote_day)
    try:
        return cast_of(roles, played)
    except UsageError as error:
        raise InputError(village.id, f"it cannot be played, as {error}") from None
