"""What people do in each situation: the action model, statistics, role estimation and the report."""

from importlib import import_module
from typing import TYPE_CHECKING

import jinrolog.core.stale_build  # noqa: F401  (before any compiled module)
from jinrolog.analysis.comparison import Comparison, Summary
from jinrolog.analysis.logic.stored import reason
from jinrolog.analysis.model import Model, fit, make_choices
from jinrolog.analysis.report import claim_table, write_report
from jinrolog.analysis.statistics import statistic

if TYPE_CHECKING:
    from jinrolog.analysis.estimation.estimate import estimate_roles
    from jinrolog.analysis.estimation.training import score_estimators, train_estimators
    from jinrolog.analysis.tasks.folder import export_tasks
    from jinrolog.analysis.tasks.scoring import evaluate_tasks
else:

    def __getattr__(name):
        """Load role estimation and the tasks, and with them numpy and pandas, only when asked for."""
        modules = {
            "estimate_roles": "estimation.estimate",
            "score_estimators": "estimation.training",
            "train_estimators": "estimation.training",
            "export_tasks": "tasks.folder",
            "evaluate_tasks": "tasks.scoring",
        }
        if name not in modules:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{modules[name]}"), name)


__all__ = [
    "Comparison",
    "Model",
    "Summary",
    "claim_table",
    "estimate_roles",
    "evaluate_tasks",
    "export_tasks",
    "fit",
    "make_choices",
    "reason",
    "score_estimators",
    "statistic",
    "train_estimators",
    "write_report",
]
