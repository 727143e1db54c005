"""How fast `extract` is beside the last release, and when it has little to redo. Times are CPU time.

That release is taken from the project's git history. Each extraction runs in a new process with one job,
so its time includes compiling the rules, reading the database and writing it.
"""

import shutil
import subprocess
import sys
import tarfile
from dataclasses import replace
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.rebuild.corpora import listed_games
from benchmarks.rebuild.workspace import Workspace
from jinrolog.core import Store

LAST_RELEASE = "037ccad"
ADDED = 10

IMPORT = """
import sys
from jinrolog.core import Store
from jinrolog.scraper import load
with Store(sys.argv[1]) as store:
    store.add(village for village in load(sys.argv[2], jobs=1) if village.id in sys.argv[3:])
"""
EXTRACT = """
import sys, time
from jinrolog.core import Store
from jinrolog.extractors import extract
with Store(sys.argv[1]) as store:
    start = time.process_time()
    extract(store, jobs=1)
    print(time.process_time() - start)
"""


def python(script: str, *arguments: object, packages: Path | None = None) -> str:
    """Run a script, with the `jinrolog` in `packages` in place of the installed one."""
    first = f"import sys; sys.path.insert(0, {str(packages)!r})\n" if packages else ""
    check = f"\nimport jinrolog.core; assert jinrolog.core.__file__.startswith({str(packages or '')!r})"
    command = [sys.executable, "-c", first + script + check, *map(str, arguments)]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def unpack_release(root: Path, release: str, folder: Path) -> None:
    command = ["git", "archive", "--prefix=jinrolog/", release, "core", "scraper", "patterns", "extractors"]
    archive = subprocess.run(command, cwd=root, check=True, stdout=subprocess.PIPE).stdout
    with tarfile.open(fileobj=BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    (folder / "jinrolog" / "__init__.py").touch()  # a regular package wins over the installed namespace


def run(work: Workspace) -> None:
    ids, talk = sorted(listed_games("talk")), work.source("talk")
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        old, new = folder / "old.duckdb", folder / "new.duckdb"
        unpack_release(work.root, LAST_RELEASE, folder)
        python(IMPORT, old, talk, *ids, packages=folder)
        shutil.copy(old, new)
        before, now = float(python(EXTRACT, old, packages=folder)), float(python(EXTRACT, new))
        again = float(python(EXTRACT, new))
        with Store(new) as store:
            store.add(
                replace(each, id=f"new-{each.id}") for each in store.villages(ids[:ADDED], findings=False)
            )
        added = float(python(EXTRACT, new))
    times = {
        f"Version 1.1.0, which reads no opinions, {len(ids)} villages": before,
        "This version": now,
        f"Again, after adding {ADDED} villages": added,
        "Again, with nothing changed": again,
    }
    rows = [(name, f"{seconds:.1f} s", f"{seconds / before:.2f}") for name, seconds in times.items()]
    work.write_table(
        "docs/results/benchmarks.md", "speed-extraction", ("`extract`", "CPU time", "Ratio"), rows
    )
