"""Crashes, a full disk, wrong files and a poor locale."""

import os
import shutil
import signal
import subprocess
import sys
import time
from random import Random

import duckdb
import pytest
from synthetic_talk import write_villages

from jinrolog.core import Store
from jinrolog.core.store.store import TABLES
from jinrolog.extractors import extract
from jinrolog.scraper import import_logs

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")

# Writes one village a transaction, and is killed shortly after the nth transaction begins.
DOOMED = """
import itertools, os, signal, sys, threading
from jinrolog.cli import main
from jinrolog.core.store import store

nth, delay = int(sys.argv.pop(1)), float(sys.argv.pop(1))
store._ROWS_A_TRANSACTION = store._VILLAGES_A_READ = 1
write, calls = store.Store._replace, itertools.count(1)
def doomed(*arguments):
    if next(calls) == nth:
        threading.Timer(delay, os.kill, (os.getpid(), signal.SIGKILL)).start()
    write(*arguments)
store.Store._replace = doomed
main()
"""
SMALL_DISK = """
import resource, sys
from jinrolog.cli import main

resource.setrlimit(resource.RLIMIT_FSIZE, (int(sys.argv.pop(1)),) * 2)
main()
"""
# Says when the first worker has been started.
ANNOUNCING = """
import signal
from loky.process_executor import ProcessPoolExecutor
from jinrolog.cli import main

signal.signal(signal.SIGINT, signal.default_int_handler)
submit = ProcessPoolExecutor.submit
def announcing(*arguments):
    future = submit(*arguments)
    ProcessPoolExecutor.submit = submit
    print("started", flush=True)
    return future
ProcessPoolExecutor.submit = announcing
main()
"""
COMMANDS = {
    "extract": ["extract"],
    "export": ["export", "events"],
    "fit": ["fit", "--out", "model.json"],
    "report": ["report", "--out", "report.html"],
}


def python(*arguments, **options):
    return subprocess.run(
        [sys.executable, *map(str, arguments)], capture_output=True, encoding="utf-8", **options
    )


def contents(path):
    """The rows of every table, by village."""
    with Store(path, read_only=True) as store:
        rows = {table: store.rows(f"FROM {table} ORDER BY ALL") for table in TABLES}
        return {
            village: {table: [row for row in rows[table] if row[0] == village] for table in TABLES}
            for village in {row[0] for table in TABLES for row in rows[table]}
        }


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    """A folder with logs/, imported.duckdb and extracted.duckdb."""
    folder = tmp_path_factory.mktemp("undisturbed")
    write_villages(folder / "logs", 12)
    with Store(folder / "imported.duckdb") as store:
        import_logs(store, folder / "logs", jobs=1)
    with Store(shutil.copy(folder / "imported.duckdb", folder / "extracted.duckdb")) as store:
        extract(store, jobs=1)
    return folder


@posix
@pytest.mark.parametrize("seed", range(2))
def test_a_killed_import_leaves_whole_villages(undisturbed, tmp_path, cli, seed):
    rng, db, whole = Random(seed), tmp_path / "logs.duckdb", contents(undisturbed / "imported.duckdb")
    command = ("import", undisturbed / "logs", "--db", db, "--jobs", 1)
    killed = python("-c", DOOMED, rng.randint(2, 6), rng.uniform(0, 0.03), *command)
    assert killed.returncode == -signal.SIGKILL
    left = contents(db)
    assert left and left == {village: whole[village] for village in left}
    assert cli(*command).code == 0
    assert contents(db) == whole


@posix
@pytest.mark.parametrize("seed", range(2))
def test_a_killed_extract_leaves_whole_villages(undisturbed, tmp_path, cli, seed):
    rng, db = Random(seed), shutil.copy(undisturbed / "imported.duckdb", tmp_path)
    before, after = contents(db), contents(undisturbed / "extracted.duckdb")
    command = ("extract", "--db", db, "--jobs", 1)
    killed = python("-c", DOOMED, rng.randint(2, 3), rng.uniform(0, 0.03), *command)
    assert killed.returncode == -signal.SIGKILL
    left = contents(db)
    assert left != before
    assert [village for village in before if left[village] not in (before[village], after[village])] == []
    assert cli(*command).code == 0
    assert contents(db) == after


