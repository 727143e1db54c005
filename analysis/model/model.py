"""The action model: what players chose in each situation."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from importlib.resources import files
from typing import TYPE_CHECKING, NamedTuple

from jinrolog.analysis.comparison.summary import RealGames
from jinrolog.analysis.model.terms import Term
from jinrolog.core.files import StrPath, write_file

if TYPE_CHECKING:
    import pandas as pd


class Count(NamedTuple):
    """How often a choice was made in a situation on a day. Choices known only in part make fractions."""

    day: int
    situation: str
    choice: str
    n: float


class Evidence(NamedTuple):
    """An action's observations by how they are known, and the held-out log-loss of each way to predict it."""

    recorded: int
    reported: int
    inferred: int
    partial: int  # of all these, the ones known only to be one of several players
    uniform: float
    hirata: float
    human: float
    insight: float


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Model:
    """Get one from `fit`, `Model.load` or `Model.shipped`. It holds counts, and no talk."""

    population: str
    villages: int
    evidence: Mapping[str, Evidence]  # by action
    counts: Mapping[str, tuple[Count, ...]]  # by action, for `hirata` and for questions
    weights: Mapping[str, tuple[Term, ...]]  # by kind of choice, for `human`
    insight: Mapping[str, tuple[Term, ...]]  # what `human-insight` uses instead
    real: tuple[RealGames, ...]  # the commonest cast first

    @staticmethod
    def load(path: StrPath) -> Model:
        """Read a model file."""
        from jinrolog.analysis.model.file import read

        return read(path)

    @staticmethod
    def shipped() -> Model:
        """The model that comes with jinrolog, fitted on real games of 人狼BBS:G."""
        return _shipped()

    def save(self, path: StrPath) -> None:
        """Write the model as readable JSON."""
        write_file(path, self.text)

    def ask(self, action: str, /, **conditions: int) -> pd.DataFrame:
        """What was chosen, over all situations that meet the conditions, with counts and 95% intervals.

        The conditions are `day`; the living claimants, `seers` and `mediums`; for werewolves' actions
        how many of those are werewolves, `wolf_seers` and `wolf_mediums`; `results`, the seers' verdicts
        on living players; and classes such as `h1w0`, the players with one human and no werewolf verdict.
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
    def paper_counts(self) -> Mapping[tuple[str, str], Mapping[str, float]]:
        """The paper's n(s,a): by action and situation, then by choice."""
        merged: dict[tuple[str, str], dict[str, float]] = {}
        for action, counts in self.counts.items():
            for _, situation, choice, n in counts:
                choices = merged.setdefault((action, situation), {})
                choices[choice] = choices.get(choice, 0) + n
        return merged

    @cached_property
    def text(self) -> str:
        """What `save` writes."""
        from jinrolog.analysis.model.file import dumps

        return dumps(self)

    def __reduce__(self) -> tuple[Callable[[str], Model], tuple[str]]:
        """Travel as text, so that a worker parses a model once and keeps what its agents work out."""
        return _from_text, (self.text,)

    def __repr__(self) -> str:
        return f"<Model of {self.villages:,} villages ({self.population})>"


@lru_cache(maxsize=8)
def _from_text(text: str) -> Model:
    from jinrolog.analysis.model.file import loads

    return loads(text, "the shipped model")


@cache
def _shipped() -> Model:
    return _from_text((files("jinrolog.analysis.model") / "shipped.json").read_text(encoding="utf-8"))
