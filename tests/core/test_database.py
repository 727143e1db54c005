import gzip
import json
import sqlite3
import subprocess
import sys
from contextlib import nullcontext
from pathlib import Path

import duckdb
import pytest
from sample_records import village
from synthetic_talk import write_villages

from jinrolog.core import InputError, NewerFormatError, Store, UsageError
from jinrolog.core.store import schema
from jinrolog.scraper import import_logs

FORMAT_1 = Path(__file__).parents[1] / "fixtures" / "format1"
FORMAT_2 = FORMAT_1.with_name("format2")


@pytest.fixture
def path(tmp_path):
    made = tmp_path / "人狼 の 記録" / "it's.duckdb"
    with Store(made) as store:
        store.add([village()])
    return made


def test_a_closed_store_is_one_file(path):
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize("name", ["events", "players", "jinrolog", "main", "memory", "system", "temp"])
def test_the_file_may_be_named_like_a_table_or_schema(tmp_path, name):
    with Store(tmp_path / f"{name}.duckdb") as store:
        store.add([village()])
        assert list(store.villages()) == [village()]


def test_a_missing_file_is_not_made_by_a_reader(tmp_path):
    for options in ({"read_only": True}, {"create": False}):
        with pytest.raises(InputError, match="no such database"):
            Store(tmp_path / "none.duckdb", **options)
    assert list(tmp_path.iterdir()) == []


def test_a_reader_cannot_write(path):
    with Store(path, read_only=True) as store, pytest.raises(UsageError, match="reading only"):
        store.add([village("G002")])


def test_other_files_are_refused_and_left_alone(tmp_path):
    (tmp_path / "a.csv").write_text("day,name\n1,x\n", encoding="utf-8")
    with sqlite3.connect(tmp_path / "b.db") as other:
        other.execute("CREATE TABLE t (x)")
    duckdb.connect(tmp_path / "c.duckdb").execute("CREATE TABLE t (x INT)").close()
    for name, cause in {
        "a.csv": "not a DuckDB",
        "b.db": "not a DuckDB",
        "c.duckdb": "another program's",
    }.items():
        before = (tmp_path / name).read_bytes()
        with pytest.raises(InputError, match=f"{name}: it is {cause}"):
            Store(tmp_path / name)
        assert (tmp_path / name).read_bytes() == before


@pytest.mark.parametrize("kept", [100, 5000, 20_000, 300_000])
def test_a_cut_off_file_is_called_damaged(path, kept):
    path.write_bytes(path.read_bytes()[:kept])
    with pytest.raises(InputError, match="damaged or cut off"), Store(path) as store:
        list(store.villages())


def test_a_newer_format_is_refused(path):
    duckdb.connect(path).execute("UPDATE jinrolog SET format_version = 99").close()
    with pytest.raises(NewerFormatError, match=r"version 99 .* upgrade jinrolog"):
        Store(path)


@pytest.mark.parametrize("read_only", [True, False])
def test_an_older_format_is_migrated_whole(path, monkeypatch, read_only):
    scripts = [*schema.migrations(), "CREATE TABLE later AS SELECT 7 AS x;"]
    monkeypatch.setattr(schema, "migrations", lambda: scripts)
    with Store(path, read_only=read_only) as store:
        assert store.rows("SELECT x, format_version FROM later, jinrolog") == [(7, len(scripts))]
        assert list(store.villages()) == [village()]


def test_a_database_of_format_1_opens_whole(tmp_path):
    """Three synthetic villages, and what each table held when they were written. Never rewrite the two."""
    path = tmp_path / "logs.duckdb"
    path.write_bytes(gzip.decompress((FORMAT_1 / "logs.duckdb.gz").read_bytes()))
    tables = json.loads(gzip.decompress((FORMAT_1 / "logs.tables.json.gz").read_bytes()))
    with Store(path) as store:
        for name, table in tables.items():
            rows = store.rows(f"SELECT {', '.join(table['columns'])} FROM {name} ORDER BY ALL")
            assert rows and list(map(list, rows)) == table["rows"], name
        assert store.village("G9100") == village("G9100")
        assert store.add([village("G9100"), village("G9101")]).new == 1


