"""The role estimators for programs' games (tot15, tot5, contest15, contest5), and their accuracy."""

from benchmarks.rebuild.estimator_tables import WEIGHTS, write_role_table, write_wolf_table
from benchmarks.rebuild.workspace import Workspace
from jinrolog.analysis import score_estimators, train_estimators
from jinrolog.core import Store

PAGES = {
    "tot15": ("docs/papers/tot.md", 3),
    "tot5": ("docs/papers/tot.md", 1),
    "contest15": ("docs/reference/estimation.md", 3),
    "contest5": ("docs/reference/estimation.md", 1),
}
"""Where each estimator's scores stand, and for which day the roles other than the werewolf are shown."""


def run(work: Workspace) -> None:
    with Store(work.database("contests"), read_only=True) as store:
        train_estimators(store, work.root / WEIGHTS, only=PAGES)
        scores = score_estimators(store)
    for name, (page, day) in PAGES.items():
        own = scores[scores["estimator"] == name]
        with_habits, without = own[own["habits"]], own[~own["habits"]]
        write_wolf_table(work, page, f"{name}-wolves", with_habits, {"AUC without habits": without})
        write_role_table(work, page, f"{name}-roles", with_habits, day)
