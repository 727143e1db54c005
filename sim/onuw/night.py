"""The cards, what happens to them at night, and what each player gets to see of it."""

from dataclasses import dataclass, replace
from enum import IntEnum
from itertools import combinations
from random import Random
from typing import NamedTuple

NAMES = ("Ada", "Ben", "Cleo", "Dan", "Eve")
"""The players, clockwise: each has the next on their left."""
SEATS = range(len(NAMES))
CENTRE = len(NAMES)
"""The first of the three places in the centre, and the centre as something to look at."""
NONE = -1
"""No seat, or no card."""


class Card(IntEnum):
    """A role card."""

    WEREWOLF = 0
    VILLAGER = 1
    SEER = 2
    RASCAL = 3
    ROBBER = 4
    INSOMNIAC = 5

    def __str__(self) -> str:
        return self.name.lower()

    @property
    def phrase(self) -> str:
        """The card with its article."""
        return f"a {self}" if DECK.count(self) > 1 else f"the {self}"


DECK = (Card.WEREWOLF, Card.VILLAGER, *Card)

CHOICES: dict[Card, tuple[tuple[int, ...], ...]] = {
    Card.RASCAL: ((), (-1, 1)),
    Card.ROBBER: ((), (1,), (2,), (3,), (4,)),
    Card.SEER: ((1,), (2,), (3,), (4,), *combinations(range(CENTRE, len(DECK)), 2)),
}
"""The places that each role may act on. Seats are counted from the player; see `choices`."""


def choices(card: Card, seat: int) -> list[tuple[int, ...]]:
    """What the player at `seat` may do with this card: each choice is the places acted on."""
    return [
        tuple(place if place >= CENTRE else (seat + place) % len(SEATS) for place in places)
        for places in CHOICES.get(card, ((),))
    ]


class Observation(NamedTuple):
    """All that one player knows for certain after the night."""

    seat: int
    dealt: Card
    partner: int = NONE
    swapped: bool = False
    robbed: int = NONE
    looked: int = NONE
    seen: tuple[Card, ...] = ()


@dataclass(frozen=True, slots=True)
class Night:
    """A deal, and for each player the places that they acted on."""

    dealt: tuple[Card, ...]
    acts: tuple[tuple[int, ...], ...]

    @classmethod
    def at_random(cls, dealt: tuple[Card, ...], rng: Random) -> "Night":
        """The night in which everybody chooses at random."""
        return cls(dealt, tuple(rng.choice(choices(dealt[seat], seat)) for seat in SEATS))

    def with_act(self, seat: int, places: tuple[int, ...]) -> "Night":
        """The same night, but for one player's choice."""
        return replace(self, acts=(*self.acts[:seat], places, *self.acts[seat + 1 :]))

    @property
    def cards(self) -> tuple[Card, ...]:
        """The cards in the morning. The rascal moves first, then the robber; all looking comes after."""
        cards = list(self.dealt)
        for mover in (Card.RASCAL, Card.ROBBER):
            for seat in SEATS:
                if self.dealt[seat] is mover and self.acts[seat]:
                    one, other = (seat, *self.acts[seat])[-2:]
                    cards[one], cards[other] = cards[other], cards[one]
        return tuple(cards)

    def observation(self, seat: int) -> Observation:
        """What the player at `seat` knows of this night."""
        card, places, cards = self.dealt[seat], self.acts[seat], self.cards
        match card:
            case Card.WEREWOLF:
                pack = (other for other in SEATS if other != seat and self.dealt[other] is card)
                return Observation(seat, card, partner=next(pack, NONE))
            case Card.RASCAL:
                return Observation(seat, card, swapped=bool(places))
            case Card.ROBBER if places:
                return Observation(seat, card, robbed=places[0], seen=(cards[seat],))
            case Card.SEER:
                seen = tuple(sorted(cards[place] for place in places))
                return Observation(seat, card, looked=min(places[0], CENTRE), seen=seen)
            case Card.INSOMNIAC:
                return Observation(seat, card, seen=(cards[seat],))
        return Observation(seat, card)
