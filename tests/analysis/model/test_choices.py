import json
from dataclasses import replace
from pathlib import Path

import duckdb
import pytest
from patchy_villages import patchy_village

from jinrolog.analysis import fit, make_choices
from jinrolog.analysis.model.actions import FEATURES
from jinrolog.analysis.model.choices import sql
from jinrolog.core import Event, EventKind, Fate, Player, Post, Role, Side, Species, Store, Village, export
from jinrolog.core.characters import GERD
from jinrolog.core.records import Channel, Findings

ROOT = Path(__file__).parents[3]
CO, RETRACT, DIVINED = EventKind.CO, EventKind.RETRACT_CO, EventKind.DIVINED
CAST = {
    GERD: Role.VILLAGER,
    **dict.fromkeys(["v1", "v2", "v3", "v4", 'v,"5"\n'], Role.VILLAGER),
    "seer": Role.SEER,
    "guard": Role.BODYGUARD,
    "mad": Role.POSSESSED,
    "w1": Role.WEREWOLF,
    "w2": Role.WEREWOLF,
}


def add(store, villages):
    store.add(villages)
    store.save_findings([Findings(one.id) for one in villages], filters="all")
    return store


def choices_in(*talk, executed="v1", attacked="v2", posts=()):
    """The table of a game whose day 2 is played and whose day 3 has begun. `talk` is (day, speaker, ...)."""
    deaths = {GERD: (1, Fate.ATTACKED), executed: (2, Fate.EXECUTED), attacked: (2, Fate.ATTACKED)}
    players = tuple(Player(name, role, *deaths.get(name, (3, Fate.SURVIVED))) for name, role in CAST.items())
    events = tuple(Event(day, number, *said) for number, (day, *said) in enumerate(talk, 1))
    with add(
        Store(), [Village("G001", "csv", Side.VILLAGE, 2, 3, players, tuple(posts), (), events)]
    ) as store:
        make_choices(store)
        return store.query("FROM choices ORDER BY observation, target, option")


def test_the_counts_are_those_of_the_first_release():
    """That release rebuilt each board in SQL. Its counts for these villages are the fixture."""
    expected = json.loads((ROOT / "tests" / "fixtures" / "counts_of_1.0.json").read_text(encoding="utf-8"))
    with add(Store(), [patchy_village(seed) for seed in range(1, 31)]) as store:
        counts = json.loads(fit(store).text)["counts"]
    assert {action: counts[action] for action in expected} == expected
    assert sum(map(len, expected.values())) > 500


def test_the_features_of_a_board():
    table = choices_in(
        (1, "seer", CO, Role.SEER),
        (1, "w1", CO, Role.SEER),
        (2, "seer", DIVINED, None, "w2", Species.WEREWOLF),
        (2, "w1", DIVINED, None, "w2", Species.HUMAN),
        (2, "guard", CO, Role.BODYGUARD),
    )
    execute = table.query("action == 'execute' and day == 2").set_index("target")
    assert execute.loc["w2", ["round", "executions_left", "formation", "seers", "bodyguards"]].tolist() == [
        1,
        4,
        "2-0",
        2,
        1,
    ]
    assert execute.loc["w2", ["claim", "verdicts", "suspicion", "choice"]].tolist() == [
        "none",
        "split",
        "<40",
        "none_h1w1",
    ]
    assert execute.loc["w1", ["claim", "rivals", "credit", "fresh"]].tolist() == [
        "seer",
        "alive",
        "<80",
        "no",
    ]
    assert execute.loc["guard", ["claim", "rivals", "credit", "fresh"]].tolist() == [
        "bodyguard",
        "none",
        "-",
        "yes",
    ]
    assert execute.query("chosen").index.tolist() == ["v1"]
    attack = table.query("action == 'attack' and day == 2").set_index("target")
    assert attack.loc["seer", ["knowledge", "situation"]].tolist() == [
        "found_wolf",
        "seers=2 wolf_seers=1 h1w1=1",
    ]
    assert attack.loc[GERD, ["claim", "passing"]].tolist() == ["nobody", "costly"]
    assert {*attack.index} == {*CAST} - {"v1", "w1", "w2"}


@pytest.mark.parametrize(
    ("executed", "expected"),
    [
        ("v1", ["human", "none", 2, 1]),
        ("v3", ["lie", "none", 2, 1]),
        ("w2", ["werewolf", "none", 1, 0]),
        ("seer", ["human", "seer", 2, 1]),
    ],
)
def test_the_pack_knows_the_days_execution_and_what_a_partner_has_said(executed, expected):
    table = choices_in(
        (1, "seer", CO, Role.SEER),
        (1, "w1", CO, Role.SEER),
        (2, "w1", DIVINED, None, "v3", Species.WEREWOLF),
        (2, "w1", DIVINED, None, "v4", Species.HUMAN),
        executed=executed,
    )
    attack = table.query("action == 'attack' and day == 2").set_index("target")
    assert attack.loc["v2", ["execution", "executed_claim", "pack", "hidden_wolves"]].tolist() == expected
    said = {"v2": "none", "v3": "werewolf", "v4": "human"}
    assert all(attack.loc[name, "partner_says"] == said[name] for name in said.keys() - {executed})


