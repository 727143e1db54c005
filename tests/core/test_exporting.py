import csv
import io
import json

import duckdb
import pytest
from sample_records import village

from jinrolog.core import Store
from jinrolog.core.store import TABLES

FORMULAS = ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1", "＝１"]
PLAIN = ['a,"b"', "一行目\n二行目", "1=1", "\x1b[31m赤"]


@pytest.fixture
def db(tmp_path):
    with Store(tmp_path / "logs.duckdb") as store:
        store.add([village(texts=FORMULAS + PLAIN)])
    return tmp_path / "logs.duckdb"


def test_a_csv_file_is_safe_and_readable_in_a_spreadsheet(cli, db, tmp_path):
    assert cli("export", "posts", "--db", db, "--out", tmp_path / "発言 一覧.csv").code == 0
    text = (tmp_path / "発言 一覧.csv").read_bytes().decode()
    assert text.startswith("\ufeffvillage,post_no,")
    texts = [row["text"] for row in csv.DictReader(io.StringIO(text))]
    assert texts[:-1] == [f"'{formula}" for formula in FORMULAS] + PLAIN


def test_jsonl_and_parquet_hold_the_text_exactly(cli, db, tmp_path):
    lines = cli("export", "posts", "--db", db, "--format", "jsonl").out.splitlines()
    assert [json.loads(line)["text"] for line in lines][:-1] == FORMULAS + PLAIN
    cli("export", "posts", "--db", db, "--out", tmp_path / "posts.parquet")
    rows = duckdb.read_parquet(str(tmp_path / "posts.parquet")).select("text").fetchall()
    assert [text for (text,) in rows][:-1] == FORMULAS + PLAIN


def test_control_codes_do_not_reach_a_terminal(cli, db, monkeypatch):
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    out = cli("export", "posts", "--db", db).out
    assert "\x1b" not in out
    assert "\\x1b[31m赤" in out


@pytest.mark.parametrize("table", TABLES)
def test_every_table_can_be_written(cli, db, table):
    assert cli("export", table, "--db", db).out.startswith("village,")


def test_the_database_is_never_overwritten(cli, db):
    before = db.read_bytes()
    outcome = cli("export", "posts", "--db", db, "--out", db)
    assert (outcome.code, db.read_bytes()) == (2, before)
    assert "would destroy" in outcome.err


def test_a_wrong_table_is_a_wrong_call(cli, db):
    outcome = cli("export", "posts; DROP TABLE posts", "--db", db)
    assert (outcome.code, outcome.out) == (2, "")
    assert "choose one of" in outcome.err
