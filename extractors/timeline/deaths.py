"""Who was executed and who attacked, where the rules alone do not tell."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from jinrolog.core.records import Action, ActionKind, Basis, Event, Fate, Player, Village

_MARGIN = 2
_POINTS = {  # for each event, and the most events that count
    "decide_execute": (3, 1),
    "will_vote": (1, 4),
    "call_execute": (0.5, 6),
    "identified": (4, 2),
    "ack_execute": (1, 3),
    "ack_attack": (-1, 4),
}
_NEXT_MORNING = ("identified", "ack_execute", "ack_attack")
_CAUSES = {Fate.EXECUTED: ActionKind.EXECUTE, Fate.ATTACKED: ActionKind.ATTACK}


def causes_of_death(village: Village, events: Sequence[Event]) -> list[Player]:
    """The players of unknown fate whose death the talk explains, with their fates."""
    found = []
    for day in range(village.first_vote_day, village.last_day):
        dead = [player for player in village.players if player.last_day == day]
        if len(dead) == 2 and all(player.fate is Fate.UNKNOWN for player in dead):
            first, second = (points(events, day, player.name) for player in dead)
            if abs(first - second) >= _MARGIN:
                executed, attacked = dead if first > second else dead[::-1]
                found += [_with_fate(executed, Fate.EXECUTED), _with_fate(attacked, Fate.ATTACKED)]
    return found


def points(events: Sequence[Event], day: int, name: str) -> float:
    counts = Counter(e.kind for e in events if e.target == name and e.day == day + (e.kind in _NEXT_MORNING))
    return sum(each * min(counts[kind], most) for kind, (each, most) in _POINTS.items())


def deadly_actions(players: Iterable[Player]) -> list[Action]:
    """The executions and attacks behind these players' fates."""
    return [Action(one.last_day, _CAUSES[one.fate], None, one.name, Basis.INFERRED) for one in players]


def _with_fate(player: Player, fate: Fate) -> Player:
    return replace(player, fate=fate, fate_basis=Basis.INFERRED)
