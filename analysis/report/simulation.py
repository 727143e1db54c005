"""Simulated play beside real play."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter

from jinrolog.analysis.comparison import Comparison
from jinrolog.analysis.comparison.comparison import ENOUGH_REAL_GAMES
from jinrolog.analysis.report.plots import measure_plot, win_rate_plot
from jinrolog.analysis.report.tables import Row, grouped, rate_of, rows
from jinrolog.analysis.report.wording import Words
from jinrolog.core.intervals import Rate

_PAPER = {"random": Rate(2197, 10_000), "hirata": Rate(4235, 10_000), "real": Rate(2305, 3726)}
"""Table 9 of Hirata et al. 2015, from the counts in its section 4."""

_FORMATIONS_PLOTTED = 6
_FEWEST_GAMES = 10


@dataclass(frozen=True, slots=True)
class Measure:
    """One thing compared: a plot, and each agent's rate at each value."""

    name: str
    image: str
    values: Sequence[str]
    series: Mapping[str, Mapping[str, Rate]]


@dataclass(frozen=True, slots=True)
class Simulation:
    """The report's section on simulation. `distances` are by measure, then by agent."""

    cast: str
    folds: int
    rates: Mapping[str, Rate]
    paper: Mapping[str, Rate]
    agent: str
    image: str
    measures: Sequence[Measure]
    distances: Mapping[str, Mapping[str, Row]]

    @property
    def few(self) -> bool:
        """Whether the real games are too few to judge by."""
        return "real" in self.rates and self.rates["real"].total < ENOUGH_REAL_GAMES


def simulation(comparison: Comparison, t: Words) -> Simulation:
    """Plot a comparison. The headline goes to `human`, however well it does, or else to the last agent."""
    rates = {row.agent: Rate(row.wins, row.games) for row in rows(comparison.win_rates)}
    measures = grouped(rows(comparison.measures), attrgetter("measure"))
    distances = grouped(rows(comparison.distances), attrgetter("measure"))
    agents = [agent for agent in rates if agent != "real"]
    return Simulation(
        cast=comparison.cast,
        folds=comparison.folds,
        rates=rates,
        paper=_PAPER,
        agent="human" if "human" in agents else agents[-1],
        image=win_rate_plot(rates, t),
        measures=[
            _measure(name, found, t) for name, found in measures.items() if any(row.total for row in found)
        ],
        distances={name: {row.agent: row for row in found} for name, found in distances.items()},
    )


def _measure(name: str, found: Sequence[Row], t: Words) -> Measure:
    series = {
        agent: {str(row.value): rate_of(row) for row in own if row.total}
        for agent, own in grouped(found, attrgetter("agent")).items()
    }
    values = sorted({value for rates in series.values() for value in rates})
    by_day = all(value.isdecimal() for value in values)
    firm = {agent: _firm(rates) for agent, rates in series.items()}
    if by_day:
        values.sort(key=int)
        plotted = [value for value in values if any(value in rates for rates in firm.values())]
    else:
        guide = "real" if "real" in series else list(series)[-1]
        games = {value: (rate.total, rate.hits) for value, rate in series[guide].items()}
        values.sort(key=lambda value: games.get(value, (0, 0)), reverse=True)
        plotted = [value for value in values if value in firm[guide]][:_FORMATIONS_PLOTTED]
    return Measure(name, measure_plot(plotted, firm, t, by_day=by_day), values, series)


def _firm(rates: Mapping[str, Rate]) -> dict[str, Rate]:
    """Leave out the rates that rest on a handful of games, unless no rate has many more."""
    fewest = min(_FEWEST_GAMES, max((rate.total for rate in rates.values()), default=0) / _FEWEST_GAMES)
    return {value: rate for value, rate in rates.items() if rate.total >= fewest}
