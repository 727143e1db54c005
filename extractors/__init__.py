"""From talk to events, and how well that works."""

from jinrolog.extractors.scoring import Evaluation, evaluate

__all__ = ["Evaluation", "evaluate"]
