"""Beliefs, and beliefs about beliefs, against their definitions."""

from random import Random

import numpy as np
import pytest

from jinrolog.sim.onuw.beliefs import Beliefs, ListenerBeliefs
from jinrolog.sim.onuw.night import SEATS, Card, Observation
from jinrolog.sim.onuw.speech import Fact, FactTopic, StatedFact, questions, statements
from jinrolog.sim.onuw.worlds import all_worlds, false_in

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


@pytest.mark.parametrize("seed", range(4))
def test_a_forecast_is_the_listeners_belief_averaged_over_its_possible_nights(seed):
    rng, worlds, listener = Random(seed), all_worlds(), 1 + seed
    heard = [rng.choice(statements(seat)) for seat in [*SEATS] * 2]
    sentences = [said.fact for said in rng.sample(statements(0), 3)]
    plan = [2, 0, 1]
    mine = Beliefs(VILLAGER, heard)

    counted = [fact for speaker, fact in heard if speaker != listener]
    counted += [fact for fact, times in zip(sentences, plan, strict=True) for _ in range(times)]
    weights = worlds.chance / (1 + np.sum([false_in(fact) for fact in counted], axis=0))
    expected = 0
    for cell in set(worlds.cells[listener]):
        same = worlds.cells[listener] == cell
        theirs = weights[same & ~false_in(sentences[0])].sum() / weights[same].sum()
        expected += mine.weights[same[mine.worlds]].sum() * theirs

    found = ListenerBeliefs(mine, sentences, 3).belief(listener, sentences[0], np.array([plan], float))
    assert found == pytest.approx([expected])


@pytest.mark.parametrize("seat", SEATS)
def test_all_sentences_read_differently_and_every_question_has_an_answer(seat):
    speeches = [*statements(seat), *questions(seat)]
    assert len(set(map(str, speeches))) == len(speeches)
    for question in questions(seat):
        assert any(question.is_answered_by(said.fact) for said in statements(question.to))
