"""Running the SQL that counts the `choices` of one population."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

from jinrolog.analysis.model import packed_rows
from jinrolog.analysis.model.actions import Features
from jinrolog.analysis.model.board_features import BOARD_FEATURES, PLAYER_FEATURES
from jinrolog.analysis.model.choices import sql
from jinrolog.analysis.model.chooser_features import CHOOSER_FEATURES
from jinrolog.analysis.model.contents import Count, PaperCounts
from jinrolog.core.errors import InputError, UsageError
from jinrolog.core.store.store import Store, require_villages
from jinrolog.core.support.user_input import half_width

if TYPE_CHECKING:
    import pandas as pd


class Tallies(NamedTuple):
    """The observations of one kind of choice, and how many options of each profile of features they had."""

    observations: pd.DataFrame
    profiles: pd.DataFrame
    options: pd.DataFrame


def choose_population(store: Store, wanted: str | None) -> str:
    """The population to fit: the one wanted, or else people if there are any, or else the largest."""
    require_villages(store)
    store.rows(sql("usable_games"))
    ranked = (
        "SELECT population FROM usable_games GROUP BY 1 ORDER BY population = 'people' DESC, count(*) DESC, 1"
    )
    known = [name for (name,) in store.rows(ranked)]
    if not known and store.rows("SELECT 1 FROM games WHERE NOT talk_read LIMIT 1"):
        raise InputError(str(store), "its talk has not been read yet; run `jinrolog extract` first.")
    if not known and store.rows("FROM extractions WHERE language = 'unknown' LIMIT 1"):
        raise InputError(str(store), "its talk is in no language that has rules; import other games.")
    if not known:
        raise InputError(str(store), "it holds no sound, finished game with all roles known; import some.")
    if wanted is None:
        return str(known[0])
    for name in known:
        if wanted == name or half_width(wanted).casefold().split() == name.casefold().split():
            return str(name)
    if store.rows("SELECT 1 FROM games WHERE NOT talk_read AND population = ? LIMIT 1", [wanted]):
        raise InputError(
            str(store), f"the talk of {wanted!r} has not been read yet; run `jinrolog extract` first."
        )
    raise UsageError(
        f"{store} has no games of {wanted!r}; choose from {', '.join(map(repr, sorted(known)))}."
    )


def counts(store: Store, population: str, held_out: int | None) -> dict[str, tuple[Count, ...]]:
    """The counts that `ask` answers from, for each action, from all folds but `held_out`."""
    store.rows("SET VARIABLE held_out = ?", [held_out])
    by_action = defaultdict(list)
    for own, action, day, situation, choice, n in store.rows(sql("counts_by_day")):
        if own == population and round(n, 3):
            by_action[action].append(Count(day, situation, choice, round(n, 3)))
    return {action: tuple(rows) for action, rows in by_action.items()}


def paper_counts(store: Store, population: str, held_out: int | None) -> PaperCounts:
    """The paper's n(s,a), from all folds but `held_out`."""
    store.rows("SET VARIABLE held_out = ?", [held_out])
    found: defaultdict[tuple[str, str], dict[str, float]] = defaultdict(dict)
    for own, action, situation, choice, n, _ in store.rows(sql("counts")):
        if own == population and round(n, 3):
            found[action, situation][choice] = round(n, 3)
    return dict(found)


def packed_options(store: Store, population: str, kinds: Iterable[str], own: Iterable[str]) -> dict[str, str]:
    """For each action, how often each combination of features was chosen, and for a pick also on offer."""
    packed: dict[str, str] = {}
    for kind in kinds:
        features = (*BOARD_FEATURES, *PLAYER_FEATURES, *CHOOSER_FEATURES[kind], *own)
        rows = store.query(
            f"""SELECT action, day, living_situation, choice, {", ".join(f'"{name}"' for name in features)},
                round(sum(n::DECIMAL(18, 6)), 3) AS n, round(sum(weight::DECIMAL(18, 6)), 3) AS offered
            FROM choices WHERE population = ? AND kind = ? AND (chosen OR option IS NULL)
            GROUP BY ALL ORDER BY ALL""",
            [population, kind],
        )
        packed |= {str(action): packed_rows.pack(part) for action, part in rows.groupby("action")}
    return packed


def tallies(store: Store, population: str, kind: str, terms: Iterable[Features]) -> Tallies:
    """One kind of choice, with the features in these terms."""
    features = sorted({"option"}.union(*terms))
    for name, value in (("population", population), ("kind", kind), ("features", features)):
        store.rows(f"SET VARIABLE {name} = ?", [value])
    store.rows(sql("tallies"))
    columns = ", ".join(f'"{name}"' for name in features)
    observations = store.query("SELECT DISTINCT observation, action, fold, weight FROM tallies ORDER BY 1")
    profiles = store.query(f"SELECT DISTINCT {columns}, profile FROM tallied_options ORDER BY ALL")
    options = store.query("SELECT observation, profile, offered, possible, scored FROM tallies")
    for name, listed in (("observation", observations), ("profile", profiles)):
        options[name] = listed.set_index(name).index.get_indexer(options.set_index(name).index)
    return Tallies(observations, profiles, options)