@posix
@pytest.mark.parametrize("room", [10_000, 40_000])
def test_a_full_disk_is_one_sentence_and_loses_nothing(undisturbed, tmp_path, cli, room):
    db = tmp_path / "logs.duckdb"
    assert cli("import", undisturbed / "logs" / "wolf_win", "--db", db).code == 0
    before, command = contents(db), ("import", undisturbed / "logs", "--db", db, "--jobs", 1)
    full = python("-c", SMALL_DISK, room, *command)
    assert full.returncode == 1
    assert full.stderr == f"jinrolog: {db}: the disk is full; free some space and run the command again.\n"
    assert before.items() <= contents(db).items()
    assert cli(*command).code == 0
    assert contents(db) == contents(undisturbed / "imported.duckdb")


@posix
def test_with_room_for_the_journal_alone_an_import_loses_nothing(undisturbed, tmp_path, cli):
    db = tmp_path / "logs.duckdb"
    assert cli("import", undisturbed / "logs" / "wolf_win", "--db", db).code == 0
    assert db.stat().st_size > 500_000
    tight = python("-c", SMALL_DISK, 500_000, "import", undisturbed / "logs", "--db", db, "--jobs", 1)
    assert (tight.returncode, tight.stderr) == (0, "")
    assert contents(db) == contents(undisturbed / "imported.duckdb")


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda db: db.unlink(), "there is no such database"),
        (lambda db: db.write_text("day,name\n", encoding="utf-8"), "it is not a DuckDB database"),
        (
            lambda db: duckdb.connect(db).execute("UPDATE jinrolog SET format_version = 9").close(),
            "version 9",
        ),
    ],
    ids=["missing", "foreign", "newer"],
)
def test_an_unusable_database_is_one_sentence(tmp_path, monkeypatch, cli, command, spoil, cause):
    monkeypatch.chdir(tmp_path)
    Store("logs.duckdb").close()
    spoil(tmp_path / "logs.duckdb")
    code, out, err = cli(*COMMANDS[command], "--db", "logs.duckdb")
    assert (code, out, err.count("\n")) == (1, "", 1)
    assert err.startswith("jinrolog: logs.duckdb: ") and cause in err


@pytest.mark.parametrize("command", ["extract", "fit", "report"])
def test_an_empty_corpus_is_one_sentence(tmp_path, monkeypatch, cli, command):
    monkeypatch.chdir(tmp_path)
    Store("logs.duckdb").close()
    outcome = cli(*COMMANDS[command], "--db", "logs.duckdb")
    assert outcome == (
        1,
        "",
        "jinrolog: logs.duckdb: it holds no villages; add some with `jinrolog import`.\n",
    )
    assert [path.name for path in tmp_path.iterdir()] == ["logs.duckdb"]


@posix
def test_the_main_job_runs_in_an_ascii_locale_and_japanese_paths(undisturbed, tmp_path):
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    logs, out = shutil.copytree(undisturbed / "logs", tmp_path / "人狼 の 記録"), tmp_path / "結果 1"
    (logs / "壊れた 村.csv").write_bytes(b"\0\1\2")
    options = ("--out", out, "--games", 10, "--no-curves")
    done = python("-m", "jinrolog.cli", "run", logs, *options, env=ascii_only)
    assert done.returncode == 1
    assert "人狼 の 記録/壊れた 村.csv" in done.stderr and "Traceback" not in done.stderr
    assert contents(out / "logs.duckdb") == contents(undisturbed / "extracted.duckdb")
    assert "</html>" in (out / "report.html").read_text(encoding="utf-8")
    exported = python("-m", "jinrolog.cli", "export", "players", "--db", out / "logs.duckdb", env=ascii_only)
    assert "楽天家 ゲルト" in exported.stdout


@posix
@pytest.mark.parametrize("delay", [0.05, 2.5], ids=["while workers load", "while they play"])
def test_ctrl_c_prints_one_line(delay):
    command = [
        sys.executable,
        "-c",
        ANNOUNCING,
        "simulate",
        "--agent",
        "random",
        "--games",
        "90000000",
        "--jobs",
        "2",
    ]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(command, start_new_session=True, **pipes) as running:
        assert running.stdout.readline() == "started\n"
        time.sleep(delay)
        os.killpg(running.pid, signal.SIGINT)  # a terminal sends it to the workers too
        err = running.communicate(timeout=120)[1]
    assert running.returncode == 130
    assert err.endswith("jinrolog: interrupted.\n") and "Traceback" not in err and "Warning" not in err
