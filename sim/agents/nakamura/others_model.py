"""The others model (sections IV-C and IV-D): what everybody else would believe, in each role."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import combinations

import numpy as np

from jinrolog.core.roles import Species
from jinrolog.sim.agents.nakamura.score_sums import Flags, Floats, ScoreSums, act_scores
from jinrolog.sim.agents.nakamura.scores import Scores
from jinrolog.sim.agents.nakamura.situations import POSSESSED, SEER, WOLF, report
from jinrolog.sim.agents.nakamura.tables import UNKNOWN, human_tables, tables


@dataclass(frozen=True, slots=True)
class WerewolfPatterns:
    """The sets of players that the public facts allow to be the werewolves.

    A pattern's members know the same, so one table serves all of them: with 15 players, the
    paper's 1,092 tables are those of the 364 patterns without oneself, three times over.
    """

    members: Floats  # [pattern, player]
    scores: Floats


@cache
def all_patterns(seats: int, wolves: int) -> Floats:
    """[pattern, player]: 1 for the members of each set of werewolves."""
    members: Floats = np.eye(seats)[np.array(list(combinations(range(seats), wolves)))].sum(1)
    return members


def public_patterns(sums: ScoreSums) -> WerewolfPatterns:
    """Those with a living member and no victim of an attack, scored by the pairs in and out of them."""
    members = all_patterns(sums.seats, int(sums.dealt[WOLF]))
    members = members[(members @ sums.alive > 0) & (members @ sums.killed == 0)]
    return WerewolfPatterns(members, 1 + sums.doubts + (members @ sums.ties * members).sum(1))


def pattern_tables(sums: ScoreSums) -> Floats:
    """[role, player, pattern]: what each pattern's werewolves would believe."""
    fixed = np.where(sums.derive(public_patterns).members.T.copy(), WOLF, UNKNOWN)
    return tables(sums, fixed, np.zeros((len(Species), *fixed.shape), bool)).chances


class OthersModel:
    """The others' tables, weighed by one player's own `table`."""

    def __init__(self, sums: ScoreSums, seat: int, table: Floats) -> None:
        self._sums, self._seat, self._table = sums, seat, table
        self._viewers = sums.alive.copy()
        self._viewers[seat] = False

    @cached_property
    def confidence(self) -> Floats:
        """Each public pattern's share of the scores, once those against one's own knowledge are deleted."""
        patterns, wolf = self._sums.derive(public_patterns), self._table[WOLF]
        kept = patterns.members @ ((wolf == 1) * 1.0 - (wolf == 0)) == np.count_nonzero(wolf == 1)
        scores = patterns.scores * kept if kept.any() else patterns.scores  # a false story may fit none
        shares: Floats = scores / scores.sum()
        return shares

    @cached_property
    def belief(self) -> Floats:
        """[role, player]: the weighted mean of one's own table and the living others' (section V-B1).

        Claimants do not judge the role they claim, and what one has ruled out stays ruled out.
        """
        sums = self._sums
        members = sums.derive(public_patterns).members
        humans = sums.derive(human_tables).chances
        viewers = np.tile(self._viewers, (len(self._table), 1))  # [role judged, viewer]
        for seat, claim in sums.claims.items():
            viewers[claim, seat] = False
        as_humans = (viewers[:, None] * self._table[:WOLF]).reshape(len(viewers), -1)
        as_wolves = viewers @ members.T * (self.confidence / sums.dealt[WOLF])
        total = self._table + _mix(as_humans, humans) + _mix(as_wolves, sums.derive(pattern_tables))
        weight = 1 + as_humans.sum(1, keepdims=True) + as_wolves.sum(1, keepdims=True)
        belief: Floats = np.where((self._table == 0) | (self._table == 1), self._table, total / weight)
        return belief

    def likeliest_pattern(self, *suspects: Sequence[int]) -> Flags:
        """The members of the most trusted pattern that holds most of each group of `suspects`, in turn."""
        members = self._sums.derive(public_patterns).members
        held = (members[:, group].sum(1) for group in suspects)
        best = self.confidence > 0
        for merit in (*held, self.confidence, members @ self.belief[WOLF]):
            rounded = merit.round(9)
            best &= rounded == rounded[best].max()
        chosen: Flags = members[best.argmax()] > 0
        return chosen

    def trust_after(self, scores: Scores, target: int, species: Species) -> float:
        """How surely the others would put one on the village side after hearing this divination.

        Werewolves know better whatever one says, so only the humans' tables count.
        """
        humans, wolf = self._sums.derive(human_tables), int(species is Species.WEREWOLF)
        plain, when_known, _ = act_scores(scores, report(SEER, species))
        before = humans.scores[:, self._seat]
        after = (before + plain[:, None] + when_known.T @ humans.known[:, target]) * (before > 0)
        trust = after[:POSSESSED].sum(0) / after.sum(0) * ~humans.known[1 - wolf, target]
        return float((self._table[:WOLF] * self._viewers).ravel() @ trust)


def _mix(weights: Floats, chances: Floats) -> Floats:
    """Weights by [role, viewpoint] and tables by [role, player, viewpoint] to sums by [role, player]."""
    mixed: Floats = (chances @ weights[:, :, None])[:, :, 0]
    return mixed
