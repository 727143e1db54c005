"""Drawing posts by lot, and scoring the sheet that the user has filled in."""

import csv
import json

import pytest
import xlsxwriter
from talk_villages import village

from jinrolog.core import InputError, Store
from jinrolog.extractors import evaluate, evaluate_sample, export_sample, extract

TALK = village(
    (1, "ヤコブ", "【占い師CO】"),
    (1, "パメラ", "【霊能者CO】"),
    (1, "シモン", "よろしく。"),
    (2, "ヤコブ", "【シモンは人狼】"),
    (2, "ヤコブ", "もう一度、【占い師CO】"),
    (2, "リーザ", "水晶玉なら持ってるの。"),
)
LABELS = {1: "co seer", 2: "", 3: "", 4: "divined シモン werewolf", 5: "co 占い師", 6: "ＣＯ　ｓｅｅｒ"}
ROWS = [["village", "post_no", "labels"], *(["G9001", str(no), label] for no, label in LABELS.items())]
RIGHT = {"co": (1, 2, 2, 1), "divined": (1, 1, 1, 0)}


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    path = tmp_path_factory.mktemp("sample") / "logs.duckdb"
    with Store(path) as store:
        store.add([TALK])
        extract(store, jobs=1)
    return path


@pytest.fixture
def store(db):
    with Store(db, read_only=True) as store:
        yield store


def saved(folder, rows, encoding="utf-8", delimiter=","):
    with (folder / "sample.csv").open("w", encoding=encoding, newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows(rows)
    return folder / "sample.csv"


def counts(scored):
    return {
        row.kind: (row.correct, row.found, row.labelled, row.repeats) for row in scored.scores.itertuples()
    }


def drawn(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_the_lot_follows_the_seed_and_shows_no_finding(store, tmp_path):
    def draw(**options):
        export_sample(store, tmp_path / "s.csv", **options)
        return [row["post_no"] for row in drawn(tmp_path / "s.csv")]

    assert draw(posts=3) == draw(posts=9)[:3] != draw(posts=3, seed=1)
    assert sorted(draw(posts=9, matching="占い師ｃｏ")) == ["1", "5"]
    assert [*drawn(tmp_path / "s.csv")[0]] == ["village", "post_no", "day", "speaker", "text", "labels"]


@pytest.mark.parametrize("encoding, delimiter", [("utf-8-sig", ","), ("cp932", ";"), ("utf-16", "\t")])
def test_a_sheet_is_scored_however_it_was_saved(store, tmp_path, encoding, delimiter):
    scored = evaluate_sample(store, saved(tmp_path, [["My labels"], *ROWS, []], encoding, delimiter))
    assert (scored.posts, counts(scored)) == (6, RIGHT)
    assert scored.errors[["post_no", "error"]].to_numpy().tolist() == [[2, "spurious"], [6, "missed"]]


def test_a_workbook_is_scored(store, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "s.xlsx", {"strings_to_numbers": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(ROWS):
            sheet.write_row(number, 0, row)
    assert counts(evaluate_sample(store, tmp_path / "s.xlsx")) == RIGHT


def test_only_the_labelled_posts_and_kinds_are_scored(store, tmp_path):
    rows = [ROWS[0], ["g9001", "1", "co"], ["G9001", "2", ""], ["G9001", "4", "-"]]
    scored = evaluate_sample(store, saved(tmp_path, rows))
    assert (scored.posts, counts(scored)) == (2, {"co": (1, 1, 1, 0)})
    assert "not labelled yet" in scored.warnings[0] and "divined (1)" in scored.warnings[1]


@pytest.mark.parametrize(
    "row, cause",
    [
        (["G9001", "1", "claims seer"], "row 8: there is no kind"),
        (["G9001", "99", "co"], "row 8: G9001 has no post '99'"),
        (["G9001", "1", "suspect だれか"], "row 8: no player is called"),
        (["G9001", "1", "co", "co medium"], "row 8 has a cell under no heading"),
    ],
)
def test_a_row_that_cannot_be_read_is_named(store, tmp_path, row, cause):
    with pytest.raises(InputError, match=cause):
        evaluate_sample(store, saved(tmp_path, [*ROWS, row]))


def test_labels_are_never_overwritten(store, tmp_path):
    with pytest.raises(InputError, match="holds labels"):
        export_sample(store, saved(tmp_path, ROWS), posts=3)


def test_the_two_commands_work_together(cli, db, tmp_path):
    assert cli("export", "sample", "--db", db, "--posts", 6, "--out", tmp_path / "sample.csv").code == 0
    assert "holds no label" in cli("evaluate", tmp_path / "sample.csv", "--db", db).err
    rows = [row | {"labels": LABELS[int(row["post_no"])]} for row in drawn(tmp_path / "sample.csv")]
    sheet = saved(tmp_path, [[*rows[0]], *(row.values() for row in rows)])
    claims = json.loads(cli("evaluate", sheet, "--db", db, "--json").out)["scores"][0]
    assert claims["precision_low"] < claims["precision"] == 0.5 < claims["precision_high"]
    assert "G9001:6 missed co seer" in cli("evaluate", sheet, "--db", db, "--errors").out


def test_label_files_for_part_of_a_village_are_named(cli, db, store, tmp_path):
    label = {"action": "CO", "day": 1, "id": 1, "role": ["占い師"], "speaker": "農夫 ヤコブ"}
    (tmp_path / "G9001.json").write_text(json.dumps({"annotations": [label]}), encoding="utf-8")
    assert evaluate(store, tmp_path).partly_labelled == ("G9001",)
    assert "only a part of the talk" in cli("evaluate", tmp_path, "--db", db).err
