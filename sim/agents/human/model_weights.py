"""A model's weights for every kind of choice, in the form in which `human` draws by them."""

from functools import lru_cache
from typing import Final

from jinrolog.analysis.model.contents import ModelContents
from jinrolog.analysis.model.snapshot import Value
from jinrolog.sim.agents.human.option_weights import OptionWeights
from jinrolog.sim.agents.human.target_weights import TargetWeights

_BLANK: Final = ("-", "0", "none", "no")
_GRADED: Final = ("suspicion", "suspicion_if_true", "credit")  # for these, 0 is news


class ModelWeights:
    """With `sees_roles` the picks are those of `human-insight`. With `has_cues` they use the engine's cue."""

    def __init__(self, model: ModelContents, sees_roles: bool, has_cues: bool) -> None:
        self.claim = OptionWeights("claim", model.weights.get("claim", ()))
        self.turn = OptionWeights("turn", model.weights.get("turn", ()))
        self.verdict = OptionWeights("verdict", model.weights.get("verdict", ()))
        self.vote = OptionWeights("vote", model.weights.get("vote", ()))
        self.divine = _of_picks(model, "divine", sees_roles, has_cues)
        self.execute = _of_picks(model, "execute", sees_roles, has_cues)
        self.attack = _of_picks(model, "attack", sees_roles, has_cues)
        self.guard = _of_picks(model, "guard", sees_roles, has_cues)


@lru_cache(maxsize=16)
def model_weights(model: ModelContents, sees_roles: bool, has_cues: bool) -> ModelWeights:
    """The `ModelWeights` that all agents with this model share."""
    return ModelWeights(model, sees_roles, has_cues)


def describe(features: dict[str, Value]) -> str:
    """The features of a choice as a transcript shows them, without those at 0, none or no."""
    shown = [
        f"{name}={value}"
        for name, value in features.items()
        if str(value) not in (("-",) if name in _GRADED else _BLANK)
    ]
    return " ".join(shown) or ("nothing of note" if features else "no data")


def _of_picks(model: ModelContents, kind: str, sees_roles: bool, has_cues: bool) -> TargetWeights:
    if sees_roles and kind in model.insight:
        return TargetWeights(kind, model.insight[kind])
    if has_cues and kind in model.cued:
        return TargetWeights(kind, model.cued[kind], model.cue_accuracy)
    return TargetWeights(kind, model.weights.get(kind, ()))
