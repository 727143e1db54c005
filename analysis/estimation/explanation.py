"""What moved each player's chance of being a werewolf."""

from collections.abc import Mapping, Sequence
from typing import TypedDict

import numpy as np
from numpy.typing import NDArray

from jinrolog.analysis.estimation.estimator import Estimator
from jinrolog.analysis.estimation.facts import HUMAN, INDEX, ROLES, WOLF, Facts, Flags, Relation
from jinrolog.analysis.estimation.habits import Habits
from jinrolog.analysis.estimation.pack_chances import pack_chances
from jinrolog.analysis.estimation.public_features import FEATURE_GROUPS, public_features
from jinrolog.analysis.estimation.stored_games import daily_talk
from jinrolog.core.records import Village
from jinrolog.core.roles import Role
from jinrolog.extractors.public import as_of

_SMALLEST_CHANGE = 0.02
_CLEAR_LEAN = 0.5
_WOLF = INDEX[Role.WEREWOLF]


class Influence(TypedDict):
    """One kind of evidence, and by how much it changed a player's probability of being a werewolf."""

    evidence: str
    change: float
    reason: str  # the facts of that kind about the player, in words
    phrases: list[str]  # for words: those of the player's own that pushed most in that direction


def influences(estimator: Estimator, village: Village, facts: Facts, habits: Habits) -> list[list[Influence]]:
    """By seat, the kinds of evidence that moved a living player by 2 points or more, the largest first.

    The change by words is the estimate less the estimate without any words, and that by logic is what the
    exact reasoner then corrects. The change by a group of features is measured without words, by giving every
    living player the group's average. The kinds overlap and interact, so their changes need not add up.
    """
    known_as, talk = estimator.id_of(village), daily_talk(as_of(village, facts.day))
    estimator, plain = estimator.unseen_by(known_as), public_features(facts, habits)
    words = estimator.word_evidence(known_as, talk).get(facts.day, np.zeros((facts.size, len(ROLES))))
    without_words = estimator.from_features(facts, plain)[:, _WOLF]
    with_words = estimator.from_features(facts, public_features(facts, habits, words))[:, _WOLF]
    changes = {
        "words": with_words - without_words,
        "logic": estimator.as_onlooker(facts, habits, words)[:, _WOLF] - with_words,
    }
    for name, columns in FEATURE_GROUPS.items() if facts.alive.any() else ():
        levelled = plain.copy()
        levelled[facts.alive, columns] = plain[facts.alive, columns].mean(axis=0)
        changes[name] = without_words - estimator.from_features(facts, levelled)[:, _WOLF]
    own_doing = np.flatnonzero(words[:, _WOLF] * changes["words"] > 0).tolist()
    signs = {seat: int(np.sign(words[seat, _WOLF])) for seat in own_doing}
    phrases = estimator.words.telling_words(known_as, talk, signs) if estimator.words else {}
    names = np.array(
        [player.name.split()[-1] if facts.gerd is not None else player.name for player in village.players]
    )
    in_packs = pack_chances(facts, np.zeros_like(words))[:, 0]

    def of(seat: int) -> list[Influence]:
        reasons = _reasons(facts, names, seat) | {
            "words": _by_words(signs.get(seat), phrases.get(seat, [])),
            "possible packs": f"is in {in_packs[seat]:.0%} of the packs, by claims, results and deaths",
        }
        return [
            Influence(
                evidence=name,
                change=float(changes[name][seat]),
                reason=reasons[name],
                phrases=phrases.get(seat, []) if name == "words" else [],
            )
            for name in sorted(changes, key=lambda name: -abs(changes[name][seat]))
            if abs(changes[name][seat]) >= _SMALLEST_CHANGE
        ]

    return [of(seat) if alive else [] for seat, alive in enumerate(facts.alive)]


def _by_words(sign: int | None, phrases: Sequence[str]) -> str:
    if sign is None:
        return "follows from how the other players talk"
    such_as = f", with words such as {'、'.join(phrases)}" if phrases else ""
    return f"the talk by and about them is like that of {'werewolves' if sign > 0 else 'humans'}{such_as}"


def _reasons(facts: Facts, names: NDArray[np.str_], seat: int) -> dict[str, str]:
    """For each kind of public evidence, what it holds about a player."""

    def listed(otherwise: str, parts: Mapping[str, Flags]) -> str:
        return (
            "; ".join(part.format(", ".join(names[who])) for part, who in parts.items() if who.any())
            or otherwise
        )

    claim, said, leans = facts.state.claimed(seat), facts.verdicts(), facts.leans[0]
    rivals = (facts.claim == facts.claim[seat]) & (np.arange(facts.size) != seat)
    against = facts.relations + facts.relations_today > 0
    accused = against[Relation.ACCUSE] | against[Relation.VOTE] | against[Relation.CONDEMN]
    share = facts.letters[0, seat] / max(facts.letters[0, facts.alive].mean(), 1)
    return {
        "logic": "the claims, results and deaths leave next to no other way",
        "claims": f"claims {claim}{listed(', alone', {', against {}': rivals})}"
        if claim
        else "claims no role",
        "results": listed(
            "nobody has given a result on them",
            {
                "called a werewolf by {}": said[:, seat] == WOLF,
                "called human by {}": said[:, seat] == HUMAN,
                "called {} a werewolf": said[seat] == WOLF,
                "called {} human": said[seat] == HUMAN,
            },
        ),
        "votes and calls": listed(
            "has asked for no execution, and nobody for theirs",
            {"wanted executed by {}": accused[:, seat], "wanted {} executed": accused[seat]},
        ),
        "opinions": listed(
            "has stated no clear opinion, nor anybody of them",
            {
                "suspected by {}": leans[:, seat] > _CLEAR_LEAN,
                "trusted by {}": leans[:, seat] < -_CLEAR_LEAN,
                "suspects {}": leans[seat] > _CLEAR_LEAN,
            },
        ),
        "amount of talk": f"has written {share:.0%} as much as the average living player",
    }
