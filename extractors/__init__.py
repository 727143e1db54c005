"""From talk to events, and how well that works."""

from jinrolog.extractors.corrections.applying import Corrected, correct
from jinrolog.extractors.inspection.audit import audit_rules
from jinrolog.extractors.inspection.candidates import find_candidates
from jinrolog.extractors.inspection.explanation import Explanation, explain_post, explain_sentence
from jinrolog.extractors.listener import Listener
from jinrolog.extractors.opinions.discussion import find_opinions
from jinrolog.extractors.pipeline import Extraction, extract, find_events
from jinrolog.extractors.scoring import Evaluation, UnlabelledEvaluation, evaluate, split_villages
from jinrolog.extractors.scoring.ablation import compare_filters
from jinrolog.extractors.scoring.fates import read_fates
from jinrolog.extractors.scoring.samples import SampleEvaluation, evaluate_sample, export_sample
from jinrolog.extractors.scoring.timeline import evaluate_timeline

__all__ = [
    "Corrected",
    "Evaluation",
    "Explanation",
    "Extraction",
    "Listener",
    "SampleEvaluation",
    "UnlabelledEvaluation",
    "audit_rules",
    "compare_filters",
    "correct",
    "evaluate",
    "evaluate_sample",
    "evaluate_timeline",
    "explain_post",
    "explain_sentence",
    "export_sample",
    "extract",
    "find_candidates",
    "find_events",
    "find_opinions",
    "read_fates",
    "split_villages",
]
