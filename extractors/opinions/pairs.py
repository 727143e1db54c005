"""Each verdict word paired with the names that it may be about, and the features that the scorer reads.

A feature is a column of small numbers, and how many values it can take. Where it has several rows, they share
their weights.
"""

from collections.abc import Iterator
from enum import IntEnum
from typing import TypeAlias

import numpy as np

from jinrolog.extractors.opinions.tokens import Tokens, vocabulary
from jinrolog.extractors.text.word_search import Integers

Feature: TypeAlias = tuple[Integers, int]

_BREAKS = "post_end stop question star white_star bullet"
_BEFORE_A_HEADING = "post_end stop question bullet open open_bold dot pause close_round close_bold greater"
_AFTER_A_HEADING = "colon space close close_bold pause greater about comma analysis arrow wa"
_ENDS_A_PREDICATE = f"{_BREAKS} name but because if comma pause space close_round close_bold close_quote"
_FILLERS = "wa ga mo wo no ni colon space comma equal most slightly after_all now here self about pause"
_TELLING = (
    "if suppose viewpoint",
    "asking star",
    "saying",
    "earlier",
    "open_quote",
    "close_quote",
    "open_bold",
    "close_bold",
    "self",
)
_DISTANCES = np.digitize(np.arange(200), [1, 2, 4, 8, 16, 32, 64])
_PREDICATE = 7  # tokens


class Relation(IntEnum):
    """Which name a verdict is paired with. A name that is several of these counts as the first."""

    LAST = 0
    LAST_BUT_ONE = 1
    TOPIC = 2  # the last that is marked as a topic, or is a heading
    HEADING = 3
    NEXT = 4


