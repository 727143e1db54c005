"""The best model of how people play."""

from jinrolog.sim.agents.human.agent import Human, HumanInsight

__all__ = ["Human", "HumanInsight"]
