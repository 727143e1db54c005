"""The engine, the agents that play in it, and tournaments between them."""

from jinrolog.sim.agents.base import Agent
from jinrolog.sim.comparing import compare
from jinrolog.sim.simulation import simulate

__all__ = ["Agent", "compare", "simulate"]
