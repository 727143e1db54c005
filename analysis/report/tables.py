"""The two kinds of table that the report is made of: lines of rates on a scale, and grids of figures."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

from jinrolog.analysis.report.wording import Words
from jinrolog.core.sources import SOURCES
from jinrolog.core.support.intervals import Rate

if TYPE_CHECKING:
    import pandas as pd

Row: TypeAlias = Any
"""A row of a DataFrame, with its columns as attributes."""


@dataclass(frozen=True, slots=True)
class Share:
    """A rate with its own interval. Its counts may be fractions: the model splits a choice known in part."""

    hits: float
    total: float
    value: float
    ci95: tuple[float, float]


@dataclass(frozen=True, slots=True)
class RateRow:
    """A rate with its label, a few smaller words, and a `mark` on its scale to compare it with."""

    label: str
    rate: Rate | Share
    aside: str = ""
    mark: float | None = None


@dataclass(frozen=True, slots=True)
class RateTable:
    """Lines under a title. `mark_is` says what their marks stand for."""

    title: str
    lines: Sequence[RateRow]
    mark_is: str = ""


@dataclass(frozen=True, slots=True)
class Cell:
    """A `value` and its `text` on the page, with its interval and the counts behind it if it has them."""

    value: float | str | None
    text: str
    interval: tuple[float, float] | None = None
    counts: tuple[float, float] | None = None
    style: str = ""  # CSS classes

    @classmethod
    def of_rate(cls, rate: Rate | Share | None, style: str = "", digits: int = 1) -> Cell:
        """A percentage, or a dash for a rate out of nothing."""
        if rate is None or not rate.total:
            return cls(None, "–")
        return cls(rate.value, f"{rate.value:.{digits}%}", rate.ci95, (rate.hits, rate.total), style)

    @classmethod
    def of_score(
        cls,
        value: float | None,
        low: float | None = None,
        high: float | None = None,
        counts: tuple[float, float] | None = None,
        style: str = "strong",
    ) -> Cell:
        """A figure with three decimals, such as an F1 or a distance."""
        interval = None if low is None or high is None else (low, high)
        return cls(value, score(value), interval, counts, style)

    @classmethod
    def of_count(cls, count: float) -> Cell:
        """A number of things."""
        return cls(count, number(count))

    @classmethod
    def of_text(cls, text: str) -> Cell:
        """Words."""
        return cls(text, text, style="text")

    @property
    def details(self) -> list[str]:
        """The small print under the value: its interval, and its counts."""
        ends = (f"{100 * end:.1f}" if self.text.endswith("%") else score(end) for end in self.interval or ())
        return [part for part in ("–".join(ends), "/".join(map(number, self.counts or ()))) if part]


@dataclass(frozen=True, slots=True)
class GridRow:
    """A label, a few smaller words, and a cell for each column."""

    label: str
    cells: Sequence[Cell]
    aside: str = ""


@dataclass(frozen=True, slots=True)
class Grid:
    """Rows of cells under column `heads`. `corner` says what the rows' labels are."""

    title: str
    corner: str
    heads: Sequence[str]
    rows: Sequence[GridRow]


@dataclass(frozen=True, slots=True)
class ReportQuestion:
    """One question. `key` finds its words, and `answer` is empty if the games cannot answer it."""

    key: str
    answer: str = ""
    tables: Sequence[RateTable] = ()
    grid: Grid | None = None
    note: str = ""


def number(count: float) -> str:
    """A count, which may be a fraction.

    >>> number(1200), number(1.25)
    ('1,200', '1.2')
    """
    return f"{count:,.1f}".removesuffix(".0")


def score(value: float | None) -> str:
    """A figure with three decimals, or a dash."""
    return "–" if value is None else f"{value:.3f}"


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
    kind = " ".join([t.name("population", source), *map(t.agent, rest[:-1])])
    return t("population.programs", source=kind, size=rest[-1])


def population_words(population: str, t: Words) -> Words:
    """The words for a population's games, with its site's own names for the roles."""
    source = population.partition(" ")[0]
    return t.of_source(source if source in SOURCES else "site")
