"""How well extraction agrees with the labels that people gave, or with what the logs record."""

from jinrolog.extractors.scoring.due_results import UnlabelledEvaluation
from jinrolog.extractors.scoring.evaluation import Evaluation, evaluate, score
from jinrolog.extractors.scoring.keys import key_of
from jinrolog.extractors.scoring.labels import Labels, read_labels
from jinrolog.extractors.scoring.splits import split_villages

__all__ = [
    "Evaluation",
    "Labels",
    "UnlabelledEvaluation",
    "evaluate",
    "key_of",
    "read_labels",
    "score",
    "split_villages",
]
