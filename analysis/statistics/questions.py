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
]

_OVER_CHOICES = ("targets", "known_targets", "night_outcomes")


def statistic(store: Store, question: Question) -> pd.DataFrame:
    """Answer one of the report's questions.

    Args:
        store: The games. Unfinished ones, and those with a problem, are not counted.
        question: The name of a `.sql` file in this folder, such as `win_rate_by_formation`, whose first
            lines say what it counts. `attacks` is the wolves' part of `targets`, by `victim`.

    Returns:
        Rows that each belong to a `population`: `people` (人狼BBS), `ruru`, `wakamete`, or one kind of
        program at one size (`aiwolf 15`). A rate comes as `count` out of `total`, with `rate` and the `low`
        and `high` ends of its 95% interval.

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
    if "total" not in answer:
        return answer
    rates = [Rate(count, total) for count, total in zip(answer["count"], answer["total"], strict=True)]
    return answer.assign(
        rate=[rate.value for rate in rates],
        low=[rate.ci95[0] for rate in rates],
        high=[rate.ci95[1] for rate in rates],
    )
