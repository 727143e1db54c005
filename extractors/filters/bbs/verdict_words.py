"""Verdicts in words that no rule knows: any word for a species, and the names that stand near it.

In ヤコブときたら人狼なり no rule joins the name to the verdict, but they stand side by side and the verdict
ends its clause. Such words abound in talk, so they are read only where a claimant owes a result.
"""

from collections.abc import Collection, Iterator
from typing import NamedTuple

import regex

from jinrolog.core.roles import Species
from jinrolog.extractors.text.lines import Line
from jinrolog.extractors.text.matcher import Match
from jinrolog.extractors.text.mood import Mood, mood_of
from jinrolog.patterns.rule import RuleKind, hint_rule
from jinrolog.patterns.weights import weights
from jinrolog.patterns.word_cues import cues

_CUES, _WEIGHTS = cues("verdict_words"), weights("verdict_words")
_RULE = hint_rule("hint.any-verdict", RuleKind.RESULT, _CUES.expression("species_word"))


class VerdictWord(NamedTuple):
    """A word taken as a verdict on `target`. The match has a target only if the name is next to the word."""

    match: Match
    target: str
    points: float


def verdict_words(line: Line, order: int, targets: Collection[str]) -> Iterator[VerdictWord]:
    """Each word for a species in `line`, taken as a verdict on each of `targets` that it can be about.

    `order` is the line's place in the talk.
    """
    named = {mention.player for mention in line.mentions} - {line.post.speaker}
    for word in _RULE.compiled.finditer(line.text):
        if not (verdict := _verdict(line, word)):
            continue
        (species, points, loose), (start, end) = verdict, word.span()
        subject = _CUES.pattern("names_before").search(
            line.text, max(start - _WEIGHTS.count("reach"), 0), start
        )
        if subject:
            for target in line.players(*subject.span()):
                if target in targets:
                    match = Match(_RULE, line, order, subject.start(), end, target=target, species=species)
                    yield VerdictWord(match, target, points + _WEIGHTS["next_to_name"])
            continue
        match = Match(_RULE, line, order, start, end, species=species)
        last = [player for player in line.players(0, start) if player in named][-1:]
        unnamed = 0 if named.isdisjoint(targets) else _WEIGHTS["others_named"]
        for target in targets:
            pointing = _WEIGHTS["last_named" if target in last else "named"] if target in named else unnamed
            yield VerdictWord(match, target, points + pointing + _WEIGHTS["loose"] * loose)


def _verdict(line: Line, word: regex.Match[str]) -> tuple[Species, float, bool] | None:
    """The species that a word states, its points, and whether it is loose. None if it states nothing."""
    text, (start, end) = line.text, word.span()

    def follows(cue: str) -> bool:
        return bool(_CUES.pattern(cue).match(text, end))

    marked = text.rfind("【", 0, start) > text.rfind("】", 0, start)
    if _CUES.pattern("no_verdict_before").match(text, start) or follows("talked_about"):
        return None
    if follows("attribute") and not marked:
        return None
    mood = (
        Mood.ASSERTION
        if follows("asserted")
        else mood_of(line.plain, line.in_plain(start), line.in_plain(end))
    )
    negated = mood is Mood.NEGATION or follows("no_trace")
    species = Species.WEREWOLF if (word[0] in _CUES.words("werewolf")) != negated else Species.HUMAN
    points = _WEIGHTS["base"] + _WEIGHTS["noun"] * bool(word["noun"]) + _WEIGHTS["marked"] * marked
    points += _WEIGHTS["stated"] * follows("predicate")
    if mood not in (Mood.ASSERTION, Mood.NEGATION):
        points += _WEIGHTS["doubted_but_marked" if marked else "doubted"]
    return species, points, not (marked or word["noun"] or follows("past_tense"))
