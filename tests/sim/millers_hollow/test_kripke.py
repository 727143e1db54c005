"""The formal model against plain enumeration."""

from itertools import permutations
from math import comb, perm

import pytest

from jinrolog.core.errors import UsageError
from jinrolog.sim.millers_hollow import KripkeModel, Role, World, trace_knowledge

CASTS = [(3, 1), (5, 1), (5, 2), (6, 2), (7, 3)]


def deals(players, werewolves):
    cards = [*[Role.WEREWOLF] * werewolves, Role.LITTLE_GIRL, *[Role.VILLAGER] * (players - werewolves - 1)]
    return set(permutations(cards))


def roles(world, players):
    return tuple(map(world.role, range(players)))


def look_alike(seat, one, other):
    known = [at for at, role in enumerate(one) if at == seat or role == one[seat] == Role.WEREWOLF]
    return all(one[at] == other[at] for at in known)


@pytest.mark.parametrize(("players", "werewolves"), CASTS)
def test_worlds_and_relations_match_enumeration_through_every_announcement(players, werewolves):
    model, left = KripkeModel.initial(players, werewolves), deals(players, werewolves)
    truth = model.worlds[len(model.worlds) // 2]
    for dead in range(players):
        assert sorted(roles(world, players) for world in model.worlds) == sorted(left)
        for seat in range(players):
            for world in (truth, *model.worlds[::7]):
                expected = {deal for deal in left if look_alike(seat, roles(world, players), deal)}
                assert {roles(other, players) for other in model.accessible(seat, world)} == expected
        model = model.announce(dead, truth.role(dead))
        left = {deal for deal in left if deal[dead] == truth.role(dead)}
    assert model.worlds == (truth,)


@pytest.mark.parametrize(("m", "n"), CASTS)
def test_the_counts_need_n_factorial_where_the_write_up_has_n(m, n):
    model, truth = KripkeModel.initial(m, n), World(frozenset(range(n)), m - 1)
    wolf, villager, girl = (len(model.accessible(seat, truth)) for seat in (0, n, m - 1))
    assert len(deals(m, n)) == (m - n) * comb(m, n)
    assert (wolf, villager, girl) == (m - n, (m - n - 1) * comb(m - 1, n), comb(m - 1, n))
    assert (len(model.worlds) == (m - n) * perm(m, n) // n) == (n <= 2)


def test_knowledge_about_knowledge():
    model, truth = KripkeModel.initial(5, 1), World(frozenset({0}), 4)

    def wolf_knows_the_girl(model, world):
        (wolf,) = world.werewolves
        return model.knows(wolf, world, lambda other: other.little_girl == world.little_girl)

    assert model.knows(1, truth, lambda world: not wolf_knows_the_girl(model, world))
    later = model.announce(4, "little girl")
    assert later.knows(1, truth, lambda world: wolf_knows_the_girl(later, world))
    assert not later.knows(1, truth, lambda world: 0 in world.werewolves)


@pytest.mark.parametrize("seed", range(5))
def test_a_traced_game_loses_the_worlds_that_enumeration_does(seed):
    trace, left = trace_knowledge(7, 2, seed=seed), deals(7, 2)
    assert trace["worlds"][0] == len(left)
    for row in trace[1:].itertuples():
        left = {deal for deal in left if deal[row.dead] == row.role}
        assert row.worlds == len(left)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda model: KripkeModel.initial(20, 9), "1,847,560 worlds"),
        (lambda model: KripkeModel.initial(4, 2), "fewer than half"),
        (lambda model: model.announce(5, "villager"), "no seat 5"),
        (lambda model: model.announce(0, "seer"), "cannot be 'seer'"),
        (lambda model: model.announce(0, "werewolf").announce(1, "werewolf"), "cannot be 'werewolf'"),
        (lambda model: model.announce(0, "villager").accessible(1, model.worlds[0]), "not in this model"),
    ],
)
def test_what_cannot_be_is_refused(call, cause):
    with pytest.raises(UsageError, match=cause):
        call(KripkeModel.initial(5, 1))


@pytest.mark.parametrize(
    ("typed", "role"),
    [
        ("人狼", Role.WEREWOLF),
        ("村人", Role.VILLAGER),
        ("少女", Role.LITTLE_GIRL),
        ("Little_Girl", Role.LITTLE_GIRL),
    ],
)
def test_a_role_is_announced_in_either_language(typed, role):
    model = KripkeModel.initial(4, 1)
    assert model.announce(0, typed) == model.announce(0, role)