@pytest.mark.parametrize("read_only", [True, False])
def test_a_database_of_format_2_opens_whole(tmp_path, read_only):
    """Three synthetic villages: corrected, of a live site, and unfinished. Never rewrite the two files."""
    path = tmp_path / "logs.duckdb"
    path.write_bytes(gzip.decompress((FORMAT_2 / "logs.duckdb.gz").read_bytes()))
    tables = json.loads(gzip.decompress((FORMAT_2 / "logs.tables.json.gz").read_bytes()))
    with Store(path, read_only=read_only) as store:
        for name, table in tables.items():
            rows = store.rows(f"SELECT {', '.join(table['columns'])} FROM {name} ORDER BY ALL")
            assert rows and list(map(list, rows)) == table["rows"], name
        assert store.village("G9100") == village("G9100", winner=None, finished=False)


@pytest.mark.parametrize("read_only", [True, False])
def test_a_database_of_format_3_opens_whole(tmp_path, read_only):
    """Two synthetic villages with opinions, replies, links and a user's kind. Never rewrite the two files."""
    path, folder = tmp_path / "logs.duckdb", FORMAT_1.with_name("format3")
    path.write_bytes(gzip.decompress((folder / "logs.duckdb.gz").read_bytes()))
    with Store(path, read_only=read_only) as store:
        for name, table in json.loads(gzip.decompress((folder / "logs.tables.json.gz").read_bytes())).items():
            rows = store.rows(f"SELECT {', '.join(table['columns'])} FROM {name} ORDER BY ALL")
            assert rows and list(map(list, rows)) == table["rows"], name
        assert "x_roller" in {event.kind for event in store.village("G9001").events}


def test_a_reader_leaves_a_database_of_format_1_as_it_is(tmp_path):
    path, content = tmp_path / "logs.duckdb", gzip.decompress((FORMAT_1 / "logs.duckdb.gz").read_bytes())
    path.write_bytes(content)
    path.chmod(0o444)
    with Store(path, read_only=True) as store, Store(path, read_only=True) as second:
        assert store.village("G9100") == second.village("G9100") == village("G9100")
        assert store.rows("SELECT DISTINCT finished FROM villages") == [(True,)]
        assert store.rows("FROM corrections") == []
        assert store.rows("FROM formations")
    assert path.read_bytes() == content


def is_locked(path):
    write = "import duckdb, sys; duckdb.connect(sys.argv[1]).execute('CREATE TABLE other (x INT)')"
    return b"lock" in subprocess.run([sys.executable, "-c", write, path], capture_output=True).stderr


def test_opening_a_file_again_keeps_it_locked(path, tmp_path):
    (tmp_path / "link.duckdb").symlink_to(path)
    with Store(path):
        Store(path).close()
        Store(tmp_path / "link.duckdb").close()
        with pytest.raises(InputError, match="another mode"):
            Store(path, read_only=True)
        assert is_locked(path)


def test_importing_the_folder_of_the_database_keeps_it_locked(tmp_path):
    write_villages(tmp_path, 1)
    with Store(tmp_path / "games.db") as store:
        imported = import_logs(store, tmp_path, jobs=1)
        assert (imported.new, imported.failures) == (1, ())
        assert "it is a database" in str(import_logs(store, store.path, jobs=1).failures[0])
        assert is_locked(store.path)


def test_a_locked_file_is_explained(path):
    hold = "import duckdb, sys; c = duckdb.connect(sys.argv[1]); print(flush=True); sys.stdin.read()"
    with subprocess.Popen(
        [sys.executable, "-c", hold, path], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as holder:
        holder.stdout.readline()
        with pytest.raises(InputError, match="another program has the database open"):
            Store(path, read_only=True)


def test_the_journal_of_a_deleted_database_is_not_replayed(tmp_path):
    path, journal = tmp_path / "a.duckdb", tmp_path / "a.duckdb.wal"
    with Store(path) as store:
        store.rows("INSERT INTO log_digests VALUES ('G001', 'x')")
        left = journal.read_bytes()
    path.unlink()
    journal.write_bytes(left)
    with Store(path) as store:
        assert store.rows("FROM log_digests") == []


def test_a_database_that_appears_while_one_waits_is_not_made_again(tmp_path, monkeypatch):
    with Store(tmp_path / "other.duckdb") as store:
        store.rows("INSERT INTO log_digests VALUES ('G001', 'x')")

    def after_a_rival(_):
        (tmp_path / "other.duckdb").rename(tmp_path / "a.duckdb")
        return nullcontext()

    monkeypatch.setattr("jinrolog.core.store.database.folder_locked", after_a_rival)
    with Store(tmp_path / "a.duckdb") as store:
        assert store.rows("FROM log_digests") == [("G001", "x")]
