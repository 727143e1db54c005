"""The `extract` step and the rule writer's tools, on a store."""

import json
import random
import shutil
import sys
from dataclasses import replace
from importlib.resources import files

import pytest
from talk_villages import FULL, village

from jinrolog.core import Channel, Event, EventKind, Post, Role, Store
from jinrolog.extractors import extract, find_candidates, find_events, fingerprints
from jinrolog.extractors.text import morphology
from jinrolog.scraper import import_logs

DEMO = files("jinrolog.cli") / "demo_villages"
TABLES = ("events", "dropped", "players", "actions")
SEER = (1, "シモン", "【占い師CO】")


@pytest.fixture(scope="module")
def extracted(tmp_path_factory):
    path = tmp_path_factory.mktemp("extracted") / "logs.duckdb"
    with Store(path) as store:
        import_logs(store, DEMO, jobs=1)
        extract(store, jobs=1)
    return path


@pytest.fixture
def db(extracted, tmp_path):
    return shutil.copy(extracted, tmp_path / "logs.duckdb")


def test_the_role_column_changes_no_event(extracted, tmp_path):
    rng = random.Random(0)
    shutil.copytree(DEMO, tmp_path / "logs")
    for file in sorted(tmp_path.rglob("*.csv")):
        rows = [row.split(",", 3) for row in file.read_text(encoding="utf-8").splitlines()]
        roles = {name: role for _, name, role, _ in rows if "ゲルト" not in name}
        roles = dict(zip(roles, rng.sample(list(roles.values()), len(roles)), strict=True))
        rows = [",".join((day, name, roles.get(name, role), text)) for day, name, role, text in rows]
        file.write_text("\n".join(rows), encoding="utf-8")
    with Store() as shuffled, Store(extracted, read_only=True) as true:
        import_logs(shuffled, tmp_path / "logs", jobs=1)
        extract(shuffled, jobs=1)
        assert not shuffled.table("players")["role"].equals(true.table("players")["role"])
        assert len(true.table("events")) > 100
        assert all(shuffled.table(name).equals(true.table(name)) for name in ("events", "dropped"))


def test_hidden_channels_and_the_epilogue_are_not_read():
    game = village((3, "シモン", "【占い師CO】"), last_day=2)
    whisper = Post(None, 1, FULL["クララ"], Channel.WOLF, "【占い師CO】")
    assert find_events(replace(game, posts=(whisper, *game.posts))) == []


def test_a_rerun_gives_the_same_tables_whatever_ran_between(db):
    with Store(db) as store:
        first = [store.table(name) for name in TABLES]
        assert extract(store, filters="none", jobs=1).dropped == 0
        extract(store, jobs=2)
        assert all(store.table(name).equals(table) for name, table in zip(TABLES, first, strict=True))


def read_again(store, **options):
    extraction = extract(store, jobs=1, **options)
    return extraction.villages - extraction.up_to_date


def test_only_villages_whose_log_rules_filters_or_code_changed_are_read_again(tmp_path, monkeypatch):
    own = tmp_path / "own.toml"
    own.write_text("[[rule]]\nid = 'x'\nkind = 'co'\nrole = 'seer'\npattern = '星読み'", encoding="utf-8")
    with Store() as store:
        store.add([village(SEER), replace(village(SEER), id="G9002")])
        assert [read_again(store), read_again(store), read_again(store, force=True)] == [2, 0, 2]
        store.add([village(SEER, (1, "クララ", "【霊能者CO】")), replace(village(SEER), id="G9003")])
        assert read_again(store) == 2
        assert extract(store, jobs=1).events == {"co": 4}
        assert [read_again(store, rules=[own]), read_again(store, rules=[own])] == [3, 0]
        own.write_text(own.read_text(encoding="utf-8").replace("星読み", "星詠み"), encoding="utf-8")
        assert [read_again(store, rules=[own]), read_again(store), read_again(store, filters="paper")] == [
            3
        ] * 3
        monkeypatch.setattr(fingerprints, "_code_checksum", lambda: "a later version")
        assert read_again(store, filters="paper") == 3


def test_a_run_that_was_stopped_goes_on_where_it_ended():
    def stop(done, total):
        if done == 40:
            raise KeyboardInterrupt

    with Store() as store:
        store.add(replace(village(SEER), id=f"G{9001 + number}") for number in range(42))
        with pytest.raises(KeyboardInterrupt):
            extract(store, jobs=1, progress=stop)
        extraction = extract(store, jobs=1)
    assert (32 <= extraction.up_to_date < 40, extraction.events) == (True, {"co": 42})


