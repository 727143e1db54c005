"""A claimant who gives a wrong result, and mends it the same day.

After 【ヤコブは人間】, both 【判定を撤回します】 and an early 【ヤコブは人狼】 take the first result back.
"""

from collections.abc import Sequence
from dataclasses import replace

from jinrolog.core.records import Event, EventKind
from jinrolog.extractors.filters.bbs.result_evidence import ScoredVerdict, is_firm
from jinrolog.extractors.filters.bbs.village_matches import VillageMatches
from jinrolog.extractors.text.matcher import Match
from jinrolog.extractors.text.mood import doubt
from jinrolog.patterns.rule import RuleKind, Strength
from jinrolog.patterns.weights import weights

_WEIGHTS = weights("retracted_results")


def retracted_result(talk: VillageMatches, kind: EventKind, readings: Sequence[ScoredVerdict]) -> list[Event]:
    """The events of a result that was taken back: the result, its retraction, and any that replaced it.

    `readings` are one claimant's verdicts of one day, and `kind` is the kind of their results. The list is
    empty if nothing was taken back.
    """
    firm = [reading for reading in readings if is_firm(reading.match)]
    if not firm:
        return []
    old = firm[0]
    others = [r for r in firm if (r.target, r.match.species) != (old.target, old.match.species)]
    for retraction in talk.of(RuleKind.RETRACT_RESULT):
        if _can_retract(retraction, old):
            new = [reading for reading in others if reading.match.order >= retraction.order][:1]
            if new or retraction.rule.strength is Strength.STRONG:
                return _events(kind, old, retraction, new)
    for reading in others:
        order = reading.match.order
        if (
            order > old.match.order
            and talk.earlier_posts[order] < _WEIGHTS["opening_posts"]
            and _revisits(reading, old)
        ):
            return _events(kind, old, reading.match, [reading])
    return []


def _revisits(new: ScoredVerdict, old: ScoredVerdict) -> bool:
    """Whether a verdict is on the same player, or follows a few opening words about that player alone."""
    line, start = new.match.line, new.match.start
    return new.target == old.target or (
        start <= _WEIGHTS["longest_excuse"] and line.players(0, start) == [old.target]
    )


def _can_retract(retraction: Match, old: ScoredVerdict) -> bool:
    post, told = retraction.post, old.match.post
    return (
        (post.speaker, post.day) == (told.speaker, told.day)
        and retraction.order > old.match.order
        and retraction.target in (None, old.target)
        and not doubt(retraction)
    )


def _events(
    kind: EventKind, old: ScoredVerdict, retraction: Match, new: Sequence[ScoredVerdict]
) -> list[Event]:
    undone = replace(retraction, target=old.target, species=old.match.species)
    return [old.event(kind), undone.event(EventKind.RETRACT_RESULT), *(each.event(kind) for each in new)]
