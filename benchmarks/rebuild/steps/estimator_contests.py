"""The role estimators for programs' games (tot15, tot5, contest15, contest5)."""

from benchmarks.rebuild.estimator_tables import WEIGHTS
from benchmarks.rebuild.workspace import Workspace
from jinrolog.analysis import train_estimators
from jinrolog.core import Store


def run(work: Workspace) -> None:
    with Store(work.database("contests"), read_only=True) as store:
        train_estimators(store, work.root / WEIGHTS, only=("tot15", "tot5", "contest15", "contest5"))
