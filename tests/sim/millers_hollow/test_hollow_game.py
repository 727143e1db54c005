"""The players' rules in the write-up and in the authors' program, and whole games."""

from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from jinrolog.sim.millers_hollow import Role, simulate
from jinrolog.sim.millers_hollow.game import _HollowGame, play
from jinrolog.sim.millers_hollow.players import HollowVillager, HollowWerewolf, LittleGirl
from jinrolog.sim.millers_hollow.rules import HollowRules, Setting

WRITE_UP, PROGRAM = HollowRules(Setting.DYNAMIC), HollowRules.of_authors(Setting.DYNAMIC)
TRUST = {1: 3, 2: 0, 3: -2, 4: 1}
PARTNER = 9


class Dice(Random):
    """Every chance comes out the same."""

    def __init__(self, roll):
        super().__init__(0)
        self.random = lambda: roll


def player(kind, rules=WRITE_UP, roll=0.99):
    made = kind(TRUST, rules, Dice(roll))
    made.trust = dict(TRUST)
    return made


def changes(someone):
    return {seat: score for seat, score in someone.trust.items() if score != TRUST[seat]}


def test_who_is_voted_for():
    assert [player(kind).vote([]) for kind in (HollowVillager, LittleGirl, HollowWerewolf)] == [3, 3, 3]
    assert player(HollowWerewolf, PROGRAM).vote([]) == player(HollowWerewolf).choose_victim() == 1


@pytest.mark.parametrize(
    ("kind", "rules", "voter", "target", "expected"),
    [
        (HollowVillager, WRITE_UP, 1, 2, {2: -3}),
        (HollowVillager, PROGRAM, 1, 2, {2: -2}),
        (HollowVillager, PROGRAM, 2, 1, {2: -3}),
        (HollowVillager, WRITE_UP, 2, 4, {}),
        (HollowWerewolf, WRITE_UP, PARTNER, 2, {2: 4}),
        (HollowWerewolf, PROGRAM, PARTNER, 2, {}),
        (HollowWerewolf, WRITE_UP, 1, 2, {}),
        (LittleGirl, WRITE_UP, 3, 2, {2: 4}),
        (LittleGirl, WRITE_UP, 2, 3, {2: 4}),
    ],
)
def test_what_a_watcher_makes_of_a_vote(kind, rules, voter, target, expected):
    watcher = player(kind, rules)
    if kind is LittleGirl:
        watcher.peek([4])
    watcher.watch_vote(voter, target)
    assert changes(watcher) == expected


@pytest.mark.parametrize(
    ("kind", "rules", "round_number", "expected"),
    [
        (HollowVillager, WRITE_UP, 1, {}),
        (HollowVillager, WRITE_UP, 2, {2: -3}),
        (HollowWerewolf, WRITE_UP, 2, {2: 4}),
        (HollowVillager, PROGRAM, 9, {}),
    ],
)
def test_retaliation_grows_only_in_the_write_up(kind, rules, round_number, expected):
    target = player(kind, rules, roll=0.15)
    target.face_vote(2, round_number, has_voted=True)
    assert changes(target) == expected


@pytest.mark.parametrize(
    ("kind", "rules", "record", "hides"),
    [
        (HollowWerewolf, WRITE_UP, 0, True),
        (LittleGirl, WRITE_UP, 0, True),
        (HollowVillager, WRITE_UP, 0, False),
        (HollowWerewolf, HollowRules(Setting.HIGHER_ORDER), 0, False),
        (HollowWerewolf, PROGRAM, 0, False),
        (HollowWerewolf, PROGRAM, -1, True),
        (LittleGirl, PROGRAM, 0, False),
        (LittleGirl, PROGRAM, 1, True),
    ],
)
def test_who_avoids_the_leader_after_being_voted_for(kind, rules, record, hides):
    target = player(kind, rules)
    usual, target.record = target.vote([]), record
    target.face_vote(2, 1, has_voted=False)
    assert (target.vote([usual]) != usual) == hides
    assert target.vote([usual]) == usual


@pytest.mark.parametrize(("rules", "seen"), [(WRITE_UP, 1), (PROGRAM, 2)])
def test_a_lucky_peek_shows_one_werewolf_or_each(rules, seen):
    girl = player(LittleGirl, rules, roll=0.19)
    girl.peek([1, 4])
    assert len(girl.seen) == seen
    assert girl.vote([]) in girl.seen


@pytest.mark.parametrize(("dead", "change"), [(0, 4), (1, -4)])
def test_a_death_changes_trust_in_those_who_voted_for_it(dead, change):
    village = _HollowGame(
        [HollowWerewolf, HollowVillager, HollowVillager, HollowVillager, LittleGirl], WRITE_UP, Random(0)
    )
    before, village.votes = dict(village.living[4].trust), {2: dead, 3: 4}
    village._announce(dead)
    assert village.living[4].trust == {1 - dead: before[1 - dead], 2: before[2] + change, 3: before[3]}


@given(st.integers(3, 20), st.sampled_from(Setting), st.booleans(), st.integers(0, 10**6))
def test_a_game_ends_as_soon_as_a_side_has_won(players, setting, as_authors, seed):
    rng = Random(seed)
    werewolves = rng.randint(1, (players - 1) // 2)
    game = play(players, werewolves, (HollowRules.of_authors if as_authors else HollowRules)(setting), rng)
    living = dict(enumerate(game.roles))
    assert (game.roles.count(Role.WEREWOLF), game.roles.count(Role.LITTLE_GIRL)) == (werewolves, 1)
    for turn, dead in enumerate(game.deaths):
        assert 0 < 2 * werewolves < len(living)
        if living.pop(dead) is Role.WEREWOLF:
            assert turn % 2, "a werewolf died at night"
            werewolves -= 1
    assert werewolves == 0 if game.village_won else 2 * werewolves >= len(living)


def test_as_the_authors_every_win_rate_is_within_8_points_of_theirs():
    table = simulate(as_authors=True, jobs=1)
    assert list(table["games"]) == [500] * 27
    assert (table["village_win_rate"] - table["authors_village_win_rate"]).abs().max() <= 0.08
    assert (table["correct_updates"] - table["authors_correct_updates"]).abs().max() <= 0.08
    assert (table["rounds"] - table["authors_rounds"]).abs().max() <= 0.5
