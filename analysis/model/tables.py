"""The model as DataFrames."""

from collections.abc import Iterator, Mapping

import pandas as pd

from jinrolog.analysis.model.actions import KIND_OF
from jinrolog.analysis.model.contents import Evidence, ModelContents
from jinrolog.core.errors import UsageError
from jinrolog.core.support.intervals import Rate

FIGURES = ["count", "total", "probability", "low", "high"]
_WITHOUT_DATA = {
    "vote": "no recorded ballots, so all follow the call",
    "standing": "no opinions, so standing plays no part",
    **dict.fromkeys(("first_call", "guard_outcome", "first_turn", "later_turn", "threatened"), "no data"),
}
_NOTHING = Evidence(0, 0, 0, 0, 0, 0, 0, 0)


def observations(model: ModelContents) -> pd.DataFrame:
    """See `Model.observations`."""
    rows = []
    for action in KIND_OF:
        seen = model.evidence.get(action, _NOTHING)
        note = f"{seen.partial:,} known only to be one of several players" if seen.partial else ""
        if action not in model.evidence:
            note = _WITHOUT_DATA.get(action, "no data: falls back to uniform")
        rows.append((action, seen.recorded, seen.reported, seen.inferred, note))
    return pd.DataFrame(rows, columns=["action", "recorded", "reported", "inferred", "note"])


def log_loss(model: ModelContents) -> pd.DataFrame:
    """See `Model.log_loss`."""
    rows = [
        (
            action,
            seen.recorded + seen.reported + seen.inferred,
            seen.uniform,
            seen.hirata,
            seen.human,
            seen.insight,
        )
        for action in KIND_OF
        if (seen := model.evidence.get(action))
    ]
    return pd.DataFrame(rows, columns=["action", "observations", "uniform", "hirata", "human", "insight"])


def table(model: ModelContents, action: str, agent: str) -> pd.DataFrame:
    """See `Model.table`."""
    check_action(action)
    if agent == "hirata":
        situations = [(situation, n) for (name, situation), n in model.paper_counts.items() if name == action]
        situations.sort(key=lambda row: (-sum(row[1].values()), row[0]))
        rows = [(situation, *row) for situation, choices in situations for row in shares(choices)]
        return pd.DataFrame(rows, columns=["situation", "choice", *FIGURES])
    if agent != "human":
        raise UsageError(f"the model has no table for the agent {agent!r}; choose hirata or human.")
    return pd.DataFrame(_cells(model, action), columns=["situation", "choice", *FIGURES, "weight"])


def shares(choices: Mapping[str, float]) -> list[tuple[object, ...]]:
    """Each choice with its `FIGURES`, the commonest first."""
    ranked = sorted(choices.items(), key=lambda row: (-row[1], row[0]))
    return [(choice, *_figures(n, sum(choices.values()))) for choice, n in ranked]


def _figures(count: float, total: float) -> tuple[float, ...]:
    share = count / total if total else 0.0
    low, high = Rate(min(round(count), round(total)), round(total)).ci95
    return round(count, 3), round(total, 3), share, min(low, share), max(high, share)


def _cells(model: ModelContents, action: str) -> Iterator[tuple[object, ...]]:
    for term in model.weights.get(KIND_OF[action], ()):
        for values, cell in term.cells.items():
            facts = [f"{feature}={value}" for feature, value in zip(term.features, values, strict=True)]
            yield " ".join(facts[1:]), facts[0], *_figures(cell.chosen, cell.offered), cell.weight


def check_action(action: str) -> None:
    """Refuse the name of an action that is not counted."""
    if action not in KIND_OF:
        raise UsageError(f"there is no action {action!r}; choose one of {', '.join(KIND_OF)}.")
