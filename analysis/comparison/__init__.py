"""What sets of games look like, real or simulated, and how far apart they are."""

from jinrolog.analysis.comparison.comparison import Comparison
from jinrolog.analysis.comparison.summary import Outcome, Summary

__all__ = ["Comparison", "Outcome", "Summary"]
