"""Playing the agents with the cast of real games, to see how alike their games are."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from jinrolog.analysis.comparison import Comparison
from jinrolog.analysis.comparison.comparison import REAL
from jinrolog.analysis.comparison.summary import RealGames
from jinrolog.analysis.model import Model
from jinrolog.analysis.model.fitting import fit_folds
from jinrolog.core.errors import UsageError
from jinrolog.core.parallel import Progress, no_progress
from jinrolog.core.roles import Role
from jinrolog.sim.agents.base import Agent
from jinrolog.sim.agents.registry import AgentMaker, find_agent
from jinrolog.sim.casts import AIWOLF, BBS, CASTS, Cast, find_cast
from jinrolog.sim.sets import check_games
from jinrolog.sim.simulation import play_games

if TYPE_CHECKING:
    from jinrolog.core.store import Store

DEFAULT_AGENTS = ("random", "hirata", "human")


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
        peeks = any(maker.agent_class.sees_hidden for maker in makers)
        models = fit_folds(source, population=population, insight=peeks)
    real = [(found, played.summary) for played in models[0].real if (found := _cast_of(played))]
    chosen = chosen or (real[0][0] if real else CASTS["bbs16"])
    summaries = {}
    for place, maker in enumerate(makers):
        uses_model = maker.agent_class.uses_model
        in_turn = [AgentMaker(maker.name, maker.origin, model if uses_model else None) for model in models]
        shown = partial(_show, progress, place * games, len(makers) * games)
        summaries[maker.name] = play_games(in_turn, chosen, games=games, seed=seed, jobs=jobs, progress=shown)
    if like := [summary for other, summary in real if _same(other, chosen)]:
        summaries[REAL] = like[0]
    return Comparison(chosen.name, len(models) if len(models) > 1 else 0, summaries)


def _show(progress: Progress, before: int, total: int, done: int, _: int | None) -> None:
    progress(before + done, total)


def _cast_of(real: RealGames) -> Cast | None:
    """The cast that real games were played with, unless the engine cannot play it."""
    rules = {rules.first_vote_day: rules for rules in (AIWOLF, BBS)}.get(real.first_vote_day)
    if rules is None:
        return None
    counts = ",".join(f"{role}={real.roles[role]}" for role in Role if role in real.roles)
    try:
        cast = find_cast(counts, rules)
    except UsageError:
        return None
    return next((named for named in CASTS.values() if _same(named, cast)), cast)


def _same(one: Cast, other: Cast) -> bool:
    return sorted(one.roles) == sorted(other.roles) and one.rules.first_vote_day == other.rules.first_vote_day
