"""Telling an assertion from a question, a supposition, a denial, a quotation or a joke.

MeCab reads the words that follow a match, up to the end of its clause.
"""

import re
from collections.abc import Iterator
from enum import StrEnum
from functools import cache, lru_cache
from typing import Any, NamedTuple

from jinrolog.extractors.matcher import Match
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
    subpart: str
    lemma: str
    form: str


_BEFORE, _AFTER = 8, 40
_WORDS_A_CLAUSE = 7
_CLOSERS = "】」』])≫》"
_STOPS = "。!、,.…・~♪☆★■\n 【(" + _CLOSERS
_GUESSES = {
    "思う",
    "考える",
    "見る",
    "見える",
    "ぽい",
    "らしい",
    "予想",
    "気",
    "筈",
    "可能",
    "印象",
    "感ずる",
    "感じ",
    "寄り",
}
_CONDITIONS = {"場合", "仮定", "時", "前提", "際", "ケース", "パターン"}
_QUOTED = re.compile(
    rf"[。!{re.escape(_CLOSERS)}]+ ?(?:って(?!こと|事|わけ|訳|い?う[こ事わ訳]|ね|か)|とか|なんて(?!こ)|など|と(?:[言い][っうわい]|[書出]|し[たて]))"
)
_TAKEN_BACK = re.compile(
    r"(?:な[ー~]*んちゃって|なー+んて|冗談|(?:嘘|うそ|ウソ)(?:です|だよ|だけど|ぴょん|[。!)w]|$))"
)
_IF = re.compile(r"(?:もしも?|仮に|例えば|たとえば?|万が?一)[^。!?【】]{0,10}$")


def doubt(match: Match) -> str | None:
    """Why a match does not mean what its rule says, or None if it does."""
    if match.veto:
        return f"vetoed by {match.veto}"
    line = match.line
    mood = mood_of(line.plain, line.in_plain(match.start), line.in_plain(match.end))
    if mood is Mood.NEGATION and match.rule.kind is RuleKind.DENY_CO:
        return None
    return None if mood is Mood.ASSERTION else mood.value


@lru_cache(maxsize=256)
def mood_of(text: str, start: int, end: int) -> Mood:
    """The mood of `text[start:end]`, judged by what stands around it."""
    if _IF.search(text, max(start - 14, 0), start) and text[start] != "【":
        return Mood.SUPPOSITION
    closed = text[end - 1] in _CLOSERS
    stop = end - 1 if text[end - 1] in _STOPS else end
    if not closed:
        for word in _clause(text, end):
            if mood := _mood_of_word(word, text, stop):
                return mood
            stop += len(word.surface)
    if _QUOTED.match(text, stop):
        return Mood.QUOTATION
    if closed and re.match(r"\?|なら|だったら|の場合|であれば|だと", text[end : end + 4]):
        return Mood.QUESTION if text[end] == "?" else Mood.SUPPOSITION
    joke = _TAKEN_BACK.search(text, stop, stop + 16)
    return Mood.JOKE if joke and joke.start() - stop <= 8 else Mood.ASSERTION


def _mood_of_word(word: _Word, text: str, at: int) -> Mood | None:
    rest = text[at + len(word.surface) :]
    if word.surface == "?" or (word.surface in ("か", "かしら", "っけ") and word.part == "助詞"):
        return Mood.GUESS if rest.startswith(("も", "な")) else Mood.QUESTION
    if word.form.startswith("仮定形") or word.lemma in _CONDITIONS:
        return Mood.SUPPOSITION
    if word.form.startswith("意志推量形") and word.part == "助動詞" or word.lemma in _GUESSES:
        return Mood.GUESS
    if word.lemma in ("ない", "無い", "ず"):
        return Mood.NEGATION
    if (
        word.surface in ("と", "って")
        and word.part == "助詞"
        and not re.match("[いゆ言]?う?[こ事わ訳]|な|さ|ね", rest)
    ):
        return Mood.QUOTATION
    return None


def _clause(text: str, end: int) -> Iterator[_Word]:
    """The words from `end` to the next stop or conjunction. MeCab gets a run-up, to read them in context."""
    if end == len(text) or text[end] in _STOPS or text[end - 1] in _STOPS:
        return
    run_up = text[max(end - _BEFORE, 0) : end].rpartition(" ")[2]
    tail = re.split(f"[{re.escape(_STOPS)}\0]", text[end : end + _AFTER], maxsplit=1)[0]
    offset, count = -len(run_up), 0
    for node in _tagger()((run_up + tail).replace("\0", "?")):
        offset += len(node.surface)
        if offset <= 0:
            continue
        feature = node.feature
        word = _Word(
            node.surface[-offset:], feature.pos1, feature.pos2, feature.lemma or "", feature.cForm or ""
        )
        yield word
        count += 1
        if (
            count == _WORDS_A_CLAUSE
            or word.subpart == "終助詞"
            or word.surface in ("けど", "ので", "から", "が")
        ):
            return


@cache
def _tagger() -> Any:
    import fugashi
    import unidic_lite

    return fugashi.Tagger(f'-d "{unidic_lite.DICDIR}" -r "{unidic_lite.DICDIR}/mecabrc"')
