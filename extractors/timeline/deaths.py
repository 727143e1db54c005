"""Who was executed and who attacked, where the rules alone do not tell."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from jinrolog.core.records import Basis, Event, EventKind, Fate, Player, Village
from jinrolog.core.roles import Role, Side
from jinrolog.extractors.filters.calls import last_words
from jinrolog.extractors.timeline.votes import intended_votes
from jinrolog.patterns.weights import weights

_WEIGHTS = weights("deaths")
_SAME_DAY = (EventKind.DECIDE_EXECUTE, EventKind.WILL_VOTE, EventKind.CALL_EXECUTE)
_NEXT_MORNING = (EventKind.IDENTIFIED, EventKind.ACK_EXECUTE, EventKind.ACK_ATTACK)


def causes_of_death(village: Village, events: Sequence[Event]) -> Iterator[Player]:
    """The players of unknown fate whose death the kept `events` explain, each with that fate."""
    for day in range(village.first_vote_day, village.last_day):
        dead = two_dead(village, day)
        if dead and all(player.fate is Fate.UNKNOWN for player in dead):
            executed = executed_of_two(dead, day, events)
            for player in dead if executed else ():
                yield _with_fate(player, Fate.EXECUTED if player is executed else Fate.ATTACKED)
    if executed := _last_execution(village, events):
        yield _with_fate(executed, Fate.EXECUTED)


def two_dead(village: Village, day: int) -> tuple[Player, Player] | None:
    """The players who died after `day`, if they are two and must be one executed and one attacked."""
    dead = [player for player in village.players if player.last_day == day]
    cursed = any(player.role and player.role.dies_of_divination for player in dead)
    return (dead[0], dead[1]) if len(dead) == 2 and not cursed else None


def executed_of_two(dead: tuple[Player, Player], day: int, events: Sequence[Event]) -> Player | None:
    """Which of the two who died after `day` the `events` show to be the executed one, or None.

    No role or fate is read.
    """
    near = last_words(event for event in events if event.day in (day, day + 1))
    said = [(event.day, event.kind, event.target) for event in near]
    lead = execution_points(dead[0].name, day, said) - execution_points(dead[1].name, day, said)
    return None if abs(lead) < _WEIGHTS["lead"] else dead[lead < 0]


def execution_points(player: object, day: int, said: Iterable[tuple[int, EventKind, object]]) -> float:
    """How strongly the talk says that a player who died after `day` was executed rather than attacked.

    `said` has each statement's day, kind and target, with players as names or as seats. Each statement on
    the player earns the points of [deaths] in patterns/ja/weights.toml.
    """
    counts = Counter(
        kind for when, kind, target in said if target == player and when == day + (kind in _NEXT_MORNING)
    )
    worth = {kind: _WEIGHTS.series(kind) for kind in (*_SAME_DAY, *_NEXT_MORNING)}
    return sum(each * min(counts[kind], most) for kind, (each, most) in worth.items())


def voted_out(village: Village, day: int, events: Sequence[Event]) -> Player | None:
    """The player for whom more than half of the living meant to vote on `day`, or None.

    Only that day's `events` are read. Where the wolves' side has half the votes it can overrule the rest,
    so every wolf must agree.
    """
    alive = [player for player in village.players if player.last_day >= day]
    votes = intended_votes([player.name for player in alive], day, events)
    if 2 * sum(bool(player.role and player.role.side is Side.WEREWOLF) for player in alive) >= len(alive):
        wolves = {votes.get(player.name) for player in alive if player.role is Role.WEREWOLF}
        votes = {voter: target for voter, target in votes.items() if wolves == {target}}
    tally = Counter(votes.values())
    return next((player for player in alive if 2 * tally[player.name] > len(alive)), None)


def _last_execution(village: Village, events: Sequence[Event]) -> Player | None:
    """The execution that lost the village the game. No morning follows it, so only the votes show it."""
    alive = [player for player in village.players if player.last_day == village.last_day]
    if village.winner is not Side.WEREWOLF or any(player.fate is Fate.EXECUTED for player in alive):
        return None
    executed = voted_out(village, village.last_day, events)
    return executed if executed and executed.fate is Fate.UNKNOWN else None


def _with_fate(player: Player, fate: Fate) -> Player:
    return replace(player, fate=fate, fate_basis=Basis.INFERRED)
