"""From the periods of a 人狼BBS village to its record, checked against the site's own lists."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TypeVar

from jinrolog.core.characters import full_name
from jinrolog.core.records import Action, ActionKind, Basis, Channel, Fate, Notice, Player, Post, Village
from jinrolog.core.roles import Role
from jinrolog.scraper.readers.bbs_periods import (
    Arrival,
    BbsPost,
    Choice,
    DayDeath,
    Ending,
    MorningNotice,
    Period,
    RevealedRole,
    RolesInPlay,
    Survivors,
    UnknownNotice,
)
from jinrolog.scraper.sites.lands import Land

T = TypeVar("T")

ATTACK_CRY = " ！ 今日がお前の命日だ！"
"""What follows the victim's name in the wolves' post that the site writes for an attack."""

UNDISCLOSED = "was archived before all of it was disclosed"
"""The flaw of a period that shows the public talk only, as every period of a game in play does."""

_ATTACK = re.compile(r"(.{1,40}?) ?！ ?今日がお前の命日だ！")
_SKIPPED_NUMBERS = 3  # more than this between two pages, and the second shows only the day's end


def build_village(
    land: Land,
    number: int,
    periods: Sequence[Period],
    *,
    source: str,
    title: str | None,
    last_day: int,
    in_play: bool,
) -> Village:
    """Join periods, given in order. What happened at the end of a day is told at the top of the next.

    A village that was saved `in_play` is unfinished, and needs no epilogue, roles or winner.
    """
    reveals = {reveal.name: reveal for reveal in _all(RevealedRole, *periods) if reveal.name}
    lives = _Lives(list(reveals) or _cast(periods))
    hamsters = {name for name, reveal in reveals.items() if reveal.role is Role.HAMSTER}
    talk: list[tuple[int, BbsPost]] = []
    actions: list[Action] = []
    for period in periods:
        cry = _attack_post(period)
        talk += [(period.day, item) for item in _all(BbsPost, period) if item is not cry]
        tonight = list(_actions(period, cry, hamsters))
        lives.follow(period, tonight)
        actions += tonight
    winner = next((ending.winner for ending in _all(Ending, *periods) if ending.winner), None)
    in_play = in_play and not reveals and not any(_all(Ending, *periods))
    problems = [*_gaps(periods, last_day, in_play=in_play), *lives.problems]
    if in_play:
        lives.live_to_see(last_day)
    else:
        problems += _doubts(periods, reveals)
    return Village(
        id=land.village_id(number),
        source=source,
        winner=winner,
        first_vote_day=2,
        last_day=last_day,
        players=tuple(lives.player(name, reveals.get(name), last_day) for name in lives.cast),
        posts=tuple(_posts(talk)),
        actions=tuple(actions),
        notices=tuple(
            Notice(period.day, item.text) for period in periods for item in _all(UnknownNotice, period)
        ),
        collection=land.code,
        title=title,
        problem=problems[0] if problems else None,
        finished=not in_play,
    )


class _Lives:
    """Who is alive as the days go by, and where the site's lists say otherwise."""

    def __init__(self, cast: Sequence[str]) -> None:
        self.cast = cast
        self.problems: list[str] = []
        self._ends: dict[str, tuple[int, Fate, Basis]] = {}
        self._seen_alive: dict[str, int] = {}

    def follow(self, period: Period, actions: Sequence[Action]) -> None:
        """Take in one period."""
        yesterday = period.day - 1
        for action in actions:
            for name in filter(None, (action.actor, action.target)):
                self._require_alive(name, f"a {action.kind} of day {yesterday}")
        deaths = list(_all(DayDeath, period))
        deaths += [
            DayDeath(name, Fate.ATTACKED)
            for morning in _all(MorningNotice, period)
            for name in morning.victims
        ]
        for name, fate in deaths:
            if name and self._require_alive(name, f"a death of day {yesterday}", or_dying_on=yesterday):
                self._ends.setdefault(name, (yesterday, fate, Basis.RECORDED))
        lists = [set(survivors.names) for survivors in _all(Survivors, period)]
        if reveals := list(_all(RevealedRole, period)):
            lists.append({reveal.name for reveal in reveals if reveal.alive and reveal.name})
        for listed in lists:
            self._check(listed, period.day, unnamed_death=DayDeath("", Fate.SUDDEN) in deaths)
        if not period.epilogue:
            speakers = {
                item.speaker: period.day for item in _all(BbsPost, period) if item.channel is Channel.PUBLIC
            }
            self._seen_alive |= speakers

    def live_to_see(self, day: int) -> None:
        """In a game still in play, all whose death has not been announced are alive."""
        self._seen_alive |= dict.fromkeys(self.cast, day)

    def player(self, name: str, reveal: RevealedRole | None, last_day: int) -> Player:
        """One player's record. Where the death is on a missing page, the last day is the last one seen."""
        role, login = (reveal.role, reveal.login or None) if reveal else (None, None)
        if name in self._ends:
            return Player(name, role, *self._ends[name], login)
        if reveal and reveal.alive:
            return Player(name, role, last_day, Fate.SURVIVED, Basis.RECORDED, login)
        return Player(name, role, min(self._seen_alive.get(name, 0), last_day), login=login)

    def _require_alive(self, name: str, where: str, *, or_dying_on: int | None = None) -> bool:
        if name in self.cast and (name not in self._ends or self._ends[name][0] == or_dying_on):
            return True
        self.problems.append(f"{where} names {name}, who is not a living player")
        return False

    def _check(self, listed: set[str], day: int, *, unnamed_death: bool) -> None:
        alive = {name for name in self.cast if name not in self._ends}
        if unnamed_death and len(alive - listed) == 1:
            [name] = alive - listed
            self._ends[name] = (day - 1, Fate.SUDDEN, Basis.INFERRED)
            alive.remove(name)
        if alive != listed:
            names = "、".join(sorted(alive ^ listed))
            self.problems.append(f"the survivors list of day {day} contradicts the timeline about {names}")
        self._seen_alive |= dict.fromkeys(listed, day)


