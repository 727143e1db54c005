import json
import sys

import pytest
from report_villages import game, live_game, stored, unfinished_game

from jinrolog.analysis import claim_table
from jinrolog.core import Store


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    path = tmp_path_factory.mktemp("show") / "logs.duckdb"
    stored(game("G044"), live_game(), unfinished_game(), path=path).close()
    with Store(path) as store:
        store.add([game("G045", events=())])
    return path


def lines(done):
    return [" ".join(line.split()) for line in done.out.splitlines()]


@pytest.mark.parametrize("typed", ["G44", "g044", "Ｇ４４"])
def test_the_table_keeps_the_roles_to_itself(cli, db, typed):
    done = cli("show", typed, "--db", db)
    assert (done.code, done.err, lines(done)[0]) == (0, "", "G044 · 8 players · 3 days")
    assert {"クララ CO ● ジムゾン", "Executed アルビン", "Attacked ゲルト クララ"} <= set(lines(done))
    assert "possessed" not in done.out and "wins" not in done.out


def test_roles_and_votes_in_the_sites_own_words(cli, db):
    shown = lines(cli("show", "wakamete:1", "--db", db, "--roles", "--votes", "--lang", "ja"))
    assert shown[0].endswith("村勝ち") and {"赤い 狐火 (妖狐) CO", "結果未検出", "↻ びわ"} <= set(shown)


def test_a_narrow_terminal_gets_a_list(cli, db, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("COLUMNS", "40")
    shown = lines(cli("show", "G44", "--db", db))
    assert shown[2:6] == ["Claiming seer", "クララ", "Day 1 CO", "Day 2 ● ジムゾン, † attacked"]


def test_json(cli, db):
    first = json.loads(cli("show", "G44", "--db", db, "--json").out)[0]
    assert first == {"village": "G044", "group": "Claiming seer", "row": "クララ", "day": 1, "text": "CO"}


def test_python_gets_the_same_rows_with_the_views(cli, db):
    printed = json.loads(cli("show", "G44", "--db", db, "--json").out)
    with Store(db, read_only=True) as store:
        assert claim_table(store, "G44").to_dict("records") == printed
    assert "In every view" in {entry["row"] for entry in printed}


def test_an_unfinished_game_without_roles(cli, db):
    done = cli("show", "G900", "--db", db, "--roles")
    assert done.code == 0 and "not finished" in done.err and "パメラ CO ● アルビン" in lines(done)


def test_what_is_missing_is_said(cli, db):
    assert "jinrolog extract" in cli("show", "G45", "--db", db).err
    done = cli("show", "G46", "--db", db)
    assert done.code == 1 and "no village" in done.err
