"""Pictures of a tournament's tables."""

from collections.abc import Sequence

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, PercentFormatter

from jinrolog.analysis.plotting import COLOURS, new_figure, save_figure
from jinrolog.core.roles import Role
from jinrolog.core.support.files import StrPath
from jinrolog.sim.studies.tournament.tally import ALL_ROLES, VOTE

_MARKERS = "osD^v"
_FEWEST_TRIES = 20  # a late day seen less often is noise


def plot_win_rates(win_rates: pd.DataFrame, setting: str, path: StrPath) -> None:
    """One group of points a role, one point with its interval an agent."""
    agents = list(win_rates["agent"].unique())
    roles = [str(role) for role in (*Role, ALL_ROLES) if role in set(win_rates["role"])]
    with new_figure(8, 4.2) as figure:
        axes = figure.subplots()
        for place, agent in enumerate(agents):
            rows = win_rates[win_rates["agent"] == agent]
            shift = 0.6 * ((place + 0.5) / len(agents) - 0.5)
            errors = [rows["rate"] - rows["low"], rows["high"] - rows["rate"]]
            colour, marker = _style(place)
            places = [roles.index(role) + shift for role in rows["role"]]
            axes.errorbar(places, rows["rate"], errors, fmt=marker, color=colour, markersize=5)
        axes.set_xticks(range(len(roles)), roles)
        axes.set(xlim=(-0.5, len(roles) - 0.5), ylabel="games won, with 95% interval")
        axes.set_title(f"Win rate by role ({setting})")
        axes.yaxis.set_major_formatter(PercentFormatter(1))
        axes.grid(False, axis="x")
        _legend(figure, agents)
        save_figure(figure, path)


def plot_by_day(by_day: pd.DataFrame, agents: Sequence[str], setting: str, path: StrPath) -> None:
    """One panel for the votes of each village role and one for the seer's divinations."""
    enough = by_day[by_day["tries"] >= min(_FEWEST_TRIES, by_day["tries"].max())]
    panels = list(enough.groupby(["action", "role"], sort=False))
    columns = min(3, len(panels)) or 1
    lines = -(-len(panels) // columns) or 1
    with new_figure(max(7, 3.2 * columns), 2.6 * lines + 1) as figure:
        for number, ((action, role), panel) in enumerate(panels, 1):
            axes = figure.add_subplot(lines, columns, number)
            for place, agent in enumerate(agents):
                rows = panel[panel["agent"] == agent]
                colour, marker = _style(place)
                axes.plot(rows["day"], rows["rate"], marker=marker, color=colour, markersize=4)
                axes.fill_between(rows["day"], rows["low"], rows["high"], color=colour, alpha=0.2, lw=0)
            axes.set_title(f"{role}: {'votes' if action == VOTE else 'divinations'}", fontsize=10)
            axes.set(xlabel="day", ylim=(0, 1))
            axes.xaxis.set_major_locator(MaxNLocator(integer=True))
            axes.yaxis.set_major_formatter(PercentFormatter(1))
        figure.suptitle(f"Share that hit a werewolf, with 95% band ({setting})")
        _legend(figure, agents)
        save_figure(figure, path)


def _style(place: int) -> tuple[str, str]:
    return COLOURS[place % len(COLOURS)], _MARKERS[place % len(_MARKERS)]


def _legend(figure: Figure, agents: Sequence[str]) -> None:
    styles = map(_style, range(len(agents)))
    marks = [Line2D([], [], color=colour, marker=marker, linestyle="") for colour, marker in styles]
    figure.legend(marks, agents, loc="outside lower center", ncols=min(len(agents), 5))
