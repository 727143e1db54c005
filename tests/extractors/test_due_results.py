"""Scoring without labels."""

import json
from dataclasses import replace

import pytest

from jinrolog.core import Channel, Event, EventKind, InputError, Player, Post, Role, Species, Store, Village
from jinrolog.core.records import Action, ActionKind, Findings
from jinrolog.extractors import evaluate, extract

PLAYERS = (
    Player("梅", Role.SEER, 3),
    Player("松", Role.MEDIUM, 4),
    Player("竹", Role.WEREWOLF, 2),
    Player("桜", Role.POSSESSED, 4),
    Player("菊", Role.VILLAGER, 4),
)
ACTIONS = (
    Action(1, ActionKind.DIVINE, "梅", "竹"),
    Action(2, ActionKind.EXECUTE, None, "竹"),
    Action(2, ActionKind.DIVINE, None, "桜"),  # a log may leave the actor out
    Action(3, ActionKind.DIVINE, "梅", "菊"),  # the seer dies that night
)
POSTS = tuple(
    Post(number, day, speaker, Channel.PUBLIC, "おはよう")
    for number, (day, speaker) in enumerate([(2, "梅"), (2, "松"), (3, "梅"), (3, "松"), (3, "桜")], 1)
)
GAME = Village("ruru-7", "ruru", None, 2, 4, PLAYERS, POSTS, ACTIONS)
CLAIM = Event(2, 1, "梅", EventKind.CO, role=Role.SEER)
BLACK = Event(2, 1, "梅", EventKind.DIVINED, target="竹", species=Species.WEREWOLF)
COUNTS = ["due", "found", "reported", "wrong", "unclaimed"]


def stored(path, *events, games=(GAME,)):
    with Store(path / "logs.duckdb") as store:
        store.add(games)
        store.save_findings([Findings(game.id, events) for game in games], filters="all")
    return path / "logs.duckdb"


@pytest.mark.parametrize(
    ("events", "expected"),
    [
        ((), [0, 0, 0, 0, 3]),
        ((CLAIM, BLACK, replace(BLACK, day=3)), [2, 1, 1, 0, 1]),
        ((CLAIM, replace(BLACK, dropped="a question")), [2, 0, 0, 0, 1]),
        ((CLAIM, replace(BLACK, species=Species.HUMAN)), [2, 0, 1, 1, 1]),
        ((CLAIM, replace(BLACK, speaker="桜", target="菊")), [2, 0, 0, 0, 1]),  # a liar is not scored
        ((replace(CLAIM, speaker="松", role=Role.MEDIUM), replace(BLACK, speaker="松")), [1, 1, 1, 0, 2]),
    ],
)
def test_results_are_due_found_and_wrong(tmp_path, events, expected):
    with Store(stored(tmp_path, *events)) as store:
        assert evaluate(store).scores.loc[0, COUNTS].tolist() == expected


def test_sources_and_splits_get_rows_of_their_own(cli, tmp_path):
    games = [GAME, replace(GAME, id="ruru-100000"), replace(GAME, id="F001", source="site", collection="F")]
    db = stored(tmp_path, CLAIM, BLACK, games=games)
    scores = json.loads(cli("evaluate", "--db", db, "--json").out)["scores"]
    assert [(row["source"], row["land"], row["split"], row["found_rate"]) for row in scores] == [
        ("ruru", None, "check", 0.5),
        ("ruru", None, "new", 0.5),
        ("site", "F", "new", 0.5),
    ]
    code, out, err = cli("evaluate", "--db", db, "--split", "check", "--errors")
    assert code == 0
    assert "ruru-100000 day 3 梅 (seer): missed 桜 human" in out
    assert "ruru-7" not in out
    assert "only honest players" in err


def test_the_listener_counts_only_what_it_hears_by_the_end_of_the_day(cli, tmp_path):
    texts = {1: "占いCO", 3: "占いCO 竹● 桜○"}  # the first result comes a day late
    posts = tuple(replace(post, text=texts.get(post.post_no, post.text)) for post in POSTS)
    with Store(tmp_path / "logs.duckdb") as store:
        store.add([replace(GAME, posts=posts)])
        extract(store, jobs=1)
    answer = json.loads(
        cli("evaluate", "--db", tmp_path / "logs.duckdb", "--listen", "--errors", "--json").out
    )
    assert [answer["scores"][0][count] for count in ("due", "found", "heard")] == [2, 2, 1]
    assert [(row["error"], row["target"]) for row in answer["errors"]] == [("late", "竹")]


def test_what_cannot_be_scored_says_why():
    with Store() as store:
        store.add([replace(GAME, id="ruru-8", actions=())])
        with pytest.raises(InputError, match="folder of labels"):
            evaluate(store)
        store.add([GAME])
        with pytest.raises(InputError, match="jinrolog extract"):
            evaluate(store)
        extract(store, jobs=1)
        assert evaluate(store).left_out == {"ruru-8": "its log records no night action"}
