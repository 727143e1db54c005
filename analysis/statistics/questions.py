"""Running a question's SQL, and giving its counts a rate and an interval."""

from __future__ import annotations

from importlib.resources import files
from typing import TYPE_CHECKING, Literal, TypeAlias, get_args

from jinrolog.core.errors import UsageError
from jinrolog.core.intervals import Rate
from jinrolog.core.store import Store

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
]


def statistic(store: Store, question: Question) -> pd.DataFrame:
    """Answer one of the report's questions, such as `win_rate_by_formation`.

    Rows belong to a `population`: `people`, or one kind of program at one size (`aiwolf 15`). A rate
    comes as `count` out of `total`, with `rate` and the `low` and `high` ends of its 95% interval.
    """
    if question not in get_args(Question):
        raise UsageError(f"there is no question {question!r}; choose one of {', '.join(get_args(Question))}.")
    answer = store.query(files(__package__).joinpath(f"{question}.sql").read_text(encoding="utf-8"))
    if "total" not in answer:
        return answer
    rates = [Rate(count, total) for count, total in zip(answer["count"], answer["total"], strict=True)]
    return answer.assign(
        rate=[rate.value for rate in rates],
        low=[rate.ci95[0] for rate in rates],
        high=[rate.ci95[1] for rate in rates],
    )