class Pairs:
    """The pairs of some tokens. `names[name[i]]` and `verdicts[verdict[i]]` are the tokens of pair `i`.

    `signs` is 1 for each verdict that speaks against a player and -1 for one in their favour. `last_tokens`
    is where its predicate ends.
    """

    def __init__(self, tokens: Tokens) -> None:
        self.tokens = tokens
        self.names = np.flatnonzero(tokens.are("name"))
        self.verdicts = np.flatnonzero(tokens.classes < len(vocabulary().signs))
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
        possible[Relation.NEXT] &= np.append(self.names, 0)[last + 1] - self.verdicts < 6
        self.relation, self.verdict = np.nonzero(possible)
        self.name, self._last = options[possible], last[self.verdict]

    def _read_names(self) -> None:
        among, tokens = vocabulary().among, self.tokens
        before, after = tokens.classes[self.names - 1], tokens.classes[self.names + 1]
        opens = among(_BEFORE_A_HEADING)[before] & (tokens.gaps[self.names] == 0)
        self._after_name = np.where(tokens.gaps[self.names + 1] == 0, after, len(vocabulary().classes))
        set_off = among(_AFTER_A_HEADING)[after] & (tokens.gaps[self.names + 1] == 0)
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
        """What stands around each name, and how many players it holds."""
        classes, tokens = len(vocabulary().classes) + 1, self.tokens
        yield np.where(tokens.gaps[self.names] == 0, tokens.classes[self.names - 1], classes - 1), classes
        yield self._after_name, classes
        yield tokens.classes[self.names + 2], classes
        yield self.row_sizes.clip(max=3), 4

    def _verdict_features(self) -> Iterator[Feature]:
        """The verdict, its predicate, what leads up to it, and what else its sentence holds."""
        tokens, at, known = self.tokens, self.verdicts, vocabulary()
        classes, kinds, kind = len(known.classes) + 1, len(known.signs), tokens.classes[at]
        before = np.where(tokens.gaps[at] == 0, tokens.classes[at - 1], classes - 1)
        after = np.where(tokens.gaps[at + 1] == 0, tokens.classes[at + 1], classes - 1)
        yield kind * 2 + self._negated, kinds * 2
        yield before, classes
        yield after, classes
        yield before * kinds + kind, classes * kinds
        yield after * kinds + kind, classes * kinds
        yield after * classes + self._predicate[1], classes * classes
        yield self._predicate, classes
        yield tokens.words[at + np.arange(3)[:, None]], len(known.trie.words)
        yield tokens.classes[at - np.arange(2, 5)[:, None]], classes
        yield tokens.classes[self.last_tokens + 1], classes
        yield tokens.classes[self.last_tokens + np.arange(2, 4)[:, None] - 1], classes
        sentence = self._breaks.searchsorted(at)
        opening, closing = self._breaks[sentence - 1], self._breaks[sentence]
        yield (
            tokens.classes[closing] * 4 + _DISTANCES.take(closing - at, mode="clip").clip(2, 5) - 2,
            classes * 4,
        )
        for telling in _TELLING:
            found = np.flatnonzero(tokens.are(f"{telling} post_end"))
            place = found.searchsorted(at)
            last, following = found[place - 1], found[place]
            yield (
                (last >= opening) * ~tokens.are("post_end")[last] * (1 + (at - last < 8))
                + 3 * (following < closing) * (1 + (following - at < 8)),
                9,
            )

    def _pair_features(self) -> Iterator[Feature]:
        """How the name and the verdict of each pair stand to each other."""
        tokens, name, verdict = self.tokens, self.names[self.name], self.verdicts[self.verdict]
        classes, kinds = len(vocabulary().classes) + 1, len(vocabulary().signs)
        first, last = np.minimum(name, verdict), np.maximum(name, verdict)
        distance = _DISTANCES.take(tokens.starts[last] - tokens.ends[first], mode="clip")
        solid = (tokens.gaps + ~tokens.are(_FILLERS)).cumsum()
        is_direct = solid[last] - solid[first] <= 2  # little but particles and adverbs stand in between
        sentences = (self._breaks.searchsorted(last) - self._breaks.searchsorted(first)).clip(max=2)
        reach = np.where(distance == 0, 0, np.where(is_direct, 1, 2 + sentences))
        link = np.where(self.relation == Relation.NEXT, 5 + reach.clip(max=2), reach)
        topics, headings = self._is_topic.cumsum(), self.is_heading.cumsum()
        standing = self._is_topic[self.name].astype(int) + self.is_heading[self.name]
        topics_since = (topics[self._last] - topics[self.name]).clip(0, 2)
        headings_since = (headings[self._last] - headings[self.name]).clip(0, 1)
        yield distance * 5 + self.relation, 8 * 5
        yield link * 5 + self.relation, 8 * 5
        yield link * 3 + standing, 8 * 3
        yield (topics_since * 2 + headings_since) * 3 + standing, 3 * 2 * 3
        yield link * kinds + tokens.classes[verdict], 8 * kinds
        yield link * classes + self._after_name[self.name], 8 * classes
        yield link * classes + self._predicate[0][self.verdict], 8 * classes
        nearest = self.names[self._last]  # whether another name has a closer hold on the verdict
        yield (self.relation > Relation.LAST) * (solid[verdict] - solid[nearest]).clip(1, 5), 6
        verdicts_between = self.verdict - self.verdicts.searchsorted(self.names)[self.name]
        yield verdicts_between.clip(0, 3) * 3 + standing, 4 * 3

    def by_player(self) -> tuple[Integers, Integers]:
        """Each pair once for each player of its name: the number of the pair, and that of the mention."""
        first, sizes = self.row_sizes.cumsum() - self.row_sizes, self.row_sizes[self.name]
        pairs = np.repeat(np.arange(len(sizes)), sizes)
        return pairs, first[self.name][pairs] + np.arange(len(pairs)) - (sizes.cumsum() - sizes)[pairs]


def _latest(marked: np.ndarray) -> Integers:
    """For each place, the last marked one up to it, or -1. One more entry serves the place -1."""
    return np.append(np.maximum.accumulate(np.where(marked, np.arange(len(marked)), -1)), -1)
