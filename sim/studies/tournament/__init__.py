"""Games between different agents, and how each fares in each role."""

from jinrolog.sim.studies.tournament.standings import Standings
from jinrolog.sim.studies.tournament.tournament import play_tournament

__all__ = ["Standings", "play_tournament"]
