"""Simulated play beside real play."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter

from jinrolog.analysis.comparison import Comparison
from jinrolog.analysis.comparison.comparison import ENOUGH_REAL_GAMES, DeclaredTrait
from jinrolog.analysis.report.plots import measure_plot, win_rate_plot
from jinrolog.analysis.report.tables import Cell, Grid, GridRow, Row, grouped, rate_of, rows
from jinrolog.analysis.report.wording import Words
from jinrolog.core.roles import Role
from jinrolog.core.support.intervals import Rate

_PAPER = {"random": Rate(2197, 10_000), "hirata": Rate(4235, 10_000), "real": Rate(2305, 3726)}
"""Table 9 of Hirata et al. 2015, from the counts in its section 4."""

_MOST_PLOTTED = 6
_FEWEST_GAMES = 10


@dataclass(frozen=True, slots=True)
class Measure:
    """One thing compared: a plot, and each agent's rate at each value."""

    name: str
    plot: str
    table: Grid


@dataclass(frozen=True, slots=True)
class ClassifierTest:
    """How well a forest tells each agent's games from real ones, and the facts that betray one agent."""

    headline: Row
    aucs: Grid
    giveaways: Grid


@dataclass(frozen=True, slots=True)
class Simulation:
    """The report's section on simulation. `agent` is the one whose win rate is the headline."""

    cast: str
    folds: int
    rates: Mapping[str, Rate]
    agent: str
    plot: str
    win_rates: Grid
    traits: Sequence[DeclaredTrait]
    measures: Sequence[Measure]
    distances: Grid
    classifier: ClassifierTest | None

    @property
    def few(self) -> bool:
        """Whether the real games are too few to judge by."""
        return "real" in self.rates and self.rates["real"].total < ENOUGH_REAL_GAMES


def simulation(comparison: Comparison, t: Words, *, plots: bool = True) -> Simulation:
    """A comparison as tables and, unless they are for a terminal, `plots`.

    The headline goes to `human`, however well it does, or else to the last agent.
    """
    rates = {row.agent: Rate(row.wins, row.games) for row in rows(comparison.win_rates)}
    measures = grouped(rows(comparison.measures), attrgetter("measure"))
    agents = [agent for agent in rates if agent != "real"]
    headline = "human" if "human" in agents else agents[-1]
    return Simulation(
        cast=comparison.cast,
        folds=comparison.folds,
        rates=rates,
        agent=headline,
        plot=win_rate_plot(rates, t) if plots else "",
        win_rates=_win_rates(rates, t),
        traits=comparison.traits,
        measures=[
            _measure(name, found, t, plots)
            for name, found in measures.items()
            if any(row.total for row in found)
        ],
        distances=_distances(rows(comparison.distances), t),
        classifier=_classifier_test(comparison, headline, t),
    )


def _win_rates(rates: Mapping[str, Rate], t: Words) -> Grid:
    lines = [
        GridRow(
            t.agent(agent),
            [Cell.of_rate(rate), Cell.of_rate(_PAPER.get(agent), digits=2)],
            t.texts.get(f"agent_is.{agent}", ""),
        )
        for agent, rate in rates.items()
    ]
    return Grid(
        t("simulation.table9"), t("simulation.agent"), [t("simulation.here"), t("simulation.paper")], lines
    )


def _distances(found: Sequence[Row], t: Words) -> Grid:
    cells = {(row.measure, row.agent): Cell.of_score(row.distance, row.low, row.high) for row in found}
    agents = list(dict.fromkeys(row.agent for row in found))
    lines = [
        GridRow(t.name("measure", name), [cells.get((name, agent), Cell.of_score(None)) for agent in agents])
        for name in dict.fromkeys(row.measure for row in found)
    ]
    heads = [t("simulation.noise") if agent == "real" else t.agent(agent) for agent in agents]
    return Grid(t("simulation.distances"), t("csv.label"), heads, lines)


def _classifier_test(comparison: Comparison, agent: str, t: Words) -> ClassifierTest | None:
    aucs = {row.agent: row for row in rows(comparison.classifier)}
    if agent not in aucs:
        return None
    by_agent = [
        GridRow(t.agent(name), [Cell.of_score(row.auc, row.low, row.high)]) for name, row in aucs.items()
    ]
    by_fact = [
        GridRow(
            t.translate("fact", row.fact),
            [*(Cell(mean, f"{mean:.2f}") for mean in (row.real, row.simulated)), Cell.of_score(row.auc)],
        )
        for row in rows(comparison.giveaways)
        if row.agent == agent
    ]
    heads = [t("agent.real"), t("classifier.simulated"), t("classifier.alone")]
    return ClassifierTest(
        aucs[agent],
        Grid(t("classifier.table"), t("simulation.agent"), [t("classifier.auc")], by_agent),
        Grid(t("classifier.facts", agent=t.agent(agent)), t("classifier.fact"), heads, by_fact),
    )


def _measure(name: str, found: Sequence[Row], t: Words, plots: bool) -> Measure:
    kinds = {str(row.value) for row in found}
    axis = "day" if all(map(str.isdecimal, kinds)) else "role" if kinds <= set(Role) else "formation"
    series = {
        agent: {t.name(axis, row.value): rate_of(row) for row in own if row.total}
        for agent, own in grouped(found, attrgetter("agent")).items()
    }
    values = sorted({value for rates in series.values() for value in rates})
    firm = {agent: _firm(rates) for agent, rates in series.items()}
    if axis == "day":
        values.sort(key=int)
        plotted = [value for value in values if any(value in rates for rates in firm.values())]
    else:
        guide = "real" if series.get("real") else [agent for agent in series if series[agent]][-1]
        games = {value: (rate.total, rate.hits) for value, rate in series[guide].items()}
        values.sort(key=lambda value: games.get(value, (0, 0)), reverse=True)
        plotted = [value for value in values if value in firm[guide]][:_MOST_PLOTTED]
    lines = [
        GridRow(value, [Cell.of_rate(rates.get(value)) for rates in series.values()]) for value in values
    ]
    heads = [t.agent(agent) for agent in series]
    table = Grid(t.name("measure", name), t(f"simulation.{axis}_axis"), heads, lines)
    if not (plots and plotted):
        return Measure(name, "", table)
    rate_is = t.texts.get(f"rate_axis.{name}", t("rate_axis.games"))
    return Measure(name, measure_plot(plotted, firm, t, axis=axis, rate_is=rate_is), table)


def _firm(rates: Mapping[str, Rate]) -> dict[str, Rate]:
    """Leave out the rates that rest on a handful of games, unless no rate has many more."""
    fewest = min(_FEWEST_GAMES, max((rate.total for rate in rates.values()), default=0) / _FEWEST_GAMES)
    return {value: rate for value, rate in rates.items() if rate.total >= fewest}
