"""Finding the names of one village's cast in its talk."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import regex

from jinrolog.patterns.folding import fold_kana, fold_width
from jinrolog.patterns.name_words import name_words

KATAKANA = "ァ-ヶー"
KANJI = "一-龥々"
_SPEAKER = ""  # whom a pronoun names
_AGENT = re.compile(r"agent\[(\d+)\]")
_KATAKANA_WORD = re.compile(f"[{KATAKANA}]+")
_SHORTEST_HIRAGANA = 4
# A diary that has lost its line breaks runs its letters into the kanji beside them: 護衛先:羊理由は…
_GUARDED_LETTER = regex.compile(
    rf"(?<=(?:護衛[先筋]?|履歴|gj先?)[は:](?:全部|終始|全日)?(?:[{KANJI}](?:\(gj\))?→)*)."
    rf"|(?<=日目|以[降後]|の後|全部|終始|初手|連続|鉄板).(?:護衛|鉄板|守|gj|(?![{KANJI}]))"
    r"|(?<=(?:護衛|[守護]り先|履歴)[^。]{0,40}(?:[→⇒]|(?<!>)>))."
    r"|[^者](?:護衛|鉄板)|(?<=(?:護衛|日記).{0,200}(?:\dd|日目):)."
)


class Mention(NamedTuple):
    """Where a player is named, honorific included."""

    start: int
    end: int
    player: str


class Names:
    """The names of one cast. `learnt` adds a village's own nicknames."""

    def __init__(self, cast: Iterable[str], learnt: Mapping[str, str] | None = None) -> None:
        words = name_words()
        cast = list(cast)
        letters = {letter: name for name in cast for letter in words.letters.get(name, "")}
        pronouns = dict.fromkeys(words.pronouns + words.doubtful_pronouns, _SPEAKER)
        self.players: dict[str, str] = pronouns | letters | dict(learnt or {}) | _spellings(cast)
        self._letters = "".join(letters)
        self._before_letter = self._letters + words.before_letter
        self._after_letter = self._letters + words.after_letter
        self._bounded = {word for word in self.players if word.isascii()} | set(words.doubtful_pronouns)
        self._runs_on = (*self.players, *words.after_katakana, *words.honorifics)
        honorific = _any_of(set(words.honorifics) - letters.keys())
        self._pattern = re.compile(f"({_any_of({*words.other_words, *self.players})})(?:{honorific})?")

    def find(self, text: str, speaker: str) -> list[Mention]:
        """The mentions in a width-folded text. A title and the name after it are one mention."""
        mentions: list[Mention] = []
        for found in self._pattern.finditer(text):
            player = self.players.get(found[1])
            start, end = found.span()
            if player is None or self._inside_a_word(text, found[1], start, mentions):
                continue
            player = player or speaker
            last = mentions[-1] if mentions else None
            if last and last.start + 1 == last.end == start and self._is_two_letters(text[start:end]):
                mentions += [Mention(at, at + 1, self.players[text[at]]) for at in range(start, end)]
                continue
            adjoins = last and last.player == player and text[last.end : start] in ("", " ", "の")
            if last and adjoins and text[last.start : last.end] != found[1]:
                start = mentions.pop().start
            mentions.append(Mention(start, end, player))
        return mentions

    def _is_two_letters(self, word: str) -> bool:
        """Whether a title can be two players' letters, as 青年 is in the row 農青年."""
        return len(word) == len({self.players[char] for char in word if char in self._letters}) == 2

    def _inside_a_word(self, text: str, word: str, start: int, before: list[Mention]) -> bool:
        """Whether a short name is only a part of some other word, as 年 is of 来年 and アル of リアル."""
        end = start + len(word)
        left, right = text[start - 1 : start], text[end : end + 1]
        if word in self._bounded:
            return not _surroundings(word).match(text, start)
        if len(word) == 1 and word in self._letters:
            if (_is_kanji(left) or _is_kanji(right)) and _GUARDED_LETTER.match(text, start):
                return False
            return (_is_kanji(left) and left not in self._before_letter) or (
                _is_kanji(right) and right not in self._after_letter
            )
        if len(word) > 3 or not "ァ" <= word[0] <= "ヶ":
            return False
        if "ァ" <= left <= "ー" and left != "・":
            return not (before and before[-1].end == start)
        return "ァ" <= right <= "ヶ" and not text.startswith(self._runs_on, end)


def _any_of(words: Iterable[str]) -> str:
    """A pattern for the longest of some words, grouped by their first characters for speed."""
    ordered = sorted(words, key=lambda word: (word[0], -len(word), word))
    return "|".join(
        f"{re.escape(first)}(?:{'|'.join(re.escape(word[1:]) for word in group)})"
        for first, group in groupby(ordered, lambda word: word[0])
    )


@lru_cache(maxsize=1024)
def _surroundings(word: str) -> re.Pattern[str]:
    """What must hold where a pronoun or a Latin name begins, for it to be a word of its own."""
    itself = re.escape(word)
    if word in name_words().doubtful_pronouns:
        after = f"ゃゅょっれずな{KANJI}り" if len(word) == 1 else "ゃゅょっれずな"
        return re.compile(f"(?<![ぁ-ぢつ-づな-のば-めゃ-ん{KANJI}]){itself}(?![{after}])")
    return re.compile(f"(?<![a-z0-9]){itself}(?![{'0-9' if word[-1].isdigit() else 'a-z'}])")


def _is_kanji(char: str) -> bool:
    return "一" <= char <= "龥" or char == "々"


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
    for word in (folded, *folded.split(), *name_words().nicknames.get(name, ())):
        yield word
        if len(word) >= _SHORTEST_HIRAGANA - (name in name_words().letters and word in folded):
            yield fold_kana(word)
        if "ペ" in word:  # the two kana look the same
            yield word.replace("ペ", "ぺ")
    if seat := _AGENT.fullmatch(folded):
        for number in (seat[1], str(int(seat[1]))):
            yield from (f"agent[{number}]", f"agent{number}", f"エージェント{number}", f"[{number}]")


def _clippings(name: str) -> Iterator[str]:
    given = fold_width(name).rpartition(" ")[2]
    if _KATAKANA_WORD.fullmatch(given):
        for length in range(2 if name in name_words().letters else 3, len(given)):
            yield given[:length]
            if length >= _SHORTEST_HIRAGANA:
                yield fold_kana(given[:length])
