"""The agent that also thinks from the others' viewpoints (section V-B)."""

from math import comb

import numpy as np

from jinrolog.core.casts import Cast
from jinrolog.core.errors import UsageError
from jinrolog.core.roles import Role
from jinrolog.sim.agents.nakamura.one import NakamuraOne, prefer
from jinrolog.sim.agents.nakamura.others_model import OthersModel
from jinrolog.sim.agents.nakamura.score_sums import Flags, Floats
from jinrolog.sim.agents.nakamura.situations import MEDIUM, POSSESSED, SEER, WOLF

MOST_PATTERNS = 20_000


class NakamuraMulti(NakamuraOne):
    """Keeps a table for every other player in every role, and for every set of werewolves.

    The MultiModel of Nakamura et al. (2016). It talks, guards and attacks as `NakamuraOne` does, and votes
    and divines within the set of werewolves that it finds likeliest.
    """

    @classmethod
    def check_cast(cls, cast: Cast) -> None:
        patterns = comb(len(cast.roles), cast.roles.count(Role.WEREWOLF))
        if patterns > MOST_PATTERNS:
            raise UsageError(
                f"nakamura-multi follows at most {MOST_PATTERNS:,} sets of werewolves and {cast.name} "
                f"has {patterns:,}; choose a smaller cast, or nakamura-one."
            )

    def _others(self, role: int) -> OthersModel:
        return self._think(
            ("others", role), lambda: OthersModel(self._sums, self.view.seat, self._table(role))
        )

    def _belief(self, role: int) -> Floats:
        return self._others(role).belief

    def _assumed_wolf(self) -> int:
        return super()._suspect()

    def _pattern(self) -> Flags:
        """The likeliest set of werewolves that holds the spare claimants, or else the prime suspect.

        The spare claimants are those left after the assumed seer, medium and possessed. If all of them are
        dead, they say nothing of whom to vote for, so the set must hold the prime suspect too.
        """
        if self._role == POSSESSED:
            suspect = self._best(self._belief(POSSESSED)[WOLF], self.view.others)
            return self._others(POSSESSED).likeliest_pattern([suspect])
        claims, assumed = self._sums.claims, (self._assumed(SEER), self._assumed(MEDIUM))
        liars = self._ranked(
            self._belief(self._pose)[POSSESSED], (seat for seat in claims if seat not in assumed)
        )
        spare = liars[self._sums.dealt[POSSESSED] :] if len(claims) >= 3 else []
        return self._others(self._pose).likeliest_pattern(self._living_suspects(spare), spare)

    def _living_suspects(self, spare: list[int]) -> list[int]:
        return [seat for seat in spare if self._sums.alive[seat]] or [self._assumed_wolf()]

    def _suspect(self) -> int:
        belief, votable = self._belief(self._pose), self._votable()
        if self._role < POSSESSED:
            return self._best(belief[WOLF], prefer(votable, self._pattern().__getitem__))
        village = self._table(self._pose)[:POSSESSED].sum(0)
        if exposed := [seat for seat in votable if not village[seat]]:
            return self._best(belief[WOLF], exposed)
        if self._role == POSSESSED:
            return self._best(belief[WOLF], prefer(votable, (~self._pattern()).__getitem__))
        suspects = self._ranked(belief[WOLF], votable)[: self._sums.dealt[WOLF]]
        return self._best(belief[:POSSESSED].sum(0), suspects)

    def _divination_target(self) -> int:
        undivined, pattern = self._worth_divining(), self._pattern()
        if in_pattern := [seat for seat in undivined if pattern[seat]]:
            return self._best(self._belief(SEER)[WOLF], in_pattern)
        suspect = self._assumed_wolf()
        return suspect if suspect in undivined else self.view.rng.choice(undivined)

    def _fake_target(self) -> int:
        if self._role == POSSESSED:
            return self._best(
                self._belief(SEER)[WOLF], prefer(self._undivined(), (~self._pattern()).__getitem__)
            )
        trust = np.zeros(self._sums.seats)
        for seat in self._undivined():
            trust[seat] = self._others(SEER).trust_after(self._scores, seat, self._fake_species(seat))
        return self._best(trust, self._undivined())
