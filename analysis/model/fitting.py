"""Fitting the action model to the games in a store."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from jinrolog.analysis.comparison.summary import Outcome, RealGames, Summary
from jinrolog.analysis.comparison.whole_game import WholeGame
from jinrolog.analysis.model import counting
from jinrolog.analysis.model.actions import HIDDEN_TERMS, TERMS, Features
from jinrolog.analysis.model.choices import make_choices, sql
from jinrolog.analysis.model.contents import Evidence
from jinrolog.analysis.model.model import Model
from jinrolog.analysis.model.own_features import Feature, by_name, parse_terms
from jinrolog.core.roles import Role
from jinrolog.core.sources import source_traits
from jinrolog.core.store.store import Store
from jinrolog.core.support.parallel import Progress, no_progress

if TYPE_CHECKING:
    from jinrolog.analysis.model.weights import WeightFit


def fit(
    store: Store,
    *,
    population: str | None = None,
    features: Iterable[Feature] = (),
    terms: Mapping[str, Iterable[str]] | None = None,
    built_in_terms: bool = True,
    progress: Progress = no_progress,
) -> Model:
    """Count what players chose in each situation, score that on held-out villages, and return the model.

    `store` holds extracted games, and may be open for reading only. Populations are never pooled.
    `population` is a value of that column of the `games` view, such as "ruru" or "aiwolf 15". By default
    it is "people" (人狼BBS) if the store has any, and else the largest. `progress` is told of each step.

    `features` are functions of your own, `(now, who, seat) -> word, whole number or bool`. `terms` are added
    to those of each kind of choice, as in `{"execute": ["my_feature", "my_feature*claim"]}`. Without
    `built_in_terms` they replace them, for the kinds that they name. See docs/guides/own-features.md.
    """
    own = by_name(features)
    added = parse_terms(terms or {}, own)
    if own or added:
        population = counting.choose_population(store, population)
        make_choices(store, population, features=own.values())
        kept = {kind: TERMS[kind] if built_in_terms else () for kind in added}
        changed = {kind: tuple(dict.fromkeys(kept[kind] + added[kind])) for kind in added}
        fitter = _Fitter(store, population, TERMS | changed, own)
    else:
        fitter = _fitter(store, population)
    losses: dict[str, dict[str, float]] = {"human": {}, "insight": {}}
    steps = [("human", weights) for weights in fitter.human.values()]
    steps += [("insight", weights) for weights in fitter.insight.values()]
    for done, (agent, weights) in enumerate(steps, 1):
        losses[agent] |= weights.log_loss
        progress(done, len(steps))
    evidence = {}
    for whose, action, *tallies, uniform, hirata in store.rows(sql("evidence")):
        if whose == fitter.population:
            human = losses["human"][action]
            figures = (uniform, hirata, human, losses["insight"].get(action, human))
            evidence[action] = Evidence(*tallies, *(round(loss, 4) + 0.0 for loss in figures))
    return fitter.model(store, None, evidence)


def fit_folds(store: Store, *, population: str | None = None) -> list[Model]:
    """One model for each fold of the villages, fitted on the other folds. Each has all the real games.

    A model's `left_out` names the villages that it has not seen. A lone village cannot be held out, and gives
    one model fitted on it. The arguments are as for `fit`.
    """
    fitter = _fitter(store, population)
    folds = sorted(set(fitter.folds.values()))
    return [fitter.model(store, fold, {}) for fold in (folds if len(folds) > 1 else [None])]


def whole_games(store: Store, population: str) -> Iterator[WholeGame]:
    """The games of a population that the engine could have played: those without a sudden death."""
    store.rows(sql("usable_games"))
    usable = store.rows("SELECT village FROM usable_games WHERE population = ? ORDER BY 1", [population])
    for village in store.villages([village_id for (village_id,) in usable], posts=False):
        if all(player.fate != "sudden" for player in village.players):
            yield WholeGame.of(village)


class _Fitter:
    """What the models of one population share, whichever fold they leave out."""

    def __init__(
        self,
        store: Store,
        population: str,
        terms: Mapping[str, tuple[Features, ...]],
        features: Mapping[str, Feature],
    ) -> None:
        self.population, self._features = population, features
        own = "FROM usable_games WHERE population = ?"
        self.folds: dict[str, int] = dict(store.rows(f"SELECT village, fold {own}", [self.population]))
        dealt = store.rows(
            f"SELECT DISTINCT role FROM players SEMI JOIN ({own}) USING (village)", [self.population]
        )
        self._roles = frozenset(Role(role) for (role,) in dealt)
        [(source,)] = store.rows(f"SELECT min(source) {own}", [self.population])
        self._rules = source_traits(source).rules
        self.human = self._weight_fits(store, terms)
        self.insight = self._weight_fits(
            store, {kind: terms[kind] + more for kind, more in HIDDEN_TERMS.items()}
        )
        self._real = _real_games(whole_games(store, self.population))

    def model(self, store: Store, held_out: int | None, evidence: Mapping[str, Evidence]) -> Model:
        left_out = frozenset(village for village, fold in self.folds.items() if fold == held_out)
        return Model(
            population=self.population,
            villages=len(self.folds) - len(left_out),
            evidence=evidence,
            counts=counting.counts(store, self.population, held_out),
            counts_with_dead=counting.paper_counts(store, self.population, held_out),
            weights={kind: weights.fit(held_out) for kind, weights in self.human.items()},
            insight={kind: weights.fit(held_out) for kind, weights in self.insight.items()},
            real=self._real,
            roles=self._roles,
            rules=self._rules,
            left_out=left_out,
            options={}
            if left_out
            else counting.packed_options(store, self.population, self.human, self._features),
            features=self._features,
        )

    def _weight_fits(self, store: Store, terms: Mapping[str, tuple[Features, ...]]) -> dict[str, WeightFit]:
        from jinrolog.analysis.model.weights import WeightFit

        tallies = ((kind, counting.tallies(store, self.population, kind, terms[kind])) for kind in terms)
        return {kind: WeightFit(found, terms[kind]) for kind, found in tallies if len(found.options)}


_FITTERS: WeakKeyDictionary[Store, tuple[object, _Fitter]] = WeakKeyDictionary()


def _fitter(store: Store, wanted: str | None) -> _Fitter:
    """A store's last fitter is kept while its games stay the same, so `fit` and `compare` share the work."""
    population = counting.choose_population(store, wanted)
    make_choices(store, population)
    games = store.rows("FROM usable_games WHERE population = ? ORDER BY village", [population])
    if store not in _FITTERS or _FITTERS[store][0] != games:
        _FITTERS[store] = games, _Fitter(store, population, TERMS, {})
    return _FITTERS[store][1]


def _real_games(games: Iterator[WholeGame]) -> tuple[RealGames, ...]:
    """The games of each cast, tallied; the commonest cast first."""
    by_cast: defaultdict[tuple[tuple[str, ...], int], list[Outcome]] = defaultdict(list)
    for game in games:
        by_cast[tuple(sorted(role.value for role in game.roles)), game.state.first_vote_day].append(
            game.outcome()
        )
    return tuple(
        RealGames(dict(Counter(roles)), first_vote_day, Summary.of(outcomes))
        for (roles, first_vote_day), outcomes in sorted(by_cast.items(), key=lambda cast: -len(cast[1]))
    )
