"""Filling the gaps in a village's record from its events."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from jinrolog.core.records import (
    Action,
    ActionKind,
    Basis,
    Event,
    EventKind,
    Findings,
    Village,
    inferred_deaths,
)
from jinrolog.core.roles import Role
from jinrolog.core.sources import source_traits
from jinrolog.extractors.timeline.deaths import causes_of_death
from jinrolog.extractors.timeline.guards import foiled_attacks, reported_guards
from jinrolog.extractors.timeline.votes import declared_votes

_ORDER = (ActionKind.VOTE, ActionKind.EXECUTE, ActionKind.DIVINE, ActionKind.GUARD, ActionKind.ATTACK)


def complete(village: Village, events: Iterable[Event]) -> Findings:
    """The fates and actions that `events` reveal in `village`, together with those events, unchanged.

    `village` is the log as imported, and what it records is never changed. A village with a problem gains
    nothing. Nor does one from a live site or an AIWolf server, whose log leaves no action out.
    """
    events = tuple(events)
    if village.problem or source_traits(village.source).rules in ("live", "aiwolf"):
        return Findings(village.id, events)
    kept = [event for event in events if event.dropped is None]
    found = {player.name: player for player in causes_of_death(village, kept)}
    village = replace(village, players=tuple(found.get(player.name, player) for player in village.players))
    guards = list(reported_guards(village, events))
    reported = [
        *declared_votes(village, kept),
        *reported_divinations(village, kept),
        *guards,
        *foiled_attacks(village, guards),
    ]
    recorded = {action.kind for action in village.actions if action.basis is Basis.RECORDED}
    actions = [*inferred_deaths(found.values()), *(each for each in reported if each.kind not in recorded)]
    actions.sort(key=lambda action: (action.day, _ORDER.index(action.kind)))
    return Findings(village.id, events, tuple(found.values()), tuple(actions))


def reported_divinations(village: Village, events: Sequence[Event]) -> Iterator[Action]:
    """An action for each result of the true seer among the kept `events`, if it is true and can be dated.

    A seer who claims late tells the nights in order. Results that are fewer or more than the nights since
    the last report cannot be dated, except a single one from a seer who had already claimed.
    """
    players = {player.name: player for player in village.players}
    for seer in (player.name for player in village.players if player.role is Role.SEER):
        own = [event for event in events if event.speaker == seer]
        out_since = min((e.day for e in own if e.kind is EventKind.CO and e.role is Role.SEER), default=None)
        first_night = village.first_vote_day - 1
        for day, group in groupby(_standing_results(own), lambda event: event.day):
            results = list(group)
            if len(results) == 1 and out_since is not None and out_since < day:
                first_night = max(first_night, day - 1)
            if len(results) == day - first_night:
                for night, result in enumerate(results, first_night):
                    target = players.get(result.target or "")
                    if (
                        target
                        and target.last_day >= night
                        and target.role
                        and target.role.species is result.species
                    ):
                        yield Action(night, ActionKind.DIVINE, seer, target.name, Basis.REPORTED)
            first_night = day


def _standing_results(own: Sequence[Event]) -> list[Event]:
    """A player's results, less those taken back later."""
    results: list[Event] = []
    for event in own:
        if event.kind is EventKind.DIVINED:
            results.append(event)
        elif event.kind is EventKind.RETRACT_RESULT:
            results = [one for one in results if (one.target, one.species) != (event.target, event.species)]
    return results
