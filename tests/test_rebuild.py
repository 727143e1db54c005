"""The rebuild command: its steps, the games it takes, and how it writes into the docs."""

import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks.rebuild import corpora
from benchmarks.rebuild.__main__ import in_order, load_step, step_names
from benchmarks.rebuild.workspace import ROOT, Workspace
from jinrolog.core import Store
from jinrolog.core.errors import InputError


@pytest.fixture
def work(tmp_path):
    (tmp_path / "team-f").mkdir()
    (tmp_path / "team-f" / "village_talklist").symlink_to(ROOT / "cli" / "demo_villages")
    return Workspace(tmp_path, tmp_path / "work", jobs=1, root=tmp_path)


def test_a_table_replaces_its_block_alone(work):
    page = Path(work.root, "page.md")
    page.write_text(
        "a\n<!-- rebuild: one -->\nold\n<!-- end -->\nb\n<!-- rebuild: two -->\nkept\n<!-- end -->\n"
    )
    work.write_table("page.md", "one", ("Agent", "Side", "Wins"), [("random", "village", "23.3%")])
    assert page.read_text() == (
        "a\n<!-- rebuild: one -->\n| Agent | Side | Wins |\n|---|---|--:|\n| random | village | 23.3% |\n"
        "<!-- end -->\nb\n<!-- rebuild: two -->\nkept\n<!-- end -->\n"
    )
    with pytest.raises(InputError, match="lacks the block three"):
        work.write_block("page.md", "three", "text")


def test_only_the_listed_villages_are_taken(work, monkeypatch):
    monkeypatch.setattr(corpora, "listed_games", lambda _: {"G9001", "G9003"})
    with Store(work.database("bbs"), read_only=True) as store:
        assert store.village_ids() == ["G9001", "G9003"]


def test_a_missing_village_is_named_and_leaves_no_database(work):
    with pytest.raises(InputError, match="lacks 385 of the listed games"):
        work.database("bbs")
    assert not (work.folder / "bbs.duckdb").exists()


def test_steps_come_after_those_they_read():
    order = in_order(step_names())
    for place, name in enumerate(order):
        assert set(getattr(load_step(name), "AFTER", ())) <= set(order[:place])


def test_an_unknown_step_is_a_wrong_call():
    done = subprocess.run([sys.executable, "-m", "benchmarks.rebuild", "nope"], cwd=ROOT, capture_output=True)
    assert (done.returncode, b"there is no step 'nope'" in done.stderr) == (2, True)
