"""Finding the names of one village's cast in its talk."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from typing import NamedTuple

from jinrolog.patterns.folding import fold_kana, fold_width
from jinrolog.patterns.vocabulary import vocabulary

KATAKANA = "ァ-ヶー"
_KANJI = "一-龥々"
_SPEAKER = ""  # whom a pronoun names
_AGENT = re.compile(r"agent\[(\d+)\]")
_KATAKANA_WORD = re.compile(f"[{KATAKANA}]+")
_SHORTEST_HIRAGANA = 4


class Mention(NamedTuple):
    """Where a player is named, honorific included."""

    start: int
    end: int
    player: str


class Names:
    """The names of one cast. `learnt` adds a village's own nicknames."""

    def __init__(self, cast: Iterable[str], learnt: Mapping[str, str] | None = None) -> None:
        words = vocabulary()
        cast = list(cast)
        letters = {letter: name for name in cast for letter in words.letters.get(name, "")}
        pronouns = dict.fromkeys(words.pronouns + words.doubtful_pronouns, _SPEAKER)
        self.players: dict[str, str] = pronouns | letters | dict(learnt or {}) | _spellings(cast)
        tails = dict.fromkeys(words.other_words, "")
        tails |= {word: _bounds(word, "".join(letters)) for word in self.players}
        self._runs_on = re.compile(
            any_of(dict.fromkeys([*self.players, *words.after_katakana, *words.honorifics], ""))
        )
        honorific = any_of(dict.fromkeys(set(words.honorifics) - letters.keys(), ""))
        self._pattern = re.compile(f"({any_of(tails)})(?:{honorific})?")

    def find(self, text: str, speaker: str) -> list[Mention]:
        """The mentions in a width-folded text. A title and the name after it are one mention."""
        mentions: list[Mention] = []
        for found in self._pattern.finditer(text):
            player = self.players.get(found[1])
            start, end = found.span()
            if player is None or self._inside_a_word(text, found, mentions):
                continue
            player = player or speaker
            if mentions and mentions[-1].player == player and text[mentions[-1].end : start] in ("", " "):
                start = mentions.pop().start
            mentions.append(Mention(start, end, player))
        return mentions

    def _inside_a_word(self, text: str, found: re.Match[str], before: list[Mention]) -> bool:
        """Whether a short katakana name is only a part of some other word, as アル is of リアル."""
        start, end = found.span(1)
        if end - start > 3 or not "ァ" <= text[start] <= "ヶ":
            return False
        if start and "ァ" <= text[start - 1] <= "ー" and text[start - 1] != "・":
            return not (before and before[-1].end == start)
        return "ァ" <= text[end : end + 1] <= "ヶ" and not self._runs_on.match(text, end)


def any_of(tails: Mapping[str, str]) -> str:
    """A pattern for the longest of some words, each followed by its own tail, grouped for speed."""
    ordered = sorted(tails, key=lambda word: (word[0], -len(word), word))
    return "|".join(
        f"{re.escape(first)}(?:{'|'.join(re.escape(word[1:]) + tails[word] for word in words)})"
        for first, words in groupby(ordered, lambda word: word[0])
    )


def _bounds(word: str, letters: str) -> str:
    """What must not stand around a word for it to be a name."""
    words, itself = vocabulary(), re.escape(word)
    if word in words.doubtful_pronouns:
        return f"(?<![ぁ-ぢつ-づな-のば-めゃ-ん{_KANJI}]{itself})(?![ゃゅょっれずな])" + (
            f"(?![{_KANJI}り])" if len(word) == 1 else ""
        )
    if word in letters:
        before, after = letters + words.before_letter, letters + words.after_letter
        return f"(?<!(?![{before}])[{_KANJI}]{itself})(?!(?![{after}])[{_KANJI}])"
    if word.isascii():
        return f"(?<![a-z0-9]{itself})" + ("(?![0-9])" if word[-1].isdigit() else "(?![a-z])")
    return ""


def _spellings(cast: list[str]) -> dict[str, str]:
    """Each word that names exactly one of the cast. Whole names win over other names' clippings."""
    spellings: dict[str, str] = {}
    for forms in (_clippings, _whole_names):
        owners = defaultdict(set)
        for name in cast:
            for word in forms(name):
                owners[word].add(name)
        spellings |= {word: min(names) for word, names in owners.items() if word and len(names) == 1}
    return spellings


def _whole_names(name: str) -> Iterator[str]:
    folded = fold_width(name)
    for word in (folded, *folded.split(), *vocabulary().nicknames.get(name, ())):
        yield word
        if len(word) >= _SHORTEST_HIRAGANA - (name in vocabulary().letters and word in folded):
            yield fold_kana(word)
        if "ペ" in word:  # the two kana look the same
            yield word.replace("ペ", "ぺ")
    if seat := _AGENT.fullmatch(folded):
        for number in (seat[1], str(int(seat[1]))):
            yield from (f"agent[{number}]", f"agent{number}", f"エージェント{number}", f"[{number}]")


def _clippings(name: str) -> Iterator[str]:
    given = fold_width(name).rpartition(" ")[2]
    if _KATAKANA_WORD.fullmatch(given):
        for length in range(2 if name in vocabulary().letters else 3, len(given)):
            yield given[:length]
            if length >= _SHORTEST_HIRAGANA:
                yield fold_kana(given[:length])
