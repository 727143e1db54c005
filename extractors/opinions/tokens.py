"""Many posts as one array of tokens: the names, and the words of opinion_words.toml by their class."""

import re
import tomllib
from collections.abc import Sequence
from functools import cache
from hashlib import sha256
from importlib.resources import files
from typing import NamedTuple

import numpy as np
import numpy.typing as npt

from jinrolog.core.records import OpinionForm
from jinrolog.extractors.text.names import MentionTable
from jinrolog.extractors.text.word_search import Integers, WordTrie
from jinrolog.patterns.folding import NAME, SELF, code_points, text_of

MARGIN = 8
"""How many `post_end` tokens stand before and after the talk, so that every token has its neighbours."""

_FIRST_LETTER = 0x100


class OpinionSpan(NamedTuple):
    """An opinion of `player` in the post with this number, between two offsets in its tidied text."""

    post: int
    player: str
    lean: float
    form: OpinionForm
    start: int
    end: int


class OpinionWords:
    """The words of opinion_words.toml. `classes` numbers their classes, those of the verdicts first.

    `signs` is -1 for each class of verdicts that speak for a player, and 1 for each that speaks against.
    """

    def __init__(self) -> None:
        file = files("jinrolog.patterns") / "ja" / "opinion_words.toml"
        document = tomllib.loads(file.read_text("utf-8"))
        listed = document["trust"] | document["suspicion"] | document["context"]
        self.signs = np.array([-1] * len(document["trust"]) + [1] * len(document["suspicion"]))
        self.classes = {name: number for number, name in enumerate(listed)}
        class_of = {word: name for name, words in listed.items() for word in words.split(" ") if word}
        class_of[" "] = "space"
        self.checksum = sha256(repr(listed).encode()).hexdigest()
        self.trie = WordTrie(class_of)
        self.class_of_word = np.array([self.classes[class_of[word]] for word in self.trie.words])

    @cache  # noqa: B019 (there is one vocabulary)
    def among(self, names: str) -> npt.NDArray[np.bool_]:
        """A table by class that is true for the classes in `names`, which has a space between them."""
        return np.isin(np.arange(len(self.classes) + 1), [self.classes[name] for name in names.split()])


vocabulary = cache(OpinionWords)


@cache
def token_pattern(text: str) -> re.Pattern[str]:
    """A pattern to try on `Tokens.letters`. In `text`, `<a b>` stands for one token of class a or b."""

    def letters(names: re.Match[str]) -> str:
        return f"[{''.join(chr(_FIRST_LETTER + vocabulary().classes[name]) for name in names[1].split())}]"

    return re.compile(re.sub(r"(?<!P)<([a-z_ ]+)>", letters, text))


class Tokens:
    """The tokens of some tidied posts, whose names `mentions` holds. A row of names is one token.

    `starts` and `ends` are offsets in the joined posts, as in `mentions`. `gaps` counts the characters that
    were passed over before each token. `named` gives the token of each mention of another player, and
    `players` that player.
    """

    def __init__(self, texts: Sequence[str], mentions: MentionTable) -> None:
        known = vocabulary()
        margin = "\0" * MARGIN
        joined = "\0".join([margin[1:], *(text.replace("\0", "\1") for text in texts), margin, "\1"])
        codes = code_points(joined).copy()
        codes[mentions.starts + MARGIN] = np.where(mentions.by_speaker, ord(SELF), ord(NAME))
        starts, words = known.trie.find(codes)
        starts -= MARGIN
        ends = starts + known.trie.lengths[words]
        ends[starts.searchsorted(mentions.starts)] = mentions.ends
        whole = np.flatnonzero(np.diff(np.maximum.accumulate(ends), prepend=-MARGIN) > 0)  # inside no other
        starts, ends, words = starts[whole], ends[whole], words[whole]
        first = np.flatnonzero(~_continues_a_row(known.class_of_word[words], starts, ends))
        self.starts, self.words = starts[first], words[first]
        self.ends = ends[np.append(first[1:], len(ends)) - 1]
        self.classes = known.class_of_word[self.words]
        self.gaps = np.maximum(self.starts - np.append(-MARGIN, self.ends[:-1]), 0)
        self.named = self.starts.searchsorted(mentions.starts[~mentions.by_speaker], "right") - 1
        self.players = mentions.players[~mentions.by_speaker]
        self.text_starts = mentions.text_starts
        self.letters = text_of(self.classes + _FIRST_LETTER)  # one for each token
        self._post_ends = np.flatnonzero(self.are("post_end"))

    def are(self, classes: str) -> npt.NDArray[np.bool_]:
        """Which tokens are of these classes, whose names have a space between them."""
        return vocabulary().among(classes).take(self.classes)

    def near(self, tokens: Integers, steps: Sequence[int]) -> Integers:
        """A row for each of `steps`: the token so far from each of `tokens`, but none of another post."""
        end = self._post_ends.searchsorted(tokens)
        reached: Integers = tokens + np.array(steps)[:, None]
        return reached.clip(self._post_ends[end - 1], self._post_ends[end])

    def touching(self, tokens: Integers, step: int) -> Integers:
        """The class of the token before (-1) or after (1) each of `tokens`; a spare one after a gap."""
        touches = self.gaps[tokens + (step > 0)] == 0
        return np.where(touches, self.classes[tokens + step], len(vocabulary().classes))

    def span(self, first: Integers, last: Integers) -> tuple[Integers, Integers]:
        """The offsets in their post at which the tokens `first` begin and the tokens `last` end."""
        offsets = self.text_starts[self.posts(first)]
        return self.starts[first] - offsets, self.ends[last] - offsets

    def players_in(self, start: int, end: int) -> list[str]:
        """The other players who are named from token `start` up to token `end`."""
        return list(self.players[slice(*self.named.searchsorted([start, end]))])

    def reading(self, player: str, lean: float, form: OpinionForm, start: int, end: int) -> OpinionSpan:
        """An opinion that is stated from token `start` up to token `end`."""
        first, last = np.array(start), np.array(end - 1)
        return OpinionSpan(int(self.posts(first)), player, lean, form, *map(int, self.span(first, last)))

    def posts(self, tokens: Integers) -> Integers:
        """The number of the post in which each of `tokens` stands."""
        return self.text_starts.searchsorted(self.starts[tokens], "right") - 1


def _continues_a_row(classes: Integers, starts: Integers, ends: Integers) -> npt.NDArray[np.bool_]:
    """Which tokens are a further name of a row such as 農屋 or 農と屋, or the link before one."""
    names = np.flatnonzero(classes == vocabulary().classes["name"])
    before, after = names[:-1], names[1:]
    distance = starts[after] - ends[before]
    linked = (
        (distance == 1) & (after - before == 2) & vocabulary().among("that dot comma")[classes[after - 1]]
    )
    continues = np.zeros(len(classes), bool)
    continues[after[linked | (distance == 0)]] = continues[after[linked] - 1] = True
    return continues
