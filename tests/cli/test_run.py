import json
import shlex
import shutil
from pathlib import Path

import pytest

from jinrolog.analysis import Model
from jinrolog.cli.last_run import LastRun
from jinrolog.core import Store, UsageError
from jinrolog.core.support.files import write_file

DEMO_VILLAGES = Path(__file__).parents[2] / "cli" / "demo_villages"
QUICK = ("--games", 10, "--jobs", 1)


@pytest.fixture
def logs(tmp_path):
    return shutil.copytree(DEMO_VILLAGES, tmp_path / "logs")


def stored(path):
    with Store(path, read_only=True) as store:
        return store.village_ids()


def test_the_demo_says_what_is_synthetic_and_leaves_a_run_alone(cli, tmp_path):
    for name in ("logs.duckdb", "model.json"):
        (tmp_path / name).write_bytes(b"mine")
    code, out, _ = cli("demo", "--out", tmp_path, *QUICK)
    assert code == 0
    assert "synthetic villages" in out and f"{Model.shipped().villages} real villages" in out
    assert "sampling noise" in out
    assert "synthetic" in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert len(stored(tmp_path / "demo.duckdb")) == 8
    assert {(tmp_path / name).read_bytes() for name in ("logs.duckdb", "model.json")} == {b"mine"}


def test_run_does_every_step_and_gives_the_same_files_again(cli, logs, tmp_path):
    out, labels = tmp_path / "out", tmp_path / "labels"
    labels.mkdir()
    (labels / "G9001.json").write_text(json.dumps({"annotations": []}), encoding="utf-8")
    command = ("run", logs, "--out", out, "--annotations", labels, "--curve", "G9001", *QUICK)
    first = cli(*command)
    assert first.code == 0
    for heading in (
        "8 new",
        "Events in 8 villages",
        "labels of 1 village",
        "Observations",
        "Village win rate",
    ):
        assert heading in first.out
    assert "at least 30 real games" in first.out and "sampling noise" not in first.out
    assert Model.load(out / "model.json").villages == 8
    written = [(out / name).read_bytes() for name in ("model.json", "report.html")]
    again = cli(*command).out.splitlines()
    assert "results still hold" in again[0] and again[1:] == first.out.splitlines()[1:]
    assert "0 new, 0 replaced, 8 unchanged" in cli(*command, "--force").out
    assert [(out / name).read_bytes() for name in ("model.json", "report.html")] == written


def test_a_broken_file_is_named_and_the_rest_is_used(cli, logs, tmp_path):
    (logs / "wolf_win" / "village_g9100.csv.gz").write_bytes(b"\x1f\x8b\x08 cut off")
    code, _, err = cli("run", logs, "--out", tmp_path / "out", "--no-explorer", *QUICK)
    assert code == 1 and "village_g9100.csv.gz" in err
    assert len(stored(tmp_path / "out" / "logs.duckdb")) == 8
    assert (tmp_path / "out" / "report.html").exists()


def test_labels_of_no_use_do_not_cost_the_report(cli, logs, tmp_path):
    (tmp_path / "labels").mkdir()
    out = tmp_path / "out"
    code, _, err = cli(
        "run", logs, "--out", out, "--annotations", tmp_path / "labels", "--no-explorer", *QUICK
    )
    assert code == 1 and "labels" in err
    assert (out / "report.html").exists()


def test_mistyped_labels_are_refused_before_any_work(cli, logs, tmp_path):
    code, out, err = cli("run", logs, "--out", tmp_path / "out", "--annotations", tmp_path / "lables")
    assert (code, out) == (1, "") and "lables: there is no such" in err
    assert not (tmp_path / "out").exists()


def test_the_version_is_printed(cli):
    code, out, _ = cli("--version")
    assert code == 0 and out.startswith("jinrolog 1.")


def test_a_used_folder_names_its_earlier_villages_and_the_next_commands_use_the_model(cli, logs, tmp_path):
    out, fixes = tmp_path / "out", tmp_path / "fixes.txt"
    cli("import", logs / "wolf_win", "--db", out / "logs.duckdb", "--jobs", 1)
    earlier = stored(out / "logs.duckdb")
    fixes.write_text(f"{earlier[0]}:1 add co medium", encoding="utf-8")
    shutil.rmtree(logs / "wolf_win")
    code, text, _ = cli("run", logs, "--out", out, "--corrections", fixes, "--no-explorer", *QUICK)
    assert code == 0
    assert f"{len(earlier)} villages ({', '.join(earlier)})" in text and "Corrections: 1 applied" in text
    commands = [shlex.split(line)[1:] for line in text.splitlines() if line.startswith("  jinrolog ")]
    assert [command[-2:] for command in commands] == [["--model", str(out / "model.json")]] * 2
    assert [cli(*command).code for command in commands] == [0, 0]

    db = out / "logs.duckdb"
    with Store(db, read_only=True) as store:
        kept = len(store.table("choices"))
    assert kept == len(cli("export", "choices", "--db", db, "--format", "jsonl").out.splitlines()) > 0
    cli("remove", earlier[0], "--db", db)
    with Store(db, read_only=True) as store, pytest.raises(UsageError, match="make_choices"):
        store.table("choices")  # it would be out of date
    assert 0 < len(cli("export", "choices", "--db", db, "--format", "jsonl").out.splitlines()) < kept


def test_the_last_run_holds_until_an_input_an_option_or_an_output_changes(tmp_path):
    log, page = (
        tmp_path / "wolf_win" / "G1.csv",
        tmp_path / "out" / "report-explorer" / "villages" / "G1.html",
    )
    for file in (log, page):
        write_file(file, "one")

    def last_run(*options):
        return LastRun(tmp_path / "out", [tmp_path], options)

    for change in (
        lambda: log.write_text("two"),
        lambda: log.parent.rename(tmp_path / "villager_win"),
        lambda: (tmp_path / "out" / "logs.duckdb").write_text("changed"),
        page.unlink,
    ):
        last_run().save([("warn", "Skipped")], complete=False)
        assert last_run().repeated() == ([["warn", "Skipped"]], False)
        change()
        assert last_run().repeated() is None
    last_run().save([], complete=True)
    assert last_run("ja").repeated() is None
