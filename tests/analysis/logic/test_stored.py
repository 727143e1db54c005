import json
from dataclasses import replace

import pytest

from jinrolog.analysis import reason
from jinrolog.analysis.logic.measuring import day_records, impossible_days
from jinrolog.analysis.logic.stored import reason_village
from jinrolog.core import (
    Basis,
    Channel,
    Event,
    EventKind,
    Fate,
    Player,
    Post,
    Role,
    Side,
    Species,
    Store,
    Village,
)

ROLES = {"A": Role.SEER} | dict.fromkeys("BCDE", Role.VILLAGER) | dict.fromkeys("FG", Role.WEREWOLF)
DEATHS = {"F": (1, Fate.EXECUTED), "B": (1, Fate.ATTACKED), "G": (2, Fate.EXECUTED)}
CLAIMS = [Event(1, 1, "A", EventKind.CO, Role.SEER), Event(1, 2, "G", EventKind.CO, Role.SEER)]


def result(day, post_no, speaker, target):
    return Event(day, post_no, speaker, EventKind.DIVINED, None, target, Species.WEREWOLF)


def village(*events, source="aiwolf", basis=Basis.RECORDED):
    players = [
        Player(name, role, *DEATHS.get(name, (2, Fate.SURVIVED)), basis) for name, role in ROLES.items()
    ]
    posts = tuple(
        Post(one.post_no, one.day, one.speaker, Channel.PUBLIC, f"post {one.post_no}") for one in events
    )
    return Village("v", source, Side.VILLAGE, 1, 2, tuple(players), posts, events=events)


def test_the_command_gives_each_day_of_a_stored_village(cli, tmp_path):
    with Store(tmp_path / "db") as store:
        store.add([village(*CLAIMS, result(1, 3, "G", "B"))])
    days = json.loads(cli("reason", "--db", tmp_path / "db", "--json", "--jobs", 1).out)
    assert [(day["day"], day["broken"], day["werewolves"]) for day in days] == [
        (1, [], []),
        (2, ["G"], ["G"]),
    ]
    done = cli("reason", "v", "--db", tmp_path / "db", "--day", 5, "--jobs", 1)
    assert done.code == 1 and "days with a vote are 1 to 2" in done.err


def test_no_true_role_and_no_inferred_cause_of_death_is_read():
    game = village(*CLAIMS, result(1, 3, "G", "B"), basis=Basis.INFERRED)
    roles = [player.role for player in reversed(game.players)]
    other = replace(
        game, players=tuple(replace(one, role=roles.pop(0), fate=Fate.UNKNOWN) for one in game.players)
    )
    assert reason_village(game) == reason_village(other)
    assert [bool(reason_village(game, inferred=flag)[1].broken) for flag in (False, True)] == [False, True]


def test_free_talk_is_read_only_up_to_each_day():
    seen = []
    with Store() as store:
        store.add([village(*CLAIMS, result(2, 3, "A", "G"), source="ruru")])
        days = reason(store, read=lambda part: seen.append(len(part.posts)) or (), jobs=1)
    assert (seen, [day.claims for day in days]) == ([2, 3], [{}, {}])


@pytest.mark.parametrize(("source", "claims"), [("ruru", {}), ("aiwolf", {"C": Role.WEREWOLF})])
def test_a_confession_counts_only_from_a_program(source, claims):
    game = village(Event(1, 1, "C", EventKind.CO, Role.WEREWOLF), source=source)
    assert reason_village(game)[0].claims == claims


def test_a_claim_beside_a_confession_is_a_joke_too():
    joke = [Event(1, 3, "C", EventKind.CO, role) for role in (Role.SEER, Role.WEREWOLF)]
    assert list(reason_village(village(*CLAIMS, *joke, source="ruru"))[0].claims) == ["A", "G"]


def test_a_real_aiwolf_night_may_have_no_victim_without_a_bodyguard():
    game = village(*CLAIMS)
    quiet = replace(
        game, players=tuple(replace(one, last_day=2) if one.name == "B" else one for one in game.players)
    )
    assert reason_village(quiet)[1].fits and not reason_village(quiet, rules="aiwolf")[1].fits


def test_days_are_held_against_the_true_roles():
    first, second = day_records(village(*CLAIMS, result(1, 3, "G", "B"), result(1, 4, "A", "F")))
    assert (first.broken_fakes, second.broken_fakes, second.wrong, second.took_win) == ((), ("G",), (), True)
    assert impossible_days([village(*CLAIMS)]) == []
    [row] = impossible_days([village(*CLAIMS, result(1, 3, "A", "C"))])
    assert (row["days"], row["text"]) == ([1, 2], "post 3")
    assert row["why"] == "A (seer) called C (villager) a werewolf on day 1"
