"""Scoring a user's predictions on the benchmark, beside its baselines."""

import json
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from jinrolog.analysis.estimation.facts import Flags, Floats
from jinrolog.core.errors import InputError
from jinrolog.core.support.files import StrPath

_BASELINES = ("chance", "reasoner", "model")
_MEASURES = ("accuracy", "brier")
_COLUMNS = "question method measure items villages value low high lead lead_low lead_high"
_RESAMPLES = 2000
_FEWEST_VILLAGES = 5  # with fewer, resampling gives intervals that are far too narrow


def evaluate_tasks(predictions: StrPath, folder: StrPath) -> pd.DataFrame:
    """Score a JSON Lines file of `{"id": ..., "prediction": ...}` on the `folder` that `export_tasks` wrote.

    A prediction is an option, a list of options, a chance for each option (as a list, or by name with 0 for
    the rest), or null for no answer, which is scored as chance. Only the items in the file are scored.

    One row for each `question`, `method` (yours, chance, reasoner, model) and `measure`. With k right
    options, `accuracy` is the share of the k likeliest that are right, ties being shared. `brier` is the mean
    squared error over the options. `lead` is your value less the method's, on the same `items`. The 95%
    intervals resample villages, and need five.

    `attrs` counts the `unanswered`, and the `unscored` of the splits in use.
    """
    answers, baselines = _part(folder, "answers"), _part(folder, "baselines")
    if answers.keys() != baselines.keys():
        raise InputError(folder, "its answers and baselines differ; write it again with `export tasks`.")
    given: dict[str, Floats | None] = {}
    for number, row in _rows(Path(predictions), ("id", "prediction")):
        try:
            if row["id"] in given or row["id"] not in answers:
                raise ValueError("comes twice" if row["id"] in given else f"is no item of {folder}")
            given[row["id"]] = _chances(row["prediction"], answers[row["id"]]["options"])
        except ValueError as error:
            raise InputError(predictions, f"line {number}: {row['id']} {error}.") from None
    if not given:
        raise InputError(predictions, 'it is empty; write one {"id": ..., "prediction": ...} a line.')
    scores = defaultdict(list)
    for item, own in sorted(given.items()):
        about, others = answers[item], baselines[item]
        truth = np.isin(about["options"], about["answer"])
        yours = _measures(np.array(others["chance"]) if own is None else own, truth)
        for method in ("yours", *(name for name in _BASELINES if others[name])):
            theirs = yours if method == "yours" else _measures(np.array(others[method]), truth)
            for measure, mine, its in zip(_MEASURES, yours, theirs, strict=True):
                scores[about["question"], method, measure].append((about["village"], its, mine - its))
    table = pd.DataFrame([(*key, *_summary(rows)) for key, rows in scores.items()], columns=_COLUMNS.split())
    splits = {answers[item]["split"] for item in given}
    table.attrs = {
        "unanswered": sum(own is None for own in given.values()),
        "unscored": sum(about["split"] in splits for about in answers.values()) - len(given),
    }
    return table


def _part(folder: StrPath, name: str) -> dict[str, dict[str, Any]]:
    keys = ("id", *_BASELINES) if name == "baselines" else ("id", "village", "question", "options", "answer")
    if not (paths := sorted(Path(folder, name).glob("*.jsonl"))):
        raise InputError(folder, f"it has no {name}; give the folder that `jinrolog export tasks` wrote.")
    return {row["id"]: row | {"split": path.stem} for path in paths for _, row in _rows(path, keys)}


def _rows(path: Path, keys: Sequence[str]) -> Iterator[tuple[int, dict[str, Any]]]:
    try:
        data = path.read_bytes()
        text = data.decode(json.detect_encoding(data))
    except OSError as error:
        raise InputError(path, f"it cannot be read ({error.strerror}).") from error
    except UnicodeError:
        raise InputError(path, "its encoding is not known; save it as UTF-8.") from None
    for number, line in enumerate(text.replace("\r\n", "\n").replace("\r", "\n").split("\n"), 1):
        try:
            row = json.loads(line) if line.strip() else None
        except (ValueError, RecursionError):
            row = None
        if isinstance(row, dict) and row.keys() >= set(keys) and isinstance(row["id"], str):
            yield number, row
        elif line.strip():
            raise InputError(path, f"line {number} is not a JSON object with {' and '.join(keys)}.")


def _chances(prediction: object, options: Sequence[str]) -> Floats | None:
    """A chance for each option. Raises `ValueError` with what is wrong."""
    if prediction is None:
        return None
    listed = prediction if isinstance(prediction, list) else [prediction]
    if isinstance(prediction, dict):
        by_place = {_place(name, options): chance for name, chance in prediction.items()}
        if len(by_place) < len(prediction):
            raise ValueError("names an option twice")
        listed = [by_place.get(place, 0) for place in range(len(options))]
    elif all(isinstance(name, str) for name in listed):
        return np.isin(range(len(options)), [_place(str(name), options) for name in listed]).astype(float)
    if len(listed) != len(options) or not all(
        isinstance(one, int | float) and 0 <= one <= 1 for one in listed
    ):
        raise ValueError(f"needs names, or a chance from 0 to 1 for each of its {len(options)} options")
    return np.array(listed, float)


def _place(name: str, options: Sequence[str]) -> int:
    """The option of this name, in any width, case and spacing, or the only one with this as its last word."""

    def words(text: str) -> list[str]:
        return unicodedata.normalize("NFKC", text).casefold().split()

    if name in options:
        return options.index(name)
    for start in (0, -1):
        found = [at for at, one in enumerate(options) if "".join(words(one)[start:]) == "".join(words(name))]
        if len(found) == 1:
            return found[0]
    raise ValueError(f"has no option {name!r}; choose from {', '.join(options)}, or write null")


def _measures(chances: Floats, truth: Flags) -> tuple[float, float]:
    right = max(int(truth.sum()), 1)
    above, tied = (chances > chances[:, None]).sum(axis=1), (chances == chances[:, None]).sum(axis=1)
    picked = np.clip((right - above) / tied, 0, 1)
    return float(picked @ truth / right), float(((chances - truth) ** 2).mean())


def _summary(rows: Sequence[tuple[str, float, float]]) -> tuple[float, ...]:
    """The counts, and then the mean value and the mean lead, each with its interval."""
    names, villages = np.unique([row[0] for row in rows], return_inverse=True)
    figures = np.array([row[1:] for row in rows])
    draws = np.random.default_rng(0).multinomial(len(names), np.full(len(names), 1 / len(names)), _RESAMPLES)
    means = draws[:, villages] @ figures / draws[:, villages].sum(axis=1, keepdims=True)
    low, high = (
        np.quantile(means, [0.025, 0.975], axis=0)
        if len(names) >= _FEWEST_VILLAGES
        else np.full((2, 2), np.nan)
    )
    return len(rows), len(names), *np.column_stack([figures.mean(axis=0), low, high]).ravel()
