"""The true bodyguard's guards, from the reports that the bodyguard made."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from jinrolog.core.records import Action, ActionKind, Basis, Event, EventKind, Fate, Player, Village
from jinrolog.core.roles import Role
from jinrolog.extractors.filters.bbs.guards import NEAR, REPEAT, nights_of
from jinrolog.patterns.weights import weights


def reported_guards(village: Village, events: Sequence[Event]) -> Iterator[Action]:
    """One action for each reported guard whose night is clear, and which the deaths allow.

    `events` includes the dropped candidates, because a name that comes twice tells of two nights.
    """
    players = {player.name: player for player in village.players}
    for guard in (player.name for player in village.players if player.role is Role.BODYGUARD):
        reports: dict[int, list[Event]] = defaultdict(list)
        for event in events:
            own = event.kind is EventKind.GUARDED and event.speaker == guard != event.target
            if own and event.dropped in (None, REPEAT):
                reports[event.day].append(event)
        first_night = village.first_vote_day
        for day, report in reports.items():
            for dated in _datings(village, report, range(first_night, day)):
                if dated and all(_can_be_guarded(players[name], night) for night, name in dated.items()):
                    for night, name in dated.items():
                        yield Action(night, ActionKind.GUARD, guard, name, Basis.REPORTED)
                    break
            first_night = max(first_night, day)


def foiled_attacks(village: Village, guards: Sequence[Action]) -> Iterator[Action]:
    """An attack on the target of each of `guards` that was made on a night without a victim.

    Nights on which the wolves may have passed are left out.
    """
    prey = {player.name: player.last_day for player in village.players if player.role is not Role.WEREWOLF}
    for guard in guards:
        night = guard.day
        if (
            is_quiet(village, night)
            and not invites_a_pass(village, night)
            and prey.get(guard.target, 0) > night
        ):
            yield Action(night, ActionKind.ATTACK, None, guard.target, Basis.INFERRED)


def is_quiet(village: Village, night: int) -> bool:
    """Whether the morning after `night` showed the executed player and no victim.

    The last night of an unfinished game never counts: its victim may only seem not to have posted yet.
    """
    dead = [player.fate for player in village.players if player.last_day == night]
    return night < village.last_day - (not village.finished) and dead == [Fate.EXECUTED]


def invites_a_pass(village: Village, night: int) -> bool:
    """Whether the wolves may have attacked nobody on purpose on `night`.

    They often do late in a game, when the odd number of the living gives the village no extra vote.
    """
    alive = sum(player.last_day >= night for player in village.players)
    return alive <= weights("foiled_attacks")["endgame"] and alive % 2 == 1


def _datings(village: Village, report: Sequence[Event], nights: range) -> Iterator[Mapping[int, str]]:
    """The ways to fit one day's report to the nights not yet told of, the surest first."""
    for told in _sequences(report, len(nights)):
        if len(told) == len(nights):
            yield dict(zip(nights, told, strict=True))
    dated: dict[int, str] = {}
    if len(last := set(_names(_of("last", report)))) == 1:
        dated |= dict.fromkeys(nights[-1:], last.pop())
    quiet = [night for night in nights if is_quiet(village, night)]
    if len(saved := set(_names(_of("gj", report)))) == len(quiet) == 1:
        dated[quiet[0]] = saved.pop()
    yield dated


def _sequences(report: Sequence[Event], nights: int) -> Iterator[list[str]]:
    """The readings of a report as one name after another."""
    yield from _by_match(_of("list", report))
    for first, *rest in _by_match(_of("since", report)):
        yield [first, *rest * (nights - 1)]
    entries, read_to = [], (0, 0)
    for event in _of("day", report):
        if (event.post_no or 0, event.span_start or 0) >= read_to:  # two rules may read one entry
            entries.append(event)
            read_to = (event.post_no or 0, event.span_end or 0)
    yield _names(entries)
    if len(everyone := set(_names(report))) == 1 and not _of(NEAR, report):
        yield list(everyone) * (nights if _of("always", report) else 1)


def _by_match(events: Sequence[Event]) -> Iterable[list[str]]:
    """The names that each match of a rule gave, in order."""
    names: dict[object, list[str]] = defaultdict(list)
    for event in events:
        names[event.post_no, event.span_start, event.rule_id] += _names([event])
    return names.values()


def _of(nights: str, report: Sequence[Event]) -> list[Event]:
    return [event for event in report if nights_of(event.rule_id) == nights]


def _names(events: Sequence[Event]) -> list[str]:
    return [event.target for event in events if event.target]


def _can_be_guarded(target: Player, night: int) -> bool:
    return target.last_day > night or (target.last_day == night and target.fate is not Fate.ATTACKED)
