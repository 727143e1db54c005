"""Grey scales: players ranked from white to black, as in `GS 白 農＞屋＝妙＞者 黒`."""

import re
from collections.abc import Iterator, Sequence
from functools import cache

from jinrolog.core.records import OpinionForm
from jinrolog.extractors.opinions.tokens import OpinionSpan, Tokens, token_pattern

_LEAST_LEAN = 0.2  # a place nearer than this to the middle has the lean 0
_SIDES = {"white": 1, "black": -1}
_LOOK_BACK = 8  # tokens


def places_in_scales(tokens: Tokens) -> Iterator[OpinionSpan]:
    """The leans that scales give: -1 and 1 at the ends, and evenly spaced between them.

    A ranking counts only if a colour at one end, or a title such as GS or 真贋, says what it ranks.
    """
    letters = tokens.letters
    for chain in _patterns()["chain"].finditer(letters):
        start, end = chain.span()
        if tokens.gaps[start + 1 : end].max() > 2 or not (direction := _direction(letters, start, end)):
            continue
        ranks = [
            tokens.players_in(*rank.span()) for rank in _patterns()["rank"].finditer(letters, start, end)
        ]
        for player, lean in _leans([rank for rank in ranks if rank]):
            yield tokens.reading(player, direction * lean, OpinionForm.SCALE, start, end)


def _direction(letters: str, start: int, end: int) -> int:
    """1 if a ranking runs from white to black, -1 if the other way, and 0 if it is no scale of one's own."""
    patterns, before = _patterns(), letters[start - _LOOK_BACK : start]
    if patterns["somebody_elses"].search(before):
        return 0
    left, right = patterns["left_end"].search(before), patterns["right_end"].match(letters, end)
    first, last = (_SIDES[found.lastgroup or ""] if found else 0 for found in (left, right))
    titled = patterns["title"].search(before)
    if first and (titled or last == -first or patterns["left_colour"].search(before)):
        return first
    if last and (titled or patterns["left_grey"].search(before)):
        return -last
    return 1 if titled and not patterns["rising"].search(letters, start, end) else 0


def _leans(ranks: Sequence[Sequence[str]]) -> Iterator[tuple[str, float]]:
    players, passed = sum(map(len, ranks)), 0
    for number, rank in enumerate(ranks if len(ranks) > 1 else ()):
        middle = (2 * passed + len(rank) - 1) / (players - 1) - 1
        lean = -1.0 if number == 0 else 1.0 if number == len(ranks) - 1 else round(middle, 2)
        yield from ((player, lean if abs(lean) >= _LEAST_LEAN else 0.0) for player in rank)
        passed += len(rank)


@cache
def _patterns() -> dict[str, re.Pattern[str]]:
    white = "(?P<white><white genuine villager white_circle>)"
    colour = f"(?:{white}|(?P<black><black fake wolf last_wolf black_circle>))"
    brackets = "open close open_round close_round open_bold close_bold"
    link = f"<space colon greater less arrow bar lean i bullet {brackets}>{{0,4}}"
    rank = "<name>(?:<space equal self open_round close_round>{1,3}<name>)*"
    sign = "<space self close_round>?<greater less>{1,12}<equal>?<space self open_round>?"
    patterns = {
        "rank": rank,
        "rising": "<less>",
        "chain": f"{rank}(?:{sign}{rank})+",
        "left_end": f"{colour}{link}$",
        "right_end": f"{link}{colour}",
        "left_colour": f"<white black genuine fake wolf last_wolf>{link}$",
        "left_grey": f"<grey>{link}$",
        "title": "<scale>(?:(?!<name execute post_end>).)*$|<genuine_or_fake><wa colon space now>{0,3}$",
        "somebody_elses": "(?:<name anchor><no>?<scale>|<open_quote>)(?:(?!<stop post_end>).)*$",
    }
    return {name: token_pattern(text) for name, text in patterns.items()}
