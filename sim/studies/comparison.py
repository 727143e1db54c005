"""Playing the agents with the cast of real games, to see how alike their games are."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING

from jinrolog.analysis.comparison import Comparison
from jinrolog.analysis.comparison.comparison import ENOUGH_REAL_GAMES, REAL
from jinrolog.analysis.comparison.game_facts import game_facts
from jinrolog.analysis.comparison.summary import RealGames
from jinrolog.analysis.comparison.whole_game import WholeGame
from jinrolog.analysis.model import Model
from jinrolog.analysis.model.fitting import fit_folds, whole_games
from jinrolog.core.casts import AIWOLF, BBS, CASTS, Cast, cast_of, find_cast
from jinrolog.core.errors import UsageError
from jinrolog.core.roles import Role
from jinrolog.core.rule_sets import RULE_SETS
from jinrolog.core.support.parallel import Progress, no_progress
from jinrolog.sim.agents.base import Agent
from jinrolog.sim.agents.registry import AgentMaker, find_agent
from jinrolog.sim.play.engine import play
from jinrolog.sim.studies.batches import check_games, game_rng, play_sets
from jinrolog.sim.studies.extrapolation import warn_of_extrapolation
from jinrolog.sim.studies.simulation import declared_trait, play_games

if TYPE_CHECKING:
    from jinrolog.core.store.store import Store

DEFAULT_AGENTS = ("random", "hirata", "human")

_MOST_CLASSIFIED = 1000  # real games
_SIMULATED_EACH = 3  # games for each real one


def compare(
    source: Store | Model | None = None,
    *,
    agents: Sequence[str | type[Agent]] = DEFAULT_AGENTS,
    cast: str | Cast | None = None,
    population: str | None = None,
    games: int = 10_000,
    seed: int = 0,
    jobs: int | None = None,
    progress: Progress = no_progress,
) -> Comparison:
    """Play `games` games with each agent, and set them beside the real games of the same cast.

    Given a store, models fitted without one fold of its villages take turns to play, and `population`
    is as for `fit`. Given a model, or None for the shipped one, that model plays, and the real games
    are those it was fitted on. `cast` is by default the commonest one among the real games.
    `agents`, `seed`, `jobs` and `progress` are as for `simulate`. The classifier test needs a store.

    >>> compare(agents=["random"], games=50, jobs=1).win_rates["agent"].tolist()
    ['random', 'real']
    """
    makers = [find_agent(agent) for agent in ([agents] if isinstance(agents, str) else dict.fromkeys(agents))]
    chosen = None if cast is None else find_cast(cast)
    if not makers or len({REAL, *(maker.name for maker in makers)}) <= len(makers):
        raise UsageError(f"give at least one agent, each with a name of its own that is not {REAL!r}.")
    check_games(games)
    if source is None or isinstance(source, Model):
        if population is not None:
            raise UsageError("a model has one population; leave the population out, or give a database.")
        models = [source or Model.shipped()]
    else:
        models = fit_folds(source, population=population)
    real = [(found, played.summary) for played in models[0].real if (found := _cast_of(played, models[0]))]
    chosen = chosen or (real[0][0] if real else CASTS["bbs16"])
    like = [summary for other, summary in real if _same(other, chosen)]
    facts = {}
    if like and source is not None and not isinstance(source, Model) and like[0].games >= ENOUGH_REAL_GAMES:
        played = (game for game in whole_games(source, models[0].population) if _is_of(game, chosen))
        facts[REAL] = [game_facts(game) for game in islice(played, _MOST_CLASSIFIED)]
    warn_of_extrapolation([replace(maker, model=models[0]) for maker in makers], chosen)
    summaries, traits = {}, []
    for place, maker in enumerate(makers):
        in_turn = [replace(maker, model=model if maker.agent_class.uses_model else None) for model in models]
        shown = partial(_show, progress, place * games, len(makers) * games)
        summaries[maker.name] = play_games(in_turn, chosen, games=games, seed=seed, jobs=jobs, progress=shown)
        if trait := declared_trait(in_turn, chosen, games=games, seed=seed, jobs=jobs):
            traits.append(trait)
        if facts and games >= ENOUGH_REAL_GAMES:
            sample = min(games, _SIMULATED_EACH * len(facts[REAL]))
            sets = play_sets(
                partial(_facts_of_set, in_turn, chosen, seed), sample, jobs=jobs, progress=no_progress
            )
            facts[maker.name] = [game for played_set in sets for game in played_set]
    if like:
        summaries[REAL] = like[0]
    return Comparison(chosen.label, len(models) if len(models) > 1 else 0, summaries, facts, traits)


def _facts_of_set(
    makers: Sequence[AgentMaker], cast: Cast, seed: int, numbers: range
) -> list[dict[str, int]]:
    """The facts of these games, which are among those that `play_games` has tallied."""
    tables = [[maker() for _ in cast.roles] for maker in makers]
    return [game_facts(play(cast, tables[n % len(tables)], game_rng(seed, n)).whole()) for n in numbers]


def _show(progress: Progress, before: int, total: int, done: int, _: int | None) -> None:
    progress(before + done, total)


def _cast_of(real: RealGames, model: Model) -> Cast | None:
    """The cast that real games were played with, unless the engine cannot play it."""
    likely = (RULE_SETS.get(model.population.split(" ")[0]), RULE_SETS.get(model.rules or ""), AIWOLF, BBS)
    for rules in likely:
        if rules is not None and rules.first_vote_day == real.first_vote_day:
            with suppress(UsageError):
                return cast_of(map(Role, Counter(real.roles).elements()), rules)
    return None


def _is_of(game: WholeGame, cast: Cast) -> bool:
    return sorted(game.roles) == sorted(cast.roles) and game.state.first_vote_day == cast.rules.first_vote_day


def _same(one: Cast, other: Cast) -> bool:
    return sorted(one.roles) == sorted(other.roles) and one.rules.first_vote_day == other.rules.first_vote_day
