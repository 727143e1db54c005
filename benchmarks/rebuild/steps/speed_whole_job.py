"""CPU time and peak memory of each command of the main job, on the 385 villages and on a multiple.

The larger corpus is the real one repeated under new village numbers, $JINROLOG_COPIES times (default: 10).
Memory is the resident size of a command and all its workers together, sampled ten times a second.
"""

import os
import re
import shutil
import subprocess
import sys
import time
from contextlib import suppress
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil

from benchmarks.rebuild.corpora import listed_games
from benchmarks.rebuild.workspace import Workspace

COMMANDS = {
    "import": ["logs", "--db", "logs.duckdb"],
    "extract": ["--db", "logs.duckdb"],
    "fit": ["--db", "logs.duckdb", "--out", "model.json"],
    "report": ["--db", "logs.duckdb", "--out", "report.html"],
}


def run(work: Workspace) -> None:
    listed = {int(village[1:]) for village in listed_games("talk")}
    logs = work.source("talk").glob("*/village_g*")
    files = sorted(file for file in logs if int(re.findall(r"\d+", file.name)[0]) in listed)
    copies = int(os.environ.get("JINROLOG_COPIES", "10"))
    small, large = whole_job(files, 1), whole_job(files, copies)
    rows = [
        (
            f"`{command}`",
            *(cell for seconds, peak in (one, many) for cell in (f"{seconds:,.0f} s", f"{peak:,.0f} MB")),
            f"{many[0] / one[0]:.1f}",
        )
        for command, one, many in zip(COMMANDS, small, large, strict=True)
    ]
    sizes = (f"{len(files):,} villages", "Peak", f"{copies * len(files):,} villages", "Peak")
    work.write_table("docs/results/benchmarks.md", "speed-whole-job", ("Command", *sizes, "Time ratio"), rows)


def whole_job(files: list[Path], copies: int) -> list[tuple[float, float]]:
    """Each command's CPU seconds and peak megabytes, on so many copies of these logs."""
    numbers = count(3000)
    with TemporaryDirectory() as folder:
        for file in files:
            target = Path(folder, "logs", file.parent.name)
            target.mkdir(parents=True, exist_ok=True)
            for _ in range(copies):
                shutil.copyfile(file, target / re.sub(r"\d+", str(next(numbers)), file.name))
        return [measure(command, folder) for command in COMMANDS]


def cpu_of_children() -> float:
    """The CPU seconds of all commands that have ended, their workers included."""
    used = os.times()
    return used.children_user + used.children_system


def measure(command: str, folder: str) -> tuple[float, float]:
    start, peak = cpu_of_children(), 0
    arguments = [sys.executable, "-m", "jinrolog.cli", command, *COMMANDS[command]]
    process = psutil.Popen(arguments, cwd=folder, stdout=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, sum(each.memory_info().rss for each in [process, *process.children(True)]))
        time.sleep(0.1)
    if process.returncode:
        sys.exit(f"{command} failed")
    seconds = cpu_of_children() - start
    print(f"{command}: {seconds:.0f} s, {peak / 1e6:.0f} MB", file=sys.stderr)
    return seconds, peak / 1e6
