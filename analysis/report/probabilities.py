"""The paper's action probabilities, with situations and choices put into words."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from operator import attrgetter

from jinrolog.analysis.model import PAPER_ACTIONS, Model
from jinrolog.analysis.report.tables import (
    Cell,
    Grid,
    GridRow,
    RateRow,
    RateTable,
    Row,
    Share,
    grouped,
    population_name,
    population_words,
    rows,
)
from jinrolog.analysis.report.wording import Words
from jinrolog.core.records import Basis

_SITUATIONS_SHOWN = 50
_COUNTED = ("seers", "mediums", "wolf_seers")
_CLASS = re.compile(r"(?:(?P<claim>[a-z]+)_)?h(?P<human>\d+)w(?P<werewolf>\d+)")


@dataclass(frozen=True, slots=True)
class Situation:
    """What the player could see, and what people did then. The table is filtered by its `values`."""

    facts: Sequence[str]
    values: Mapping[str, int]
    lines: Sequence[RateRow]


@dataclass(frozen=True, slots=True)
class PaperAction:
    """One of the paper's actions in its commonest situations, out of `situation_count`.

    `weighted` is the sum of its counts, which differs from `observations` if some were given more weight.
    """

    action: str
    observations: int
    weighted: int
    situation_count: int
    situations: Sequence[Situation]


@dataclass(frozen=True, slots=True)
class Probabilities:
    """The report's section on the model."""

    population: str
    villages: int
    counts_dead_claimants: bool
    actions: Sequence[PaperAction]
    saved: RateTable  # a line for each choice in each situation
    observations: Grid
    log_loss: Grid


def probabilities(model: Model, words: Words) -> Probabilities:
    """The tables of a model."""
    t = population_words(model.population, words)
    seen = {row.action: [getattr(row, basis) for basis in Basis] for row in rows(model.observations)}
    counts = [
        GridRow(t.name("action", action), [Cell.of_count(count) for count in (*by_basis, sum(by_basis))])
        for action, by_basis in seen.items()
    ]
    losses = [GridRow(t.name("action", row.action), _losses(row)) for row in rows(model.log_loss)]
    bases = [*(t(f"basis.{basis}") for basis in Basis), t("model.all")]
    predictors = [t("model.even"), t("agent.hirata"), t("agent.human")]
    actions = [_paper_action(model, action, sum(seen[action]), t) for action in PAPER_ACTIONS]
    saved = [
        replace(line, aside=" · ".join([t(f"action.{one.action}"), *situation.facts]))
        for one in actions
        for situation in one.situations
        for line in situation.lines
    ]
    return Probabilities(
        population=population_name(model.population, t),
        villages=model.villages,
        counts_dead_claimants=model.counts_with_dead is not None,
        actions=actions,
        saved=RateTable(t("section.model"), saved),
        observations=Grid(t("model.observations"), t("model.action"), bases, counts),
        log_loss=Grid(t("model.log_loss"), t("model.action"), predictors, losses),
    )


def _losses(row: Row) -> list[Cell]:
    losses = (row.uniform, row.hirata, row.human)
    lowest = min(loss for loss in losses if loss is not None)
    return [Cell.of_score(loss, style="strong" * (loss == lowest)) for loss in losses]


def _paper_action(model: Model, action: str, observations: int, t: Words) -> PaperAction:
    table = rows(model.table(action, agent="hirata"))
    found = grouped(table, attrgetter("situation"))
    commonest = sorted(found, key=lambda situation: (-found[situation][0].total, situation))
    situations = [_situation(one, found[one], t) for one in commonest[:_SITUATIONS_SHOWN]]
    weighted = round(sum(row.count for row in table))
    return PaperAction(action, observations, weighted, len(found), situations)


def _situation(situation: str, choices: Sequence[Row], t: Words) -> Situation:
    counts = {name: int(count) for name, count in (part.split("=") for part in situation.split())}
    facts = [t("model.fact", name=_name(name, "feature", t), value=count) for name, count in counts.items()]
    values = {name: counts.get(name, 0) for name in _COUNTED}
    values["judged"] = sum(count for name, count in counts.items() if _CLASS.fullmatch(name))
    ranked = sorted(choices, key=lambda row: -row.count)
    lines = [
        RateRow(
            _name(row.choice, "choice", t), Share(row.count, row.total, row.probability, (row.low, row.high))
        )
        for row in ranked
    ]
    return Situation(facts or [t("model.blank")], values, lines)


def _name(identifier: str, group: str, t: Words) -> str:
    """A class of players such as `seer_h1w0` is spelt with its verdicts: seer claimant, judged ○."""
    parts = _CLASS.fullmatch(identifier)
    if not parts:
        return t.name(group, identifier)
    verdicts = "○" * int(parts["human"]) + "●" * int(parts["werewolf"])
    if not parts["claim"]:
        return t("feature.judged", verdicts=verdicts)
    claim = t.name("class", parts["claim"])
    if verdicts:
        return t("class.judged", claim=claim, verdicts=verdicts)
    return t("class.grey") if parts["claim"] == "none" else claim
