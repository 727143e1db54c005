"""Deaths in a log that has talk only. Every living player posts every day, so the silent are dead.

Only what the rules force is concluded. A sudden death breaks the premise, since its victim is silent a
day early; where the numbers betray one, the village gets a problem and no fate but Gerd's.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from jinrolog.core.characters import GERD
from jinrolog.core.records import Action, ActionKind, Basis, Fate, Player, Post, inferred_deaths
from jinrolog.core.roles import Role, Side


@dataclass(frozen=True, slots=True)
class Deaths:
    """The players with their last days and fates, and the executions and attacks behind these."""

    players: tuple[Player, ...]
    actions: tuple[Action, ...]
    problem: str | None


def infer_deaths(
    roles: Mapping[str, Role | None], posts: Sequence[Post], last_day: int, winner: Side | None
) -> Deaths:
    """Work out who died when and, where it is certain, how."""
    spoke: dict[str, set[int]] = defaultdict(set)
    for post in posts:
        if 1 <= post.day <= last_day:
            spoke[post.speaker].add(post.day)
    if GERD in roles and last_day:
        spoke[GERD].add(1)
    # Somebody with no role who speaks in the prologue alone left before the game.
    cast = [
        Player(name, role, max(spoke[name], default=min(1, last_day)))
        for name, role in roles.items()
        if role or spoke[name] or not last_day
    ]
    problem = next(_problems(cast, spoke, last_day, winner), None)
    fates = {GERD: Fate.ATTACKED} if max(spoke[GERD], default=0) == 1 else {}
    if problem is None and all(player.role not in (None, Role.HAMSTER) for player in cast):
        for day in range(2, last_day):
            fates |= _fates_of_a_night([player for player in cast if player.last_day == day])
        fates |= _fates_at_the_end([player for player in cast if player.last_day == last_day], winner)
    players = tuple(
        Player(each.name, each.role, each.last_day, fates[each.name], Basis.INFERRED)
        if each.name in fates
        else each
        for each in cast
    )
    actions = inferred_deaths(players)
    actions.sort(key=lambda action: (action.day, action.kind is ActionKind.ATTACK))
    return Deaths(players, tuple(actions), problem)


def _fates_of_a_night(dead: Sequence[Player]) -> dict[str, Fate]:
    """There is always an execution, and wolves are never attacked."""
    if len(dead) == 1:
        return {dead[0].name: Fate.EXECUTED}
    if _wolves(dead):
        return {each.name: Fate.EXECUTED if each.role is Role.WEREWOLF else Fate.ATTACKED for each in dead}
    return {}


def _fates_at_the_end(alive: Sequence[Player], winner: Side | None) -> dict[str, Fate]:
    """The village wins by executing the last wolf. Wolves win only on a day when none of them dies."""
    if winner is Side.VILLAGE:
        return {each.name: Fate.EXECUTED if each.role is Role.WEREWOLF else Fate.SURVIVED for each in alive}
    if winner is Side.WEREWOLF:
        return {each.name: Fate.SURVIVED for each in alive if each.role is Role.WEREWOLF}
    return {}


def _problems(
    cast: Sequence[Player], spoke: Mapping[str, set[int]], last_day: int, winner: Side | None
) -> Iterator[str]:
    """The ways in which the silences do not fit a whole game without sudden deaths."""
    if last_day < 2:
        yield "the talk ends before the first vote"
    for day in range(1, last_day + 1):
        silent = [each.name for each in cast if each.last_day >= day and day not in spoke[each.name]]
        if not any(day in days for name, days in spoke.items() if name != GERD):
            yield f"day {day} is missing"
        elif silent:
            yield f"{silent[0]} has no post on day {day}, which means a sudden death or lost rows"
    hamsters = sum(player.role is Role.HAMSTER for player in cast)
    for day in range(1, last_day):
        dead = [player for player in cast if player.last_day == day and player.name != GERD]
        fewest, most = (0, 0) if day == 1 else (1, 2)
        if not fewest <= len(dead) <= most + hamsters or _wolves(dead) > 1:
            yield f"those who fall silent after day {day} ({len(dead)}) imply a sudden death or lost rows"
    if all(player.role not in (None, Role.HAMSTER) for player in cast):
        yield from _problems_of_the_ending(
            [each for each in cast if each.last_day == last_day], last_day, winner
        )


def _problems_of_the_ending(alive: Sequence[Player], last_day: int, winner: Side | None) -> Iterator[str]:
    wolves = _wolves(alive)
    humans = len(alive) - wolves
    can_win = {Side.VILLAGE: wolves == 1, Side.WEREWOLF: humans - wolves <= 2}
    state = f"day {last_day}, with {wolves} of {len(alive)} speakers wolves"
    if not 0 < wolves < humans:
        yield f"the game would have ended before {state}"
    elif not any(can_win.values()):
        yield f"the talk is cut off: no game ends on {state}"
    elif winner and not can_win[winner]:
        yield f"the talk is cut off or in the wrong folder: the {winner} side cannot win on {state}"


def _wolves(players: Sequence[Player]) -> int:
    return sum(player.role is Role.WEREWOLF for player in players)
