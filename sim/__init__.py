"""The engine, the agents that play in it, and tournaments between them."""

from jinrolog.sim.agents.base import Agent
from jinrolog.sim.aiwolf import ServerGames, join_server
from jinrolog.sim.comparing import compare
from jinrolog.sim.experiments import compare_rules
from jinrolog.sim.forecasts import forecast
from jinrolog.sim.simulation import simulate
from jinrolog.sim.tournament import Standings, play_tournament
from jinrolog.sim.transcripts import transcript
from jinrolog.sim.view import SKIP, Statement, View

__all__ = [
    "SKIP",
    "Agent",
    "ServerGames",
    "Standings",
    "Statement",
    "View",
    "compare",
    "compare_rules",
    "forecast",
    "join_server",
    "play_tournament",
    "simulate",
    "transcript",
]
