"""How players shorten, misspell and read out names that are free text, as on the live sites.

No list can hold such names, so their spellings are worked out from the cast and from the talk.
"""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from difflib import SequenceMatcher
from functools import lru_cache
from itertools import product

from jinrolog.extractors.text.lines import tidy
from jinrolog.extractors.text.morphology import loan_sources, readings
from jinrolog.extractors.text.names import Mention, MentionTable, Names
from jinrolog.patterns.folding import fold_kana
from jinrolog.patterns.weights import weights
from jinrolog.patterns.word_cues import cues

_CUES, _WEIGHTS = cues("dialects"), weights("free_names")
_TO_KATAKANA = {code: code + 0x60 for code in range(ord("ぁ"), ord("ゖ") + 1)}


class FreeNames:
    """A cast's `names`, which take in each misspelling that `learn` meets.

    >>> cast = FreeNames(["七色の紙飛行機", "ぽんかん"])
    >>> cast.learn("占いco ぽんかそ○")
    >>> [mention.player for mention in cast.names.find("飛行機とポンカンとぽんかそ", "?")]
    ['七色の紙飛行機', 'ぽんかん', 'ぽんかん']
    """

    def __init__(self, cast: Iterable[str]) -> None:
        self._cast = list(cast)
        self._spellings: dict[str, str] = {}
        for forms in (
            _read_aloud,
            _clippings,
            _whole_names,
        ):  # a whole name wins over another name's clipping
            owners = defaultdict(set)
            for name in self._cast:
                for word in forms(name):
                    owners[word].add(name)
            self._spellings |= {word: min(names) for word, names in owners.items() if len(names) == 1}
        self.names = _NamesAndAddressee(self._cast, self._spellings)

    def learn(self, text: str) -> None:
        """Where a tidied post has an unknown word in a name's place, take it for the name most like it."""
        for slot in _CUES.pattern("name_slot").finditer(text, overlapped=True):
            word = slot["name"]
            known = any(name.end - name.start >= len(word) for name in self.names.find(word, "?"))
            if not (known or _CUES.pattern("no_name").search(word)) and (player := self._most_like(word)):
                self._spellings[word] = player
                self.names = _NamesAndAddressee(self._cast, self._spellings)

    def _most_like(self, word: str) -> str | None:
        """The one player whose name is most like a word in its spelling, its sound or its consonants."""
        same_sound = self._closest(word, _sound_likeness, 1)
        if same_sound or _CUES.pattern("game_word").search(word) or self.names.find(word, "?"):
            return same_sound  # likeness is too little for a word that holds a game word or a shorter name
        alike = self._closest(word, _likeness, _WEIGHTS["least_likeness"])
        alike = alike or self._closest(word, _sound_likeness, _WEIGHTS["least_sound_likeness"])
        return alike or self._closest(word, _has_same_consonants, 1)

    def _closest(self, word: str, measure: Callable[[str, str], float], least: float) -> str | None:
        likeness: dict[str, float] = defaultdict(float)
        for name in self._cast:
            whole = tidy(name)[0]
            for spelling in (whole, *_CUES.pattern("name_piece").findall(whole)):
                likeness[name] = max(likeness[name], measure(fold_kana(word), fold_kana(spelling)))
        best = max(likeness.values())
        closest = [name for name, ratio in likeness.items() if ratio == best]
        return closest[0] if len(closest) == 1 and best >= least else None


class _NamesAndAddressee(Names):
    """Names, and "you" as a name of the player who is addressed: `@アオイ あなたは人狼です`."""

    def find_each(self, texts: Sequence[str], speakers: Sequence[str]) -> MentionTable:
        table = super().find_each(texts, speakers)
        for number, (text, speaker) in enumerate(zip(texts, speakers, strict=True)):
            if _CUES.pattern("second_person").search(text):
                for mention in list(_addressee(text, speaker, table.of_text(number))):
                    table = table.with_mention(number, mention)
        return table


def _addressee(text: str, speaker: str, mentions: Sequence[Mention]) -> Iterator[Mention]:
    """Each "you" of a post, as the player addressed last before it, or else first after it."""
    for you in _CUES.pattern("second_person").finditer(text) if mentions else ():
        if any(each.start < you.end() and you.start() < each.end for each in mentions):
            continue
        called = [each for each in mentions if each.player != speaker and _is_called(text, each)]
        before = [each for each in called if each.end <= you.start()]
        if addressed := before[-1:] or called[:1]:
            yield Mention(*you.span(), addressed[0].player)


