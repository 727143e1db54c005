"""What agents plan, how firmly they keep to it, and how they vote."""

from inspect import signature
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from jinrolog.cli.onuw import play, simulate
from jinrolog.sim.onuw.agent import COMMITMENT, PLANNERS, PlanDecision, PlanningAgent, Strategy
from jinrolog.sim.onuw.game import TURNS, OneNightGame
from jinrolog.sim.onuw.night import SEATS, Card, Night, Observation
from jinrolog.sim.onuw.planner import best_plan
from jinrolog.sim.onuw.scenarios import FOR_AGENTS, deal
from jinrolog.sim.onuw.speech import Fact, FactTopic, Question, StatedFact, others, questions, statements

WOLF = Observation(0, Card.WEREWOLF)
SEER = Observation(0, Card.SEER, looked=2, seen=(Card.WEREWOLF,))
OFF_PLAN = Question(1, 0, 0, FactTopic.ROBBED)
ABOUT_DAN = Question(1, 0, 3, FactTopic.HOLDS)


def second_turn(strategy, heard=(), question=None, commitment=1):
    """The thought of a lone werewolf that has spoken once and then hears this."""
    agent = PlanningAgent(WOLF, strategy, Random(0), commitment)
    first = agent.speak((), None, TURNS)
    agent.speak((first, *heard), question, TURNS - 1)
    return agent.thoughts[-1]


@settings(max_examples=8)
@given(st.integers(0, 10**6), st.sampled_from(PLANNERS))
def test_any_game_with_a_person_in_it_keeps_the_rules(seed, strategy):
    rng = Random(seed)
    night = Night.at_random(deal(FOR_AGENTS["random"], rng), rng)
    game = OneNightGame(night, dict.fromkeys(others(0), strategy), rng)
    while game.turns_left:
        game.say(rng.choice([rng.choice(statements(0)), rng.choice(questions(0)), None]))
        game.let_agents_speak()
    outcome = game.vote({0: 1})
    assert len(game.talk) == TURNS * len(SEATS)
    assert all(target in others(seat) for seat, target in enumerate(outcome.votes))
    for seat, agent in game.agents.items():
        assert all(said in statements(seat) for said in game.talk[seat :: len(SEATS)])
        assert len(agent.thoughts) == TURNS
        assert strategy is not Strategy.FANATICAL or agent.plan_changes == 0


@pytest.mark.parametrize("turns", [1, 4, 7])
def test_a_plan_fills_the_turns_left(turns):
    assert len(best_plan(WOLF, True, (), None, turns).steps) == turns


def test_a_werewolf_claims_a_village_card():
    plan = best_plan(WOLF, True, (), None, TURNS)
    assert (plan.goal.fact.subject, plan.goal.fact.topic) == (0, FactTopic.HOLDS)
    assert plan.goal.fact.value != Card.WEREWOLF
    assert plan.steps[0] == plan.goal.fact


def test_a_seer_who_found_a_werewolf_says_so_and_votes_for_it():
    said = {fact.words(0) for fact in best_plan(SEER, False, (), None, TURNS).steps}
    assert said >= {"I looked at Cleo's card", "I saw a werewolf card"}
    assert PlanningAgent(SEER, Strategy.BALANCED, Random(0)).vote(()).target == 2


@pytest.mark.parametrize(
    "seen", [Observation(0, Card.RASCAL), Observation(0, Card.INSOMNIAC, seen=(Card.INSOMNIAC,))]
)
def test_a_villager_accuses_nobody_without_grounds(seen):
    assert {fact.subject for fact in best_plan(seen, False, (), None, TURNS).steps} == {0}


@pytest.mark.parametrize("strategy", PLANNERS)
@pytest.mark.parametrize("swapped", [False, True])
def test_a_rascal_says_whether_it_swapped(strategy, swapped):
    agent, heard = PlanningAgent(Observation(0, Card.RASCAL, swapped=swapped), strategy, Random(0)), ()
    for turns in range(TURNS, 0, -1):
        heard += (agent.speak(heard, None, turns),)
    assert {fact.value for _, fact in heard if fact.topic is FactTopic.SWAPPED} == {swapped}


