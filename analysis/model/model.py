"""The action model: what players chose in each situation."""

from __future__ import annotations

import pickle
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from importlib.resources import files
from typing import TYPE_CHECKING

from jinrolog.analysis.model import file
from jinrolog.analysis.model.contents import ModelContents
from jinrolog.analysis.model.own_features import Feature, by_name
from jinrolog.core.support.files import StrPath, write_file

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Model(ModelContents):
    """Get one from `fit`, `Model.load` or `Model.shipped`. It holds counts, and no talk."""

    @staticmethod
    def load(path: StrPath, features: Iterable[Feature] = ()) -> Model:
        """The model in the file at `path`. A damaged or incomplete one raises `InputError`.

        The file holds no code, so give the `features` of your own that it was fitted with again.
        """
        return Model(**file.read(path, by_name(features)))

    @staticmethod
    def shipped() -> Model:
        """The model that comes with jinrolog, fitted on real games of 人狼BBS:G."""
        return _shipped()

    def save(self, path: StrPath) -> None:
        """Write the model to `path`, as readable JSON."""
        write_file(path, self.text)

    def ask(self, action: str, /, **conditions: int | str | Iterable[int | str]) -> pd.DataFrame:
        """What was chosen, over all situations that meet the conditions, with counts and 95% intervals.

        The conditions are `day`; the living claimants, `seers` and `mediums`; for werewolves' actions
        how many of those are werewolves, `wolf_seers` and `wolf_mediums`; `results`, the seers' verdicts
        on living players; and classes such as `h1w0`, the players with one human and no werewolf verdict.
        Any feature of the action is a condition too, as in `formation="3-1"`. A value may be a range, as
        `"2-3"` or `range(2, 4)`, or a list. The answer has a row for each choice, the commonest first.
        If a feature describes the player to be picked, the choices are `picked` and `passed_over`.

        >>> Model.shipped().ask("seer_claim", day=1, seers=1)["choice"].tolist()
        ['seer', 'stay']
        """
        from jinrolog.analysis.model.questions import answer

        return answer(self, action, conditions)

    def table(self, action: str, agent: str = "hirata") -> pd.DataFrame:
        """An action's probabilities: for `hirata` p(a|s), for `human` each cell's rate and weight."""
        from jinrolog.analysis.model.tables import table

        return table(self, action, agent)

    @property
    def observations(self) -> pd.DataFrame:
        """For each action, how many observations are recorded, reported and inferred."""
        from jinrolog.analysis.model.tables import observations

        return observations(self)

    @property
    def log_loss(self) -> pd.DataFrame:
        """For each action with data, the log-loss in nats on held-out villages; lower is better."""
        from jinrolog.analysis.model.tables import log_loss

        return log_loss(self)

    @cached_property
    def text(self) -> str:
        """What `save` writes."""
        return file.dumps(self)

    def __reduce__(self) -> tuple[Callable[[str, bytes], Model], tuple[str, bytes]]:
        """Travel as text, so that a worker parses a model once and keeps what its agents work out."""
        import cloudpickle  # it also sends a function that was written in a script or a notebook

        return _from_text, (self.text, cloudpickle.dumps(dict(self.features)) if self.features else b"")

    def __repr__(self) -> str:
        return f"<Model of {self.villages:,} villages ({self.population})>"


@lru_cache(maxsize=8)
def _from_text(text: str, features: bytes = b"") -> Model:
    return Model(**file.loads(text, "the shipped model", pickle.loads(features) if features else {}))


@cache
def _shipped() -> Model:
    return _from_text((files("jinrolog.analysis.model") / "shipped.json").read_text(encoding="utf-8"))
