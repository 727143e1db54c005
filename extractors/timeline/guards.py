"""The true bodyguard's guards, from the reports that the bodyguard made."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from jinrolog.core.records import Action, ActionKind, Basis, Event, EventKind, Fate, Player, Village
from jinrolog.core.roles import Role
from jinrolog.extractors.filters.guards import REPEAT


def reported_guards(village: Village, events: Sequence[Event]) -> Iterator[Action]:
    """One action for each reported guard whose night is clear, and which the deaths allow.

    `events` includes the dropped candidates, because a name that comes twice tells of two nights.
    """
    players = {player.name: player for player in village.players}
    for guard in (player.name for player in village.players if player.role is Role.BODYGUARD):
        reports: dict[int, list[Event]] = defaultdict(list)
        for event in events:
            if event.speaker == guard and event.kind is EventKind.GUARDED and event.dropped in (None, REPEAT):
                reports[event.day].append(event)
        first_night = village.first_vote_day
        for day, report in reports.items():
            for dated in _datings(village, report, range(first_night, day)):
                if dated and all(_can_be_guarded(players[name], night) for night, name in dated.items()):
                    for night, name in dated.items():
                        yield Action(night, ActionKind.GUARD, guard, name, Basis.REPORTED)
                    break
            first_night = day


def foiled_attacks(village: Village, guards: Sequence[Action]) -> Iterator[Action]:
    """On a night without a victim, the wolves are taken to have attacked the guarded player."""
    for guard in guards:
        if _is_quiet(village, guard.day) and any(
            player.name == guard.target and player.role is not Role.WEREWOLF and player.last_day > guard.day
            for player in village.players
        ):
            yield Action(guard.day, ActionKind.ATTACK, None, guard.target, Basis.INFERRED)


def _datings(village: Village, report: Sequence[Event], nights: range) -> Iterator[Mapping[int, str]]:
    """The ways to fit one day's report to the nights not yet told of, the surest first."""
    targets = list(dict.fromkeys(event.target for event in report if event.target))
    for told in _sequences(report):
        if len(told) == len(nights) and set(told) == set(targets):
            yield dict(zip(nights, told, strict=True))
    if len(targets) == 1 and (len(nights) == 1 or _of("always", report)):
        yield dict.fromkeys(nights, targets[0])
    dated = {}
    if len(last := {event.target or "" for event in _of("last", report)}) == 1 and nights:
        dated[nights[-1]] = last.pop()
    quiet = [night for night in nights if _is_quiet(village, night)]
    if len(saved := {event.target or "" for event in _of("gj", report)}) == len(quiet) == 1:
        dated[quiet[0]] = saved.pop()
    yield dated


def _sequences(report: Sequence[Event]) -> Iterator[list[str]]:
    """The names of each list in a report, then those of its entries by day."""
    lists: dict[object, list[str]] = defaultdict(list)
    for event in _of("list", report):
        lists[event.post_no, event.span_start, event.rule_id].append(event.target or "")
    yield from lists.values()
    entries, read_to = [], (0, 0)
    for event in _of("day", report):
        if (event.post_no or 0, event.span_start or 0) >= read_to:  # two rules may read one entry
            entries.append(event.target or "")
            read_to = (event.post_no or 0, event.span_end or 0)
    yield entries


def _of(nights: str, report: Sequence[Event]) -> list[Event]:
    """The events whose rule's id, such as `guard.last-name`, says that they tell of these nights."""
    return [event for event in report if (event.rule_id or "").startswith(f"guard.{nights}-")]


def _is_quiet(village: Village, night: int) -> bool:
    dead = [player.fate for player in village.players if player.last_day == night]
    return night < village.last_day and dead == [Fate.EXECUTED]


def _can_be_guarded(target: Player, night: int) -> bool:
    return target.last_day > night or (target.last_day == night and target.fate is not Fate.ATTACKED)
