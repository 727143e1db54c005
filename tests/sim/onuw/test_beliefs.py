"""Beliefs, and beliefs about beliefs, against their definitions."""

from random import Random

import numpy as np
import pytest

from jinrolog.sim.onuw import beliefs
from jinrolog.sim.onuw.beliefs import Beliefs, ListenerBeliefs
from jinrolog.sim.onuw.night import CENTRE, NONE, SEATS, Card, Observation
from jinrolog.sim.onuw.speech import Fact, FactTopic, StatedFact, questions, statements
from jinrolog.sim.onuw.worlds import all_worlds, false_in, werewolf_in

VILLAGER = Observation(0, Card.VILLAGER)
ACCUSATION = Fact(2, FactTopic.HOLDS, Card.WEREWOLF)


def test_a_lone_werewolf_loses_its_card_as_often_as_counting_says():
    swapped = 2 / 6 / 2  # the rascal sits on either side, and swaps
    robbed = 4 / 6 / 5  # the robber is at the table, and picks this seat
    both = swapped * 3 / 5 / 5
    handed_back = swapped / 5 / 5  # the swap gives the robber the card, and it picks this seat
    kept = 1 - swapped - robbed + both + handed_back
    assert Beliefs(Observation(0, Card.WEREWOLF), ()).suspicion(0) == pytest.approx(kept)


@pytest.mark.parametrize("times", [1, 2, 5])
def test_each_statement_divides_the_weight_of_worlds_that_contradict_it(times):
    before = Beliefs(VILLAGER, ()).quality(ACCUSATION)
    after = Beliefs(VILLAGER, [StatedFact(1, ACCUSATION)] * times).quality(ACCUSATION)
    assert after == pytest.approx(before / (before + (1 - before) / (1 + times)))


def test_nobody_is_swayed_by_their_own_words():
    said = [StatedFact(0, ACCUSATION)] * 3
    assert Beliefs(VILLAGER, said).quality(ACCUSATION) == Beliefs(VILLAGER, ()).quality(ACCUSATION)


def test_talk_cannot_shake_what_was_seen():
    seer = Observation(0, Card.SEER, looked=2, seen=(Card.ROBBER,))
    assert Beliefs(seer, [StatedFact(1, ACCUSATION)] * 7).suspicion(2) == 0


def weights_by_definition(listener, heard):
    worlds = all_worlds()
    counted = [said for said in heard if said.speaker != listener]
    weights = worlds.chance / (1 + np.sum([false_in(fact) for _, fact in counted], axis=0))
    for seat in SEATS:
        lies = [false_in(fact) for by, fact in counted if by == seat and fact.topic is not FactTopic.HOLDS]
        lied = np.any([np.zeros(len(weights), bool), *lies], axis=0)
        weights[lied] *= worlds.chance[~lied].sum() or 1
        weights[lied & ~werewolf_in(seat)] *= beliefs.VILLAGE_LIES
    return weights


@pytest.mark.parametrize("seed", range(8))
def test_a_listeners_belief_is_averaged_over_its_possible_nights(seed, monkeypatch):
    monkeypatch.setattr(beliefs, "NEGLIGIBLE", 0)
    rng, worlds, listener = Random(seed), all_worlds(), 1 + seed % 4
    heard = [rng.choice(statements(seat)) for seat in [*SEATS] * 2]
    first, second, third = rng.sample(statements(0), 3)
    mine = Beliefs(VILLAGER, heard)
    own = weights_by_definition(0, heard)[mine.worlds]
    assert mine.weights == pytest.approx(own / own.sum())

    weights, expected = weights_by_definition(listener, [*heard, first, first, third]), 0
    for cell in set(worlds.cells[listener]):
        same = worlds.cells[listener] == cell
        theirs = weights[same & ~false_in(first.fact)].sum() / weights[same].sum()
        expected += mine.weights[same[mine.worlds]].sum() * theirs

    listeners = ListenerBeliefs(mine, [first.fact, second.fact, third.fact], 3)
    assert listeners.belief([listener], first.fact, np.array([[2.0, 0, 1]])) == pytest.approx([expected])


def story(seat, card, *more):
    return [StatedFact(seat, Fact(seat, *fact)) for fact in ((FactTopic.BEGAN, card), *more)]


def test_a_rare_story_is_no_more_suspect_than_a_common_one():
    seer = story(2, Card.SEER, (FactTopic.LOOKED, CENTRE), (FactTopic.SAW, Card.VILLAGER))
    villager = story(1, Card.VILLAGER, (FactTopic.LOOKED, NONE), (FactTopic.SAW, NONE))
    rascal = Beliefs(Observation(0, Card.RASCAL), villager + seer)
    assert rascal.suspicion(2) <= rascal.suspicion(1)


def test_two_stories_that_fit_together_clear_both_players():
    robber = story(1, Card.ROBBER, (FactTopic.ROBBED, 2), (FactTopic.SAW, Card.INSOMNIAC))
    insomniac = story(2, Card.INSOMNIAC, (FactTopic.SAW, Card.ROBBER))
    rascal = Beliefs(Observation(0, Card.RASCAL), robber + insomniac + story(3, Card.VILLAGER))
    assert max(rascal.suspicion(1), rascal.suspicion(2)) < 0.05 < rascal.suspicion(3)


def test_a_player_who_tells_two_stories_is_suspected():
    once = Beliefs(VILLAGER, story(1, Card.SEER))
    assert Beliefs(VILLAGER, story(1, Card.SEER) + story(1, Card.RASCAL)).suspicion(1) > 2 * once.suspicion(1)


@pytest.mark.parametrize("seat", SEATS)
def test_all_sentences_read_differently_and_every_question_has_an_answer(seat):
    speeches = [*statements(seat), *questions(seat)]
    assert len(set(map(str, speeches))) == len(speeches)
    for question in questions(seat):
        assert any(question.is_answered_by(said.fact) for said in statements(question.to))
