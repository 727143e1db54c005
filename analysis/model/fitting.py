"""Fitting the action model to the games in a store."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from jinrolog.analysis.model import counting
from jinrolog.analysis.model.actions import INSIGHT_TERMS, TERMS, Features
from jinrolog.analysis.model.model import Evidence, Model
from jinrolog.core.parallel import Progress, no_progress
from jinrolog.core.store import Store

if TYPE_CHECKING:
    from jinrolog.analysis.model.weights import Choices


def fit(store: Store, *, population: str | None = None, progress: Progress = no_progress) -> Model:
    """Count what players chose in each situation, and score the result on held-out villages.

    People and programs are never pooled. `population` is a value of that column of the `games` view,
    such as "aiwolf 15"; by default it is "people" if the store has any, and else the largest.
    """
    counting.prepare(store, population)
    human, insight = _choices(store, TERMS), _choices(store, INSIGHT_TERMS)
    losses: dict[str, dict[str, float]] = {"human": {}, "insight": {}}
    steps = [("human", choices) for choices in human.values()]
    steps += [("insight", choices) for choices in insight.values()]
    for done, (agent, choices) in enumerate(steps, 1):
        losses[agent] |= choices.log_loss
        progress(done, len(steps))
    evidence = {}
    for action, *tallies, uniform, hirata in store.rows(counting.sql("evidence")):
        figures = (
            uniform,
            hirata,
            losses["human"][action],
            losses["insight"].get(action, losses["human"][action]),
        )
        evidence[action] = Evidence(*tallies, *(round(loss, 4) for loss in figures))
    return _model(store, human, insight, None, evidence)


def fit_folds(store: Store, *, population: str | None = None, insight: bool = False) -> list[Model]:
    """One model for each fold of the villages, fitted on the other folds. Each has all the real games.

    A lone village cannot be held out, and gives one model fitted on it.
    """
    counting.prepare(store, population)
    human, peeking = _choices(store, TERMS), _choices(store, INSIGHT_TERMS) if insight else {}
    folds = [fold for (fold,) in store.rows("SELECT DISTINCT fold FROM fitted_games ORDER BY fold")]
    return [_model(store, human, peeking, fold, {}) for fold in (folds if len(folds) > 1 else [None])]


def _choices(store: Store, terms: Mapping[str, tuple[Features, ...]]) -> dict[str, Choices]:
    from jinrolog.analysis.model.weights import Choices

    tallies = ((kind, counting.tallies(store, kind, terms[kind])) for kind in terms)
    return {kind: Choices(found, terms[kind]) for kind, found in tallies if len(found.options)}


def _model(
    store: Store,
    human: Mapping[str, Choices],
    insight: Mapping[str, Choices],
    held_out: int | None,
    evidence: Mapping[str, Evidence],
) -> Model:
    [(population, villages)] = store.rows(
        "SELECT population, count(*) FILTER (fold IS DISTINCT FROM ?) FROM fitted_games GROUP BY ALL",
        [held_out],
    )
    return Model(
        population=population,
        villages=villages,
        evidence=evidence,
        counts=counting.counts(store, held_out),
        weights={kind: choices.fit(held_out) for kind, choices in human.items()},
        insight={kind: choices.fit(held_out) for kind, choices in insight.items()},
        real=counting.real_games(store),
    )
