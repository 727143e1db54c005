"""Running the SQL that turns stored games into counted choices."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from importlib.resources import files
from typing import TYPE_CHECKING, NamedTuple

from jinrolog.analysis.comparison.summary import Outcome, RealGames, Summary
from jinrolog.analysis.model.actions import Features
from jinrolog.analysis.model.model import Count
from jinrolog.core.errors import InputError, UsageError
from jinrolog.core.store import Store, require_villages

if TYPE_CHECKING:
    import pandas as pd

_SQL = files("jinrolog.analysis.model") / "sql"


class Tallies(NamedTuple):
    """The observations of one kind of choice, and how many options of each profile of features they had."""

    observations: pd.DataFrame
    profiles: pd.DataFrame
    options: pd.DataFrame


def sql(name: str) -> str:
    """The text of one of the model's SQL files."""
    return (_SQL / f"{name}.sql").read_text(encoding="utf-8")


def prepare(store: Store, population: str | None = None) -> None:
    """Make the temporary tables that the other functions here read."""
    require_villages(store)
    first, *rest = sorted(file.name.removesuffix(".sql") for file in _SQL.iterdir() if file.name[0].isdigit())
    store.rows("SET VARIABLE population = ?", [population])
    store.rows(sql(first))
    if not store.rows("SELECT 1 FROM fitted_games LIMIT 1"):
        raise _nothing_to_fit(store, population)
    for name in rest:
        store.rows(sql(name))


def _nothing_to_fit(store: Store, population: str | None) -> Exception:
    if known := [
        repr(name) for (name,) in store.rows("SELECT DISTINCT population FROM usable_games ORDER BY 1")
    ]:
        return UsageError(f"{store} has no games of {population!r}; choose from {', '.join(known)}.")
    if store.rows("SELECT 1 FROM games WHERE NOT talk_read LIMIT 1"):
        return InputError(str(store), "its talk has not been read yet; run `jinrolog extract` first.")
    return InputError(str(store), "it holds no sound, finished game with all roles known; import some.")


def counts(store: Store, held_out: int | None = None) -> dict[str, tuple[Count, ...]]:
    """The paper's n(s,a) for each action, from all folds but `held_out`."""
    store.rows("SET VARIABLE held_out = ?", [held_out])
    by_action = defaultdict(list)
    for action, day, situation, choice, n, _ in store.rows(sql("counts")):
        if round(n, 3):
            by_action[action].append(Count(day, situation, choice, round(n, 3)))
    return {action: tuple(rows) for action, rows in by_action.items()}


def tallies(store: Store, kind: str, terms: Iterable[Features]) -> Tallies:
    """One kind of choice, with the features in these terms."""
    features = sorted({"option"}.union(*terms))
    store.rows("SET VARIABLE kind = ?", [kind])
    store.rows("SET VARIABLE features = ?", [features])
    store.rows(sql("tallies"))
    return Tallies(
        store.query("SELECT DISTINCT observation, action, fold, weight FROM tallies ORDER BY observation"),
        store.query(f"SELECT DISTINCT profile, {', '.join(features)} FROM tallies ORDER BY profile"),
        store.query("SELECT observation, profile, offered, possible, scored FROM tallies ORDER BY ALL"),
    )


def real_games(store: Store) -> tuple[RealGames, ...]:
    """The games of each cast, tallied; the commonest cast first."""
    by_cast = defaultdict(list)
    for roles, *row in store.rows(sql("outcomes")):
        outcome = Outcome(*row)
        by_cast[tuple(roles), outcome.first_vote_day].append(outcome)
    return tuple(
        RealGames(dict(Counter(roles)), first_vote_day, Summary.of(outcomes))
        for (roles, first_vote_day), outcomes in sorted(by_cast.items(), key=lambda cast: -len(cast[1]))
    )
