"""Finding the names of one village's cast in its talk."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import numpy.typing as npt

from jinrolog.extractors.text.word_search import Integers, WordTrie
from jinrolog.patterns.folding import Codes, code_points, fold_kana, fold_width
from jinrolog.patterns.name_words import name_words
from jinrolog.patterns.word_cues import cues

_CUES = cues("names")
_SPEAKER = ""  # whom a pronoun names
_AGENT = re.compile(r"agent\[(\d+)\]")
_SHORTEST_HIRAGANA = 4
_SHORT_KATAKANA = 3  # a name of up to this many katakana also occurs inside other words


class Mention(NamedTuple):
    """Where a player is named, honorific included."""

    start: int
    end: int
    player: str


class MentionTable(NamedTuple):
    """The mentions in many texts, as arrays. Offsets count in the joined texts, with a NUL after each."""

    starts: Integers
    ends: Integers
    players: npt.NDArray[np.object_]
    by_speaker: npt.NDArray[np.bool_]  # whether the mention names the speaker of its text
    text_starts: Integers  # where each text begins, and where one more would

    def of_text(self, number: int) -> list[Mention]:
        """The mentions in one of the texts, with offsets in that text."""
        first, last = self.starts.searchsorted(self.text_starts[number : number + 2]).tolist()
        offset = int(self.text_starts[number])
        columns = (column[first:last].tolist() for column in (self.starts, self.ends, self.players))
        return [
            Mention(start - offset, end - offset, player) for start, end, player in zip(*columns, strict=True)
        ]

    def with_mention(self, number: int, mention: Mention) -> "MentionTable":
        """A table with one more `mention` in text `number`, of somebody other than its speaker."""
        offset = int(self.text_starts[number])
        at = self.starts.searchsorted(offset + mention.start)
        return MentionTable(
            np.insert(self.starts, at, offset + mention.start),
            np.insert(self.ends, at, offset + mention.end),
            np.insert(self.players, at, mention.player),
            np.insert(self.by_speaker, at, values=False),
            self.text_starts,
        )


class Names:
    """The words that name the players in `cast`. `learnt` maps a village's own nicknames to players.

    >>> Names(["農夫 ヤコブ", "村娘 パメラ"]).find("ヤコさんは私の味方", "村娘 パメラ")
    [Mention(start=0, end=4, player='農夫 ヤコブ'), Mention(start=5, end=6, player='村娘 パメラ')]
    """

    def __init__(self, cast: Iterable[str], learnt: Mapping[str, str] | None = None) -> None:
        words = name_words()
        cast = list(cast)
        letters = {letter: name for name in cast for letter in words.letters.get(name, "")}
        pronouns = dict.fromkeys(words.pronouns + words.doubtful_pronouns, _SPEAKER)
        self.players: dict[str, str] = pronouns | letters | dict(learnt or {}) | _spellings(cast)
        self._letters = frozenset(letters)
        self._joins_before = _kanji_except("".join(letters) + words.before_letter)
        self._joins_after = _kanji_except("".join(letters) + words.after_letter)
        self._bounded = {word for word in self.players if word.isascii()} | set(words.doubtful_pronouns)
        self._bounded |= {name for name in cast if _CUES.pattern("short_hiragana_name").fullmatch(name)}
        self._runs_on = (*self.players, *words.after_katakana, *words.honorifics)
        self._honorifics = _honorifics(self._letters)
        self._trie = WordTrie(
            word for word in (*words.other_words, *self.players) if word and "\0" not in word
        )
        self._named = np.array([self.players.get(word) for word in self._trie.words], object)
        self._is_name = np.array([word in self.players for word in self._trie.words])
        self._is_pronoun = self._named == _SPEAKER
        self._splits = np.array([len(word) == 2 and self._is_two_letters(word) for word in self._trie.words])
        self._is_bounded = np.array([word in self._bounded for word in self._trie.words])
        self._is_letter = np.array([word in letters for word in self._trie.words])
        self._is_short = np.array([_is_short_katakana(word) for word in self._trie.words])

    def find(self, text: str, speaker: str) -> list[Mention]:
        """The mentions in a width-folded `text`, whose pronouns name `speaker`.

        A title and the name after it are one mention.
        """
        return self.find_each([text], [speaker]).of_text(0)

    def find_each(self, texts: Sequence[str], speakers: Sequence[str]) -> MentionTable:
        """What `find` gives for each text and its speaker, many times faster than one by one."""
        joined = "\0".join([*texts, ""])
        text_starts = np.cumsum([0, *(len(text) + 1 for text in texts)])
        starts, ends, words = self._names_in(texts, code_points(joined), text_starts)
        speaker_of = np.array(speakers, object)
        players = self._named[words]
        pronouns = np.flatnonzero(self._is_pronoun[words])
        players[pronouns] = speaker_of[text_starts.searchsorted(starts[pronouns], "right") - 1]
        starts, ends, players = self._join_and_split(joined, starts, ends, players, words)
        by_speaker = players == speaker_of[text_starts.searchsorted(starts, "right") - 1]
        return MentionTable(starts, ends, players, by_speaker, text_starts)

    def _names_in(
        self, texts: Sequence[str], codes: Codes, text_starts: Integers
    ) -> tuple[Integers, Integers, Integers]:
        """The start, the end with any honorific, and the word's number, of each word that is a name."""
        starts, words = self._trie.find(codes)
        word_ends = starts + self._trie.lengths[words]
        ends = word_ends + self._honorifics.lengths[self._honorifics.longest_at(codes, word_ends)]
        read = _without_overlaps(starts, ends)
        read = read[self._is_name[words[read]]]
        starts, word_ends, ends, words = starts[read], word_ends[read], ends[read], words[read]
        suspects = np.flatnonzero(self._suspects(words, codes[starts - 1], codes[word_ends]))
        numbers = text_starts.searchsorted(starts[suspects], "right") - 1
        touching = starts[suspects] == ends[suspects - 1]
        columns = (suspects, numbers, starts[suspects] - text_starts[numbers], words[suspects], touching)
        kept = np.ones(len(starts), bool)
        for at, number, start, word, touches in zip(*(each.tolist() for each in columns), strict=True):
            after_a_name = touches and kept[at - 1]
            kept[at] = not self._is_inside_a_word(texts[number], self._trie.words[word], start, after_a_name)
        return starts[kept], ends[kept], words[kept]

    def _suspects(self, words: Integers, left: Codes, right: Codes) -> npt.NDArray[np.bool_]:
        """Which occurrences may be parts of other words, going by the characters to their left and right."""
        among_kanji = self._joins_before.take(left, mode="clip") | self._joins_after.take(right, mode="clip")
        among_katakana = _between(left, "ァ", "ー") | _between(right, "ァ", "ヶ")
        glued = (self._is_letter[words] & among_kanji) | (self._is_short[words] & among_katakana)
        suspects: npt.NDArray[np.bool_] = self._is_bounded[words] | glued
        return suspects

    def _join_and_split(
        self, text: str, starts: Integers, ends: Integers, players: npt.NDArray[np.object_], words: Integers
    ) -> tuple[Integers, Integers, npt.NDArray[np.object_]]:
        """Apply `_neighbours` to each row of names that stand side by side, where it may change something."""
        close = starts[1:] - ends[:-1] <= 1
        rows = np.cumsum(np.append(False, ~close))[: len(starts)]
        changing = close & ((players[1:] == players[:-1]) | self._splits[words[1:]])
        if not changing.any():
            return starts, ends, players
        redone = np.isin(rows, rows[1:][changing])
        mentions: list[Mention] = []
        for *parts, word in zip(
            *(each[redone].tolist() for each in (starts, ends, players, words)), strict=True
        ):
            mention = Mention(*parts)
            if mentions and mention.start - mentions[-1].end <= 1:
                mentions[-1:] = self._neighbours(text, mentions[-1], mention, self._trie.words[word])
            else:
                mentions.append(mention)
        starts, ends, players = (
            np.append(old[~redone], np.array(new, old.dtype))
            for old, new in zip((starts, ends, players), zip(*mentions, strict=True), strict=True)
        )
        order = starts.argsort(kind="stable")
        return starts[order], ends[order], players[order]

    def _neighbours(self, text: str, first: Mention, second: Mention, word: str) -> list[Mention]:
        """What two mentions that touch, or nearly, come to. `word` is the second without its honorific."""
        start, end, player = second
        if (
            end - start == 2
            and first.start + 1 == first.end == start
            and self._is_two_letters(text[start:end])
        ):
            return [first, *(Mention(at, at + 1, self.players[text[at]]) for at in range(start, end))]
        titled = first.player == player and text[first.end : start] in _CUES.words("title_links")
        if titled and text[first.start : first.end] != word:
            return [Mention(first.start, end, player)]
        return [first, second]

    def _is_two_letters(self, word: str) -> bool:
        """Whether a title can be two players' letters, as 青年 is in the row 農青年."""
        return len({self.players[char] for char in word if char in self._letters}) == 2

    def _is_inside_a_word(self, text: str, word: str, start: int, after_a_name: bool) -> bool:
        """Whether a suspect name is only a part of another word, as 年 is of 来年 and アル of リアル."""
        end = start + len(word)
        if word in self._bounded:
            return _is_unbounded(text, word, start)
        if word in self._letters:
            return not _CUES.pattern("guarded_letter").match(text, start)
        left, right = text[start - 1 : start], text[end : end + 1]
        if "ァ" <= left <= "ー" and left != "・":
            return not after_a_name
        return "ァ" <= right <= "ヶ" and not text.startswith(self._runs_on, end)