def lopsided(strategy, *acts):
    night = Night(deal(FOR_AGENTS["lopsided"], Random(0)), ((), (), (), *acts))
    game = OneNightGame(night, dict.fromkeys(SEATS, strategy), Random(0))
    game.let_agents_speak()
    return game


@pytest.mark.parametrize("acts", [((5, 6), (2,)), ((1,), (3,)), ((2,), (1,))])
def test_a_werewolf_who_keeps_its_card_is_found_when_the_others_stories_fit(acts):
    assert lopsided(Strategy.FANATICAL, *acts).vote({}).voted_out() == [0]


def test_by_default_a_balanced_agent_talks_otherwise_than_a_fanatic():
    acts = (0,), (0,)
    assert lopsided(Strategy.BALANCED, *acts).talk != lopsided(Strategy.FANATICAL, *acts).talk


def test_the_commands_have_the_agents_default_commitment():
    assert {signature(command).parameters["commitment"].default for command in (play, simulate)} == {
        COMMITMENT
    }


def test_a_werewolf_does_not_vote_for_its_partner():
    assert all(
        PlanningAgent(Observation(0, Card.WEREWOLF, partner=3), Strategy.BALANCED, Random(seed))
        .vote(())
        .target
        != 3
        for seed in range(10)
    )


def test_a_robber_who_took_a_werewolf_card_changes_sides():
    robber = Observation(0, Card.ROBBER, robbed=2, seen=(Card.WEREWOLF,))
    assert PlanningAgent(robber, Strategy.FANATICAL, Random(0)).vote(()).as_werewolf


def test_only_a_fanatic_keeps_its_cover_once_it_believes_that_its_card_was_swapped():
    heard = (StatedFact(1, Fact(0, FactTopic.HOLDS, Card.INSOMNIAC)),) * 60
    capricious, fanatical = (second_turn(kind, heard) for kind in (Strategy.CAPRICIOUS, Strategy.FANATICAL))
    assert (capricious.as_werewolf, capricious.decision) == (False, PlanDecision.CHANGED)
    assert capricious.plan.goal.fact in (heard[0].fact, Fact(0, FactTopic.BEGAN, Card.WEREWOLF))
    assert (fanatical.as_werewolf, fanatical.decision) == (False, PlanDecision.KEPT)


def test_commitment_takes_a_balanced_agent_from_capricious_to_fanatical():
    loose, firm = (second_turn(Strategy.BALANCED, (), OFF_PLAN, commitment) for commitment in (0, 100))
    assert loose == second_turn(Strategy.CAPRICIOUS, (), OFF_PLAN)
    assert (loose.decision, firm.decision) == (PlanDecision.CHANGED, PlanDecision.KEPT)
    assert firm.rival == loose.plan


def test_a_question_outside_the_plan_moves_a_capricious_agent_but_no_fanatic():
    assert second_turn(Strategy.CAPRICIOUS, (), OFF_PLAN).answered
    assert not second_turn(Strategy.FANATICAL, (), OFF_PLAN).answered


def test_even_a_fanatic_answers_what_it_meant_to_say_anyway():
    assert second_turn(Strategy.FANATICAL, (), Question(1, 0, 0, FactTopic.SAW)).answered


def test_a_last_turn_is_not_spent_on_an_answer_that_would_cost_the_goal():
    plan = best_plan(SEER, False, (), ABOUT_DAN, 1)
    assert (plan.answers, plan.steps) == (False, (Fact(0, FactTopic.LOOKED, 2),))


def test_a_question_is_answered_once_and_changes_no_belief():
    rng = Random(0)
    game = OneNightGame(Night.at_random(deal(FOR_AGENTS["no-swap"], rng), rng), {1: Strategy.CAPRICIOUS}, rng)
    for speech in (Question(0, 1, 1, FactTopic.ROBBED), None, None, None, None):
        game.say(speech)
        game.let_agents_speak()
    assert [thought.answered for thought in game.agents[1].thoughts] == [True, False]
    assert str(game.heard[0]) == "I robbed nobody."
    assert len(game.heard) == 2
