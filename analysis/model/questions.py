"""Answers to `Model.ask`."""

import re
from collections.abc import Iterable, Mapping
from numbers import Integral
from typing import Any

import pandas as pd

from jinrolog.analysis.model import packed_rows
from jinrolog.analysis.model.actions import FORMER_NAMES, KIND_OF
from jinrolog.analysis.model.board_features import BOARD_FEATURES, PLAYER_FEATURES
from jinrolog.analysis.model.chooser_features import CHOOSER_FEATURES, OF_THE_CHOOSER, PICKS
from jinrolog.analysis.model.contents import ModelContents
from jinrolog.analysis.model.paper_situation import BY_WOLVES
from jinrolog.analysis.model.tables import FIGURES, check_action, shares
from jinrolog.core.errors import UsageError

_RANGE = re.compile(r"(-?\d+)(?:([-~〜])(-?\d+)?)?")
_VERDICT_CLASS = re.compile(r"h(0|[1-9][0-9]*)w(0|[1-9][0-9]*)")
_CONDITIONS = ("seers", "mediums", "wolf_seers", "wolf_mediums", "results")
_TARGET_CLASS = re.compile(r"(seer|medium|none)_h(\d+)w(\d+)")
_CLAIMANTS = {"seer": "a seer claimant", "medium": "a medium claimant", "none": "another player"}
_MEANINGS = {
    "stay": "no change of claim",
    "none": "takes the claim back",
    "nobody": "the pack passes",
    "follow": "votes for the player executed",
    "stray": "votes for another player",
    "picked": "such a player is picked",
    "passed_over": "another player is picked",
}


def answer(model: ModelContents, action: str, conditions: Mapping[str, object]) -> pd.DataFrame:
    """See `Model.ask`."""
    check_action(action)
    kind = KIND_OF[action]
    features = [*BOARD_FEATURES, *PLAYER_FEATURES, *CHOOSER_FEATURES[kind], *model.features]
    renamed = {old: new for new, old in FORMER_NAMES.items() if new in features}
    asked = {renamed.get(name, name): value for name, value in conditions.items()}
    of_situation = [name for name in asked if name != "day" and _is_of_situation(action, name, features)]
    by_feature = asked.keys() - {"day", *of_situation}
    rows = pd.DataFrame(model.counts.get(action, ()), columns=["day", "living_situation", "choice", "n"])
    if by_feature and len(rows):
        rows = packed_rows.unpack(model.options[action]) if action in model.options else pd.DataFrame()
        if lacking := sorted(by_feature - {*rows.columns}):
            raise UsageError(f"this model has no counts by {lacking[0]}; make a new one with `jinrolog fit`.")
    facts = {situation: _facts(situation) for situation in rows["living_situation"].unique()}
    meets = pd.Series(True, rows.index)
    for name, wanted in asked.items() if len(rows) else ():
        counted = {situation: own.get(name, 0) for situation, own in facts.items()}
        values = rows["living_situation"].map(counted) if name in of_situation else rows[name]
        meets &= values.isin(_values_meant(name, wanted, sorted(values.unique())))
    rows = rows[meets]
    choices: dict[Any, float] = rows[rows["n"] > 0].groupby("choice")["n"].sum().to_dict()
    if kind in PICKS and by_feature - {*BOARD_FEATURES, *OF_THE_CHOOSER} and len(rows):
        choices = {"picked": rows["n"].sum(), "passed_over": (rows["offered"] - rows["n"]).sum()}
    table = [(*row, _meaning(action, str(row[0]))) for row in shares(choices)]
    return pd.DataFrame(table, columns=["choice", *FIGURES, "meaning"])


def _is_of_situation(action: str, name: str, features: list[str]) -> bool:
    """Whether a condition reads the paper's situation, rather than a feature. It must be one or the other."""
    has_situation = KIND_OF[action] in ("claim", *PICKS)
    is_counted = name in _CONDITIONS or (name != "h0w0" and bool(_VERDICT_CLASS.fullmatch(name)))
    if name not in features and not (is_counted and has_situation):
        known = dict.fromkeys(["day", *((*_CONDITIONS, "h1w0") if has_situation else ()), *features])
        raise UsageError(f"{action} has no condition {name!r}; choose from {', '.join(known)}.")
    if is_counted and name.startswith("wolf_") and action not in BY_WOLVES:
        raise UsageError(f"only werewolves know {name}; leave it out, or ask about {', '.join(BY_WOLVES)}.")
    return is_counted and has_situation


def _values_meant(name: str, wanted: object, seen: list[Any]) -> list[Any]:
    """Those of the values seen that a condition allows. Among words, `3-1` is a word and no range."""
    if isinstance(wanted, Iterable) and not isinstance(wanted, str):
        return [value for one in wanted for value in _values_meant(name, one, seen)]
    if "," in (text := ("yes" if wanted else "no") if isinstance(wanted, bool) else str(wanted)):
        return _values_meant(name, text.split(","), seen)
    if not all(re.fullmatch(r"-?\d+", str(value)) for value in seen):
        if text not in seen:
            raise UsageError(f"{name} was never {text!r} here; choose from {', '.join(seen)}.")
        return [text]
    found = _RANGE.fullmatch(text) if isinstance(wanted, str | Integral) else None
    low = int(found[1]) if found else 0
    high = low if not found or not found[2] else int(found[3] or 1 << 60)
    if not found or high < low or low < 0 <= min(map(int, seen)):
        raise UsageError(f"{name} must be a whole number, or a range such as 2-3 or 4-, not {wanted!r}.")
    return [value for value in seen if low <= int(value) <= high]


def _meaning(action: str, choice: str) -> str:
    if found := _TARGET_CLASS.fullmatch(choice):
        counts = ((int(found[2]), "human"), (int(found[3]), "werewolf"))
        verdicts = " and ".join(f"{species} by {n}" for n, species in counts if n)
        return f"{_CLAIMANTS[found[1]]}, " + (f"called {verdicts}" if verdicts else "with no verdict")
    if action == "standing":
        return "suspected" if int(choice) > 0 else "trusted" if int(choice) else "neither"
    return _MEANINGS.get(choice, f"{'reports' if action == 'fake_verdict' else 'claims'} {choice}")


def _facts(situation: str) -> dict[str, int]:
    facts = {name: int(n) for name, n in (fact.split("=") for fact in situation.split())}
    classes = [(found, n) for name, n in facts.items() if (found := _VERDICT_CLASS.fullmatch(name))]
    return facts | {"results": sum(n * (int(found[1]) + int(found[2])) for found, n in classes)}
