"""Many games in which one kind of agent takes every seat."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from jinrolog.analysis.comparison import Summary
from jinrolog.core.parallel import Progress, no_progress
from jinrolog.sim.agents.base import Agent
from jinrolog.sim.agents.registry import AgentMaker, find_agent
from jinrolog.sim.casts import Cast, find_cast
from jinrolog.sim.engine import play
from jinrolog.sim.sets import game_rng, play_sets

if TYPE_CHECKING:
    from jinrolog.analysis.model import Model


def simulate(
    agent: str | type[Agent] = "human",
    cast: str | Cast = "bbs16",
    *,
    games: int = 10_000,
    seed: int = 0,
    model: Model | None = None,
    jobs: int | None = None,
    progress: Progress = no_progress,
) -> Summary:
    """Play games and tally them. A seed gives the same games with any number of jobs."""
    play_set = partial(tally_set, find_agent(agent, model=model), find_cast(cast), seed)
    return sum(play_sets(play_set, games, jobs=jobs, progress=progress), Summary())


def tally_set(maker: AgentMaker, cast: Cast, seed: int, numbers: range) -> Summary:
    """Play the games with these numbers."""
    maker.agent_class.check_cast(cast)
    agents = [maker() for _ in cast.roles]
    return Summary.of(play(cast, agents, game_rng(seed, number)).outcome() for number in numbers)
