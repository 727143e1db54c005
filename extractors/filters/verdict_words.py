"""Verdicts in words that no rule knows: any word for a species, and the names that stand near it.

Such hints abound in talk, so they are read only in the first posts of a claimant who owes a result.
The weights are in points.
"""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

import regex

from jinrolog.core.roles import Species
from jinrolog.extractors.lines import Line
from jinrolog.extractors.matcher import Match
from jinrolog.extractors.mood import Mood, mood_of
from jinrolog.patterns.folding import NAME, SELF
from jinrolog.patterns.rule import RuleKind, hint_rule

_WORD = (
    "(?P<noun>人間|にんげ[ー~]?ん|人狼|じんろう)|村人|むらびと|おおかみ|狂人(?!co)|[狼白黒]"
    f"|(?<![ぁ-ぢつ-づな-のば-ん])[しく]ろ|(?<=[は、の{NAME}])(?:人|ひと)(?![一-龥つりがはをにも])"
    f"|(?<={NAME}[は→]?)[○◯〇]|(?<={NAME}は)●"
)
_RULE = hint_rule("hint.any-verdict", RuleKind.RESULT, _WORD)
_WOLF_WORDS = ("人狼", "じんろう", "おおかみ", "狼", "黒", "くろ", "●")
_NO_VERDICT_AFTER = regex.compile(f"(?<=[確片両面告余空明腹白黒灰非伏占霊最0-9]|{SELF}[はがも]?)")
_TALKED_ABOUT = re.compile(
    "[がはへ]|も(?![うん])|[白黒]|[出だ]しに|を(?!引)|っ?ぽ|って"
    "|[視要目寄予説仮側陣狙探候数勝偽真狂塗補め]|さ(?!ん)|確(?!定で)|判定[をがは]"
    "|(?:判定|出し)?[をも ]?(?:確認|把握|了解|見た)"
)
_ATTRIBUTE = re.compile("の(?!よう|様|子)|に(?!ゃ)|(?<=[白黒ろ])(?:い|かっ)")
_PREDICATE = re.compile(
    "さん|でし|です|だ|じゃ|ぢゃ|やっ|であ|でご|っす|なの|なり|判定|を?引|[よね。!】…)]|$"
)
_WAS = re.compile("(?:さん|ちゃん)?(?:でした|[だじや]った)|を?引[きい]")
_NO_TRACE = re.compile("の[^。!】、]{1,8}(?:な[いかし]|無[いかし]|ません)")  # as in 狼の匂いはしない
_ASSERTED = re.compile("じゃない(?:です)?か|だ?にゃ")  # which MeCab takes for a negation and a condition
_NAMES_BEFORE = re.compile(f"(?:{NAME}[と・、 ]?)*{NAME}([^{NAME}。!]{{0,6}})$")
_REACH = 20  # characters

_BASE = -2.5
_NOUN = 1.0  # 人間 and 人狼 seldom serve for mere suspicion
_MARKED = 1.0
_STATED = 1.0  # the word ends its clause
_DOUBTED = (-2.0, -1.0)  # outside 【】, and inside
_ARGUING = -1.5  # the post names many players, or the name takes が, as a supposition's subject does
_MANY = 4
_LOOSE = -2.0  # a colour with no name beside it, outside 【】 and not in the past tense
_NEXT_TO_NAME, _AFTER_NAME, _NAMED = 3.5, 1.75, 0.5
_OTHERS_NAMED = -1.5


class VerdictWord(NamedTuple):
    """A word taken as a verdict on a player. The match has a target only if the name is next to the word."""

    match: Match
    target: str
    points: float


def verdict_words(line: Line, order: int, targets: Collection[str]) -> Iterator[VerdictWord]:
    """Each word for a species in a post, taken as a verdict on each of `targets` that it can be about."""
    named = {mention.player for mention in line.mentions} - {line.post.speaker}
    for word in _RULE.compiled.finditer(line.text):
        if not (verdict := _verdict(line, word)):
            continue
        (species, points, loose), (start, end) = verdict, word.span()
        subject = _NAMES_BEFORE.search(line.text, max(start - _REACH, 0), start)
        points += _ARGUING * (len(named) > _MANY or bool(subject and subject[1].endswith("が")))
        if subject:
            for target in line.players(*subject.span()):
                if target in targets:
                    match = Match(_RULE, line, order, subject.start(), end, target=target, species=species)
                    yield VerdictWord(match, target, points + _NEXT_TO_NAME)
            continue
        match = Match(_RULE, line, order, start, end, species=species)
        last = [player for player in line.players(0, start) if player in named][-1:]
        unnamed = 0 if named.isdisjoint(targets) else _OTHERS_NAMED
        for target in targets:
            pointing = _AFTER_NAME if target in last else _NAMED if target in named else unnamed
            yield VerdictWord(match, target, points + pointing + _LOOSE * loose)


def _verdict(line: Line, word: regex.Match[str]) -> tuple[Species, float, bool] | None:
    """What a word says, its points, and whether it is loose. None if it is only talked about."""
    text, (start, end) = line.text, word.span()
    marked = text.rfind("【", 0, start) > text.rfind("】", 0, start)
    if _NO_VERDICT_AFTER.match(text, start) or _TALKED_ABOUT.match(text, end):
        return None
    if _ATTRIBUTE.match(text, end) and not marked:
        return None
    mood = mood_of(line.plain, line.in_plain(start), line.in_plain(end))
    mood = Mood.ASSERTION if _ASSERTED.match(text, end) else mood
    negated = mood is Mood.NEGATION or bool(_NO_TRACE.match(text, end))
    species = Species.WEREWOLF if (word[0] in _WOLF_WORDS) != negated else Species.HUMAN
    points = (
        _BASE + _NOUN * bool(word["noun"]) + _MARKED * marked + _STATED * bool(_PREDICATE.match(text, end))
    )
    points += _DOUBTED[marked] * (mood not in (Mood.ASSERTION, Mood.NEGATION))
    return species, points, not (marked or word["noun"] or _WAS.match(text, end))
