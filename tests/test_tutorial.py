"""The tutorial notebook runs in a kernel, on synthetic villages and on real ones."""

import nbformat

from benchmarks.rebuild.steps.tutorial import NOTEBOOK, executed
from benchmarks.rebuild.workspace import ROOT


def tables(notebook):
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    return [output.data["text/plain"] for output in outputs if output.output_type == "execute_result"]


def test_it_runs_without_a_database():
    assert len(tables(executed(None))) == 6


def test_its_saved_answers_are_those_of_the_real_villages(real_db):
    assert tables(executed(real_db))[:5] == tables(nbformat.read(ROOT / NOTEBOOK, as_version=4))[:5]
