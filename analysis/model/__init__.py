"""The action model: what players choose in each situation, counted by SQL."""

from jinrolog.analysis.model.actions import PAPER_ACTIONS
from jinrolog.analysis.model.choices import make_choices
from jinrolog.analysis.model.fitting import fit
from jinrolog.analysis.model.model import Model

__all__ = ["PAPER_ACTIONS", "Model", "fit", "make_choices"]
