"""Finished games to learn from or be judged on: the public facts, and apart from them the truth."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from importlib.resources import files

import numpy as np
from numpy.typing import NDArray

from jinrolog.analysis.estimation.facts import INDEX, Facts
from jinrolog.analysis.estimation.habits import Habits
from jinrolog.analysis.estimation.knowledge import Knowledge
from jinrolog.analysis.estimation.ngrams import DayTalk
from jinrolog.analysis.estimation.stored_games import daily_facts, daily_talk, facts_on, opening_checksum
from jinrolog.core.records import Action, ActionKind, Village
from jinrolog.core.replay import seats_of
from jinrolog.core.roles import Role
from jinrolog.core.sources import source_traits
from jinrolog.core.store.store import Store
from jinrolog.core.support.parallel import Progress, no_progress
from jinrolog.extractors.public import Reader


@dataclass(frozen=True, slots=True)
class Case:
    """One game. `days` starts at day 1, and `habits` come from the earlier games of its set."""

    id: str
    source: str
    collection: str
    teams: frozenset[str]
    roles: tuple[Role, ...]
    days: tuple[Facts, ...]
    habits: Habits
    divinations: tuple[tuple[int, int, int], ...]  # day, seer, target
    talk: tuple[DayTalk, ...] = ()
    opening: int = 0  # see `opening_checksum`

    @property
    def truth(self) -> NDArray[np.intp]:
        """Each seat's role, as its place among all roles."""
        return np.array([INDEX[role] for role in self.roles])

    def knowledge(self, seat: int, facts: Facts) -> Knowledge:
        """What the living player in this seat knew on that day."""
        role = self.roles[seat]
        shown: Iterable[int] = ()
        if role is Role.WEREWOLF:
            shown = (other for other, its in enumerate(self.roles) if its is role)
        elif role is Role.SEER:
            shown = (target for day, seer, target in self.divinations if seer == seat and day < facts.day)
        elif role is Role.MEDIUM:
            shown = map(int, facts.executed.nonzero()[0])
        return Knowledge(seat, role, {other: self.roles[other].species for other in shown})


def read_cases(
    store: Store, ids: Sequence[str] | None = None, progress: Progress = no_progress
) -> list[Case]:
    """The sound games of people and of AIWolf's protocol division, or those of them in `ids`.

    A set is the games of one collection that have the same teams in the same seats, in the order of
    their files' names.
    """
    usable = [village for (village,) in store.rows(read_sql("usable_villages"))]
    wanted = usable if ids is None else list(filter(set(ids).__contains__, usable))
    cases = []
    for case in to_cases(store.villages(wanted)):
        cases.append(case)
        progress(len(cases), len(wanted))
    return cases


def without_hindsight(store: Store, case: Case, read: Reader) -> Case:
    """The case with each day's free talk read as on that day. Training can do with the stored events."""
    if not source_traits(case.source).free_talk:
        return case
    village = store.village(case.id)
    return replace(case, days=tuple(facts_on(village, case.roles, facts.day, read) for facts in case.days))


def read_sql(name: str) -> str:
    """One of this package's queries."""
    return (files("jinrolog.analysis.estimation") / "sql" / f"{name}.sql").read_text(encoding="utf-8")


def to_cases(villages: Iterable[Village]) -> Iterator[Case]:
    """Replay villages whose roles are all known, learning the habits of each set on the way."""
    sets: dict[object, Habits] = {}
    for village in villages:
        roles = tuple(player.role for player in village.players if player.role)
        teams = tuple(player.login for player in village.players if player.login)
        days = tuple(facts for facts in daily_facts(village, roles) if facts.day >= 1)
        in_a_set = village.source == "aiwolf" and len(teams) == len(roles)
        key = (village.collection, teams) if in_a_set else len(roles)
        habits = sets.setdefault(key, Habits.blank(len(roles)))
        if in_a_set and days:
            sets[key] = habits.after(days[-1], roles)
        seats = seats_of(village)
        yield Case(
            village.id,
            village.source,
            village.collection or "",
            frozenset(team.casefold() for team in teams),
            roles,
            days,
            habits,
            tuple(_divinations(village.actions, seats)),
            daily_talk(village),
            opening_checksum(village),
        )


def _divinations(actions: Iterable[Action], seats: Mapping[str, int]) -> Iterator[tuple[int, int, int]]:
    for action in actions:
        seer, target = seats.get(action.actor or ""), seats.get(action.target)
        if action.kind is ActionKind.DIVINE and seer is not None and target is not None:
            yield action.day, seer, target
