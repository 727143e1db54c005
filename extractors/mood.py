"""Telling an assertion from a question, a supposition, a denial, a quotation or a joke.

MeCab reads the words that follow a match: the rest of its predicate, and the word after a closing 】.
"""

import re
from collections.abc import Iterator
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from jinrolog.extractors.matcher import Match
from jinrolog.extractors.morphology import morphemes
from jinrolog.patterns.rule import RuleKind


class Mood(StrEnum):
    """How some words are meant. The values serve as reasons for dropping a candidate."""

    ASSERTION = "an assertion"
    QUESTION = "a question"
    SUPPOSITION = "a supposition"
    GUESS = "a guess"
    NEGATION = "negated"
    QUOTATION = "a quotation"
    JOKE = "a joke taken back"


class _Word(NamedTuple):
    surface: str
    part: str  # of speech
    lemma: str
    form: str
    rest: str  # the text after it


_NATURAL = {RuleKind.DENY_CO: Mood.NEGATION, RuleKind.RETRACT_CO: Mood.JOKE}  # the joke was the claim
_RUN_UP, _REACH = 8, 24
_CLOSERS = "】」』])≫》"
_STOPS = "。!、,.…・~♪☆★■\n\0 【(" + _CLOSERS
_STOP = re.compile(f"[{re.escape(_STOPS)}]")
_GUESSES = {"思う", "考える", "見る", "見える", "ぽい", "予想", "気", "筈", "可能", "印象", "感じ", "寄り"}
_CONDITIONS = {"場合", "仮定", "時", "前提", "際", "ケース", "パターン"}
_NEGATIONS = {"ない", "無い", "ず", "違う"}
_LIGHT_VERBS = {"有る", "居る", "為る", "御座る"}
_CONJUNCTIONS = {"けど", "けれど", "から", "が", "し"}
_IF = re.compile(r"(?:もしも?|仮に|例えば|たとえば?|万が?一)[^。!?【】]{0,10}$")
_THAT_IS = re.compile(
    "(?:[いゆ言]う?)?(?:こと|事|わけ|訳)|りあえず|ころで|もかく|にかく|[なさね](?![るっ])|のこと"
)
_QUOTED = re.compile(
    r"[。!]+[ 」』】]?(?:って(?![、ァ-ヶ]|おい|あれ|[いゆ]うか|か)|とか|なんて(?![こね])"
    r"|など|と(?=[言い][っうわい]|[書]|し[たて]))"
)
_WERE = re.compile("(?:ぢゃ|じゃ|や)ったら")  # in dialects that MeCab does not know
_AS_IF = re.compile(
    r"(?:[^【】。]{0,4}】(?:【[^【】]{1,10}】)?|、)?な?(?:わけ|訳)[がはも]?(?:な[いー]|無い|ね[ーえぇ]|あるか)"
    r"|[^【】。]{0,4}】(?:では|じゃ)(?:ない|ありません)(?!です?か|か)"
)
_TAKEN_BACK = re.compile(
    r"[^【]{0,8}?(?:な[ー~]*んちゃって|なー+んて|冗談|[※(]ネタ|という夢|(?:嘘|うそ|ウソ)(?:です|だよ|だけど|ぴょん|[。!)w]|$))"
)


def doubt(match: Match) -> str | None:
    """Why a match does not mean what its rule says, or None if it does."""
    if match.veto:
        return f"vetoed by {match.veto}"
    line = match.line
    mood = mood_of(line.plain, line.in_plain(match.start), line.in_plain(match.end))
    return None if mood in (Mood.ASSERTION, _NATURAL.get(match.rule.kind)) else mood.value


@lru_cache(maxsize=4096)
def mood_of(text: str, start: int, end: int) -> Mood:
    """The mood of `text[start:end]`, judged by what stands around it."""
    if text[start] != "【" and _IF.search(text, max(start - 14, 0), start):
        return Mood.SUPPOSITION
    if text[end - 1] in _STOPS:
        end -= 1
    if _WERE.match(text, end):
        return Mood.SUPPOSITION
    if _AS_IF.match(text, end):
        return Mood.NEGATION
    for word in _predicate(text, end):
        if mood := _mood_of_word(word):
            return mood
        end += len(word.surface)
    if (quoted := _QUOTED.match(text, end)) and not _THAT_IS.match(text, quoted.end()):
        return Mood.QUOTATION
    if closed := re.match(f"[。!]*[{re.escape(_CLOSERS)}]", text[end : end + 4]):
        end += closed.end()
        if mood := _mood_of_bracket(text[end : end + _REACH]):
            return mood
    return Mood.JOKE if _TAKEN_BACK.match(text, end) else Mood.ASSERTION


def _mood_of_word(word: _Word) -> Mood | None:
    particle = word.surface if word.part == "助詞" else None
    if word.surface == "?" or particle in ("か", "かしら", "っけ"):
        return Mood.GUESS if word.rest.startswith(("も", "な")) else Mood.QUESTION
    if word.form.startswith("仮定形") or word.lemma in _CONDITIONS:
        return Mood.SUPPOSITION
    if word.lemma in _GUESSES or (word.form.startswith("意志推量形") and word.part == "助動詞"):
        return Mood.GUESS
    if word.lemma in _NEGATIONS:
        return Mood.NEGATION
    if particle in ("と", "って") and not _THAT_IS.match(word.rest):
        return Mood.QUOTATION
    return None


def _mood_of_bracket(tail: str) -> Mood | None:
    """A bracket that a particle ties into a sentence is being talked about, as in 【占CO】の後."""
    word = next(_words("それ", tail), None)
    if word is None or word.part not in ("助詞", "助動詞", "補助記号"):
        return None
    if word.surface in (
        "を",
        "の",
        "が",
        "は",
        "に",
        "から",
        "や",
        "など",
        "なんて",
    ) and not word.rest.startswith("よう"):
        return Mood.QUOTATION
    return _mood_of_word(word)


def _predicate(text: str, end: int) -> Iterator[_Word]:
    """The words from `end` to the end of the predicate. Posts may have lost their line breaks, so the
    first word that carries a meaning of its own is taken to begin the next sentence."""
    run_up = _STOP.split(text[max(end - _RUN_UP, 0) : end])[-1]
    for word in _words(run_up, text[end : end + _REACH]):
        bound = word.part in ("助詞", "助動詞", "接尾辞") or word.lemma in _LIGHT_VERBS or word.surface == "?"
        if bound or word.lemma in _GUESSES | _CONDITIONS | _NEGATIONS:
            yield word
        if not bound or word.surface in _CONJUNCTIONS:
            return


def _words(run_up: str, tail: str) -> Iterator[_Word]:
    """The words of `tail` up to its first stop. The run-up lets MeCab read them in context."""
    clause = _STOP.split(tail, maxsplit=1)[0]
    offset = -len(run_up)
    for word in morphemes(run_up + clause) if clause else ():
        offset += len(word.surface)
        if offset > 0:
            begun = offset < len(word.surface)  # the rule has read its first half, and knows its sense
            lemma = "" if begun and word.lemma in _NEGATIONS else word.lemma
            yield _Word(word.surface[-offset:], word.part, lemma, word.form, tail[offset:])
