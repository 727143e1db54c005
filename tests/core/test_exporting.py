import csv
import gzip
import io
import json
import zipfile
from xml.etree import ElementTree

import duckdb
import pytest
from sample_records import village

from jinrolog.core import InputError, Store, UsageError, export, export_dataset
from jinrolog.core.records import Findings
from jinrolog.core.store.store import TABLES

FORMULAS = ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1", "＝１"]
PLAIN = ['a,"b"', "一行目\n二行目", "1=1", "\x1b[31m赤", "-"]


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


@pytest.mark.parametrize("table", [*TABLES, "choices"])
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


def test_json_tsv_and_gzip_are_what_their_names_say(cli, db, tmp_path):
    for name in ("p.json", "p.TSV", "p.jsonl.gz"):
        assert cli("export", "posts", "--db", db, "--out", tmp_path / name) == (0, "", "")
    rows = json.loads((tmp_path / "p.json").read_bytes())
    assert [row["text"] for row in rows][:-1] == FORMULAS + PLAIN
    assert list(map(json.loads, gzip.decompress((tmp_path / "p.jsonl.gz").read_bytes()).splitlines())) == rows
    tabbed = csv.DictReader(
        io.StringIO((tmp_path / "p.TSV").read_bytes().decode("utf-8-sig")), delimiter="\t"
    )
    assert [row["text"] for row in tabbed][:-1] == [f"'{formula}" for formula in FORMULAS] + PLAIN


def test_a_workbook_holds_text_as_text(cli, db, tmp_path):
    assert cli("export", "posts", "--db", db, "--out", tmp_path / "p.xlsx").code == 0
    sheet = ElementTree.fromstring(zipfile.ZipFile(tmp_path / "p.xlsx").read("xl/worksheets/sheet1.xml"))
    cells = {cell.get("r"): "".join(cell.itertext()) for cell in sheet.findall(".//{*}c")}
    assert [cells[place] for place in ("A1", "B2", "F2", "F10")] == ["village", "1", "=1+1", "一行目\n二行目"]
    assert sheet.find(".//{*}f") is None


def test_a_workbook_never_cuts_a_post_short(tmp_path):
    with Store() as store, pytest.raises(UsageError, match="row 1 of posts"):
        store.add([village(texts=["長" * 40_000])])
        export(store, "posts", tmp_path / "p.xlsx")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("name", ["e.xls", "e.ods", "e.html", "e.feather", "e.csv.zip", "e.sqlite"])
def test_a_name_of_another_format_is_refused(cli, db, tmp_path, name):
    outcome = cli("export", "events", "--db", db, "--out", tmp_path / name)
    assert outcome.code == 2 and ".xlsx" in outcome.err
    assert not (tmp_path / name).exists()


def test_the_data_set_keeps_each_village_in_one_split(tmp_path):
    names = [f"G{number:03}" for number in range(40)]
    with Store() as store:
        store.add([*map(village, names), village("G999", winner=None, finished=False)])
        with pytest.raises(InputError, match="jinrolog extract"):
            export_dataset(store, tmp_path)
        store.save_findings(map(Findings, names), filters="all")
        sizes = export_dataset(store, tmp_path)
        read = "SELECT village, role, channel, events FROM read_parquet(?)"
        splits = {split: store.rows(read, [str(tmp_path / f"{split}.parquet")]) for split in sizes}
        assert list(sizes) == ["train", "validation", "test"] and sum(sizes.values()) == 40
        assert sorted(name for rows in splits.values() for name in {row[0] for row in rows}) == names
        (_, role, _, [event]), whisper = splits["test"][:2]
        assert (role, event["kind"], event["species"]) == ("seer", "divined", "werewolf")
        assert whisper[1:] == ("werewolf", "wolf", [])

        store.remove({row[0] for row in splits["test"]})
        assert export_dataset(store, tmp_path) == {"train": sizes["train"], "validation": sizes["validation"]}
    assert not (tmp_path / "test.parquet").exists()
    assert "test.parquet" not in (tmp_path / "README.md").read_text(encoding="utf-8")


def test_the_data_set_never_overwrites_another_readme(cli, db, tmp_path):
    (tmp_path / "README.md").write_text("mine", encoding="utf-8")
    assert cli("export", "dataset", "--db", db, "--out", tmp_path).code == 1
    assert (tmp_path / "README.md").read_text(encoding="utf-8") == "mine"
