import csv
from collections import defaultdict

import pytest

from jinrolog.core import InputError, Player, Role, Village
from jinrolog.core.characters import CHARACTERS
from jinrolog.core.dealt_roles import dealt_roles
from jinrolog.core.roles import parse_role


def without_roles(size, land="G"):
    players = tuple(Player(name, None, 1) for name in CHARACTERS[:size])
    return Village(f"{land}9001", "csv", None, 2, 1, players, collection=land)


def test_a_given_cast_may_be_japanese_and_comes_back_sorted():
    cast = ["人狼", Role.SEER, "villager", "村人"]
    assert dealt_roles(without_roles(4), cast) == [Role.VILLAGER, Role.VILLAGER, Role.SEER, Role.WEREWOLF]


@pytest.mark.parametrize("village", [without_roles(8), without_roles(16, "F")])
def test_no_cast_is_guessed_where_the_site_has_no_known_one(village):
    with pytest.raises(InputError, match="--cast"):
        dealt_roles(village)


def test_land_g_deals_by_the_number_of_players(data):
    casts = defaultdict(list)
    with (data / "bbs-g" / "fates.tsv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            casts[row["village"]].append(parse_role(row["role"]))
    assert [
        name for name, cast in casts.items() if sorted(dealt_roles(without_roles(len(cast)))) != sorted(cast)
    ] == []
