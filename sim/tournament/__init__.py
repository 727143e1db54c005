"""Games between different agents, and how each fares in each role."""

from jinrolog.sim.tournament.standings import Standings
from jinrolog.sim.tournament.tournament import play_tournament

__all__ = ["Standings", "play_tournament"]
