"""How long `jinrolog search` takes on the BBS corpus, start-up included."""

import subprocess
import sys
from time import perf_counter

from benchmarks.rebuild.workspace import Workspace

SEARCHES = (("スライド",), ("占い",), ("--regex", "占.{0,3}CO撤回"))
REPEATS = 3


def timed(*arguments: str) -> tuple[float, str]:
    """The shortest of a few runs of the command, and what it wrote to standard error."""
    times = []
    for _ in range(REPEATS):
        start = perf_counter()
        command = [sys.executable, "-m", "jinrolog.cli", *arguments]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
        times.append(perf_counter() - start)
    return min(times), done.stderr


def run(work: Workspace) -> None:
    start_up, _ = timed("--version")
    rows = []
    for search in SEARCHES:
        seconds, summary = timed("search", *search, "--db", str(work.database("bbs")))
        rows.append(
            (f"`{' '.join(search)}`", summary.split()[0], f"{seconds:.1f}", f"{seconds / start_up:.1f}")
        )
    header = ("Search of 385 villages", "Posts found", "Seconds", "Times as long as `--version`")
    work.write_table("docs/guides/search.md", "speed", header, rows)
