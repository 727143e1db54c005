"""The deals of the authors' experiments."""

from collections import Counter
from collections.abc import Collection
from random import Random

from jinrolog.core.errors import UsageError
from jinrolog.core.support.user_input import half_width
from jinrolog.sim.onuw.night import CENTRE, DECK, Card

Pattern = tuple[Card | None, ...]
"""The cards of the five seats. `None` is any card."""

_WOLF, _VILLAGER, _SEER, _RASCAL, _ROBBER, _INSOMNIAC = Card
_ANY: Pattern = (None,) * CENTRE

FOR_AGENTS: dict[str, list[Pattern]] = {
    "optional-swap": [(_WOLF, _RASCAL, _VILLAGER, _SEER, _INSOMNIAC)],
    "no-swap": [(_WOLF, _VILLAGER, _RASCAL, _SEER, _INSOMNIAC)],
    "lopsided": [(_WOLF, _RASCAL, _INSOMNIAC, _SEER, _ROBBER)],
    "random": [_ANY],
}

FOR_PEOPLE: dict[str, list[Pattern]] = {
    "werewolf": [
        pattern
        for card in (_VILLAGER, _SEER, _ROBBER, _INSOMNIAC)  # what the rascal's swap would bring
        for pattern in ((_WOLF, _RASCAL, card, None, None), (_WOLF, None, None, card, _RASCAL))
    ],
    "seer": [(_SEER, _RASCAL, _WOLF, None, None), (_SEER, None, None, _WOLF, _RASCAL)],
    "rascal": [(_RASCAL, _WOLF, None, None, _INSOMNIAC)],
    "random": [_ANY],
}
"""The person has seat 0. What a scenario does not need is shuffled, so that it can be played again."""


def deal(patterns: list[Pattern], rng: Random) -> tuple[Card, ...]:
    """The eight cards, seats first, dealt to fit one of the `patterns` and with a werewolf at the table."""
    pattern = (*rng.choice(patterns), None, None, None)
    rest = list((Counter(DECK) - Counter(card for card in pattern if card is not None)).elements())
    while True:
        shuffled = iter(rng.sample(rest, len(rest)))
        cards = tuple(next(shuffled) if card is None else card for card in pattern)
        if Card.WEREWOLF in cards[:CENTRE]:
            return cards


def parse_name(kind: str, typed: str, known: Collection[str]) -> str:
    """The one of the `known` names that was `typed`, in any case or width. `kind` words the refusal."""
    name = half_width(typed).strip().lower().replace("_", "-")
    if name not in known:
        raise UsageError(f"there is no {kind} '{typed}' here; choose from {', '.join(known)}.")
    return name
