"""Time and peak memory of each step of the main job, on the corpus and on ten times the corpus.

    JINROLOG_DATA=... python benchmarks/scale.py

The large corpus is the real one repeated under new village numbers. Memory is the resident size of
a command and all its workers together, sampled ten times a second.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from itertools import count
from pathlib import Path

import psutil

from jinrolog.core import Store

DATA = Path(os.environ["JINROLOG_DATA"], "bbs-g").absolute()
STEPS = {
    "import": ["logs", "--db", "logs.duckdb"],
    "extract": ["--db", "logs.duckdb"],
    "evaluate": [DATA / "annotations" / "check", "--db", "logs.duckdb"],
    "fit": ["--db", "logs.duckdb", "--out", "model.json"],
    "simulate": ["--model", "model.json", "--games", "10000"],
    "report": ["--db", "logs.duckdb", "--out", "report.html"],
}


def repeat_corpus(folder, copies):
    """Write the corpus `copies` times: once under its own numbers, then under unused ones."""
    numbers = count(3000)
    for file in sorted((DATA / "talk").glob("*/village_g*")):
        (folder / file.parent.name).mkdir(parents=True, exist_ok=True)
        for name in [file.name, *(re.sub(r"\d+", str(next(numbers)), file.name) for _ in range(copies - 1))]:
            shutil.copyfile(file, folder / file.parent.name / name)


def measure(step, folder):
    """Seconds and peak megabytes of one command."""
    start, peak = time.perf_counter(), 0
    command = [sys.executable, "-m", "jinrolog.cli", step, *STEPS[step]]
    process = psutil.Popen(command, cwd=folder, stdout=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, sum(each.memory_info().rss for each in [process, *process.children(True)]))
        time.sleep(0.1)
    if process.returncode:
        sys.exit(f"{step} failed")
    return time.perf_counter() - start, peak / 1e6


def whole_job(copies):
    with tempfile.TemporaryDirectory() as folder:
        repeat_corpus(Path(folder, "logs"), copies)
        measures = {step: measure(step, folder) for step in STEPS}
        with Store(Path(folder, "logs.duckdb"), read_only=True) as store:
            return len(store.village_ids()), measures


if __name__ == "__main__":
    (few, small), (many, large) = whole_job(1), whole_job(10)
    print(f"| Step | {few:,} villages | Peak | {many:,} villages | Peak | Time ratio |")
    print("|---|--:|--:|--:|--:|--:|")
    for step in STEPS:
        cells = [f"{seconds:,.0f} s | {peak:,.0f} MB" for seconds, peak in (small[step], large[step])]
        print(f"| `{step}` | {' | '.join(cells)} | {large[step][0] / small[step][0]:.1f} |")
