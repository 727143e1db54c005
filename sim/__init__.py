"""The engine, the agents that play in it, and tournaments between them."""

from jinrolog.sim.agents.base import Agent
from jinrolog.sim.agents.chat import ChatAgent
from jinrolog.sim.agents.text import TextAgent
from jinrolog.sim.aiwolf import ServerGames, join_server
from jinrolog.sim.aiwolf.nl_client import join_nl_server
from jinrolog.sim.play.view import SKIP, Statement, View
from jinrolog.sim.studies.comparison import compare
from jinrolog.sim.studies.experiments import compare_rules
from jinrolog.sim.studies.forecasts import forecast
from jinrolog.sim.studies.simulation import simulate
from jinrolog.sim.studies.tournament import Standings, play_tournament
from jinrolog.sim.studies.transcripts import transcript
from jinrolog.sim.talk.table import play_game

__all__ = [
    "SKIP",
    "Agent",
    "ChatAgent",
    "ServerGames",
    "Standings",
    "Statement",
    "TextAgent",
    "View",
    "compare",
    "compare_rules",
    "forecast",
    "join_nl_server",
    "join_server",
    "play_game",
    "play_tournament",
    "simulate",
    "transcript",
]
