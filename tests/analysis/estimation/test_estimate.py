import json
from collections import Counter
from dataclasses import replace

import pytest

from jinrolog.analysis import estimate_roles
from jinrolog.core import InputError, Store
from jinrolog.core.casts import CASTS
from jinrolog.core.characters import GERD
from jinrolog.extractors import find_events
from jinrolog.scraper import import_logs
from jinrolog.sim import simulate


def assert_sums_to_cast(store, village, day):
    table = estimate_roles(store, village.id, day=day, read=find_events)
    cast = Counter(player.role.value for player in village.players)
    assert table.iloc[:, 3:].sum().to_dict() == pytest.approx(dict(cast))
    assert table.iloc[:, 3:].sum(axis=1).tolist() == pytest.approx([1] * len(village.players))
    return table


@pytest.mark.parametrize(
    ("which", "estimator"), [("spring", "contest5"), ("large", "contest15"), (None, "people")]
)
def test_every_day_sums_to_the_cast(store, game_id, which, estimator):
    village = store.village(game_id(which, 1) if which else "G9002")
    for day in range(village.first_vote_day - 1, village.last_day + 1):
        table = assert_sums_to_cast(store, village, day)
        assert table.attrs == {"day": day, "estimator": estimator, "trained_on": False, "problem": None}
        assert table["alive"].tolist() == [player.last_day >= day for player in village.players]


@pytest.mark.parametrize("cast", ["bbs14", "paper15", "villager=20,freemason=2,hamster=1,seer=2,werewolf=6"])
def test_simulated_games_of_any_cast(cast):
    with Store() as store:
        simulate("random", cast, games=1, jobs=1, store=store)
        [village] = store.villages()
        assert_sums_to_cast(store, village, village.last_day)


def test_real_logs_of_every_kind(data):
    paths = [
        data / "jindolf",
        *sorted(path for path in (data / "aiwolf" / "natural-language").rglob("*.log*"))[::25],
        *(data / "aiwolf" / "contests").glob("*/*/*00.log.gz"),
    ]
    with Store() as store:
        import_logs(store, *paths, jobs=1)
        for village in store.villages(posts=False):
            if all(player.role for player in village.players):
                assert_sums_to_cast(store, village, village.last_day)


def test_claims_show_and_gerd_is_a_villager(store):
    table = estimate_roles(store, "G9001", day=3, read=find_events).set_index("player")
    assert table.loc[GERD, "villager"] == 1
    assert table.loc[table["claim"] == "seer", "seer"].sum() > 0.8


def test_habits_change_nothing_in_the_first_game_of_a_set(store, game_id):
    for number, same in ((0, True), (20, False)):
        plain, informed = (
            estimate_roles(store, game_id("spring", number), habits=on) for on in (False, True)
        )
        assert plain.equals(informed) is same


def test_a_log_without_roles_needs_the_cast(store, game_id):
    village = store.village(game_id("spring", 0))
    with Store() as other:
        other.add([replace(village, players=tuple(replace(player, role=None) for player in village.players))])
        with pytest.raises(InputError, match="give them with --cast"):
            estimate_roles(other, village.id)
        told = estimate_roles(other, village.id, cast=CASTS["aiwolf5"].roles)
    assert told.equals(estimate_roles(store, village.id))


def test_free_talk_is_read_afresh_without_being_asked(store):
    assert estimate_roles(store, "G9001", day=2).equals(
        estimate_roles(store, "G9001", day=2, read=find_events)
    )


def test_the_command_prints_a_table_or_json(cli, games_db):
    shown = cli("estimate", "G9001", "--db", games_db, "--day", 2)
    assert (shown.code, shown.err) == (0, "")
    assert GERD in shown.out
    printed = json.loads(cli("estimate", "G9001", "--db", games_db, "--day", 2, "--json").out)
    assert (printed["village"], printed["day"]) == ("G9001", 2)
    assert sum(player["werewolf"] for player in printed["players"]) == pytest.approx(3)
    assert list(printed["players"][0]) == ["player", "alive", "claim", *printed["roles"]]


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        ([], 2, "name a village"),
        (["G1"], 1, "no village G001"),
        (["G9001", "--day", 0], 2, "choose from 1 to"),
        (["G9001", "--day", 99], 2, "no day 99"),
        (["G9001", "--habits"], 2, "leave --habits out"),
        (["G9001", "--cast", "aiwolf5"], 2, "has 16 players"),
        (["G9001", "--cast", "seer=13,werewolf=3"], 2, "to be Gerd"),
        (["G9001", "--score"], 2, "leave out VILLAGE"),
        (["G9001", "--weights", "nowhere"], 1, "not a folder"),
    ],
)
def test_a_wrong_call_gets_one_sentence(cli, games_db, arguments, code, words):
    outcome = cli("estimate", "--db", games_db, *arguments)
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (code, "", 1)
    assert words in outcome.err
