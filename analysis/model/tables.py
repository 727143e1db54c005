"""The model as DataFrames, and answers to questions."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping

import pandas as pd

from jinrolog.analysis.model.actions import KIND_OF
from jinrolog.analysis.model.contents import Evidence, ModelContents
from jinrolog.analysis.model.paper_situation import BY_WOLVES
from jinrolog.core.errors import UsageError
from jinrolog.core.support.intervals import Rate

_FIGURES = ["count", "total", "probability", "low", "high"]
_VERDICT_CLASS = re.compile(r"h(0|[1-9][0-9]*)w(0|[1-9][0-9]*)")
_CONDITIONS = ("day", "seers", "mediums", "wolf_seers", "wolf_mediums", "results")
_TARGET_CLASS = re.compile(r"(seer|medium|none)_h(\d+)w(\d+)")
_CLAIMANTS = {"seer": "a seer claimant", "medium": "a medium claimant", "none": "another player"}
_MEANINGS = {
    "stay": "no change of claim",
    "none": "takes the claim back",
    "nobody": "the pack passes",
    "follow": "votes for the player executed",
    "stray": "votes for another player",
}
_WITHOUT_DATA = {
    "vote": "no recorded ballots, so all follow the call",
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
    _check_action(action)
    if agent == "hirata":
        situations = [(situation, n) for (name, situation), n in model.paper_counts.items() if name == action]
        situations.sort(key=lambda row: (-sum(row[1].values()), row[0]))
        rows = [(situation, *row) for situation, choices in situations for row in _shares(choices)]
        return pd.DataFrame(rows, columns=["situation", "choice", *_FIGURES])
    if agent != "human":
        raise UsageError(f"the model has no table for the agent {agent!r}; choose hirata or human.")
    return pd.DataFrame(_cells(model, action), columns=["situation", "choice", *_FIGURES, "weight"])


def answer(model: ModelContents, action: str, conditions: Mapping[str, int]) -> pd.DataFrame:
    """See `Model.ask`."""
    _check_action(action)
    for name, value in conditions.items():
        _check_condition(action, name, value)
    choices: defaultdict[str, float] = defaultdict(float)
    for day, situation, choice, n in model.counts.get(action, ()):
        facts = _facts(situation) | {"day": day}
        if all(facts.get(name, 0) == value for name, value in conditions.items()):
            choices[choice] += n
    rows = [(*row, _meaning(action, str(row[0]))) for row in _shares(choices)]
    return pd.DataFrame(rows, columns=["choice", *_FIGURES, "meaning"])


def _meaning(action: str, choice: str) -> str:
    if found := _TARGET_CLASS.fullmatch(choice):
        counts = ((int(found[2]), "human"), (int(found[3]), "werewolf"))
        verdicts = " and ".join(f"{species} by {n}" for n, species in counts if n)
        return f"{_CLAIMANTS[found[1]]}, " + (f"called {verdicts}" if verdicts else "with no verdict")
    return _MEANINGS.get(choice, f"{'reports' if action == 'fake_verdict' else 'claims'} {choice}")


def _facts(situation: str) -> dict[str, int]:
    facts = {name: int(n) for name, n in (fact.split("=") for fact in situation.split())}
    classes = [(found, n) for name, n in facts.items() if (found := _VERDICT_CLASS.fullmatch(name))]
    return facts | {"results": sum(n * (int(found[1]) + int(found[2])) for found, n in classes)}


def _shares(choices: Mapping[str, float]) -> list[tuple[object, ...]]:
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


def _check_action(action: str) -> None:
    if action not in KIND_OF:
        raise UsageError(f"there is no action {action!r}; choose one of {', '.join(KIND_OF)}.")


def _check_condition(action: str, name: str, value: object) -> None:
    if name not in _CONDITIONS and (name == "h0w0" or not _VERDICT_CLASS.fullmatch(name)):
        raise UsageError(
            f"there is no condition {name!r}; choose from {', '.join(_CONDITIONS)}, or a class like h1w0."
        )
    if not hasattr(value, "__index__") or value.__index__() < 0:
        raise UsageError(f"the condition {name} must be a whole number of 0 or more, not {value!r}.")
    if name.startswith("wolf_") and action not in BY_WOLVES:
        raise UsageError(f"only werewolves know {name}; leave it out, or ask about {', '.join(BY_WOLVES)}.")
    if name != "day" and KIND_OF[action] in ("verdict", "vote", "turn"):
        raise UsageError(f"{action} is counted by day alone; leave out {name}.")
