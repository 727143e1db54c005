"""The night, the vote, and the table of worlds against the plain rules."""

from collections import Counter
from itertools import permutations
from math import prod
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from jinrolog.sim.onuw.game import VoteOutcome
from jinrolog.sim.onuw.night import CENTRE, DECK, NONE, SEATS, Card, Night, Observation, choices
from jinrolog.sim.onuw.scenarios import FOR_AGENTS, FOR_PEOPLE, deal
from jinrolog.sim.onuw.speech import Fact, FactTopic
from jinrolog.sim.onuw.worlds import all_worlds, false_in, possible

WOLF, VILLAGER, SEER, RASCAL, ROBBER, INSOMNIAC = Card
FULL = (WOLF, RASCAL, INSOMNIAC, SEER, ROBBER, VILLAGER, WOLF, VILLAGER)


def test_the_rascal_moves_before_the_robber_and_looking_comes_last():
    night = Night(FULL, ((), (0, 2), (), (0,), (2,)))
    assert night.cards[:CENTRE] == (INSOMNIAC, RASCAL, ROBBER, SEER, WOLF)
    assert [night.observation(seat) for seat in SEATS] == [
        Observation(0, WOLF),
        Observation(1, RASCAL, swapped=True),
        Observation(2, INSOMNIAC, seen=(ROBBER,)),
        Observation(3, SEER, looked=0, seen=(INSOMNIAC,)),
        Observation(4, ROBBER, robbed=2, seen=(WOLF,)),
    ]


def test_werewolves_know_each_other_and_the_seer_may_look_at_the_centre():
    night = Night((WOLF, SEER, WOLF, VILLAGER, VILLAGER, RASCAL, ROBBER, INSOMNIAC), ((), (5, 7), (), (), ()))
    assert [night.observation(seat).partner for seat in SEATS] == [2, NONE, 0, NONE, NONE]
    assert night.observation(1).seen == (RASCAL, INSOMNIAC)


def test_neighbours_wrap_round_the_table():
    assert choices(RASCAL, 0) == [(), (4, 1)]
    assert choices(ROBBER, 3) == [(), (4,), (0,), (1,), (2,)]


@pytest.mark.parametrize(
    ("votes", "out", "werewolves_win"),
    [
        ((1, 0, 0, 0, 1), [0], False),
        ((1, 0, 0, 1, 2), [0, 1], False),
        ((1, 2, 1, 0, 3), [1], True),
        ((1, 2, 3, 4, 0), [], True),
    ],
)
def test_the_vote(votes, out, werewolves_win):
    outcome = VoteOutcome(FULL, votes)
    assert (outcome.voted_out(), outcome.werewolves_win()) == (out, werewolves_win)
    assert (outcome.wins(0), outcome.wins(1)) == (werewolves_win, not werewolves_win)


def test_two_votes_do_not_kill_where_three_are_needed():
    assert VoteOutcome(FULL, (1, 0, 0, 1, 2)).werewolves_win(least=3)


def test_the_number_of_worlds_is_that_of_hands_times_choices():
    hands = {hand for hand in permutations(DECK, CENTRE) if WOLF in hand}
    count = sum(prod(len(choices(card, seat)) for seat, card in enumerate(hand)) for hand in hands)
    assert len(all_worlds().chance) == count == 40_830
    assert all_worlds().chance.sum() == pytest.approx(1)


@given(st.integers(0, 10**6))
def test_what_all_players_saw_together_gives_the_true_cards(seed):
    rng = Random(seed)
    night = Night.at_random(deal(FOR_AGENTS["random"], rng), rng)
    views = [possible(night.observation(seat)) for seat in SEATS]
    common = list(set.intersection(*map(set, views)))
    assert common
    for seat, view in enumerate(views):
        assert not false_in(Fact(seat, FactTopic.HOLDS, night.cards[seat]))[common].any()
        cells = all_worlds().cells[seat]
        assert list(view) == list((cells == cells[view[0]]).nonzero()[0])


@pytest.mark.parametrize("seed", range(10))
def test_the_scenarios_for_people_are_the_papers(seed):
    deals = {name: deal(patterns, Random(seed)) for name, patterns in FOR_PEOPLE.items()}
    assert all(Counter(cards) == Counter(DECK) and WOLF in cards[:CENTRE] for cards in deals.values())

    def cards_after_a_swap(cards):
        seat = cards.index(RASCAL)
        return Night(cards, ((),) * CENTRE).with_act(seat, choices(RASCAL, seat)[1]).cards

    assert deals["werewolf"][0] is WOLF
    assert cards_after_a_swap(deals["werewolf"])[0] is not WOLF
    assert (deals["seer"][0], cards_after_a_swap(deals["seer"])[0]) == (SEER, WOLF)
    assert [deals["rascal"][seat] for seat in (0, 1, 4)] == [RASCAL, WOLF, INSOMNIAC]
