"""The agent of Hirata et al. (2015)."""

from jinrolog.sim.agents.hirata.player import HirataPlayer
from jinrolog.sim.agents.modelled import ModelledAgent

__all__ = ["Hirata"]


class Hirata(ModelledAgent):
    """Does what people did in exactly the same situation, with p(a|s) = n(s,a) / Σ n(s,a).

    Hirata et al. (2015), section 3.3. It knows the eight actions of their Table 5 and no others, so
    the possessed plays as a villager and every vote is a draw of its own. In a situation that the
    logs never showed it chooses uniformly.
    """

    def new_player(self) -> HirataPlayer:
        return HirataPlayer(self.view, self.model.paper_counts, self.model.counts_with_dead is not None)
