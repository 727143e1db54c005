"""Whom `human` wants executed: what it knows, what it hears, and what it gives as its grounds."""

from collections import Counter
from dataclasses import replace
from random import Random

import pytest
from played_games import games, model_with, terms

from jinrolog.analysis import Model
from jinrolog.analysis.logic.worlds import PossibleWorlds
from jinrolog.analysis.model.chooser_features import HIDDEN
from jinrolog.core import EventKind, Role, Species
from jinrolog.core.casts import CASTS
from jinrolog.sim import Agent, Statement, View
from jinrolog.sim.agents.human import Human, HumanPublic
from jinrolog.sim.play.engine import play
from jinrolog.sim.play.view import Board, Proposal, Result, TalkTurn

SEER = Statement(EventKind.CO, Role.SEER)


def divined(target, species):
    return Statement(EventKind.DIVINED, None, target, Species(species))


def seated(said, role=Role.VILLAGER, seed=0, results=(), proposals=(), cast="aiwolf9"):
    """`human` in seat 0 on day 1 of a mixed table, after these (speaker, statement)."""
    cast, agent = CASTS[cast], Human()
    board = Board(cast, 1, tuple(range(len(cast.roles))), talk=[TalkTurn(1, 0, *one) for one in said])
    board.proposals += proposals
    agent.view = View(0, role, board, {0: role}, Random(seed), list(results))
    agent.start()
    return agent


def votes(*arguments, **more):
    return Counter(seated(*arguments, seed=seed, **more).vote() for seed in range(80))


def test_a_confessed_werewolf_is_voted_for_whatever_the_call():
    said = [(4, Statement(EventKind.CO, Role.WEREWOLF)), (1, Statement(EventKind.DECIDE_EXECUTE, target=5))]
    assert votes(said) == {4: 80}
    assert seated(said).grounds(4)[0] == ("confessed", "yes")


def test_a_seer_never_votes_for_its_own_white_told_or_not():
    call, results = (1, Statement(EventKind.DECIDE_EXECUTE, target=5)), [Result(0, 5, Species.HUMAN)]
    for told in ([], [(0, SEER), (0, divined(5, "human")), (2, SEER)]):
        assert 5 not in votes([*told, call], Role.SEER, results=results)
    assert votes([call]) == {5: 80}


def test_an_untold_result_moves_the_vote_and_is_no_ground():
    results = [Result(0, 5, Species.WEREWOLF)]
    assert votes([], Role.SEER, results=results) == {5: 80}
    assert seated([], Role.SEER, results=results).grounds(5) == []


def test_the_accused_knows_that_its_accuser_is_false():
    said = [(1, SEER), (1, divined(0, "werewolf")), (2, SEER), (2, divined(3, "human"))]
    assert not {2, 3} & {*votes(said, cast="aiwolf5")}


@pytest.mark.parametrize(
    ("statement", "ground"),
    [
        (Statement(EventKind.ESTIMATE, Role.WEREWOLF, 5), ("standing", 3)),
        (Statement(EventKind.WILL_VOTE, target=5), ("proposals", 3)),
    ],
)
def test_what_others_say_moves_the_vote_and_is_given_as_the_ground(statement, ground):
    said = [(speaker, statement) for speaker in (1, 2, 3)]
    assert votes(said)[5] > 2 * votes([])[5]
    assert seated(said).grounds(5) == [ground]


def test_a_plan_and_an_objection_move_the_vote_on_their_day():
    plan = [Proposal(1, speaker, 0b1100000) for speaker in (1, 2)]
    planned = votes([], proposals=plan)
    objected = votes([], proposals=[*plan, *(Proposal(1, speaker, 0b100000, True) for speaker in (1, 2))])
    assert planned[5] + planned[6] > 50
    assert objected[5] < 5 < objected[6]
    assert votes([], proposals=[one._replace(day=0) for one in plan]) == votes([])


@pytest.mark.parametrize("cast", ["bbs16", "aiwolf9", "aiwolf5"])
def test_no_provable_human_is_called(cast):
    for game in games("human", cast, 15):
        for seat, day in game.board.executed.items():
            evening = game.board.state.evening(day)
            worlds = PossibleWorlds(evening)
            if worlds.total and not evening.claimants(Role.WEREWOLF):
                assert worlds.suspects() >> seat & 1 or seat not in evening.execution_calls.values()


def test_opinions_are_spoken_at_a_mixed_table_alone_and_a_werewolf_spares_its_partners():
    cast = CASTS["aiwolf15"]
    mixed = play(cast, [*(Human() for _ in range(14)), Agent()], Random(0))
    suspicions = mixed.board.state.evening(1).estimates
    assert {speaker for speaker, _ in suspicions} == set(range(14))
    assert not [pair for pair in suspicions if {mixed.roles[seat] for seat in pair} == {Role.WEREWOLF}]
    assert not games("human", cast, 1)[0].board.state.opinions


def test_standing_is_drawn_by_the_true_sides_only_where_that_is_declared():
    suspected = {"option hostile": {"3 yes": 1e9, "3 no": 1e-9}}
    model = model_with(execute={"standing": {"3": 1e9}}, standing={"option": {"3": 0.1}})
    model, cast = replace(model, insight={"standing": terms(suspected)}), CASTS["bbs16"]
    hits = {}
    for kind in (Human, HumanPublic):
        agents = [kind(model) for _ in cast.roles]
        first = [play(cast, agents, Random(seed)).outcome().first_executed for seed in range(20)]
        hits[bool(kind.from_true_roles)] = sum(role in ("werewolf", "possessed") for role in first)
        assert {agent.view.truth for agent in agents[1:]} == {()}
    assert hits[False] < 12 < 18 <= hits[True]
    assert not any({*HIDDEN} & {*term.features} for kind in Model.shipped().weights.values() for term in kind)
