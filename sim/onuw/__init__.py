"""One Night Ultimate Werewolf, with the planning agents of Eger and Martens (2019)."""

from jinrolog.sim.onuw.experiment import Experiment, simulate
from jinrolog.sim.onuw.figures import draw_wins
from jinrolog.sim.onuw.survey_analysis import SurveyAnalysis, analyse_survey
from jinrolog.sim.onuw.web.server import PlayServer

__all__ = ["Experiment", "PlayServer", "SurveyAnalysis", "analyse_survey", "draw_wins", "simulate"]
