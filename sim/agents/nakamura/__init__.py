"""The agents of Nakamura et al. (2016), who keep tables of what they and the others believe."""

from jinrolog.sim.agents.nakamura.mining import estimate_scores
from jinrolog.sim.agents.nakamura.multi import NakamuraMulti
from jinrolog.sim.agents.nakamura.one import NakamuraOne
from jinrolog.sim.agents.nakamura.scores import Scores

__all__ = ["NakamuraMulti", "NakamuraOne", "Scores", "estimate_scores"]
