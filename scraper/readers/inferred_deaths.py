"""Deaths in a log that has talk only. Every living player posts every day, so the silent are dead.

Only what the rules force is concluded. A sudden death breaks the premise, since its victim is silent a
day early; where the numbers betray one, the village gets a problem and no fate but the dummy's.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from jinrolog.core.characters import DUMMIES, GERD
from jinrolog.core.records import Action, ActionKind, Basis, Fate, Player, Post, inferred_deaths
from jinrolog.core.roles import Role, Side


class StatedDeath(NamedTuple):
    """A death that the user wrote into the log, with the last day lived."""

    day: int
    fate: Fate


@dataclass(frozen=True, slots=True)
class Deaths:
    """The players with their last days and fates, and the executions and attacks behind these."""

    players: tuple[Player, ...]
    actions: tuple[Action, ...]
    problem: str | None


def infer_deaths(
    roles: Mapping[str, Role | None],
    posts: Sequence[Post],
    stated: Mapping[str, StatedDeath],
    *,
    last_day: int,
    winner: Side | None,
    finished: bool,
) -> Deaths:
    """Work out who died when and, where it is certain, how.

    In a game that is not `finished`, the last day is still going on. Whoever posted the day before may
    yet post, and so is alive unless their death is `stated`.
    """
    talk = _Attendance(posts, roles, last_day)
    cast = []
    for name, role in roles.items():
        # Somebody with no role who speaks in the prologue alone left before the game.
        if role or talk.days[name] or name in stated or last_day <= (0 if finished else 1):
            lived = max(talk.days[name], default=min(1, last_day))
            may_yet_post = not finished and lived == last_day - 1 and name != talk.dummy
            day = stated[name].day if name in stated else last_day if may_yet_post else lived
            cast.append(Player(name, role, day))
    problems = _problems(cast, talk, stated, winner) if finished else talk.missing_days(before=last_day)
    problem = next(problems, None)
    fates = {}
    if talk.dummy and max(talk.days[talk.dummy], default=0) == 1 and (finished or last_day > 1):
        fates[talk.dummy] = Fate.ATTACKED
    sudden = any(death.fate in (Fate.SUDDEN, Fate.UNKNOWN) for death in stated.values())
    if finished and problem is None and not sudden and _has_plain_roles(cast):
        for day in range(2, last_day):
            fates |= _fates_of_a_night([player for player in cast if player.last_day == day])
        fates |= _fates_at_the_end([player for player in cast if player.last_day == last_day], winner)
    players = tuple(_with_fate(player, stated.get(player.name), fates.get(player.name)) for player in cast)
    actions = [
        replace(action, basis=Basis.RECORDED) if action.target in stated else action
        for action in inferred_deaths(players)
    ]
    actions.sort(key=lambda action: (action.day, action.kind is ActionKind.ATTACK))
    return Deaths(players, tuple(actions), problem)


class _Attendance:
    """The days on which each player posted. A game of the live sites has no talk before day 2."""

    def __init__(self, posts: Sequence[Post], roles: Mapping[str, Role | None], last_day: int) -> None:
        self.last_day = last_day
        self.dummy = next((name for name in DUMMIES if name in roles), None)
        self.days: dict[str, set[int]] = defaultdict(set)
        for post in posts:
            if 1 <= post.day <= last_day:
                self.days[post.speaker].add(post.day)
        self.with_talk = {day for name, days in self.days.items() if name != self.dummy for day in days}
        self.first_day = 1 if self.dummy == GERD or 1 in self.with_talk else 2
        if self.dummy and last_day:  # the live sites show the dummy's last words on day 2
            self.days[self.dummy] = self.days[GERD] | {1} if self.dummy == GERD else {1}

    def missing_days(self, *, before: int) -> Iterator[str]:
        """A problem for each day on which nobody posted."""
        return (f"day {day} is missing" for day in range(self.first_day, before) if day not in self.with_talk)


def _with_fate(player: Player, stated: StatedDeath | None, inferred: Fate | None) -> Player:
    if stated and stated.fate is not Fate.UNKNOWN:
        return replace(player, fate=stated.fate, fate_basis=Basis.RECORDED)
    return replace(player, fate=inferred, fate_basis=Basis.INFERRED) if inferred else player


def _has_plain_roles(cast: Sequence[Player]) -> bool:
    """Whether all roles are known, and allow no deaths beyond one execution and one attack a day."""
    return all(player.role for player in cast) and not _extra_deaths(cast)


def _extra_deaths(cast: Sequence[Player]) -> int:
    """A fox dies of divination, and its followers with it. A nekomata takes somebody along."""
    roles = [player.role for player in cast if player.role]
    return sum(role.side is Side.HAMSTER or role is Role.NEKOMATA for role in roles)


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
    cast: Sequence[Player], talk: _Attendance, stated: Mapping[str, StatedDeath], winner: Side | None
) -> Iterator[str]:
    """The ways in which the silences do not fit a whole game, beyond the sudden deaths that are stated."""
    last_day = talk.last_day
    if last_day < 2:
        yield "the talk ends before the first vote"
    yield from talk.missing_days(before=last_day + 1)
    unstated = [player for player in cast if player.name not in stated]
    for day in range(1, last_day + 1) if talk.first_day == 1 else ():  # only 人狼BBS demands a post a day
        if silent := [
            each.name for each in unstated if each.last_day >= day and day not in talk.days[each.name]
        ]:
            yield f"{silent[0]} has no post on day {day}, which means a sudden death or lost rows"
    regular = [each for each in cast if each.name not in stated or stated[each.name].fate is not Fate.SUDDEN]
    nekomata = sum(player.role is Role.NEKOMATA for player in cast)
    for day in range(1, last_day):
        dead = [player for player in regular if player.last_day == day and player.name != talk.dummy]
        fewest, most = (0, 0) if day == 1 else (1, 2)
        if not fewest <= len(dead) <= most + _extra_deaths(cast) or _wolves(dead) > 1 + nekomata:
            yield f"those who fall silent after day {day} ({len(dead)}) imply a sudden death or lost rows"
    if _has_plain_roles(cast) and winner is not Side.DRAW:
        alive = [each for each in regular if each.last_day == last_day]
        yield from _problems_of_the_ending(alive, last_day, winner)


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
