"""From talk to events, and how well that works."""

from jinrolog.extractors.audit import audit_rules
from jinrolog.extractors.candidates import find_candidates
from jinrolog.extractors.explanation import Explanation, explain_post, explain_sentence
from jinrolog.extractors.pipeline import Extraction, extract, find_events
from jinrolog.extractors.scoring import Evaluation, evaluate

__all__ = [
    "Evaluation",
    "Explanation",
    "Extraction",
    "audit_rules",
    "evaluate",
    "explain_post",
    "explain_sentence",
    "extract",
    "find_candidates",
    "find_events",
]
