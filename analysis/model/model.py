"""The action model: what players chose in each situation."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from importlib.resources import files
from typing import TYPE_CHECKING

from jinrolog.analysis.model import file
from jinrolog.analysis.model.contents import ModelContents
from jinrolog.core.support.files import StrPath, write_file

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Model(ModelContents):
    """Get one from `fit`, `Model.load` or `Model.shipped`. It holds counts, and no talk."""

    @staticmethod
    def load(path: StrPath) -> Model:
        """The model in the file at `path`. A damaged or incomplete one raises `InputError`."""
        return Model(**file.read(path))

    @staticmethod
    def shipped() -> Model:
        """The model that comes with jinrolog, fitted on real games of 人狼BBS:G."""
        return _shipped()

    def save(self, path: StrPath) -> None:
        """Write the model to `path`, as readable JSON."""
        write_file(path, self.text)

    def ask(self, action: str, /, **conditions: int) -> pd.DataFrame:
        """What was chosen, over all situations that meet the conditions, with counts and 95% intervals.

        The conditions are `day`; the living claimants, `seers` and `mediums`; for werewolves' actions
        how many of those are werewolves, `wolf_seers` and `wolf_mediums`; `results`, the seers' verdicts
        on living players; and classes such as `h1w0`, the players with one human and no werewolf verdict.
        The answer has a row for each choice, the commonest first.

        >>> Model.shipped().ask("seer_claim", day=1, seers=1)["choice"].tolist()
        ['seer', 'stay']
        """
        from jinrolog.analysis.model.tables import answer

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

    def __reduce__(self) -> tuple[Callable[[str], Model], tuple[str]]:
        """Travel as text, so that a worker parses a model once and keeps what its agents work out."""
        return _from_text, (self.text,)

    def __repr__(self) -> str:
        return f"<Model of {self.villages:,} villages ({self.population})>"


@lru_cache(maxsize=8)
def _from_text(text: str) -> Model:
    return Model(**file.loads(text, "the shipped model"))


@cache
def _shipped() -> Model:
    return _from_text((files("jinrolog.analysis.model") / "shipped.json").read_text(encoding="utf-8"))
