"""Each verdict word paired with the names that it may be about, and the features that the scorer reads.

A feature is a column of small numbers, and how many values it can take. Where it has several rows, they share
their weights.
"""

from collections.abc import Iterator
from enum import IntEnum
from typing import TypeAlias

import numpy as np
import numpy.typing as npt

from jinrolog.extractors.opinions.tokens import Tokens, vocabulary
from jinrolog.extractors.text.word_search import Integers

Feature: TypeAlias = tuple[Integers, int]

_BREAKS = "post_end stop question star white_star bullet"
_BEFORE_A_HEADING = "post_end stop question bullet open open_bold dot pause close_round close_bold greater"
_AFTER_A_HEADING = "colon space close close_bold pause greater about comma analysis arrow wa"
_ENDS_A_PREDICATE = f"{_BREAKS} name but because if comma pause space close_round close_bold close_quote"
_FILLERS = "wa ga mo wo no ni colon space comma equal most slightly after_all now here self about pause"
_TELLING = ("if suppose viewpoint", "asking", "saying", "earlier", "open_quote", "open_bold", "self")
_DISTANCES = np.digitize(np.arange(200), [1, 2, 4, 8, 16, 32, 64])
_PREDICATE = 7  # tokens


class Pairing(IntEnum):
    """Which name a verdict is paired with. A name that is several of these counts as the first."""

    LAST = 0
    LAST_BUT_ONE = 1
    TOPIC = 2  # the last that is marked as a topic, or is a heading
    HEADING = 3
    NEXT = 4


