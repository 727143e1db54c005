"""Importing: what is stored, what is said, and which of two records is kept."""

from importlib.resources import files
from itertools import permutations

import pytest
import synthetic_site as made
from synthetic_logs import AIWOLF_LOG, talk_csv

from jinrolog.core import InputError, Store, UsageError
from jinrolog.scraper import import_logs, load, loading


@pytest.fixture
def logs(tmp_path):
    """One village three times over, and a game between programs."""
    folder = tmp_path / "ログ folder"
    made.save_pages(folder / "pages")
    (made.save_pages(folder / "torn") / "3.html").unlink()
    (folder / "village_g9014.csv").write_bytes(talk_csv().encode())
    (folder / "000.log").write_bytes(AIWOLF_LOG.encode())
    return folder


def test_the_fuller_record_wins_whatever_the_order(logs):
    paths = [logs / "pages", logs / "torn", logs / "village_g9014.csv"]
    fullest = load(logs / "pages")
    for order in permutations(paths):
        assert load(*order) == fullest
        with Store() as store:
            for path in order:
                import_logs(store, path)
            assert list(store.villages()) == fullest


def test_a_sound_record_beats_a_torn_one(logs):
    assert load(logs / "torn", logs / "village_g9014.csv")[0].source == "csv"


def test_importing_again_changes_nothing(logs):
    with Store() as store:
        assert import_logs(store, logs).new == 2
        again = import_logs(store, logs)
        assert (again.new, again.replaced, list(store.villages())) == (0, 0, load(logs))


def test_any_number_of_jobs_stores_the_same(logs, monkeypatch):
    monkeypatch.setattr(loading, "_BYTES_A_BATCH", 8000)
    (logs / "empty.csv").touch()
    with Store() as one, Store() as two:
        first, second = import_logs(one, logs, jobs=1), import_logs(two, logs, jobs=2)
        assert list(one.villages()) == list(two.villages())
        assert repr(first) == repr(second)


def test_load_raises_unless_told_otherwise(logs):
    with pytest.raises(InputError, match="no such file or folder"):
        load(logs, logs / "absent")
    with pytest.raises(UsageError, match="no path"):
        load()


def test_a_broken_file_is_named_and_the_rest_imported(cli, logs, tmp_path):
    (logs / "001.log").write_bytes(AIWOLF_LOG[:-30].encode())
    code, out, err = cli("import", logs, "--db", tmp_path / "logs.duckdb")
    assert (code, out.startswith("Villages: 2 new"), out.endswith("Files skipped: 1.\n")) == (1, True, True)
    assert f"Skipped {logs / '001.log'}: the game is unfinished" in err


def test_a_village_with_a_problem_is_stored_but_not_counted(cli, logs, tmp_path):
    code, _, err = cli("import", logs / "torn", "--db", tmp_path / "logs.duckdb")
    assert (code, err) == (0, "Left out of the statistics: G9014: day 3 is missing.\n")
    with Store(tmp_path / "logs.duckdb") as store:
        assert (store.village_ids(), store.rows("FROM games")) == (["G9014"], [])


def test_unknown_messages_are_counted(cli, tmp_path):
    days = made.village()
    days[1] += [made.announce("村に雪が降った。", "snow")] * 2
    made.save_pages(tmp_path, days=days)
    assert "Unknown system messages: 2" in cli("import", tmp_path, "--db", tmp_path / "logs.duckdb").err


@pytest.mark.parametrize(("flags", "count"), [((), 0), (("--keep-logins",), 10)])
@pytest.mark.parametrize("xml", [False, True])
def test_logins_are_stored_only_on_request(cli, logs, tmp_path, flags, count, xml):
    (logs / "xml").write_bytes(made.jindolf().encode())
    cli("import", logs / ("xml" if xml else "pages"), "--db", tmp_path / "logs.duckdb", *flags)
    with Store(tmp_path / "logs.duckdb") as store:
        assert store.rows("SELECT count(login) FROM players") == [(count,)]


def test_the_results_of_a_run_may_lie_among_its_logs(cli, tmp_path):
    made.save_pages(tmp_path)
    db = tmp_path / "out" / "logs.duckdb"
    cli("import", tmp_path, "--db", db)
    frame_of_every_page = files("jinrolog.analysis.report") / "templates" / "frame.html"
    db.with_name("report.html").write_bytes(frame_of_every_page.read_bytes())
    assert [village.id for village in load(tmp_path)] == ["G9014"]


def test_a_folder_without_logs(cli, tmp_path):
    code, _, err = cli("import", tmp_path, "--db", tmp_path / "logs.duckdb")
    assert (code, err) == (1, f"Skipped {tmp_path}: it holds no logs; check the path.\n")
