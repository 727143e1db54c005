"""The four questions on the discussion, on a village small enough to count by hand."""

import pytest

from jinrolog.analysis import statistic
from jinrolog.core import Action, ActionKind, Event, EventKind, Opinion, Player, Role, Side, Store, Village
from jinrolog.core.records import Findings

ROLES = {"seer": Role.SEER, "fake": Role.WEREWOLF, "wolf": Role.WEREWOLF} | dict.fromkeys(
    "abc", Role.VILLAGER
)
LEANS = [
    ("a", "wolf", -1),
    ("a", "wolf", 1),
    ("b", "c", 1),
    ("wolf", "fake", 1),
    ("c", "a", -1),
    ("b", "seer", -1),
]


@pytest.fixture(scope="module")
def store():
    players = tuple(Player(name, role, 2) for name, role in ROLES.items())
    actions = (Action(2, ActionKind.EXECUTE, None, "c"), Action(2, ActionKind.ATTACK, None, "a"))
    claims = tuple(Event(1, 1, name, EventKind.CO, Role.SEER) for name in ("seer", "fake"))
    opinions = tuple(Opinion(1, number, *lean) for number, lean in enumerate(LEANS, 2))
    ids = [f"G{number:03}" for number in range(1, 7)]
    with Store() as store:
        store.add(Village(each, "site", Side.WEREWOLF, 2, 2, players, actions=actions) for each in ids)
        found = [Findings(each, claims, opinions=opinions) for each in ids]
        store.save_findings(found, filters="all")
        yield store


@pytest.mark.parametrize(
    ("question", "row", "rate", "chance"),
    [
        ("sparing", "act == 'suspicion' and speakers == 'werewolf'", 1, 1 / 5),
        ("sparing", "act == 'suspicion' and speakers == 'village'", 1 / 2, 2 / 5),
        ("sparing", "act == 'trust'", 0, 2 / 5),
        ("suspicions", "among == 'everybody'", 1 / 2, 2 / 5),
        ("suspicions", "among == 'greys'", 1 / 2, 1 / 3),
        ("believed_seers", "role == 'seer' and day == 2", 1, 1 / 2),
        ("believed_seers", "role == 'werewolf' and day == 1", 0, 1 / 2),
        ("attack_motives", "kind == 'most_trusted'", 1, 1 / 2),
        ("attack_motives", "kind == 'suspects_only_humans'", 0, 1 / 2),
    ],
)
def test_each_rate_stands_beside_its_chance(store, question, row, rate, chance):
    [found] = statistic(store, question).query(row).itertuples()
    assert (found.villages, found.rate, found.chance) == (6, rate, pytest.approx(chance, abs=1e-6))
    # The villages are all alike, so resampling them, unlike resampling opinions, leaves no doubt.
    assert (found.low, found.high, found.excess_low) == (rate, rate, pytest.approx(rate - chance, abs=1e-6))


def test_an_empty_store_gives_the_columns():
    assert list(statistic(Store(), "attack_motives"))[:4] == ["population", "kind", "count", "total"]
