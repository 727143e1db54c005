"""What an action model holds: counts for `hirata` and for questions, and weights for `human`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from math import sqrt
from typing import NamedTuple, TypeAlias

from jinrolog.analysis.comparison.summary import RealGames
from jinrolog.analysis.model.actions import Features
from jinrolog.analysis.model.own_features import Feature
from jinrolog.core.roles import Role

PaperCounts: TypeAlias = Mapping[tuple[str, str], Mapping[str, float]]
"""The paper's n(s,a): by action and situation, then by choice."""


class Count(NamedTuple):
    """How often a choice was made in a situation on a day. Choices known only in part make fractions."""

    day: int
    situation: str  # with the claimants who live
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


class TermCell(NamedTuple):
    """How often an option with these features was on offer and was chosen, and the factor that follows."""

    offered: float
    chosen: float
    weight: float

    @classmethod
    def rounded(cls, offered: float, chosen: float, weight: float) -> TermCell:
        """With no more digits than a reader wants."""
        return cls(round(float(offered), 2), round(float(chosen), 2), float(f"{weight:.4g}"))


@dataclass(frozen=True, slots=True)
class Term:
    """A cell for each combination of these features that was seen."""

    features: Features
    cells: Mapping[Features, TermCell]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ModelContents:
    """The data of a `Model`, as its file holds it."""

    population: str
    villages: int
    evidence: Mapping[str, Evidence]  # by action
    counts: Mapping[str, tuple[Count, ...]]  # by action, for questions
    weights: Mapping[str, tuple[Term, ...]]  # by kind of choice, for `human`
    insight: Mapping[str, tuple[Term, ...]]  # the same, with terms for what the target truly is
    real: tuple[RealGames, ...]  # the commonest cast first
    counts_with_dead: PaperCounts | None = None  # None in a model of format 1
    cued: Mapping[str, tuple[Term, ...]] = field(default_factory=dict)  # of format 2: kept, but not played by
    roles: frozenset[Role] = frozenset()  # those that were dealt in the games that it was fitted on
    rules: str | None = None  # theirs: bbs, aiwolf or live, or None if that is not known
    sense: float = 1.0  # of format 2: how much likelier a hostile claimant is executed than facts explain
    left_out: frozenset[str] = frozenset()  # the villages of the fold that it was fitted without
    options: Mapping[str, str] = field(default_factory=dict)  # by action, for questions: see `packed_rows`
    features: Mapping[str, Feature] = field(default_factory=dict)  # the user's own, by name

    @cached_property
    def paper_counts(self) -> PaperCounts:
        """What `hirata` plays by. Dead claimants count in its situations, but not in those of format 1."""
        if self.counts_with_dead is not None:
            return self.counts_with_dead
        merged: dict[tuple[str, str], dict[str, float]] = {}
        for action, counts in self.counts.items():
            for _, situation, choice, n in counts:
                choices = merged.setdefault((action, situation), {})
                choices[choice] = choices.get(choice, 0) + n
        return merged

    @property
    def cue_accuracy(self) -> float:
        """For `Agent.cue_accuracy`: the accuracy of a cue that would explain `sense`. It is 0 since format 3.

        A cue that is right with chance p, given the weight that it deserves, makes a hostile claimant
        (p² + q²) / 2pq times as likely to be picked, where q = 1 - p. This p makes that ratio `sense`.
        """
        return (1 + sqrt((self.sense - 1) / (self.sense + 1))) / 2 if self.sense > 1 else 0.0
