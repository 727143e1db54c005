"""Deaths follow from who stops posting."""

import pytest
from synthetic_logs import TALK_ROWS, talk_csv
from synthetic_talk import write_villages

from jinrolog.scraper import load

NAME = "villager_win/village_g14.csv"


def without(*posts):
    """The talk without these (day, given name) posts."""
    return talk_csv(
        row
        for row in TALK_ROWS
        if not any(row[0] == f"{day}日目" and row[1].endswith(who) for day, who in posts)
    )


def fates(village):
    return {player.name.split()[1]: (player.last_day, player.fate) for player in village.players}


def test_a_lone_death_is_an_execution_and_so_is_the_last_wolfs(read):
    village = read(without(), NAME)
    assert [(each.day, each.kind, each.target, each.basis) for each in village.actions] == [
        (1, "attack", "楽天家 ゲルト", "inferred"),
        (2, "execute", "旅人 ニコラス", "inferred"),
        (3, "execute", "老人 モーリッツ", "inferred"),
    ]
    assert fates(village)["リーザ"] == (3, "survived")


def test_of_two_dead_humans_neither_is_guessed(read):
    village = read(without((3, "リーザ")), NAME)
    assert fates(village)["リーザ"] == fates(village)["ニコラス"] == (2, "unknown")


def test_without_a_winner_the_last_day_stays_unknown(read):
    assert fates(read(without()))["モーリッツ"] == (3, "unknown")


@pytest.mark.parametrize(
    ("talk", "name", "problem"),
    [
        (without((2, "リーザ")), NAME, "少女 リーザ has no post on day 2"),
        (without((2, "")), NAME, "day 2 is missing"),
        (without((2, "ニコラス")), NAME, "imply a sudden death"),
        (without((2, ""), (3, "")), NAME, "ends before the first vote"),
        (without(), "wolf_win/village_g14.csv", "in the wrong folder"),
    ],
    ids=range(5),
)
def test_silences_that_fit_no_game(read, talk, name, problem):
    assert problem in read(talk, name).problem


def test_no_inferred_fate_is_wrong_in_simulated_games(tmp_path):
    truth = write_villages(tmp_path, 20)
    pairs = [
        (player, next(each for each in game.players if each.name == player.name))
        for village, game in zip(load(tmp_path), truth, strict=True)
        for player in village.players
    ]
    assert all(read.last_day == true.last_day and read.fate in ("unknown", true.fate) for read, true in pairs)
    assert sum(read.fate != "unknown" for read, _ in pairs) > len(pairs) / 3
