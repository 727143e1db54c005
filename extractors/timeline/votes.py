"""Ballots, as far as players say how they vote."""

from collections.abc import Iterator, Sequence

from jinrolog.core.records import Action, ActionKind, Basis, Event, EventKind, Village


def declared_votes(village: Village, events: Sequence[Event]) -> Iterator[Action]:
    """A vote for each player's last word of a day on their own ballot, among the kept `events`.

    Nobody's silence is taken for a vote. The last day of an unfinished game has no ballots yet.
    """
    for day in range(village.first_vote_day, village.last_day + village.finished):
        alive = {player.name for player in village.players if player.last_day >= day}
        for voter, target in _last_words(EventKind.WILL_VOTE, day, events).items():
            if {voter, target} <= alive:
                yield Action(day, ActionKind.VOTE, voter, target, Basis.REPORTED)


def intended_votes(voters: Sequence[str], day: int, events: Sequence[Event]) -> dict[str, str]:
    """The likeliest ballot on `day` of each of `voters` that the `events` show, by voter.

    It is the declared vote, or else the leader's call, or else the voter's wish. Once anybody but its
    victim declares against the call, the silent are not taken to follow it.
    """
    declared = _last_words(EventKind.WILL_VOTE, day, events)
    for decided in _last_words(EventKind.DECIDE_EXECUTE, day, events).values():
        if all(decided in ballot for ballot in declared.items()):
            return dict.fromkeys(voters, decided) | declared
    return _last_words(EventKind.CALL_EXECUTE, day, events) | declared


def _last_words(kind: EventKind, day: int, events: Sequence[Event]) -> dict[str, str]:
    return {e.speaker: e.target for e in events if e.kind is kind and e.day == day and e.target}
