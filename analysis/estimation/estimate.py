"""Each player's role probabilities, for one stored village and day."""

from collections.abc import Iterable

import pandas as pd

from jinrolog.analysis.estimation.cases import read_cases, read_sql
from jinrolog.analysis.estimation.estimator import load_estimator
from jinrolog.analysis.estimation.facts import INDEX, NO_CLAIM, Facts
from jinrolog.analysis.estimation.habits import Habits
from jinrolog.analysis.estimation.replay import Reader, days_of, facts_on
from jinrolog.analysis.estimation.tasks import onlooker_task
from jinrolog.core.characters import GERD
from jinrolog.core.errors import InputError, UsageError
from jinrolog.core.files import StrPath
from jinrolog.core.records import Village
from jinrolog.core.roles import Role
from jinrolog.core.store import Store


def estimate_roles(
    store: Store,
    village: str,
    *,
    day: int | None = None,
    read: Reader | None = None,
    habits: bool = False,
    cast: Iterable[Role] | None = None,
    weights: StrPath | None = None,
) -> pd.DataFrame:
    """Estimate the roles from what was public at the end of `day`'s talk (default: the last day's).

    One row a player, in seat order: `player`, `alive`, `claim`, and a probability for each role of the
    cast. A row sums to 1, and a role's column to its number in the cast. `attrs` has the `day`, the
    `estimator`, whether it `trained_on` this village, and the village's `problem`.

    Free talk needs `read`, such as `jinrolog.extractors.find_events`. It is handed the village as it stood
    on that day, since stored events have the benefit of hindsight. `habits` adds how the same teams talked
    in the earlier games of an AIWolf set. `cast` lists the roles dealt, for a log that does not tell them.
    `weights` is a folder that `train_estimators` wrote.
    """
    game = store.village(village)
    facts = _facts(game, _dealt(game, cast), day, read)
    estimator = load_estimator(onlooker_task(game.source, facts), weights)
    chances = estimator.as_onlooker(facts, _habits(store, game) if habits else Habits.blank(facts.size))
    roles = list(INDEX)
    table = pd.DataFrame(
        {
            "player": [player.name for player in game.players],
            "alive": facts.alive,
            "claim": [None if claim == NO_CLAIM else roles[claim].value for claim in facts.claim],
            **{role.value: chances[:, INDEX[role]] for role in facts.cast},
        }
    )
    table.attrs = {
        "day": facts.day,
        "estimator": estimator.task.name,
        "trained_on": village in estimator.trained_on,
        "problem": game.problem,
    }
    return table


def _dealt(village: Village, cast: Iterable[Role] | None) -> list[Role]:
    """How many of each role there are is public, though who has them is not."""
    roles = [player.role for player in village.players if player.role] if cast is None else list(cast)
    if unknown := [role for role in roles if role not in INDEX]:
        raise UsageError(f"there is no role {unknown[0]!r}; choose from {', '.join(Role)}.")
    if cast is None and (len(roles) != len(village.players) or Role.WEREWOLF not in roles):
        raise InputError(village.id, "its log does not tell which roles were dealt; give them with --cast.")
    if len(roles) != len(village.players):
        raise UsageError(f"{village.id} has {len(village.players)} players, but the cast has {len(roles)}.")
    if Role.VILLAGER not in roles and any(player.name == GERD for player in village.players):
        raise UsageError(f"the cast of {village.id} needs a villager, to be Gerd.")
    return [Role(role) for role in roles]


def _facts(village: Village, cast: Iterable[Role], day: int | None, read: Reader | None) -> Facts:
    days = days_of(village)
    if day is not None and day not in days:
        raise UsageError(f"{village.id} has no day {day} of play; choose from {days[0]} to {days[-1]}.")
    facts = facts_on(village, cast, days[-1] if day is None else day, read)
    if facts.size - facts.attacked.sum() < facts.cast.get(Role.WEREWOLF, 0):
        raise UsageError(f"the cast has more werewolves than {village.id} has players who were not attacked.")
    return facts


def _habits(store: Store, village: Village) -> Habits:
    if village.source == "aiwolf":
        same_set = [found for (found,) in store.rows(read_sql("same_set"), {"village": village.id})]
        for case in read_cases(store, same_set):
            if case.id == village.id:
                return case.habits
    raise UsageError(f"{village.id} is not a sound game of an AIWolf protocol set; leave --habits out.")
