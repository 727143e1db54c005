"""The weight of each option, by the model's terms. Games repeat themselves, so weights are remembered."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import accumulate
from typing import TypeAlias

from jinrolog.analysis.model import Model
from jinrolog.analysis.model.actions import PLAIN_OPTIONS
from jinrolog.analysis.model.terms import weigh
from jinrolog.sim.agents.human.features import Mark, Moment, Scene

Facts: TypeAlias = tuple[tuple[str, object], ...]
"""Features by name, in a form that can be a key."""

_REMEMBERED = 2**15
_BLANK = ("-", "0", "none", "no")
_GRADED = ("suspicion", "suspicion_if_true", "credit")  # for these, 0 is news
_UNLESS_TOLD = {"knowledge": "-", "called": "no"}


class Scales:
    """One model's terms for every kind of choice."""

    def __init__(self, model: Model, insight: bool) -> None:
        self.terms = {**model.weights, **(model.insight if insight else {})}
        self.target = lru_cache(_REMEMBERED)(self._target)
        self.options = lru_cache(_REMEMBERED)(self._options)

    def _target(self, kind: str, scene: Scene, actor: str, mark: Mark, private: Facts) -> float:
        """The weight of picking a player."""
        return weigh(self.terms.get(kind, ()), target_features(scene, actor, mark, private))

    def _options(self, kind: str, options: Sequence[str], facts: Moment | Facts) -> list[float]:
        """The running total of the weights of these options."""
        terms, features = self.terms.get(kind, ()), named(facts)
        weights = []
        for option in options:
            features["option"] = option
            weights.append(1.0 if option in PLAIN_OPTIONS else weigh(terms, features))
        return list(accumulate(weights))

    def describe(self, kind: str, features: Mapping[str, str]) -> str:
        """Those of these features that the choice depends on, but for the ones at 0, none or no."""
        used = dict.fromkeys(name for term in self.terms.get(kind, ()) for name in term.features)
        shown = [
            name for name in used if features.get(name, "-") not in (("-",) if name in _GRADED else _BLANK)
        ]
        return " ".join(f"{name}={features[name]}" for name in shown) or (
            "nothing of note" if used else "no data"
        )


@lru_cache(maxsize=8)
def scales(model: Model, insight: bool) -> Scales:
    """The scales that all agents with this model share."""
    return Scales(model, insight)


def target_features(scene: Scene, actor: str, mark: Mark, private: Facts) -> dict[str, str]:
    """All the features of picking a player."""
    return _UNLESS_TOLD | named(scene) | named(mark) | named((("actor", actor), *private))


def named(facts: Scene | Mark | Moment | Facts) -> dict[str, str]:
    """Features by name, as the text that the model's cells are keyed by."""
    if isinstance(facts, Scene | Mark | Moment):
        return dict(zip(facts._fields, map(str, facts), strict=True))
    return {name: str(value) for name, value in facts}
