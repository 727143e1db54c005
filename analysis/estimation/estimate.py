"""Each player's role probabilities, for one stored village and day."""

from collections.abc import Iterable

import pandas as pd

from jinrolog.analysis.estimation.cases import read_cases, read_sql
from jinrolog.analysis.estimation.estimator import Estimator, load_estimator
from jinrolog.analysis.estimation.explanation import influences
from jinrolog.analysis.estimation.facts import INDEX, Facts, Floats
from jinrolog.analysis.estimation.habits import Habits
from jinrolog.analysis.estimation.stored_games import daily_talk, facts_on
from jinrolog.analysis.estimation.tasks import onlooker_task
from jinrolog.core.dealt_roles import dealt_roles
from jinrolog.core.errors import UsageError
from jinrolog.core.records import Village
from jinrolog.core.replay import days_of
from jinrolog.core.roles import Role
from jinrolog.core.store.store import Store
from jinrolog.core.support.files import StrPath
from jinrolog.extractors.pipeline import reader_for
from jinrolog.extractors.public import Reader, as_of


def estimate_roles(
    store: Store,
    village: str,
    *,
    day: int | None = None,
    read: Reader | None = None,
    habits: bool = False,
    cast: Iterable[Role | str] | None = None,
    weights: StrPath | None = None,
    explain: bool = False,
) -> pd.DataFrame:
    """Estimate the roles from what was public at the end of `day`'s talk (default: the last day's).

    One row a player, in seat order: `player`, `alive`, `claim`, and a probability for each role of the
    cast. A row sums to 1, a role's column to its number in the cast, and what the rules exclude is 0. `attrs`
    has the `day`, the `estimator`, whether the weights in use were `trained_on` this village, and the
    village's `problem`.

    Free talk is read afresh as it stood on that day, since stored events have the benefit of hindsight.
    `read` replaces the reader, which is `find_events` with the store's corrections.
    `habits` adds how the same teams talked in the earlier games of an AIWolf set.
    `cast` lists the roles dealt, for a log that does not tell them.
    `weights` is a folder that `train_estimators` wrote.

    With `explain`, `attrs["moved_by"]` maps each player to what moved their chance of being a werewolf: a
    list of dicts with the kind of `evidence`, the `change` in probability, the `reason` in words, and for
    the kind "words" some `phrases`.
    """
    game = store.village(village)
    facts = _facts(game, dealt_roles(game, cast), day, read or reader_for(store))
    estimator = load_estimator(onlooker_task(game.source, facts), weights)
    known_habits = _habits(store, game) if habits else Habits.blank(facts.size)
    chances = _chances(estimator, game, facts, known_habits)
    table = pd.DataFrame(
        {
            "player": [player.name for player in game.players],
            "alive": facts.alive,
            "claim": [role and role.value for role in map(facts.state.claimed, range(facts.size))],
            **{role.value: chances[:, INDEX[role]] for role in facts.cast},
        }
    )
    table.attrs = {
        "day": facts.day,
        "estimator": estimator.task.name,
        "trained_on": estimator.id_of(game) in estimator.trained_on and not estimator.has_folds,
        "problem": game.problem,
    }
    if explain:
        moved = influences(estimator, game, facts, known_habits)
        table.attrs["moved_by"] = dict(zip(table["player"], moved, strict=True))
    return table


def onlooker_chances(
    village: Village, cast: Iterable[Role], day: int, read: Reader
) -> list[dict[Role, float]]:
    """For each seat, the shipped estimator's chance of each role of the cast at the end of a day's talk."""
    facts = facts_on(village, cast, day, read)
    estimator = load_estimator(onlooker_task(village.source, facts))
    chances = _chances(estimator, village, facts, Habits.blank(facts.size))
    return [{role: float(own[INDEX[role]]) for role in facts.cast} for own in chances]


def _chances(estimator: Estimator, village: Village, facts: Facts, habits: Habits) -> Floats:
    known_as = estimator.id_of(village)
    words = estimator.word_evidence(known_as, daily_talk(as_of(village, facts.day))).get(facts.day, 0)
    return estimator.unseen_by(known_as).as_onlooker(facts, habits, words)


def _facts(village: Village, cast: Iterable[Role], day: int | None, read: Reader) -> Facts:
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
