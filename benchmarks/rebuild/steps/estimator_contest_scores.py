"""The accuracy of the role estimators for programs' games."""

from benchmarks.rebuild.estimator_tables import write_wolf_table
from benchmarks.rebuild.workspace import Workspace
from jinrolog.analysis import score_estimators
from jinrolog.core import Store

AFTER = ("estimator_contests",)


def run(work: Workspace) -> None:
    with Store(work.database("contests"), read_only=True) as store:
        scores = score_estimators(store)
    for name, own in scores.groupby("estimator"):
        with_habits, without = own[own["habits"]], own[~own["habits"]]
        write_wolf_table(work, f"{name}-wolves", with_habits, {"AUC without habits": without})
