"""Team TOT (Otsuki 2021): rules of thumb on top of neural role estimation."""

from jinrolog.sim.agents.tot.agent import Tot

__all__ = ["Tot"]
