"""How well extraction agrees with the labels that people gave."""

from jinrolog.extractors.scoring.evaluation import Evaluation, evaluate, score
from jinrolog.extractors.scoring.keys import key_of
from jinrolog.extractors.scoring.labels import Labels, read_labels, split_villages

__all__ = ["Evaluation", "Labels", "evaluate", "key_of", "read_labels", "score", "split_villages"]