def _all(kind: type[T], *periods: Period) -> Iterator[T]:
    return (item for period in periods for item in period.items if isinstance(item, kind))


def _cast(periods: Sequence[Period]) -> list[str]:
    """The players of a village whose epilogue is missing."""
    stays = {arrival.name: arrival.stays for arrival in _all(Arrival, *periods)}
    days = [period for period in periods if period.day and not period.epilogue]
    names = [name for name in stays if stays[name]] + [item.speaker for item in _all(BbsPost, *days)]
    names += [name for survivors in _all(Survivors, *days) for name in survivors.names]
    return list(dict.fromkeys(filter(None, names)))


def _attack_post(period: Period) -> BbsPost | None:
    """The wolves' post that is the attack. It comes before the morning's news; later ones are jokes."""
    cries: list[BbsPost] = []
    for item in period.items if period.day >= 2 else ():
        if isinstance(item, BbsPost) and item.channel is Channel.WOLF and _ATTACK.fullmatch(item.text):
            cries.append(item)
        elif isinstance(item, MorningNotice) and item.victims:
            return next(
                (cry for cry in reversed(cries) if _prey(cry) in item.victims), cries[-1] if cries else None
            )
        elif isinstance(item, MorningNotice | Survivors | Ending):
            return cries[-1] if cries else None
    return None


def _prey(cry: BbsPost) -> str:
    return full_name(cry.text.rpartition("今日")[0].rstrip(" ！"))


def _actions(period: Period, cry: BbsPost | None, hamsters: set[str]) -> Iterator[Action]:
    day = period.day - 1
    for item in period.items:
        if isinstance(item, Choice) and item.actor and item.target:
            yield Action(day, item.kind, item.actor, item.target)
        elif isinstance(item, DayDeath) and item.fate is Fate.EXECUTED and item.name:
            yield Action(day, ActionKind.EXECUTE, None, item.name)
        elif cry and item is cry:
            yield Action(day, ActionKind.ATTACK, cry.speaker, _prey(cry))
        elif isinstance(item, MorningNotice) and not cry:
            victims = [name for name in item.victims if name not in hamsters]  # those die of being divined
            if len(victims) == 1:
                yield Action(day, ActionKind.ATTACK, None, victims[0])


def _posts(talk: Sequence[tuple[int, BbsPost]]) -> Iterator[Post]:
    """Public posts keep the site's numbers if all have one, so that labels fit even after a missing day."""
    numbers = [item.number or 0 for _, item in talk if item.channel is Channel.PUBLIC]
    rising = all(first < second for first, second in pairwise([0, *numbers]))
    public = iter(numbers if rising else range(1, len(numbers) + 1))
    for day, (speaker, channel, text, _) in talk:
        yield Post(next(public) if channel is Channel.PUBLIC else None, day, speaker, channel, text)


def _gaps(periods: Sequence[Period], last_day: int, *, in_play: bool) -> Iterator[str]:
    held = {period.day for period in periods}
    missing = [f"day {day}" if day else "the prologue" for day in range(last_day + 1) if day not in held]
    missing += [] if in_play or any(period.epilogue for period in periods) else ["the epilogue"]
    if missing:
        yield f"{', '.join(missing)} {'is' if len(missing) == 1 else 'are'} missing"
    latest = 0
    for period in periods:
        if period.flaw and not (in_play and period.flaw == UNDISCLOSED):
            yield f"day {period.day} {period.flaw}"
        if numbers := [
            item.number for item in _all(BbsPost, period) if item.number and item.channel is Channel.PUBLIC
        ]:
            if numbers[0] - latest - 1 > _SKIPPED_NUMBERS:
                lost = f"posts {latest + 1} to {numbers[0] - 1}"
                yield f"{lost} are missing; day {period.day} needs saving with &mes=all"
            latest = numbers[-1]


def _doubts(periods: Sequence[Period], reveals: dict[str, RevealedRole]) -> Iterator[str]:
    endings = list(_all(Ending, *periods))
    if not any(ending.winner for ending in endings):
        yield "a system failure left the game without a result" if endings else "no winner is announced"
    roles = Counter(reveal.role for reveal in reveals.values())
    if not roles or None in roles:
        yield "the epilogue does not give every role"
    if any(Counter(dealt.roles) != roles for dealt in _all(RolesInPlay, *periods)):
        yield "the roles in the epilogue are not those announced on day 1"
