"""What people do in each situation: the action model, statistics and the report."""

from jinrolog.analysis.comparison import Comparison, Summary
from jinrolog.analysis.model import Model, fit

__all__ = ["Comparison", "Model", "Summary", "fit"]