@lru_cache(maxsize=16)
def _honorifics(letters: frozenset[str]) -> WordTrie:
    """The honorifics of a cast. 老 and 翁 are none where they name a player."""
    return WordTrie(set(name_words().honorifics) - letters)


def _without_overlaps(starts: Integers, ends: Integers) -> Integers:
    """The numbers of the spans that are read from left to right, if each skips those that it overlaps."""
    following, read, at = starts.searchsorted(ends).tolist(), [], 0
    while at < len(following):
        read.append(at)
        at = following[at]
    return np.array(read, np.intp)


def _is_unbounded(text: str, word: str, start: int) -> bool:
    """Whether a doubtful pronoun or a Latin name runs on into the characters around it."""
    end = start + len(word)
    if not word.isascii():
        after = _CUES.pattern("inside_word_after_one_letter" if len(word) == 1 else "inside_word_after")
        return bool(_CUES.pattern("inside_word_before").match(text, start) or after.match(text, end))
    left, right = text[start - 1 : start], text[end : end + 1]
    first, last = "09" if word[-1].isdigit() else "az"
    return "a" <= left <= "z" or "0" <= left <= "9" or first <= right <= last


def _is_short_katakana(word: str) -> bool:
    return len(word) <= _SHORT_KATAKANA and "ァ" <= word[0] <= "ヶ"


