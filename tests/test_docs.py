"""The docs' examples run, and their links lead somewhere."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from jinrolog.analysis import fit
from jinrolog.core import Store
from jinrolog.extractors import extract
from jinrolog.scraper import import_logs

ROOT = Path(__file__).parents[1]
PAGES = {
    str(path.relative_to(ROOT)): path.read_text(encoding="utf-8")
    for path in sorted([*ROOT.glob("README*.md"), *ROOT.glob("docs/**/*.md")])
}
PYTHON_BLOCK = re.compile(r"^```python\n(.*?)^```", re.MULTILINE | re.DOTALL)


@pytest.fixture(scope="module")
def workspace(tmp_path_factory):
    """What the examples assume: logs/, and out/ as `jinrolog run logs --out out` leaves it."""
    folder = tmp_path_factory.mktemp("docs")
    shutil.copytree(ROOT / "cli" / "demo_villages", folder / "logs")
    with Store(folder / "out" / "logs.duckdb") as store:
        import_logs(store, folder / "logs", jobs=1)
        extract(store, jobs=1)
        fit(store).save(folder / "out" / "model.json")
    return folder


@pytest.mark.parametrize("page", [page for page, text in PAGES.items() if PYTHON_BLOCK.search(text)])
def test_examples_run(page, workspace, tmp_path):
    shutil.copytree(workspace, tmp_path, dirs_exist_ok=True)
    (tmp_path / "example.py").write_text("\n".join(PYTHON_BLOCK.findall(PAGES[page])), encoding="utf-8")
    done = subprocess.run([sys.executable, "example.py"], cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_to_files(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", PAGES[page], flags=re.DOTALL)
    links = re.findall(r"\]\((?!https?:|#)([^)#]+)", prose)
    assert [link for link in links if not ((ROOT / page).parent / link).exists()] == []


@pytest.mark.parametrize("readme", ["README.md", "README.ja.md"])
def test_the_readmes_figures_are_those_of_the_manual(readme):
    tables = "\n".join(line for line in PAGES[readme].splitlines() if line.startswith("|"))
    manual = "".join(text for page, text in PAGES.items() if page.startswith("docs/"))
    assert [figure for figure in re.findall(r"\d+\.\d+%?", tables) if figure not in manual] == []


@pytest.mark.parametrize("page", PAGES)
def test_no_rebuilt_block_is_empty(page):
    assert re.findall(r"<!-- rebuild: (\S+) -->\s*<!-- end -->", PAGES[page]) == []


def test_the_index_lists_every_page():
    pages = [page.removeprefix("docs/") for page in PAGES if page.count("/") == 2]
    assert [page for page in pages if f"({page})" not in PAGES["docs/README.md"]] == []


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_to_headings(page):
    def anchors(path):
        headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}

    here, links = ROOT / page, re.findall(r"\]\((?!https?:)([^)#]*)#([^)]+)\)", PAGES[page])
    assert [
        link for link in links if link[1] not in anchors(here.parent / link[0] if link[0] else here)
    ] == []
