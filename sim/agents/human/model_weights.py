"""A model's weights for every kind of choice, in the form in which `human` draws by them."""

from functools import lru_cache, partial
from typing import Final

from jinrolog.analysis.model.chooser_features import CHOOSER_FEATURES, OfChooser
from jinrolog.analysis.model.contents import ModelContents
from jinrolog.analysis.model.own_features import value_of
from jinrolog.analysis.model.snapshot import Value
from jinrolog.sim.agents.human.option_weights import OptionWeights
from jinrolog.sim.agents.human.target_weights import TargetWeights

_BLANK: Final = ("-", "0", "none", "no")
_GRADED: Final = ("werewolf_worlds", "werewolf_worlds_if_true", "true_worlds")  # for these, 0 is news


class ModelWeights:
    """The kinds of choice in `hidden` go by the model's `insight`, whose terms read the true roles."""

    def __init__(self, model: ModelContents, hidden: tuple[str, ...]) -> None:
        own: dict[str, OfChooser] = {
            name: partial(value_of, feature) for name, feature in model.features.items()
        }
        terms = {
            kind: (model.insight.get(kind) if kind in hidden else ()) or model.weights.get(kind, ())
            for kind in CHOOSER_FEATURES
        }
        self.claim = OptionWeights("claim", terms["claim"], own)
        self.turn = OptionWeights("turn", terms["turn"], own)
        self.verdict = OptionWeights("verdict", terms["verdict"], own)
        self.vote = OptionWeights("vote", terms["vote"], own)
        self.standing = OptionWeights("standing", terms["standing"], own)
        self.divine = TargetWeights("divine", terms["divine"], own)
        self.execute = TargetWeights("execute", terms["execute"], own)
        self.attack = TargetWeights("attack", terms["attack"], own)
        self.guard = TargetWeights("guard", terms["guard"], own)


@lru_cache(maxsize=16)
def model_weights(model: ModelContents, hidden: tuple[str, ...]) -> ModelWeights:
    """The `ModelWeights` that all agents with this model share."""
    return ModelWeights(model, hidden)


def describe(features: dict[str, Value]) -> str:
    """The features of a choice as a transcript shows them, without those at 0, none or no."""
    shown = [
        f"{name}={value}"
        for name, value in features.items()
        if str(value) not in (("-",) if name in _GRADED else _BLANK)
    ]
    return " ".join(shown) or ("nothing of note" if features else "no data")
