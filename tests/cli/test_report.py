import json
from pathlib import Path

import pytest
from report_villages import SEER, game, stored

from jinrolog.analysis import Model
from jinrolog.core import Store
from jinrolog.scraper import import_logs

QUICK = ("--games", 10, "--jobs", 1)


@pytest.fixture
def db(tmp_path):
    stored(game(), path=tmp_path / "logs.duckdb").close()
    return tmp_path / "logs.duckdb"


@pytest.fixture
def out(tmp_path):
    return tmp_path / "新しい folder" / "report.html"


def test_one_village_is_enough(cli, db, out):
    done = cli("report", "--db", db, "--out", out, *QUICK)
    assert (done.code, done.out) == (
        0,
        f"Report: {out}\nVillages: {out.parent / 'report-explorer/index.html'}\n",
    )
    page = out.read_text(encoding="utf-8")
    assert "counted in 1 village" in page and "With only 1 real game" in page


def test_one_villages_page_is_written_with_its_curve_and_nothing_else(cli, out, tmp_path):
    stored(game("G001"), game("G002"), path=tmp_path / "two.duckdb").close()
    done = cli("report", "--db", tmp_path / "two.duckdb", "--out", out, "--village", "g2", *QUICK)
    [page] = out.parent.rglob("*.html")
    assert (done.code, done.out) == (0, f"G002: {page}\n")
    assert 'id="curve"' in (html := page.read_text(encoding="utf-8")) and "index.html" not in html


def test_a_model_labels_and_japanese(cli, db, out, tmp_path):
    Model.shipped().save(tmp_path / "model.json")
    label = {"action": "CO", "day": 1, "id": 1, "role": ["占い師"], "speaker": SEER}
    (tmp_path / "G001.json").write_text(json.dumps({"annotations": [label]}), encoding="utf-8")
    options = ("--model", tmp_path / "model.json", "--annotations", tmp_path / "G001.json", "--lang", "ja")
    assert cli("report", "--db", db, "--out", out, "--games", 0, "--no-explorer", *options).code == 0
    page = out.read_text(encoding="utf-8")
    assert (
        "別のゲームから求めた" in page and "<b>0.400</b>" in page and "シミュレーションをしていません" in page
    )
    assert list(out.parent.iterdir()) == [out]


def test_unread_talk_falls_back_on_the_shipped_model_and_says_so(cli, tmp_path, out):
    with Store(tmp_path / "raw.duckdb") as store:
        store.add([game(events=())])
    done = cli("report", "--db", tmp_path / "raw.duckdb", "--out", out, "--games", 0)
    assert done.code == 0 and "shipped model" in done.err and "jinrolog extract" in done.err
    assert "comes with jinrolog" in out.read_text(encoding="utf-8")


def test_the_demo_villages_are_labelled_synthetic_on_every_page(cli, tmp_path, out):
    with Store(tmp_path / "demo.duckdb") as store:
        import_logs(store, Path(__file__).parents[2] / "cli" / "demo_villages", jobs=1)
    assert cli("report", "--db", tmp_path / "demo.duckdb", "--out", out, "--games", 0).code == 0
    pages = [page.read_text(encoding="utf-8") for page in out.parent.rglob("*.html")]
    assert ["synthetic: a program wrote" in page for page in pages] == [True] * 10


@pytest.mark.parametrize(
    ("options", "code", "words"),
    [
        (("--out", "logs.duckdb"), 2, "must end in .html"),
        (("--cast", "bbs99"), 2, "there is no cast"),
        (("--db", "none.duckdb"), 1, "no such database"),
        (("--curve", "G77"), 1, "no village G"),
        (("--model", "none.json"), 1, "none.json"),
        (("--annotations", "none"), 1, "none"),
        (("--out", "logs.duckdb/report.html", "--games", 0), 1, "cannot be written"),
    ],
)
def test_a_mistake_gets_one_sentence(cli, db, out, monkeypatch, options, code, words):
    monkeypatch.chdir(db.parent)
    done = cli("report", "--db", db, "--out", out, *options)
    assert done.code == code and words in done.err.splitlines()[-1]
    assert not out.parent.exists()


@pytest.mark.parametrize(
    ("options", "drawn"),
    [
        ((), "123"),
        (("--curves",), "1234"),
        (("--no-curves",), ""),
        (("--curve", "ｇ４"), "4"),
        (("--games", 0), ""),
    ],
)
def test_curves_are_drawn_for_a_few_villages_unless_more_are_asked_for(cli, tmp_path, out, options, drawn):
    stored(*(game(f"G00{number}") for number in "1234"), path=tmp_path / "four.duckdb").close()
    Model.shipped().save(tmp_path / "model.json")
    given = ("--db", tmp_path / "four.duckdb", "--model", tmp_path / "model.json")
    assert cli("report", *given, "--out", out, *QUICK, *options).code == 0
    pages = sorted(out.parent.rglob("G*.html"))
    assert "".join(page.stem[-1] for page in pages if 'id="curve"' in page.read_text("utf-8")) == drawn
