"""What players and researchers ask of a corpus. Each question is one `.sql` file in this folder."""

from jinrolog.analysis.statistics.questions import Question, statistic

__all__ = ["Question", "statistic"]
