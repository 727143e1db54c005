"""What the way a player talks, and is talked about, says of their role: a linear model over n-grams."""

import json
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from jinrolog.analysis.estimation.facts import ROLES, Floats
from jinrolog.analysis.estimation.ngrams import BLOCK, DayTalk, NgramCounts, Nicknames
from jinrolog.core.roles import Role
from jinrolog.patterns.name_words import name_words

FOLDS = 5
MARKED_ROLES = ROLES[1:]
"""The roles that have weights. The villager is what they are measured against."""

_BLOCK_LENGTHS = np.array([1, 0.6])  # of a player's own words, and of what is said about them


def fold_of(village: str) -> int:
    """Which set of weights is fitted without this village."""
    return crc32(village.encode()) % FOLDS


@dataclass(frozen=True, eq=False)
class Vocabulary:
    """The sorted `ids` of the n-grams that have a weight, and how much each counts for being rare.

    With `usual_lengths` of the two blocks, a vector is scaled only halfway to those, so more talk is more
    evidence. Without them, as in format 2, all vectors are equally long.
    """

    ids: NDArray[np.int32]
    rarity: Floats
    usual_lengths: Floats | None = None

    def vector(self, counts: NgramCounts) -> tuple[NDArray[np.int32], Floats]:
        """A player's day as a sparse tf-idf vector: its places in the vocabulary, and its values there."""
        places, blocks, values, lengths = self.unscaled(counts)
        if self.usual_lengths is not None:
            lengths = np.sqrt(lengths * self.usual_lengths)
        return places, (values * (_BLOCK_LENGTHS / lengths)[blocks]).astype(np.float32)

    def unscaled(self, counts: NgramCounts) -> tuple[NDArray[np.int32], NDArray[np.int32], Floats, Floats]:
        """The place, block and tf-idf value of each n-gram that has a weight, and each block's length."""
        places = self.places[counts.ids]
        known = places >= 0
        places, blocks = places[known], counts.ids[known] // BLOCK
        values = (1 + np.log(counts.times[known], dtype=np.float32)) * self.rarity[places]
        return places, blocks, values, np.sqrt(np.bincount(blocks, values**2, minlength=2)) + 1e-9

    @cached_property
    def places(self) -> NDArray[np.int32]:
        """By id, an n-gram's place in the vocabulary, or -1."""
        places = np.full(2 * BLOCK, -1, np.int32)
        places[self.ids] = np.arange(len(self.ids))
        return places


@dataclass(frozen=True, eq=False)
class WordModel:
    """Weights by fold, n-gram and role, in bytes. `scales` turns them into log-odds, by role.

    So many weights can recognise a village that they were fitted on. Each fold's weights therefore leave out
    a fifth of `trained_on`, and such a village is read with those. A new village is read with their mean.
    The model holds hashed n-grams of at most three characters, and no post.
    """

    vocabulary: Vocabulary
    weights: NDArray[np.int8]
    scales: Floats
    nicknames: Nicknames
    trained_on: frozenset[str]

    def evidence(self, village: str, talk: Sequence[DayTalk]) -> dict[int, Floats]:
        """By day, the log-odds that the words up to that day give each seat and role of `ROLES`.

        Players are measured against the others who posted on the same day, which cancels the village's
        topics and fashions. A player's days add up, divided by the square root of their number.
        """
        weights = self._weights_for(village)
        evidence: dict[int, Floats] = {}
        seats = len(talk[0].names) if talk else 0
        totals, days = np.zeros((seats, len(ROLES))), np.zeros((seats, 1))
        for day in talk:
            if speakers := list(day.texts):
                vectors = map(self.vocabulary.vector, day.counts(self.nicknames))
                scores = np.array([values @ weights[places] for places, values in vectors]) * self.scales
                totals[speakers, 1:] += scores - scores.mean(axis=0)
                days[speakers] += 1
            evidence[day.day] = totals / np.sqrt(np.maximum(days, 1))
        return evidence

    def telling_words(
        self, village: str, talk: Sequence[DayTalk], signs: Mapping[int, int]
    ) -> dict[int, list[str]]:
        """By seat, up to three of a player's words that spoke most for a werewolf (sign 1) or against (-1).

        A character's voice is left out: it lies in endings, which are in hiragana, in pronouns, and in words
        that nobody else in the village uses.
        """
        weights = self._weights_for(village)[:, MARKED_ROLES.index(Role.WEREWOLF)]
        effects: defaultdict[int, Counter[str]] = defaultdict(Counter)
        for day in talk:
            vectors = np.zeros((len(day.texts), len(weights) + 1), np.float32)  # the last is for no weight
            for row, counts in zip(vectors, day.counts(self.nicknames), strict=True):
                places, values = self.vocabulary.vector(counts)
                row[places] = values
            for seat, row in zip(day.texts, vectors, strict=True):
                effect = np.append(weights, 0) * np.maximum(row - vectors.mean(axis=0), 0)
                for word, ids in day.words(seat, self.nicknames).items():
                    effects[seat][word] += effect[self.vocabulary.places[ids]].sum()
        users = Counter(word for own in effects.values() for word in own)
        telling = {}
        for seat, sign in signs.items():
            ranked = sorted(
                (-sign * effect, word) for word, effect in effects[seat].items() if sign * effect > 0
            )
            telling[seat] = [
                word for _, word in ranked if users[word] > 1 and word not in name_words().pronouns
            ][:3]
        return telling

    def to_arrays(self) -> dict[str, Any]:
        """The model as the arrays of an estimator's file."""
        lengths = self.vocabulary.usual_lengths
        return ({} if lengths is None else {"word_lengths": lengths}) | {
            "word_id_steps": np.diff(self.vocabulary.ids, prepend=0).astype(np.int32),
            "word_rarity": self.vocabulary.rarity,
            "word_weights": self.weights,
            "word_scales": self.scales,
            "nicknames": json.dumps([[name, list(words)] for name, words in self.nicknames.items()]),
        }

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Any], trained_on: frozenset[str]) -> Self:
        """The model that `to_arrays` wrote. Raises `ValueError` if the arrays do not fit together."""
        steps, rarity = arrays["word_id_steps"], arrays["word_rarity"]
        weights, scales, ids = arrays["word_weights"], arrays["word_scales"], np.cumsum(steps, dtype=np.int32)
        lengths = arrays.get("word_lengths")
        shapes = ((len(ids),), (FOLDS, len(ids), len(MARKED_ROLES)), (len(MARKED_ROLES),))
        if (
            (rarity.shape, weights.shape, scales.shape) != shapes
            or not all(np.isfinite(part).all() for part in (rarity, weights, scales))
            or not (lengths is None or (lengths.shape == (2,) and (lengths > 0).all()))
            or ((steps < 0) | (ids >= 2 * BLOCK)).any()
        ):
            raise ValueError("the word model is damaged")
        nicknames = {name: list(words) for name, words in json.loads(str(arrays["nicknames"]))}
        return cls(Vocabulary(ids, rarity, lengths), weights, scales, nicknames, trained_on)

    def _weights_for(self, village: str) -> NDArray[Any]:
        weights: NDArray[Any] = self.weights[fold_of(village)] if village in self.trained_on else self._mean
        return weights

    @cached_property
    def _mean(self) -> Floats:
        mean: Floats = self.weights.mean(axis=0, dtype=np.float32)
        return mean
