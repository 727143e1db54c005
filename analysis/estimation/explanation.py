"""What moved each player's chance of being a werewolf."""

from collections.abc import Sequence
from typing import TypedDict

import numpy as np

from jinrolog.analysis.estimation.estimator import Estimator
from jinrolog.analysis.estimation.facts import INDEX, Facts
from jinrolog.analysis.estimation.habits import Habits
from jinrolog.analysis.estimation.ngrams import DayTalk
from jinrolog.analysis.estimation.public_features import FEATURE_GROUPS, public_features
from jinrolog.core.roles import Role

_SMALLEST_CHANGE = 0.02
_WOLF = INDEX[Role.WEREWOLF]


class Influence(TypedDict):
    """One kind of evidence, and by how much it changed a player's probability of being a werewolf."""

    evidence: str
    change: float
    phrases: list[str]  # for words: those of the player's own that pushed most in that direction


def influences(
    estimator: Estimator, village: str, facts: Facts, habits: Habits, talk: Sequence[DayTalk]
) -> list[list[Influence]]:
    """By seat, the kinds of evidence that moved a living player by 2 points or more, the largest first.

    The change by words is the estimate less the estimate without any words. The change by a group of
    features is measured without words, by giving every living player the group's average. The kinds overlap
    and interact, so their changes need not add up.
    """
    plain = public_features(facts, habits)
    without_words = estimator.from_features(facts, plain)[:, _WOLF]
    words = estimator.word_evidence(village, talk).get(facts.day, 0)
    changes = {"words": estimator.as_onlooker(facts, habits, words)[:, _WOLF] - without_words}
    for name, columns in FEATURE_GROUPS.items() if facts.alive.any() else ():
        levelled = plain.copy()
        levelled[facts.alive, columns] = plain[facts.alive, columns].mean(axis=0)
        changes[name] = without_words - estimator.from_features(facts, levelled)[:, _WOLF]

    def influence(seat: int, name: str) -> Influence:
        change, model = float(changes[name][seat]), estimator.words if name == "words" else None
        phrases = model.telling_phrases(village, talk, seat, int(np.sign(change))) if model else []
        return Influence(evidence=name, change=change, phrases=phrases)

    return [
        sorted(
            (
                influence(seat, name)
                for name in changes
                if alive and abs(changes[name][seat]) >= _SMALLEST_CHANGE
            ),
            key=lambda one: -abs(one["change"]),
        )
        for seat, alive in enumerate(facts.alive)
    ]
