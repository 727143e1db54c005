"""What people do in each situation: the action model, statistics and the report."""

from jinrolog.analysis.comparison import Comparison, Summary
from jinrolog.analysis.model import Model, fit
from jinrolog.analysis.report import write_report
from jinrolog.analysis.statistics import statistic

__all__ = ["Comparison", "Model", "Summary", "fit", "statistic", "write_report"]
