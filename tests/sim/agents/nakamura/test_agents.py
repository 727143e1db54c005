"""The rules of section V."""

from random import Random

import pytest
from nakamura_scenes import HUMAN, SIMPLE, WEREWOLF, Scene, scores

from jinrolog.core import EventKind, Role
from jinrolog.core.casts import find_cast
from jinrolog.sim import Agent, Statement
from jinrolog.sim.agents.nakamura import NakamuraMulti, NakamuraOne
from jinrolog.sim.play.engine import play

BOTH = pytest.mark.parametrize("kind", [NakamuraOne, NakamuraMulti])
SEEDS = range(12)


def eager(situation, day=1):
    """A scene in which one situation, and no other, makes a player come out."""
    roles = {name: answer.scores for name, answer in SIMPLE.roles.items()}
    return Scene(day, scores(roles, timing={situation: 100}))


def reports(said):
    return [(each.target, each.species) for each in said if each.species]


@BOTH
def test_it_names_its_seer_its_medium_and_its_vote(kind):
    scene = Scene().claims(Role.SEER, 1, 2).claims(Role.MEDIUM, 3).divines(2, 0, WEREWOLF)
    scene.divines(1, 2, WEREWOLF)
    agent = scene.seat(kind, Role.VILLAGER)
    assert scene.hear(agent) == [
        Statement(EventKind.ESTIMATE, Role.SEER, 1),
        Statement(EventKind.ESTIMATE, Role.MEDIUM, 3),
        Statement(EventKind.ESTIMATE, Role.WEREWOLF, 2),
        Statement(EventKind.WILL_VOTE, target=2),
    ]
    assert agent.vote() == 2


@BOTH
def test_it_speaks_again_when_its_seer_changes(kind):
    scene = Scene().claims(Role.SEER, 1, 2)
    agent = scene.seat(kind, Role.VILLAGER)
    assert scene.hear(agent)[0] == Statement(EventKind.ESTIMATE, Role.SEER, 1)
    assert scene.divines(1, 0, WEREWOLF).hear(agent)[0] == Statement(EventKind.ESTIMATE, Role.SEER, 2)


@BOTH
def test_the_assumed_seer_and_medium_get_no_vote(kind):
    scene = Scene().claims(Role.SEER, 1).claims(Role.MEDIUM, 2).dies("executed", *range(4, 15))
    assert {scene.seat(kind, Role.VILLAGER, seed=seed).vote() for seed in SEEDS} == {3}


def test_with_three_claimants_left_over_multi_takes_one_for_the_possessed_and_votes_for_another():
    scene = Scene().claims(Role.SEER, 1, 2).claims(Role.MEDIUM, 3, 4)
    assert {scene.seat(NakamuraMulti, Role.VILLAGER, seed=seed).vote() for seed in SEEDS} == {4}


@BOTH
def test_a_werewolf_votes_for_a_fellow_only_when_its_own_story_makes_it_certain(kind):
    scene = Scene().claims(Role.SEER, 3).divines(3, 1, WEREWOLF)
    assert {scene.seat(kind, Role.WEREWOLF, (1, 2), seed=seed).vote() for seed in SEEDS}.isdisjoint({1, 2})
    scene.claims(Role.SEER, 1, 4).divines(1, 0, WEREWOLF).divines(4, 0, WEREWOLF).dies("killed", 4)
    assert scene.seat(kind, Role.WEREWOLF, (1, 2)).vote() == 1


@BOTH
def test_the_possessed_spares_a_certain_werewolf(kind):
    scene = Scene().claims(Role.SEER, 1, 2).divines(2, 0, WEREWOLF)
    assert scene.seat(kind, Role.VILLAGER).vote() == 2
    assert 2 not in {scene.seat(kind, Role.POSSESSED, seed=seed).vote() for seed in SEEDS}


def test_a_multi_werewolf_votes_for_whoever_contradicts_it():
    scene = Scene().claims(Role.SEER, 3, 4).divines(4, 0, WEREWOLF)
    assert {scene.seat(NakamuraMulti, Role.WEREWOLF, (1, 2), seed=seed).vote() for seed in SEEDS} == {4}


def test_one_divines_its_prime_suspect_but_for_rivals_and_those_done():
    scene = Scene().claims(Role.SEER, 1).claims(Role.MEDIUM, 2, 3)
    assert scene.seat(NakamuraOne, Role.SEER, results=[(4, WEREWOLF)]).divine() == 3


def test_multi_divines_within_its_likeliest_pattern():
    scene = Scene().claims(Role.SEER, 1).divines(1, 7, HUMAN)
    assert scene.seat(NakamuraMulti, Role.SEER, results=[(1, WEREWOLF), (2, WEREWOLF)]).divine() == 7


@BOTH
def test_a_seer_does_not_divine_its_rivals(kind):
    scene = Scene().claims(Role.SEER, 0, 1, 2, 3)
    assert {scene.seat(kind, Role.SEER, seed=seed).divine() for seed in SEEDS}.isdisjoint({1, 2, 3})


def test_when_the_spare_claimants_are_dead_multi_votes_for_its_prime_suspect():
    scene = Scene().claims(Role.SEER, 1, 2, 3).claims(Role.MEDIUM, 4).divines(1, 9, WEREWOLF)
    scene.divines(2, 0, WEREWOLF).divines(3, 0, WEREWOLF).divines(2, 5, HUMAN).divines(3, 6, HUMAN)
    scene.divines(2, 6, HUMAN).divines(3, 5, HUMAN).dies("executed", 2, 3)
    assert {scene.seat(NakamuraMulti, Role.VILLAGER, seed=seed).vote() for seed in SEEDS} == {9}


