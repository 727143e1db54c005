"""The reasoner against a brute force on random small positions, and against the truth of simulated games."""

import os
from collections import Counter
from math import prod
from random import Random

import brute_force
import pytest

from jinrolog.analysis.logic.clues import CONVENTIONS
from jinrolog.analysis.logic.deals import exact_worlds
from jinrolog.analysis.logic.weighing import WeightedWorlds, weights_for
from jinrolog.analysis.logic.wins import winning_executions
from jinrolog.analysis.logic.worlds import PossibleWorlds
from jinrolog.core import Role
from jinrolog.core.casts import find_cast
from jinrolog.core.state import seats_in, set_of
from jinrolog.sim.agents.registry import find_agent
from jinrolog.sim.play.engine import play

SCENES = int(os.environ.get("JINROLOG_SCENES", "4"))  # a cast; more make a deeper check
CASTS = [
    ("villager=2,seer=1,medium=1,possessed=1,werewolf=1", "aiwolf"),
    ("villager=3,seer=1,medium=1,werewolf=2", "aiwolf"),
    ("villager=4,seer=1,bodyguard=1,werewolf=2", "bbs"),
    ("villager=4,bodyguard=1,werewolf=2", "aiwolf,repeat_guard=no"),
    ("villager=3,seer=1,bodyguard=1,werewolf=1,hamster=1", "live"),
    ("villager=2,freemason=2,fanatic=1,werewolf=1", "live"),
    ("villager=3,seer=1,werewolf=1,hamster=1,immoralist=1", "aiwolf"),
    ("villager=3,nekomata=1,bodyguard=1,werewolf=2", "aiwolf"),
    ("villager=2,seer=2,werewolf=1,hamster=1", "aiwolf,first_divination=no"),
    ("villager=3,seer=1,nekomata=1,werewolf=1,child_fox=1", "bbs"),
]


def scenes(cast, rules, number=SCENES):
    rng, found = Random(f"{cast} {rules}"), []
    while len(found) < number:
        found += filter(None, [brute_force.random_scene(rng, cast, rules)])
    return found


@pytest.mark.parametrize(("cast", "rules"), CASTS)
def test_worlds_views_and_wins_are_those_of_a_brute_force(cast, rules):
    for number, scene in enumerate(scenes(cast, rules)):
        honest, claiming = number % 4 != 3, number % 7 != 2
        conventions = [one for one, kept in zip(CONVENTIONS, (honest, claiming), strict=True) if kept]
        listed = brute_force.worlds(scene, honest, claiming)
        worlds = exact_worlds(scene.state(), scene.cast.rules, conventions=conventions)
        views = [
            (worlds.view(seat), [deal for deal in listed if deal[seat] is role])
            for seat, (role, _) in scene.claims.items()
        ]
        for found, deals in [(worlds, listed), *views]:
            assert WeightedWorlds(found, [dict.fromkeys(Role, 1)] * found.state.size).total == len(deals), (
                scene
            )
            assert found.roles == [{deal[seat] for deal in deals} for seat in range(found.state.size)]
            assert seats_in(winning_executions(found)) == brute_force.winning_executions(scene, deals), scene


@pytest.mark.parametrize(("cast", "rules"), CASTS)
def test_the_quick_count_never_excludes_a_world(cast, rules):
    for scene in scenes(cast, rules, 5 * SCENES):
        state = scene.state()
        for known in ({}, {state.alive[0]: Role.VILLAGER}):
            roles = exact_worlds(state, scene.cast.rules, known=known).roles
            quick = PossibleWorlds(state, humans=set_of(known))
            assert all(quick.suspects() & 1 << seat for seat in state.alive if Role.WEREWOLF in roles[seat])
            assert all(roles[seat] <= {Role.WEREWOLF} for seat in seats_in(quick.certain_werewolves()))
            assert all(state.claimed(seat) not in roles[seat] for seat in seats_in(quick.broken()))


def test_weighted_worlds_are_drawn_by_their_weights():
    scene, rng = scenes(*CASTS[0], 1)[0], Random(0)
    weights = [{role: rng.random() for role in Role} for _ in scene.cast.roles]
    listed = {
        deal: prod(own[role] for own, role in zip(weights, deal, strict=True))
        for deal in brute_force.worlds(scene)
    }
    worlds = WeightedWorlds(exact_worlds(scene.state(), scene.cast.rules), weights)
    drawn = Counter(worlds.draw(rng) for _ in range(2000))
    assert len(listed) > 5 and set(drawn) <= set(listed)
    for seat, chances in enumerate(worlds.chances()):
        for role, chance in chances.items():
            assert chance == pytest.approx(
                sum(w for deal, w in listed.items() if deal[seat] is role) / worlds.total
            )
            assert chance == pytest.approx(
                sum(n for d, n in drawn.items() if d[seat] is role) / 2000, abs=0.04
            )


def test_fitted_weights_give_back_the_chances():
    scene, rng = scenes(*CASTS[0], 1)[0], Random(1)
    worlds = exact_worlds(scene.state(), scene.cast.rules, conventions=())
    chances = WeightedWorlds(
        worlds, [{role: rng.random() for role in Role} for _ in scene.cast.roles]
    ).chances()
    for wanted, found in zip(
        chances, WeightedWorlds(worlds, weights_for(worlds, chances)).chances(), strict=True
    ):
        assert found == pytest.approx(wanted, abs=0.03)


@pytest.mark.parametrize(
    "rules", ["aiwolf", "aiwolf-nl", "bbs", "live", "live,repeat_guard=no,first_divination=no"]
)
def test_the_rules_never_exclude_the_true_deal_of_a_simulated_game(rules):
    every = "villager=4,seer=2,medium=1,bodyguard=2,possessed=1,werewolf=3,freemason=2,hamster=1,nekomata=1"
    for typed in ("live17", f"{every},immoralist=1,child_fox=1,fanatic=1"):
        cast, maker = find_cast(typed, rules), find_agent("human")
        for seed in range(SCENES // 2):
            game = play(cast, [maker() for _ in cast.roles], Random(seed))
            for day in range(cast.rules.first_vote_day, game.board.day + 1):
                state, truth = game.board.state.evening(day), dict(enumerate(game.roles))
                liars = [truth[seat] for seat, claim in state.claims.items() if claim.role is not truth[seat]]
                conventions = ["honest_village"] * (set(liars) <= brute_force.ENEMIES)
                assert exact_worlds(state, cast.rules, known=truth, conventions=conventions), (seed, day)
