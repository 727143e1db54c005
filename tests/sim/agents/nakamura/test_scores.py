"""Estimating the scores, and their file."""

import json
from dataclasses import replace
from importlib.resources import files
from pathlib import Path

import pytest
from nakamura_scenes import SIMPLE

from jinrolog.core import (
    Action,
    ActionKind,
    Basis,
    Event,
    EventKind,
    InputError,
    NewerFormatError,
    Player,
    Role,
    Side,
    Species,
    Store,
    UsageError,
    Village,
)
from jinrolog.sim.agents.nakamura import Scores, estimate_scores
from jinrolog.sim.agents.nakamura.mining import ENOUGH_CASES

ROLES = {"A": Role.SEER, "B": Role.POSSESSED, "C": Role.WEREWOLF, "D": Role.VILLAGER, "E": Role.MEDIUM}


def villages(claimant, count, source="csv"):
    """Games of one day, in which this player claims seer and calls C a werewolf."""
    events = (
        Event(1, 1, claimant, EventKind.CO, Role.SEER),
        Event(1, 1, claimant, EventKind.DIVINED, None, "C", Species.WEREWOLF),
    )
    players = tuple(Player(name, role, 1) for name, role in ROLES.items())
    village = Village("", source, Side.VILLAGE, 1, 1, players, events=events)
    return [replace(village, id=f"{source}{claimant}{number}") for number in range(count)]


def estimated(games):
    with Store() as store:
        store.add(games)
        return estimate_scores(store)


def test_a_score_is_how_far_a_role_goes_from_chance_towards_certainty():
    found = estimated(villages("A", 24) + villages("B", 16))
    assert found.roles["claims seer first"] == ((0, 50, 0, 25, 0), 40, "people")
    assert found.roles["divined werewolf, by a sole claimant"].scores == (0, 0, 0, 0, 100)
    assert found.timing["seer as seer, first day, no claim"].scores == (round(100 * 24 / (24 + 16 / 2)),)
    assert found.timing["werewolf as seer, first day, no claim"].scores == (0,)


@pytest.mark.parametrize(("people", "source"), [(ENOUGH_CASES, "people"), (ENOUGH_CASES - 1, "programs")])
def test_programs_stand_in_only_where_people_show_too_little(people, source):
    found = estimated(villages("A", people) + villages("B", 40, "aiwolf"))
    assert found.roles["claims seer first"].source == source
    assert (found.roles["claims seer first"].scores[1] == 100) == (source == "people")


def test_simulated_games_and_those_without_events_or_a_medium_teach_nothing():
    unread = [replace(village, events=()) for village in villages("B", 2)]
    small = [replace(village, players=village.players[:4]) for village in villages("A", 2)]
    with pytest.raises(InputError, match="jinrolog extract"):
        estimated(villages("A", 2, "simulated") + unread + small)
    with pytest.raises(UsageError, match="at least one database"):
        estimate_scores()


@pytest.mark.parametrize("basis", Basis)
def test_only_recorded_votes_count_as_ballots(basis):
    votes = (Action(1, ActionKind.VOTE, "A", "C", basis),)
    found = estimated([replace(village, actions=votes) for village in villages("A", 30)])
    assert ("votes, of a known werewolf" in found.roles) == (basis is Basis.RECORDED)


def test_too_few_games_are_refused():
    with pytest.raises(InputError, match="too few"):
        estimated(villages("A", 2))


def test_the_command_writes_a_file_that_loads_and_counts_a_game_once(cli, tmp_path):
    db, out = tmp_path / "games.duckdb", tmp_path / "点数 1.json"
    with Store(db) as store:
        store.add(villages("A", 30))
    assert cli("nakamura-scores", "--db", db, "--db", db, "--out", out).code == 0
    assert Scores.load(out).roles["claims seer first"] == ((0, 100, 0, 0, 0), 30, "people")
    assert cli("nakamura-scores", "--db", db, "--out", db).code == 2


def test_the_shipped_file_is_as_the_command_writes_it(tmp_path):
    Scores.shipped().save(tmp_path / "again.json")
    shipped = files("jinrolog.sim.agents.nakamura") / "scores.json"
    assert (tmp_path / "again.json").read_bytes() == shipped.read_bytes()
    assert Scores.shipped().roles["claims seer first"].source == "people"


@pytest.mark.parametrize(
    ("change", "error"),
    [
        ({"format_version": 2}, NewerFormatError),
        ({"format": "other"}, InputError),
        ({"pairs": {"votes": {"scores": [101], "cases": 1, "source": "people"}}}, InputError),
        ({"roles": {"votes": {"scores": [1], "cases": 1, "source": "people"}}}, InputError),
        ({"timing": []}, InputError),
        ({"format_version": True}, InputError),
        ({"format_version": 0}, InputError),
        ({"pairs": {"vote": {"scores": [1], "cases": 1, "source": "people"}}}, InputError),
        *(
            ({"pairs": {"votes": {"scores": [1], "cases": 1, "source": "people"} | wrong}}, InputError)
            for wrong in ({"scores": [True]}, {"scores": "1"}, {"cases": -1}, {"cases": "1"}, {"source": 1})
        ),
    ],
)
def test_a_wrong_file_is_refused(change, error, tmp_path):
    path = tmp_path / "scores.json"
    SIMPLE.save(path)
    path.write_text(json.dumps(json.loads(path.read_bytes()) | change), encoding="utf-8")
    with pytest.raises(error, match=r"scores\.json"):
        Scores.load(path)


def test_a_situation_that_is_given_twice_is_refused(tmp_path):
    path = tmp_path / "scores.json"
    SIMPLE.save(path)
    text = path.read_text(encoding="utf-8")
    path.write_text(text.replace("claims medium first", "claims seer first"), encoding="utf-8")
    with pytest.raises(InputError, match="'claims seer first' is given twice"):
        Scores.load(path)


def test_the_scores_of_the_first_release_load():
    old = Scores.load(Path(__file__).parents[3] / "fixtures" / "format1_scores.json")
    assert old.roles["claims seer first"] == ((0, 44, 0, 18, 4), 385, "people")
