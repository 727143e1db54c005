"""The fitted scorer: how likely the verdicts of a post are to be its speaker's opinion of a player.

Each pair of a name and a verdict has odds, the exponential of the sum of its features' weights. For one
player in one post, let T and S be the summed odds of the pairs for and against. Then trust, suspicion and no
opinion are as likely as T : S : 1, and the lean is the chance of suspicion less that of trust.
"""

from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import NamedTuple, TypeAlias

import numpy as np
import numpy.typing as npt

from jinrolog.core.errors import InputError
from jinrolog.core.records import OpinionForm
from jinrolog.extractors.opinions.pairs import Pairs
from jinrolog.extractors.opinions.tokens import OpinionSpan, Tokens, vocabulary
from jinrolog.extractors.text.word_search import Integers
from jinrolog.patterns.rule import Dialect

Numbers: TypeAlias = npt.NDArray[np.floating]

WEIGHTS_FILE = "opinion_weights.npz"
LEAST_LEAN = 0.55
"""A weaker lean is no opinion. Of those just below this limit, only half are right."""


class Candidates(NamedTuple):
    """Each player in each post whom a verdict may be about. `pairs[i]` bears on candidate `owners[i]`."""

    posts: Integers
    players: npt.NDArray[np.object_]
    pairs: Integers
    owners: Integers


def candidates_of(pairs: Pairs) -> Candidates:
    """Group the pairs by post and player."""
    tokens = pairs.tokens
    seats = {player: seat for seat, player in enumerate(dict.fromkeys(tokens.players))}
    keys = tokens.posts(tokens.named) * len(seats) + np.fromiter(map(seats.get, tokens.players), np.intp)
    numbers, mentions = pairs.by_player()
    _, first, owners = np.unique(keys[mentions], return_index=True, return_inverse=True)
    return Candidates(
        tokens.posts(tokens.named[mentions[first]]), tokens.players[mentions[first]], numbers, owners
    )


def summed_odds(odds: Numbers, signs: Integers, owners: Integers, candidates: int) -> Numbers:
    """A row of T and S for each candidate."""
    return np.bincount(2 * owners + (signs > 0), odds, 2 * candidates).astype(float).reshape(-1, 2)


def leans_of(sums: Numbers) -> Numbers:
    """The lean of each row of `summed_odds`."""
    leans: Numbers = (sums[:, 1] - sums[:, 0]) / (1 + sums.sum(1))
    return leans


def scored_opinions(tokens: Tokens, weights: Numbers) -> Iterator[OpinionSpan]:
    """The opinions that the scorer finds, each with the words of its strongest pair."""
    pairs = Pairs(tokens)
    found = candidates_of(pairs)
    log_odds = sum(weights[rows].sum(0)[of_pairs] for rows, of_pairs in pairs.features())
    odds, signs = np.exp(log_odds)[found.pairs], pairs.signs[pairs.verdict[found.pairs]]
    leans = leans_of(summed_odds(odds, signs, found.owners, len(found.posts)))
    telling = np.flatnonzero(signs * leans[found.owners] >= LEAST_LEAN)
    telling = telling[np.argsort(-odds[telling], kind="stable")]
    kept, first = np.unique(found.owners[telling], return_index=True)
    best = found.pairs[telling[first]]
    name, verdict = pairs.names[pairs.name[best]], pairs.verdict[best]
    span = tokens.span(
        np.minimum(name, pairs.verdicts[verdict]), np.maximum(name, pairs.last_tokens[verdict])
    )
    columns = (found.posts[kept], found.players[kept], leans[kept].round(2), _forms(pairs, best), *span)
    return map(OpinionSpan, *(column.tolist() for column in columns))


def _forms(pairs: Pairs, chosen: Integers) -> npt.NDArray[np.object_]:
    among, name, verdict = vocabulary().among, pairs.name[chosen], pairs.verdicts[pairs.verdict[chosen]]
    kind, distance = pairs.tokens.classes[verdict], verdict - pairs.names[name]
    is_pack = among("last_wolf pack")[kind] | (among("wolf")[kind] & (pairs.row_sizes[name] > 1))
    conditions = [among("genuine fake possessed")[kind], is_pack, pairs.is_heading[name] & (distance > 4)]
    forms = [OpinionForm.CLAIMANTS, OpinionForm.PACK, OpinionForm.HEADING, OpinionForm.PROSE]
    return np.array(forms, object).take(np.select(conditions, [0, 1, 2], 3))


@cache
def shipped_weights(dialect: Dialect) -> Numbers:
    """The scorer's weights. One set serves the BBS, and one the live sites and prose."""
    with (files("jinrolog.patterns") / "ja" / WEIGHTS_FILE).open("rb") as file, np.load(file) as stored:
        if stored["vocabulary"] != vocabulary().checksum:
            raise InputError(
                WEIGHTS_FILE,
                "it was fitted to another opinion_words.toml; run `python -m benchmarks.rebuild opinions`.",
            )
        weights: Numbers = stored["bbs" if dialect is Dialect.BBS else "plain"].astype(np.float32)
    return weights
