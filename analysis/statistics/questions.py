"""Running a question's SQL, and giving its counts a rate and an interval."""

from __future__ import annotations

from importlib.resources import files
from typing import TYPE_CHECKING, Literal, TypeAlias, get_args

from jinrolog.analysis.model import make_choices
from jinrolog.core.errors import UsageError
from jinrolog.core.store.store import Store
from jinrolog.core.support.intervals import Rate

if TYPE_CHECKING:
    import pandas as pd

Question: TypeAlias = Literal[
    "corpus",
    "excluded",
    "unknown_messages",
    "win_rate",
    "win_rate_by_size",
    "win_rate_by_cast",
    "win_rate_by_land",
    "win_rate_by_formation",
    "win_rate_by_lineup",
    "formations",
    "behind_formations",
    "claim_days",
    "attacks",
    "winners",
    "targets",
    "known_targets",
    "night_outcomes",
    "ballots",
    "revotes",
    "fates",
    "dummy_roles",
    "sparing",
    "suspicions",
    "believed_seers",
    "attack_motives",
]

_OVER_CHOICES = ("targets", "known_targets", "night_outcomes")
_SUMS = ["count", "total", "expected"]
_FIGURES = ["count", "total", "villages", "chance", "rate", "low", "high", "excess_low", "excess_high"]
_RESAMPLES = 1000
_FEWEST_VILLAGES = 5  # with fewer, resampling says nothing, and the interval is all that is possible


def statistic(store: Store, question: Question) -> pd.DataFrame:
    """Answer one of the report's questions.

    Args:
        store: The games. Unfinished ones, and those with a problem, are not counted.
        question: The name of a `.sql` file in this folder, such as `win_rate_by_formation`, whose first
            lines say what it counts. `attacks` is the wolves' part of `targets`, by `victim`.

    Returns:
        Rows that each belong to a `population`: `people` (人狼BBS), `ruru`, `wakamete`, or one kind of
        program at one size (`aiwolf 15`). A rate comes as `count` out of `total`, with `rate` and the `low`
        and `high` ends of its 95% interval. The questions on the discussion resample whole `villages` for it.
        They add `chance`, and `excess_low` and `excess_high`, the interval of the rate less the chance.

    >>> list(statistic(Store(), "win_rate"))
    ['population', 'count', 'total', 'rate', 'low', 'high']
    """
    if question not in get_args(Question):
        raise UsageError(f"there is no question {question!r}; choose one of {', '.join(get_args(Question))}.")
    if question == "attacks":
        attacks = statistic(store, "targets").query("action == 'attack'").reset_index(drop=True)
        return attacks.drop(columns="action").rename(columns={"target": "victim"})
    if question in _OVER_CHOICES:
        make_choices(store)
    answer = store.query(files(__package__).joinpath(f"{question}.sql").read_text(encoding="utf-8"))
    if "expected" in answer:
        return _over_villages(answer)
    if "total" not in answer:
        return answer
    rates = [Rate(count, total) for count, total in zip(answer["count"], answer["total"], strict=True)]
    return answer.assign(
        rate=[rate.value for rate in rates],
        low=[rate.ci95[0] for rate in rates],
        high=[rate.ci95[1] for rate in rates],
    )


def _over_villages(by_village: pd.DataFrame) -> pd.DataFrame:
    """Sum the rows of single villages. The choices in one game hang together, so games are resampled."""
    import numpy as np
    import pandas as pd

    keys, rows = [column for column in by_village if column not in ("village", *_SUMS)], []
    for key, group in by_village.sort_values("village").groupby(keys):
        sums, villages = group[_SUMS].to_numpy(float), len(group)
        count, total, expected = sums.sum(0)
        ends = [0.0, 1.0, -expected / total, 1 - expected / total]
        if villages >= _FEWEST_VILLAGES:
            generator = np.random.default_rng(0)
            drawn = np.array(
                [sums[generator.integers(villages, size=villages)].sum(0) for _ in range(_RESAMPLES)]
            )
            rates = np.array([drawn[:, 0], drawn[:, 0] - drawn[:, 2]]) / drawn[:, 1]
            ends = np.quantile(rates, [0.025, 0.975], axis=1).T.ravel().round(6).tolist()
        rows.append(
            (*key, int(count), int(total), villages, round(expected / total, 6), count / total, *ends)
        )
    return pd.DataFrame(rows, columns=[*keys, *_FIGURES])
