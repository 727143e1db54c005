"""The saved outputs of the tutorial notebook."""

from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from nbclient import NotebookClient

from benchmarks.rebuild.workspace import ROOT, Workspace

AFTER = ("estimator_people",)
NOTEBOOK = Path("docs", "tutorial.ipynb")


def run(work: Workspace) -> None:
    nbformat.write(executed(work.database("bbs")), work.root / NOTEBOOK)


def executed(database: Path | None) -> nbformat.NotebookNode:
    """The notebook after a run in which `database`, if there is one, stands where the README puts it."""
    notebook = nbformat.read(ROOT / NOTEBOOK, as_version=4)
    with TemporaryDirectory() as folder:
        for name in ("docs", "out"):
            Path(folder, name).mkdir()
        if database:
            Path(folder, "out", "logs.duckdb").symlink_to(database.absolute())
        NotebookClient(
            notebook, record_timing=False, resources={"metadata": {"path": f"{folder}/docs"}}
        ).execute()
    return notebook
