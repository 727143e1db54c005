"""How often programs break the conventions, and the accuracy of the role estimators for their games."""

from benchmarks.rebuild.estimator_tables import write_convention_rates, write_wolf_table
from benchmarks.rebuild.workspace import Workspace
from jinrolog.analysis import score_estimators
from jinrolog.analysis.estimation.cases import read_cases
from jinrolog.analysis.estimation.estimator import load_estimator
from jinrolog.analysis.estimation.tasks import TASKS
from jinrolog.core import Store

AFTER = ("estimator_contests",)


def run(work: Workspace) -> None:
    with Store(work.database("contests"), read_only=True) as store:
        for name in ("contest15", "contest5"):
            write_convention_rates(
                work, name, read_cases(store, list(load_estimator(TASKS[name]).trained_on))
            )
        scores = score_estimators(store)
    for name, own in scores.groupby("estimator"):
        with_habits, without = own[own["habits"]], own[~own["habits"]]
        write_wolf_table(work, f"{name}-wolves", with_habits, {"AUC without habits": without})