@BOTH
@pytest.mark.parametrize("role", [Role.SEER, Role.POSSESSED, Role.WEREWOLF])
def test_it_takes_up_a_game_from_what_its_seat_has_said(kind, role):
    scene = Scene().claims(Role.SEER, 0).divines(0, 4, HUMAN)
    said = scene.hear(scene.seat(kind, role, results=[(4, HUMAN), (5, HUMAN)] * (role is Role.SEER)))
    assert EventKind.CO not in {each.kind for each in said}
    assert len(reports(said)) == 1 and 4 not in dict(reports(said))


@BOTH
def test_it_guards_the_seer_then_the_medium_then_the_cleared(kind):
    scene = Scene().claims(Role.SEER, 1).claims(Role.MEDIUM, 2).divines(1, 3, HUMAN)
    agent = scene.seat(kind, Role.BODYGUARD)
    guarded = [agent.guard()]
    for seat in (1, 2):
        scene.dies("killed", seat)
        guarded.append(agent.guard())
    assert guarded == [1, 2, 3]
    assert not {EventKind.CO, EventKind.GUARDED} & {said.kind for said in scene.hear(agent)}


@BOTH
def test_it_attacks_one_seer_one_medium_and_then_the_surest_villager(kind):
    scene = Scene().claims(Role.SEER, 3).claims(Role.MEDIUM, 5).divines(3, 7, HUMAN)
    agent = scene.seat(kind, Role.WEREWOLF, (1, 2))
    for day in range(3):
        agent.view.targets[day] = agent.attack()
    assert list(agent.view.targets.values()) == [3, 5, 7]


@BOTH
def test_it_does_not_attack_a_claimant_who_must_be_the_possessed(kind):
    scene = Scene().claims(Role.SEER, 3, 4).divines(3, 6, WEREWOLF)
    assert {scene.seat(kind, Role.WEREWOLF, (1, 2), seed=seed).attack() for seed in SEEDS} == {4}


@BOTH
def test_a_seer_keeps_its_results_until_it_comes_out_and_then_gives_all(kind):
    scene, found = eager("seer as seer, later, a rival", day=2), [(4, HUMAN), (5, HUMAN)]
    agent = scene.seat(kind, Role.SEER, results=found)
    assert reports(scene.hear(agent)) == []
    said = scene.claims(Role.SEER, 1).hear(agent)
    assert (said[0], reports(said)) == (Statement(EventKind.CO, Role.SEER), found)


def test_the_possessed_calls_its_rival_a_werewolf_and_others_human():
    seen = set()
    for seed in SEEDS:
        scene = eager("possessed as seer, first day, one claim").claims(Role.SEER, 1)
        scene.dies("executed", *range(4, 15))
        seen.update(reports(scene.hear(scene.seat(NakamuraOne, Role.POSSESSED, seed=seed))))
    assert seen == {(1, WEREWOLF), (2, HUMAN), (3, HUMAN)}


@BOTH
@pytest.mark.parametrize(("executed", "species"), [(1, WEREWOLF), (2, HUMAN)])
def test_a_fake_medium_calls_an_executed_rival_a_werewolf(kind, executed, species):
    scene = eager("possessed as medium, later, one claim", day=2).claims(Role.MEDIUM, 1)
    scene.dies("executed", executed)
    assert reports(scene.hear(scene.seat(kind, Role.POSSESSED))) == [(executed, species)]


@BOTH
def test_a_werewolfs_fake_results_never_contradict_themselves(kind):
    for seed in SEEDS:
        scene = eager("werewolf as seer, later, no claim", day=9)
        told = reports(scene.hear(scene.seat(kind, Role.WEREWOLF, (1, 2), seed=seed)))
        assert len(dict(told)) == 9 and 0 not in dict(told)
        assert [species for _, species in told].count(WEREWOLF) <= 3


@BOTH
@pytest.mark.parametrize(
    "cast",
    [
        "aiwolf15",
        "aiwolf5",
        "paper15",
        "bbs16",
        "aiwolf13",
        "live17",
        "villager=4,seer=1,medium=1,nekomata=1,fanatic=1,werewolf=2",
        "villager=4,seer=2,freemason=2,hamster=1,werewolf=2",
        "villager=2,werewolf=1",
    ],
)
def test_whole_games_have_no_fault_and_the_village_side_never_lies(kind, cast):
    cast = find_cast(cast)
    agents = [kind() for _ in cast.roles]
    for seed in range(3):
        game = play(cast, agents, Random(seed))
        assert game.faults == []
        for _, _, speaker, said in game.board.talk:
            if isinstance(said, Statement) and game.roles[speaker].side == "village":
                assert said.kind is not EventKind.CO or said.role is game.roles[speaker]
                assert said.species in (None, game.roles[said.target or 0].species)


@BOTH
def test_votes_find_werewolves_more_often_than_chance(kind):
    cast, hits, by_chance = find_cast("aiwolf15"), 0, 0.0
    for seed in range(40):
        game = play(
            cast,
            [(kind if seat < 2 else NakamuraOne if seat < 8 else Agent)() for seat in range(15)],
            Random(seed),
        )
        for _, _, votes in game.board.ballots:
            wolves = {seat for seat in votes if game.roles[seat] is Role.WEREWOLF}
            for voter in {0, 1} & set(votes):
                if game.roles[voter].side == "village":
                    hits, by_chance = (
                        hits + (votes[voter] in wolves),
                        by_chance + len(wolves) / (len(votes) - 1),
                    )
    assert hits > 1.15 * by_chance