def _kanji_except(exceptions: str) -> npt.NDArray[np.bool_]:
    """A table by code point that is true for all other kanji. Its last entry serves all higher ones."""
    table = np.zeros(ord("龥") + 2, bool)
    table[ord("一") : ord("龥") + 1] = table[ord("々")] = True
    table[code_points(exceptions).clip(max=len(table) - 1)] = False
    return table


def _between(codes: Codes, first: str, last: str) -> npt.NDArray[np.bool_]:
    return (codes >= ord(first)) & (codes <= ord(last))


def _spellings(cast: list[str]) -> dict[str, str]:
    """Each word that names exactly one of the cast. Whole names win over other names' clippings."""
    spellings: dict[str, str] = {}
    for forms in (_clippings, whole_names):
        owners = defaultdict(set)
        for name in cast:
            for word in forms(name):
                owners[word].add(name)
        spellings |= {word: min(names) for word, names in owners.items() if word and len(names) == 1}
    return spellings


def whole_names(name: str) -> Iterator[str]:
    """A name as folded, each of its words, its listed nicknames, and the spellings of a seat's number."""
    folded = fold_width(name)
    for word in (folded, *folded.split(), *name_words().nicknames.get(name, ())):
        yield word
        if len(word) >= _SHORTEST_HIRAGANA - (name in name_words().letters and word in folded):
            yield fold_kana(word)
        katakana, hiragana = _CUES.words("look_alike_kana")
        yield word.replace(katakana, hiragana)
    if seat := _AGENT.fullmatch(folded):
        for number in (seat[1], str(int(seat[1]))):
            yield from (spelling.format(number) for spelling in _CUES.words("seat_spellings"))


def _clippings(name: str) -> Iterator[str]:
    given = fold_width(name).rpartition(" ")[2]
    if _CUES.pattern("katakana_name").fullmatch(given):
        for length in range(2 if name in name_words().letters else 3, len(given)):
            yield given[:length]
            if length >= _SHORTEST_HIRAGANA:
                yield fold_kana(given[:length])