def test_a_seer_who_accused_a_victim_is_exposed_and_the_dead_still_count_for_the_paper():
    table = choices_in(
        (1, "seer", CO, Role.SEER),
        (1, "w1", CO, Role.SEER),
        (2, "w1", DIVINED, None, "v2", Species.WEREWOLF),
        (3, "w1", DIVINED, None, "v3", Species.WEREWOLF),
        executed="seer",
    )
    row = table.query("action == 'change_claim' and day == 3").iloc[0]
    assert row[["credit", "suspicion", "wolves_found"]].tolist() == ["0", "<40", 2]
    assert (row.situation, row.living_situation) == (
        "seers=2 wolf_seers=1 h0w1=1",
        "seers=1 wolf_seers=1 h0w1=1",
    )


def changes(table):
    made = table.query("chosen and (kind == 'turn' and option != 'stay' or kind == 'execute')")
    return [
        (row.day, row.action, row.chooser, row.option)
        if row.kind == "turn"
        else (row.day, row.action, row.target)
        for row in made.itertuples()
    ]


def test_a_bluff_takes_two_turns_and_leaves_no_daily_claim():
    table = choices_in((1, "v3", CO, Role.SEER), (1, "v3", RETRACT))
    assert changes(table)[:2] == [(1, "first_turn", "v3", "seer"), (1, "later_turn", "v3", "none")]
    assert table.query("kind == 'turn' and day == 1")["observation"].nunique() == 3 * 10
    assert set(table.query("kind == 'claim' and chosen")["option"]) == {"stay"}


def test_a_claim_made_after_everybody_has_spoken_fills_a_gap_in_a_later_turn():
    posts = [Post(1, 1, "seer", Channel.PUBLIC, "a"), Post(2, 1, "seer", Channel.PUBLIC, "b")]
    table = choices_in((1, "seer", CO, Role.SEER), (1, "w1", CO, Role.SEER), posts=posts)
    assert changes(table)[:2] == [(1, "first_turn", "seer", "seer"), (1, "later_turn", "w1", "seer")]


def test_a_claim_under_threat_is_a_call_that_was_thought_over():
    table = choices_in((2, "v3", EventKind.CALL_EXECUTE, None, "guard"), (2, "guard", CO, Role.BODYGUARD))
    assert changes(table) == [
        (2, "first_call", "guard"),
        (2, "threatened", "guard", "bodyguard"),
        (2, "execute", "v1"),
    ]
    assert table.query("action == 'threatened' and chooser == 'v1' and chosen")["option"].tolist() == ["stay"]
    assert table.query("action == 'execute' and answered == 'yes'")["target"].tolist() == ["guard"]


@pytest.mark.parametrize("name", ["counts", "counts_by_day", "evidence"])
def test_each_sql_file_runs_by_itself_on_a_kept_or_exported_table(name, tmp_path):
    with add(Store(tmp_path / "logs.duckdb"), [patchy_village(1), patchy_village(2)]) as store:
        make_choices(store, keep=True)
        export(store, "choices", tmp_path / "choices.parquet")
    with duckdb.connect(tmp_path / "logs.duckdb", read_only=True) as kept, duckdb.connect() as bare:
        bare.read_parquet(str(tmp_path / "choices.parquet")).create_view("choices")
        assert len(kept.execute(sql(name)).fetchall()) == len(bare.execute(sql(name)).fetchall()) > 10


def test_the_table_follows_the_games_and_keeps_populations_apart():
    def villages():
        return store.rows("SELECT DISTINCT population, village FROM choices ORDER BY ALL")

    with Store() as store:
        make_choices(store)
        assert villages() == []
        add(store, [patchy_village(1), replace(patchy_village(2), source="ruru")])
        make_choices(store, "ruru")
        assert villages() == [("ruru", "G002")]
        make_choices(store)
        assert villages() == [("people", "G001"), ("ruru", "G002")]
        live = "FROM choices WHERE population = 'ruru' AND kind IN ('turn', 'attack')"
        assert store.rows(f"SELECT min(day), count(*) FILTER (claim = 'nobody') {live}") == [(2, 0)]
        assert (fit(store, population="ＲＵＲＵ").rules, fit(store).rules) == ("live", "bbs")


def test_every_column_is_documented():
    page = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "docs" / "reference").glob("*.md"))
    columns = set(choices_in().columns)
    assert columns >= {name for features in FEATURES.values() for name in features}
    assert [name for name in columns if f"`{name}`" not in page] == []
