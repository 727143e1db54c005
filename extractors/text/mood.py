"""Telling an assertion from a question, a supposition, a denial, a quotation or a joke.

In Japanese, MeCab reads the words that follow a match: the rest of its predicate, and the word after a
closing 】. Any other language has cues for what stands before and after a match.
"""

from collections.abc import Iterator
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from jinrolog.extractors.text.matcher import Match
from jinrolog.extractors.text.morphology import morphemes
from jinrolog.patterns.languages import JAPANESE
from jinrolog.patterns.rule import RuleKind
from jinrolog.patterns.word_cues import MOODS, cues, language_cues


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
_MAY_BE_GUESSES = (RuleKind.ESTIMATE, RuleKind.WILL_VOTE, RuleKind.CALL_EXECUTE, RuleKind.CALL_DIVINE)
_CUES = cues("mood")
_RUN_UP, _REACH = 8, 24  # how many characters MeCab is given before and after the end of a match
_TELLING_LEMMAS = {lemma for kind in ("guesses", "conditions", "negations") for lemma in _CUES.words(kind)}


def doubt(match: Match) -> str | None:
    """Why `match` does not mean what its rule says, such as "a question", or None if it does."""
    if match.veto:
        return f"vetoed by {match.veto}"
    line = match.line
    if line.language == JAPANESE:
        mood = mood_of(line.plain, line.in_plain(match.start), line.in_plain(match.end))
    else:
        mood = _mood_by_cues(match)
    return None if mood in (Mood.ASSERTION, _NATURAL.get(match.rule.kind)) else mood.value


def _mood_by_cues(match: Match) -> Mood:
    """The first mood whose cue holds at the start or at the end of a match. A wish may be a guess."""
    cue, text = language_cues(match.line.language).pattern, match.line.text
    for name in MOODS:
        if name == "guess" and match.rule.kind in _MAY_BE_GUESSES:
            continue
        if cue(f"{name}_before").match(text, match.start) or cue(f"{name}_after").match(text, match.end):
            return Mood[name.upper()]
    return Mood.ASSERTION


@lru_cache(maxsize=4096)
def mood_of(text: str, start: int, end: int) -> Mood:
    """The mood of `text[start:end]`, judged by what stands around it. `text` is a line's `plain` text.

    >>> mood_of("ヤコブは人狼ですか?", 0, 6).value
    'a question'
    """
    cue = _CUES.pattern
    if text[start] != "【" and cue("supposition_before").search(text, max(start - 14, 0), start):
        return Mood.SUPPOSITION
    if cue("stop").match(text, end - 1):
        end -= 1
    if cue("supposition_after").match(text, end):
        return Mood.SUPPOSITION
    if cue("negation_after").match(text, end):
        return Mood.NEGATION
    for word in _predicate(text, end):
        if mood := _mood_of_word(word):
            return mood
        end += len(word.surface)
    if (quoted := cue("quotation_after").match(text, end)) and not cue("no_quotation").match(
        text, quoted.end()
    ):
        return Mood.QUOTATION
    if closed := cue("closing_bracket").match(text, end, end + 4):
        end = closed.end()
        if mood := _mood_after_bracket(text[end : end + _REACH]):
            return mood
    return Mood.JOKE if cue("joke_after").match(text, end) else Mood.ASSERTION


def _mood_of_word(word: _Word) -> Mood | None:
    words = _CUES.words
    particle = word.surface if word.part in words("particle") else None
    if word.surface == "?" or particle in words("question_particles"):
        return Mood.GUESS if word.rest.startswith(words("guess_after_question")) else Mood.QUESTION
    if word.form.startswith(words("conditional_form")) or word.lemma in words("conditions"):
        return Mood.SUPPOSITION
    conjecture = word.form.startswith(words("conjectural_form")) and word.part in words("auxiliary")
    if conjecture or word.lemma in words("guesses"):
        return Mood.GUESS
    if word.lemma in words("negations"):
        return Mood.NEGATION
    if particle in words("quoting_particles") and not _CUES.pattern("no_quotation").match(word.rest):
        return Mood.QUOTATION
    return None


def _mood_after_bracket(tail: str) -> Mood | None:
    """A bracket that a particle ties into a sentence is being talked about, as in 【占CO】の後."""
    words = _CUES.words
    word = next(_words(words("stand_in")[0], tail), None)
    if word is None or word.part not in words("parts_after_bracket"):
        return None
    if word.surface in words("case_particles") and not word.rest.startswith(words("seeming")):
        return Mood.QUOTATION
    return _mood_of_word(word)


def _predicate(text: str, end: int) -> Iterator[_Word]:
    """The words from `end` to the end of the predicate.

    Posts may have lost their line breaks, so the first word that carries a meaning of its own is taken to
    begin the next sentence.
    """
    words = _CUES.words
    run_up = _CUES.pattern("stop").split(text[max(end - _RUN_UP, 0) : end])[-1]
    for word in _words(run_up, text[end : end + _REACH]):
        bound = word.part in words("bound_parts") or word.lemma in words("light_verbs") or word.surface == "?"
        if bound or word.lemma in _TELLING_LEMMAS:
            yield word
        if not bound or word.surface in words("conjunctions"):
            return


def _words(run_up: str, tail: str) -> Iterator[_Word]:
    """The words of `tail` up to its first stop. The run-up lets MeCab read them in context."""
    stop = _CUES.pattern("stop").search(tail)
    clause = tail[: stop.start()] if stop else tail
    offset = -len(run_up)
    for word in morphemes(run_up + clause) if clause else ():
        offset += len(word.surface)
        if offset > 0:
            begun = offset < len(word.surface)  # the rule has read its first half, and knows its sense
            lemma = "" if begun and word.lemma in _CUES.words("negations") else word.lemma
            yield _Word(word.surface[-offset:], word.part, lemma, word.form, tail[offset:])
