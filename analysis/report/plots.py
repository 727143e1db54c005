"""The report's plots, as SVG. Their letters are outlines, so need no font."""

from collections.abc import Mapping, Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from jinrolog.analysis.plotting import COLOURS, new_figure, render
from jinrolog.analysis.report.wording import Words
from jinrolog.core.support.intervals import Rate

_WIDTH = 4.4  # inches: narrow enough to be read on a phone
_LOOKS = {
    "real": ("#1f2328", "o"),
    "human": (COLOURS[0], "s"),
    "hirata": (COLOURS[1], "^"),
    "random": ("#9a9da3", "D"),
}
_OTHER = (COLOURS[2], "v")


def win_rate_plot(rates: Mapping[str, Rate], t: Words) -> str:
    """The paper's Table 9: a bar for each agent, and for the real games."""
    with new_figure(_WIDTH, 0.75 + 0.42 * len(rates)) as figure:
        axes = figure.subplots()
        for place, (agent, rate) in enumerate(rates.items()):
            low, high = rate.ci95
            colour = _LOOKS.get(agent, _OTHER)[0]
            axes.barh(place, rate.value, 0.6, color="#6b7078" if agent == "real" else colour)
            axes.plot((low, high), (place, place), color="black", linewidth=1, marker="|", markersize=6)
            axes.annotate(f"{rate.value:.1%}", (high, place), (5, 0), textcoords="offset points", va="center")
        axes.set_yticks(range(len(rates)), [t.agent(agent) for agent in rates])
        axes.set_xlim(0, 0.14 + max(rate.ci95[1] for rate in rates.values()))
        axes.set_xlabel(t("simulation.win_axis"))
        axes.set_xticks([tick for tick in axes.get_xticks() if tick <= min(1, axes.get_xlim()[1])])
        axes.xaxis.set_major_formatter(PercentFormatter(1, 0))
        axes.invert_yaxis()
        _quieten(axes)
        axes.grid(False, axis="y")
        return _image(figure)


def measure_plot(
    values: Sequence[str], series: Mapping[str, Mapping[str, Rate]], t: Words, *, axis: str, rate_is: str
) -> str:
    """Each agent's rate at each value, with its interval. `axis` is day, formation or role."""
    by_day = axis == "day"
    with new_figure(_WIDTH, 2.75) as figure:
        axes = figure.subplots()
        for order, (agent, rates) in enumerate(series.items()):
            shift = (order - (len(series) - 1) / 2) * (0.04 if by_day else 0.16)
            points = [(place + shift, rates[value]) for place, value in enumerate(values) if value in rates]
            if not points:
                continue
            places = [place for place, _ in points]
            colour, marker = _LOOKS.get(agent, _OTHER)
            lows, highs = ([rate.ci95[end] for _, rate in points] for end in (0, 1))
            axes.vlines(places, lows, highs, color=colour, linewidth=1, alpha=0.6)
            axes.plot(
                places, [rate.value for _, rate in points], color=colour, marker=marker, markersize=4,
                linewidth=1.4 if by_day else 0, label=t.agent(agent), clip_on=False,
            )  # fmt: skip
        axes.set_xticks(range(len(values)), values, fontsize=8 if axis == "role" else None)
        axes.set_xlabel(t(f"simulation.{axis}_axis"))
        axes.set_ylabel(rate_is)
        axes.set_xlim(-0.5, len(values) - 0.5)
        axes.set_ylim(0, min(1, axes.get_ylim()[1]))
        axes.yaxis.set_major_formatter(PercentFormatter(1, 0))
        axes.locator_params(axis="y", nbins=6, steps=[1, 2, 5, 10])
        figure.legend(
            loc="outside upper right",
            ncols=len(series),
            columnspacing=0.9,
            handletextpad=0.3,
            handlelength=1.2,
        )
        _quieten(axes)
        axes.grid(False, axis="x")
        return _image(figure)


def _quieten(axes: Axes) -> None:
    axes.spines[:].set_color("#b9b6ad")
    axes.tick_params(length=0, pad=5)
    axes.set_facecolor("none")


def _image(figure: Figure) -> str:
    figure.set_facecolor("none")
    return render(figure, "svg").decode()
