"""Every possible world: each deal with each set of night choices, as arrays with one column a world.

Deals that differ only in the order of the centre, or in which werewolf or villager card lies where,
are one world, with their chances added up.
"""

from collections import Counter
from dataclasses import dataclass
from functools import cache
from itertools import permutations, product
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from jinrolog.sim.onuw.night import CENTRE, CHOICES, DECK, NONE, SEATS, Card, Observation
from jinrolog.sim.onuw.speech import Fact, FactTopic

Ints: TypeAlias = NDArray[np.intp]
Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]

_OBSERVED = (FactTopic.BEGAN, FactTopic.SWAPPED, FactTopic.ROBBED, FactTopic.LOOKED, FactTopic.SAW)


@dataclass(frozen=True, slots=True, eq=False)
class PossibleNights:
    """The worlds, and which of them each player cannot tell apart."""

    chance: Floats
    """How likely each world is before anybody has seen or said anything."""
    values: dict[FactTopic, Ints]
    """For each topic, the truth by seat and world. What was seen is a set of bits, one a card."""
    partner: Ints
    cells: Ints
    """By seat and world. Two worlds look the same to a player if they have the same number."""


@cache
def all_worlds() -> PossibleNights:
    """Enumerate the worlds, once. Everybody knows that some player was dealt a werewolf card."""
    hands = Counter(hand for hand in permutations(DECK, CENTRE) if Card.WEREWOLF in hand)
    deals = np.array([(*hand, *sorted((Counter(DECK) - Counter(hand)).elements())) for hand in hands])
    chance = np.array(list(hands.values())) / hands.total()
    present = {card: (deals[:, :CENTRE] == card).any(axis=1) for card in CHOICES}
    for card, options in CHOICES.items():
        chance = chance / np.where(present[card], len(options), 1)
    chances, nights = [], []
    for acts in product(*CHOICES.values()):
        chosen = dict(zip(CHOICES, acts, strict=True))
        # A card that lies in the centre chooses nothing, so its deals are kept for one choice only.
        keep = np.all([present[card] | (chosen[card] == CHOICES[card][0]) for card in CHOICES], axis=0)
        chances.append(chance[keep])
        nights.append(_play_night(deals[keep].T, chosen))
    values = {topic: np.hstack([night[topic] for night in nights]) for topic in FactTopic}
    partner = _partners(values[FactTopic.BEGAN])
    observed = np.array([partner, *(values[topic] for topic in _OBSERVED)]) - NONE
    codes = np.ravel_multi_index(tuple(observed), observed.max(axis=(1, 2)) + 1)
    cells = np.array([np.unique(row, return_inverse=True)[1] for row in codes])
    return PossibleNights(np.concatenate(chances), values, partner, cells)


@cache
def false_in(fact: Fact) -> Flags:
    """The worlds in which `fact` is false."""
    values = all_worlds().values[fact.topic][fact.subject]
    if fact.topic is FactTopic.SAW:
        return np.asarray(values != 0 if fact.value == NONE else values & (1 << fact.value) == 0)
    return np.asarray(values != fact.value)


@cache
def werewolf_in(seat: int) -> Flags:
    """The worlds in which the player at `seat` was dealt a werewolf card or holds one now."""
    never = false_in(Fact(seat, FactTopic.BEGAN, Card.WEREWOLF))
    return ~(never & false_in(Fact(seat, FactTopic.HOLDS, Card.WEREWOLF)))


@cache
def possible(seen: Observation) -> Ints:
    """The numbers of the worlds that fit what a player has observed."""
    worlds = all_worlds()
    bits = sum(1 << card for card in set(seen.seen))
    fits = worlds.partner[seen.seat] == seen.partner
    for topic, value in zip(
        _OBSERVED, (seen.dealt, seen.swapped, seen.robbed, seen.looked, bits), strict=True
    ):
        fits &= worlds.values[topic][seen.seat] == value
    return np.flatnonzero(fits)


def _play_night(dealt: Ints, chosen: dict[Card, tuple[int, ...]]) -> dict[FactTopic, Ints]:
    """The truth on each topic when the same choices are made in many deals."""
    cards = dealt.copy()
    swapped, saw = np.zeros((2, CENTRE, dealt.shape[1]), dtype=np.intp)
    robbed, looked = np.full((2, CENTRE, dealt.shape[1]), NONE)

    def actor(card: Card) -> tuple[Ints, Ints, list[Ints]]:
        seat, world = np.nonzero(dealt[:CENTRE] == card)
        places = chosen.get(card, ())
        return seat, world, [(seat + p) % CENTRE if p < CENTRE else np.full_like(seat, p) for p in places]

    seat, world, places = actor(Card.RASCAL)
    if places:
        cards[places, world] = cards[places[::-1], world]
        swapped[seat, world] = 1
    seat, world, places = actor(Card.ROBBER)
    if places:
        cards[[seat, *places], world] = cards[[*places, seat], world]
        robbed[seat, world] = places[0]
        saw[seat, world] = 1 << cards[seat, world]
    seat, world, places = actor(Card.SEER)
    looked[seat, world] = np.minimum(places[0], CENTRE)
    saw[seat, world] = np.bitwise_or.reduce(1 << cards[places, world])
    seat, world, _ = actor(Card.INSOMNIAC)
    saw[seat, world] = 1 << cards[seat, world]
    return {
        FactTopic.HOLDS: cards[:CENTRE],
        FactTopic.BEGAN: dealt[:CENTRE],
        FactTopic.LOOKED: looked,
        FactTopic.SAW: saw,
        FactTopic.SWAPPED: swapped,
        FactTopic.ROBBED: robbed,
    }


def _partners(dealt: Ints) -> Ints:
    partner = np.full_like(dealt, NONE)
    wolf = dealt == Card.WEREWOLF
    for seat, other in permutations(SEATS, 2):
        partner[seat, wolf[seat] & wolf[other]] = other
    return partner