def _is_called(text: str, name: Mention) -> bool:
    before, after = _CUES.pattern("before_a_called_name"), _CUES.pattern("after_a_called_name")
    return bool(before.match(text, name.start) and after.match(text, name.end))


def _likeness(word: str, spelling: str) -> float:
    """The share of their characters that two words have in common, or 0 if that is only a single kana."""
    matcher = SequenceMatcher(None, word, spelling)
    common = "".join(word[start : start + size] for start, _, size in matcher.get_matching_blocks())
    return matcher.ratio() if len(common) > 1 or _CUES.pattern("kanji").match(common) else 0.0


def _sound_likeness(word: str, spelling: str) -> float:
    """How alike two words can sound, in kanji, kana or Latin letters. A word may be a beginning or an end."""
    pairs = list(product(_sounds(word), _sounds(spelling)))
    one_reading = not _CUES.pattern("kanji").search(word)  # of many readings, one would be close by chance
    for said, name in list(pairs):
        if len(said) >= _WEIGHTS["shortest_sound"] and (one_reading or said in name):
            pairs += [(said, name[: len(said)]), (said, name[-len(said) :])]
    return max((SequenceMatcher(None, *pair).ratio() for pair in pairs), default=0.0)


def _has_same_consonants(word: str, spelling: str) -> bool:
    """Whether a word can be a name of Latin letters in kana, which keep its consonants and not its vowels."""
    said, name = ({_CUES.pattern("vowel").sub("", s) for s in _sounds(each)} for each in (word, spelling))
    return spelling.isascii() and any(len(consonants) > 1 for consonants in said & name)


@lru_cache(maxsize=1 << 12)
def _sounds(word: str) -> set[str]:
    """Each reading of a word in Latin letters. Unicode's name of a kana gives them: `KATAKANA LETTER SA`."""
    sounds, ways = set(), [*readings(word), *loan_sources(word.translate(_TO_KATAKANA))]
    if word.isascii() and word.isalpha() and len(word) <= _WEIGHTS["longest_initials"]:
        ways.append("".join(_CUES.words("letter_names")[ord(c) - ord("a")] for c in word.lower()))
    for reading in ways:
        letters = "".join(c if c.isascii() else unicodedata.name(c, "?").split()[-1].lower() for c in reading)
        for written, said in map(str.split, _CUES.words("same_sounds")):
            letters = letters.replace(written, said.strip("-"))
        sounds.add(letters)
    return {sound for sound in sounds if len(sound) > 1}


def _read_aloud(name: str) -> Iterator[str]:
    """The likeliest reading of a name in kanji and of each run of kanji in it, in either kana."""
    whole = tidy(name)[0]
    for part in {whole.replace(" ", ""), *_CUES.pattern("name_piece").findall(whole)}:
        for word in readings(part)[:1] if _CUES.pattern("kanji").search(part) else ():
            if len(word) >= _WEIGHTS["shortest_reading"] and not _CUES.pattern("game_word").search(word):
                yield from (word, fold_kana(word))


def _whole_names(name: str) -> Iterator[str]:
    if whole := tidy(name)[0]:
        yield from (whole, f"@{whole}")


def _clippings(name: str) -> Iterator[str]:
    """A name's beginnings, its endings and its runs of one script, each in either kana."""
    whole = tidy(name)[0]
    beginnings = [whole[:cut] for cut in range(1, len(whole) + 1)]
    endings = [whole[cut:] for cut in range(1, len(whole)) if _CUES.pattern("ending").fullmatch(whole[cut:])]
    pieces = _CUES.pattern("name_piece").findall(whole)
    for part in {*beginnings, *endings, *pieces, whole.replace(" ", "")}:
        if part != whole and ((part.isascii() and part not in pieces) or part in _CUES.words("honorifics")):
            continue
        for word in {part, fold_kana(part), part.translate(_TO_KATAKANA)}:
            if not word or _CUES.pattern("game_word").search(word):
                continue
            shortest = (
                "shortest_hiragana" if _CUES.pattern("hiragana").fullmatch(word) else "shortest_clipping"
            )
            if len(word) >= _WEIGHTS.count(shortest):
                if _CUES.pattern("clipping").fullmatch(word):
                    yield word
            elif part in beginnings and (
                len(word) > 1 or word == fold_kana(word) == word.translate(_TO_KATAKANA)
            ):
                yield from (word + honorific for honorific in _CUES.words("honorifics"))
