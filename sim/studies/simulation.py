"""Many games in which one kind of agent takes every seat."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from functools import partial
from hashlib import sha256
from typing import TYPE_CHECKING, NamedTuple

from jinrolog.analysis.comparison import Summary
from jinrolog.analysis.comparison.comparison import DeclaredTrait
from jinrolog.analysis.model import Model
from jinrolog.core.casts import Cast, Rules, find_cast
from jinrolog.core.records import Village
from jinrolog.core.support.parallel import Progress, no_progress
from jinrolog.sim.agents.base import Agent
from jinrolog.sim.agents.registry import AGENTS, AgentMaker, find_agent
from jinrolog.sim.play.engine import play
from jinrolog.sim.play.faults import FaultLog
from jinrolog.sim.studies.batches import check_games, game_rng, play_sets
from jinrolog.sim.studies.extrapolation import warn_of_extrapolation

if TYPE_CHECKING:
    from jinrolog.core.store.store import Store

_TWIN_GAMES = 2000  # enough for ±2.2 points


class _PlayedSet(NamedTuple):
    summary: Summary
    villages: list[Village]
    faults: FaultLog


def simulate(
    agent: str | type[Agent] = "human",
    cast: str | Cast = "bbs16",
    *,
    rules: str | Rules | None = None,
    games: int = 10_000,
    seed: int = 0,
    model: Model | None = None,
    store: Store | None = None,
    jobs: int | None = None,
    traceback: bool = False,
    progress: Progress = no_progress,
) -> Summary:
    """Play `games` games with one kind of agent in every seat, and return their tallies.

    `agent` is a name, `file.py:Class`, `module:Class` or a class. `cast` is a name or counts of roles, and
    `rules` changes its rules, as in `"live"` or `"repeat_guard=no"`. `model` is for the agents that use one;
    None is the shipped model. With a `store`, the games are added to it. A `seed` gives the same games with
    any number of `jobs`, which are processes. `progress` is told how many games are done.

    There is a `RuntimeWarning` if the model was not fitted on such games, and one for each method in which
    the agent raised or broke the rules and was answered for. `traceback` adds the first error's traceback.

    >>> simulate("random", "aiwolf5", games=20, jobs=1).games
    20
    """
    maker, cast = find_agent(agent, model=model), find_cast(cast, rules)
    check_games(games)
    warn_of_extrapolation([maker], cast)
    return play_games(
        [maker],
        cast,
        games=games,
        seed=seed,
        store=store,
        jobs=jobs,
        traceback=traceback,
        progress=progress,
    )


def play_games(
    makers: Sequence[AgentMaker],
    cast: Cast,
    *,
    games: int,
    seed: int,
    store: Store | None = None,
    jobs: int | None,
    traceback: bool = False,
    progress: Progress,
) -> Summary:
    """As `simulate`, with makers of one agent that take turns, a game each."""
    makers[0].check_cast(cast)
    play_set = partial(
        _play_set, makers, cast, seed, None if store is None else _run_id(makers[0], cast, seed)
    )
    total, faults = Summary(), FaultLog()
    for played in play_sets(play_set, games, jobs=jobs, progress=progress):
        total += played.summary
        faults.merge(played.faults)
        if store is not None:
            store.add(played.villages)
    for sentence in faults.warnings(traceback=traceback):
        warnings.warn(sentence, RuntimeWarning, 3)
    return total


def declared_trait(
    makers: Sequence[AgentMaker],
    cast: Cast | None = None,
    *,
    games: int = 0,
    seed: int = 0,
    jobs: int | None = 1,
) -> DeclaredTrait | None:
    """What an agent's games draw from the true roles, if anything. Given a cast, its twin plays too."""
    name, declared = makers[0].name, makers[0].agent_class
    twin = declared.public_twin if name in AGENTS or "public_twin" in vars(declared) else None
    if not declared.from_true_roles:
        return None
    if twin is None or cast is None:
        return DeclaredTrait(name, declared.from_true_roles, twin)
    twins = [find_agent(twin, model=maker.model) for maker in makers]
    played = play_games(
        twins, cast, games=min(games, _TWIN_GAMES), seed=seed, jobs=jobs, progress=no_progress
    )
    return DeclaredTrait(name, declared.from_true_roles, twin, played.village_win_rate)


def _run_id(maker: AgentMaker, cast: Cast, seed: int) -> str:
    """What the ids of a run's games start with. Only the same run gives the same ids."""
    model = (maker.model or Model.shipped()).text if maker.agent_class.uses_model else ""
    digest = sha256(ascii((maker.origin, cast.roles, cast.rules, seed, model)).encode()).hexdigest()
    return f"{maker.name}-{digest[:8]}"


def _play_set(
    makers: Sequence[AgentMaker], cast: Cast, seed: int, run_id: str | None, numbers: range
) -> _PlayedSet:
    tables = [[maker() for _ in cast.roles] for maker in makers]
    outcomes, villages, faults, names = [], [], FaultLog(), [makers[0].name] * len(cast.roles)
    for number in numbers:
        game = play(cast, tables[number % len(tables)], game_rng(seed, number))
        outcomes.append(game.outcome())
        faults.add(game.faults, game.tracebacks, names)
        if run_id is not None:
            villages.append(game.to_village(f"{run_id}-{number + 1:06}", makers[0].name))
    return _PlayedSet(Summary.of(outcomes), villages, faults)