class Pairs:
    """The pairs of some tokens. `names[name[i]]` and `verdicts[verdict[i]]` are the tokens of pair `i`.

    `signs` is 1 for each verdict that speaks against a player and -1 for one in their favour. `last_tokens`
    is where its predicate ends. A verdict in quotation marks is left out.
    """

    def __init__(self, tokens: Tokens) -> None:
        self.tokens = tokens
        self.names = np.flatnonzero(tokens.are("name"))
        verdicts = np.flatnonzero(tokens.classes < len(vocabulary().signs))
        quotes = np.flatnonzero(tokens.are("open_quote close_quote post_end"))
        self.verdicts = verdicts[~tokens.are("open_quote")[quotes[quotes.searchsorted(verdicts) - 1]]]
        self._breaks = np.flatnonzero(tokens.are(_BREAKS))
        self.row_sizes = np.diff(tokens.named.searchsorted(self.names), append=len(tokens.named))
        self._read_names()
        self._read_predicates()
        last = self.names.searchsorted(self.verdicts) - 1
        topic, heading = (_latest(marked)[last] for marked in (self._is_topic, self.is_heading))
        far_topic = np.where(topic < last - 1, topic, -1)
        far_heading = np.where(heading < np.minimum(last - 1, topic), heading, -1)
        options = np.stack([last, last - 1, far_topic, far_heading, last + 1])
        name_posts = np.append(tokens.posts(self.names), -1)  # -1 serves a name that is not there
        possible = name_posts[options.clip(min=-1)] == tokens.posts(self.verdicts)
        possible[Pairing.NEXT] &= np.append(self.names, 0)[last + 1] - self.verdicts < 6
        self.relation, self.verdict = np.nonzero(possible)
        self.name, self._last = options[possible], last[self.verdict]

    def _read_names(self) -> None:
        among, tokens = vocabulary().among, self.tokens
        before, after = tokens.classes[self.names - 1], tokens.classes[self.names + 1]
        opens = among(_BEFORE_A_HEADING)[tokens.touching(self.names, -1)]
        set_off = among(_AFTER_A_HEADING)[tokens.touching(self.names, 1)]
        self.is_heading = (opens & set_off) | among("colon")[after] | among("bullet post_end")[before]
        self._is_topic = self.is_heading | (among("wa mo about")[after] & (tokens.gaps[self.names + 1] < 2))

    def _read_predicates(self) -> None:
        """Follow each verdict to the end of its clause. A negation on the way turns its sign."""
        among, tokens, nothing = vocabulary().among, self.tokens, len(vocabulary().classes)
        places = self.verdicts + np.arange(1, _PREDICATE + 1)[:, None]
        classes, skipped = tokens.classes[places], tokens.gaps[places].cumsum(0)
        ends = among(_ENDS_A_PREDICATE)[classes] | (classes < len(vocabulary().signs))
        inside = (ends.cumsum(0) - ends == 0) & (skipped <= 5)
        self._predicate = np.where(inside, classes, nothing)
        self._negated = (among("not is_not falling")[classes] & inside & (skipped <= 3)).sum(0) % 2
        self.signs = vocabulary().signs[tokens.classes[self.verdicts]] * (1 - 2 * self._negated)
        self.last_tokens = self.verdicts + (inside & ~ends).sum(0)

    def features(self) -> Iterator[tuple[Integers, Integers | slice]]:
        """The features of names, of verdicts and of pairs, as three tables of the numbers of their weights.

        With each table comes the column that belongs to each pair. `feature_count` is set once all are given.
        """
        self.feature_count = 0
        parts: list[tuple[Iterator[Feature], Integers | slice]] = [
            (self._name_features(), self.name),
            (self._verdict_features(), self.verdict),
            (self._pair_features(), slice(None)),
        ]
        for features, of_pairs in parts:
            rows = []
            for values, size in features:
                rows.append(values + self.feature_count)
                self.feature_count += size
            yield np.vstack(rows), of_pairs

    def _name_features(self) -> Iterator[Feature]:
        """What stands around each name, how many players it holds, and whether a topic goes before it."""
        tokens, classes = self.tokens, len(vocabulary().classes) + 1
        yield self.row_sizes.clip(max=3), 4
        yield tokens.touching(self.names, -1), classes
        yield tokens.touching(self.names, 1), classes
        yield tokens.classes[tokens.near(self.names, [2])], classes
        opening = self._breaks[self._breaks.searchsorted(self.names) - 1]
        topic = self.names[np.roll(_latest(self._is_topic), 1)[:-1]]
        yield (opening < topic) * (topic < self.names) * (1 + (self.names - topic < 6)), 3

    def _verdict_features(self) -> Iterator[Feature]:
        """The verdict, its predicate, what leads up to it, and what else its sentence holds."""
        tokens, at, known = self.tokens, self.verdicts, vocabulary()
        classes, kinds, kind = len(known.classes) + 1, len(known.signs), tokens.classes[at]
        before, after = tokens.touching(at, -1), tokens.touching(at, 1)
        yield kind * 2 + self._negated, kinds * 2
        yield tokens.words[tokens.near(at, [0, 1, 2])], len(known.trie.words)
        yield tokens.gaps[at + 1].clip(max=4) * 5 + tokens.gaps[at].clip(max=4), 5 * 5
        for neighbour in (before, after, self._predicate[:4]):
            yield neighbour * kinds + kind, classes * kinds
        yield after * classes + self._predicate[1], classes * classes
        for shared in (before, after, self._predicate, tokens.classes[self.last_tokens + 1]):
            yield shared, classes
        yield tokens.classes[tokens.near(at, [-4, -3, -2])], classes
        yield tokens.classes[tokens.near(self.last_tokens, [1, 2])], classes
        sentence = self._breaks.searchsorted(at)
        opening, closing = self._breaks[sentence - 1], self._breaks[sentence]
        yield tokens.classes[closing] * 8 + _DISTANCES.take(closing - at, mode="clip"), classes * 8
        for telling in _TELLING:  # is such a word absent, far or near: before the verdict, and after it
            found = np.concatenate([[-1], np.flatnonzero(tokens.are(telling)), [len(tokens.classes)]])
            place = found.searchsorted(at)
            last, following = found[place - 1], found[place]
            earlier = (last > opening) * (1 + (at - last < 8))
            yield earlier + 3 * (following < closing) * (1 + (following - at < 8)), 3 * 3

    def _pair_features(self) -> Iterator[Feature]:
        """How the name and the verdict of each pair stand to each other."""
        tokens, name, verdict = self.tokens, self.names[self.name], self.verdicts[self.verdict]
        classes, kinds = len(vocabulary().classes) + 1, len(vocabulary().signs)
        first, last = np.minimum(name, verdict), np.maximum(name, verdict)
        distance = _DISTANCES.take(tokens.starts[last] - tokens.ends[first], mode="clip")
        solid = (tokens.gaps + ~tokens.are(_FILLERS)).cumsum()  # counts all but particles and adverbs
        sentences = tokens.are(_BREAKS).cumsum()
        # The two touch (0), nearly touch (1), or are 0, 1 or more sentences apart (2 to 4).
        reach = np.where(
            solid[last] - solid[first] <= 2, 1, 2 + (sentences[last] - sentences[first]).clip(max=2)
        )
        reach *= distance > 0
        link = np.where(self.relation == Pairing.NEXT, 5 + reach.clip(max=2), reach)
        prominence = self._is_topic[self.name].astype(int) + self.is_heading[self.name]
        nearest = np.maximum(self._last, self.name)
        topics, headings = self._is_topic.cumsum(), self.is_heading.cumsum()
        topics_since = (topics[nearest] - topics[self.name]).clip(max=2)
        verdicts_since = (self.verdict - self.verdicts.searchsorted(self.names)[self.name]).clip(0, 3)
        yield distance * 5 + self.relation, 8 * 5
        yield link * 5 + self.relation, 8 * 5
        yield link * 3 + prominence, 8 * 3
        yield link * kinds + tokens.classes[verdict], 8 * kinds
        yield link * classes + tokens.touching(name, 1), 8 * classes
        yield link * classes + tokens.classes[name - 1], 8 * classes
        yield link * classes + self._predicate[:3, self.verdict], 8 * classes
        yield (topics_since * 2 + (headings[nearest] > headings[self.name])) * 3 + prominence, 3 * 2 * 3
        yield verdicts_since * 3 + prominence, 4 * 3
        yield (nearest > self.name) * (solid[verdict] - solid[self.names[nearest]]).clip(1, 5), 6
        yield np.where(link == 0, tokens.classes[verdict + 1], classes - 1), classes
        yield tokens.classes[np.minimum(first + np.arange(2, 5)[:, None], last)], classes

    def by_player(self) -> tuple[Integers, Integers]:
        """Each pair once for each player of its name: the number of the pair, and that of the mention."""
        first, sizes = self.row_sizes.cumsum() - self.row_sizes, self.row_sizes[self.name]
        pairs = np.repeat(np.arange(len(sizes)), sizes)
        return pairs, first[self.name][pairs] + np.arange(len(pairs)) - (sizes.cumsum() - sizes)[pairs]


def _latest(marked: npt.NDArray[np.bool_]) -> Integers:
    """For each place, the last marked one up to it, or -1. One more entry serves the place -1."""
    return np.append(np.maximum.accumulate(np.where(marked, np.arange(len(marked)), -1)), -1)