@pytest.mark.parametrize("missing", ["unidic_lite", "fugashi"])
def test_a_missing_dictionary_gets_one_sentence(cli, db, monkeypatch, missing):
    monkeypatch.setitem(sys.modules, missing, None)
    morphology._tagger.cache_clear()
    for arguments in (("--db", db, "--force"), ("--explain", "クララは人狼なのかしら")):
        code, _, err = cli("extract", *arguments)
        assert (code, "pip install --force-reinstall fugashi unidic-lite" in " ".join(err.split())) == (
            1,
            True,
        )


def test_protocol_events_survive():
    said = Event(1, 1, FULL["シモン"], EventKind.CO, Role.MEDIUM)
    with Store() as store:
        store.add([replace(village(SEER), source="aiwolf", events=(said,))])
        assert extract(store, jobs=1).villages == 0
        assert store.village("G9001").events == (said,)


@pytest.mark.parametrize(
    "bait", ["【", "私", "ヤコブ", "【ヤコブは", "【占い師CO】", "ヤコブの占CO、", "▼農", " ", "「私は占"]
)
def test_a_megabyte_post_is_read_only_in_part(bait):
    text = "【占い師CO】おはよう。" + bait * (1_000_000 // len(bait))
    with Store() as store:
        store.add([village((1, "シモン", text))])
        extraction = extract(store, jobs=1)
    assert (extraction.events["co"], extraction.overlong_posts) == (1, 1)


def test_candidates_are_true_seers_posts_that_no_rule_read():
    game = village(SEER, (2, "シモン", "村の噂によれば、狼の名簿にヤコブの字があるそうな。"))
    roles = {FULL["シモン"]: Role.SEER, FULL["ヤコブ"]: Role.WEREWOLF}
    players = tuple(replace(each, role=roles.get(each.name, Role.VILLAGER)) for each in game.players)
    with Store() as store:
        store.add([replace(game, players=players)])
        extract(store, jobs=1)
        [lead] = find_candidates(store).itertuples()
    assert (lead.post_no, lead.target, lead.species) == (2, FULL["ヤコブ"], "werewolf")


def test_the_extract_command_counts_events(cli, db):
    code, out, _ = cli("extract", "--db", db, "--jobs", 1)
    assert (code, "Events in 8 villages" in out, "divined" in out) == (0, True, True)


def test_a_sentence_is_explained_without_a_database(cli):
    code, out, _ = cli("extract", "--explain", "ヤコブは人狼ですか？")
    assert (code, "ヤコブ = 農夫 ヤコブ" in out, "question" in out) == (0, True, True)


def test_a_sentence_is_explained_in_the_dialect_asked_for(cli):
    said = ("extract", "--explain", "ヤコブを信じる")
    assert ["villager" in cli(*said, "--dialect", dialect).out for dialect in ("bbs", "live")] == [
        False,
        True,
    ]
    assert cli("extract", "--dialect", "live").code == 2


def test_a_post_is_explained_with_its_fate(cli, db):
    with Store(db, read_only=True) as store:
        [(where,)] = store.rows("SELECT min(village || ':' || post_no) FROM events WHERE kind = 'divined'")
    assert "Event: divined" in cli("extract", "--db", db, "--explain", where).out
    code, _, err = cli("extract", "--db", db, "--explain", "G9001:99999")
    assert (code, "choose one from" in " ".join(err.split())) == (2, True)


def test_the_rules_command_counts_hits(cli, db):
    rows = json.loads(cli("rules", "--db", db, "--jobs", 1, "--json").out)
    assert sum(row["hits"] for row in rows) > sum(row["kept"] for row in rows) > 100
    assert {row["hits"] for row in json.loads(cli("rules", "--json").out)} == {None}


def test_a_bad_rule_file_leaves_the_tables_alone(cli, db, tmp_path):
    (tmp_path / "own.toml").write_text("[[rule]]\nid = 'x'\nkind = 'co'\npattern = '('", encoding="utf-8")
    code, _, err = cli("extract", "--db", db, "--rules", tmp_path / "own.toml")
    assert (code, "own.toml" in err.replace("\n", "")) == (1, True)
    with Store(db, read_only=True) as store:
        assert len(store.table("events")) > 100
