"""The input of the paper's networks (sections 2 and 3.1): 697 numbers for 15 players, 517 for 5."""

import numpy as np

from jinrolog.analysis.estimation.facts import HUMAN, INDEX, ROLES, TURNS, WOLF, Facts, Floats, UtteranceKind
from jinrolog.analysis.estimation.habits import Habits
from jinrolog.analysis.estimation.knowledge import Knowledge
from jinrolog.core.roles import Side

PATTERNS = len(ROLES) * TURNS * len(UtteranceKind)
"""How many inputs, at the end of a row, are utterance patterns."""

_BASIC = 18
_PLACES = 2.0 ** np.arange(_BASIC)


def paper_width(players: int) -> int:
    """How many inputs a village of this size has."""
    return 1 + len(ROLES) + players * _BASIC + PATTERNS


def paper_features(facts: Facts, habits: Habits, me: Knowledge) -> Floats:
    """One row a seat, for estimating that seat's role as `me` sees the game.

    A row holds the day, the viewer's role, the basic features of the viewer, the target and then the
    rest, and the target's utterance patterns. The rest are sorted, so seat numbers carry nothing. Gerd
    is left out of them. His row and the viewer's own are zero.
    """
    basic = _basic_features(facts, me)
    ranked = np.lexsort((basic @ _PLACES, basic.sum(axis=1)))[::-1]
    targets = np.array([seat for seat in ranked if seat not in (me.seat, facts.gerd)])
    count = len(targets)
    rest = np.broadcast_to(targets, (count, count))[~np.eye(count, dtype=bool)]
    head = np.concatenate([[facts.round], np.arange(len(ROLES)) == INDEX[me.role], basic[me.seat]])
    rows = np.zeros((facts.size, paper_width(count + 1)), np.float32)
    rows[targets] = np.hstack(
        [
            np.broadcast_to(head.astype(np.float32), (count, len(head))),
            basic[targets],
            basic[rest].reshape(count, -1),
            habits.patterns(facts)[targets],
        ]
    )
    return rows


def _basic_features(facts: Facts, me: Knowledge) -> Floats:
    """The paper's f_e, one row a seat."""
    verdicts, species = facts.verdicts(), me.species(facts)
    human, wolf = verdicts == HUMAN, verdicts == WOLF
    wolfish = me.liars(facts) | (species == WOLF)
    if me.role.side is Side.WEREWOLF:
        enemy, ally = facts.attacked & ~wolfish, wolfish
    else:
        enemy, ally = wolfish, np.zeros(facts.size, bool)
    ally[me.seat] = True
    columns = [
        ~facts.alive,
        human.sum(axis=0),
        wolf.sum(axis=0),
        human.sum(axis=1),
        wolf.sum(axis=1),
        facts.broken_votes,
        enemy,
        ally,
        species == HUMAN,
        species == WOLF,
        facts.executed,
        facts.attacked,
        *(facts.claim == np.arange(len(ROLES))[:, None]),
    ]
    return np.array(columns, np.float32).T
