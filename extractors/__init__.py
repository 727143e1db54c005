"""From talk to events, and how well that works."""

from jinrolog.extractors.pipeline import Extraction, extract, find_events
from jinrolog.extractors.scoring import Evaluation, evaluate

__all__ = ["Evaluation", "Extraction", "evaluate", "extract", "find_events"]
