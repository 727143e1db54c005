"""The one kind of table that the report is made of: labelled rates."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, TypeAlias, TypeVar

from jinrolog.analysis.report.wording import Words
from jinrolog.core.intervals import Rate

if TYPE_CHECKING:
    import pandas as pd

Row: TypeAlias = Any
"""A row of a DataFrame, with its columns as attributes."""

R = TypeVar("R", Rate, "Share")


@dataclass(frozen=True, slots=True)
class Share:
    """A rate whose counts may be fractions: the model splits a choice that is known only in part."""

    hits: float
    total: float
    value: float
    ci95: tuple[float, float]


@dataclass(frozen=True, slots=True)
class Line(Generic[R]):
    """A rate with its label, a few smaller words, and a `mark` on its scale to compare it with."""

    label: str
    rate: R
    aside: str = ""
    mark: float | None = None


@dataclass(frozen=True, slots=True)
class RateTable:
    """Lines under a title."""

    title: str
    lines: Sequence[Line[Rate]]


def rows(frame: pd.DataFrame) -> list[Row]:
    """The rows of a frame, with None for what is missing."""
    return list(frame.astype(object).where(frame.notna(), None).itertuples(index=False))


def grouped(items: Iterable[Row], key: Callable[[Row], Any]) -> dict[Any, list[Row]]:
    """Rows by their key, in the order in which the keys first occur."""
    groups: dict[Any, list[Row]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


def rate_of(row: Row) -> Rate:
    """The rate of a row that has `count` and `total`."""
    return Rate(int(row.count), int(row.total))


def population_name(population: str, t: Words) -> str:
    """`people`, `aiwolf 15` or `simulated human 16`, in words."""
    source, *rest = population.split(" ")
    if not rest:
        return t.name("population", source)
    return t(
        "population.programs", source=" ".join([t.name("population", source), *rest[:-1]]), size=rest[-1]
    )
