"""The true seer's divinations, from the results that the seer reported."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from jinrolog.core.records import Action, ActionKind, Basis, Event, EventKind, Village
from jinrolog.core.roles import Role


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
