"""How chance, the reasoner and our models do on the test split of `export tasks`."""

import json

from benchmarks.rebuild.estimator_tables import PAGE
from benchmarks.rebuild.workspace import Workspace
from jinrolog.analysis import evaluate_tasks, export_tasks
from jinrolog.core import Store
from jinrolog.core.support.files import write_file

AFTER = ("estimator_people", "model")
METHODS = ("chance", "reasoner", "model")


def run(work: Workspace) -> None:
    folder, unanswered = work.folder / "tasks", work.folder / "unanswered.jsonl"
    with Store(work.database("bbs"), read_only=True) as store:
        export_tasks(store, folder, splits=["test"], jobs=work.jobs)
    answers = map(json.loads, (folder / "answers" / "test.jsonl").read_text(encoding="utf-8").splitlines())
    write_file(unanswered, "\n".join(json.dumps({"id": one["id"], "prediction": None}) for one in answers))
    scores = evaluate_tasks(unanswered, folder).query("measure == 'accuracy'")
    rows = []
    for question, own in scores.groupby("question"):
        shown = own.set_index("method").loc[list(METHODS)].itertuples()
        figures = (f"{row.value:.2f} ({row.low:.2f} to {row.high:.2f})" for row in shown)
        rows.append((f"`{question}`", own["items"].max(), *figures))
    work.write_table(PAGE, "tasks", ("Accuracy", "Items", *(f"`{method}`" for method in METHODS)), rows)
