"""The paper's action probabilities, with situations and choices put into words."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter

from jinrolog.analysis.model import PAPER_ACTIONS, Model
from jinrolog.analysis.report.tables import Line, Row, Share, grouped, population_name, rows
from jinrolog.analysis.report.wording import Words

_SITUATIONS_SHOWN = 24
_CLASS = re.compile(r"(?:(?P<claim>[a-z]+)_)?h(?P<human>\d+)w(?P<werewolf>\d+)")


@dataclass(frozen=True, slots=True)
class Situation:
    """What the player could see, and what people did then."""

    facts: Sequence[str]
    lines: Sequence[Line[Share]]


@dataclass(frozen=True, slots=True)
class Choice:
    """One of the paper's actions in its commonest situations, out of `situation_count`."""

    action: str
    observations: int
    situation_count: int
    situations: Sequence[Situation]


@dataclass(frozen=True, slots=True)
class Probabilities:
    """The report's section on the model."""

    population: str
    villages: int
    choices: Sequence[Choice]
    observations: Sequence[Row]
    log_loss: Mapping[str, Row]


def probabilities(model: Model, t: Words) -> Probabilities:
    """The tables of a model."""
    return Probabilities(
        population=population_name(model.population, t),
        villages=model.villages,
        choices=[_choice(action, rows(model.table(action, agent="hirata")), t) for action in PAPER_ACTIONS],
        observations=rows(model.observations),
        log_loss={row.action: row for row in rows(model.log_loss)},
    )


def _choice(action: str, table: Sequence[Row], t: Words) -> Choice:
    found = grouped(table, attrgetter("situation"))
    commonest = sorted(found, key=lambda situation: (-found[situation][0].total, situation))
    situations = [_situation(one, found[one], t) for one in commonest[:_SITUATIONS_SHOWN]]
    return Choice(action, round(sum(row.count for row in table)), len(found), situations)


def _situation(situation: str, choices: Sequence[Row], t: Words) -> Situation:
    features = (part.partition("=") for part in situation.split())
    facts = [
        t("model.fact", name=_name(feature, "feature", t), value=value) for feature, _, value in features
    ]
    ranked = sorted(choices, key=lambda row: -row.count)
    lines = [
        Line(
            _name(row.choice, "choice", t), Share(row.count, row.total, row.probability, (row.low, row.high))
        )
        for row in ranked
    ]
    return Situation(facts or [t("model.blank")], lines)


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
