"""The win table as a plot."""

import numpy as np

from jinrolog.core.support.files import StrPath
from jinrolog.sim.onuw.experiment import Experiment


def draw_wins(experiment: Experiment, path: StrPath) -> None:
    """Plot each pairing's win rate beside the authors'.

    Args:
        experiment: What `simulate` gave.
        path: The file to write. Its name ends in .png, .svg or .pdf.
    """
    from jinrolog.analysis.plotting import COLOURS, new_figure, save_figure

    table = experiment.pairings
    rows, rate = np.arange(len(table)), table["dealt_win_rate"]
    with new_figure(6, 1.4 + 0.2 * len(table)) as figure:
        axes = figure.subplots()
        errors = (rate - table["ci95_low"], table["ci95_high"] - rate)
        axes.errorbar(rate, rows, xerr=errors, fmt="o", markersize=4, label="ours (95%)")
        axes.plot(table["dealt_win_rate_majority"], rows, "x", color=COLOURS[2], label="if three votes kill")
        if table["authors_low"].notna().any():
            middle = (table["authors_low"] + table["authors_high"]) / 2
            spread = table["authors_high"] - middle
            axes.errorbar(middle, rows, xerr=spread, fmt="s", markersize=4, color=COLOURS[1], label="authors")
        axes.set_yticks(rows, list(table["village"] + " / " + table["werewolf"]))
        axes.set(xlim=(-0.02, 1.02), ylim=(len(table) - 0.5, -0.5), ylabel="Village / werewolf")
        axes.set_xlabel(f"Win rate of the dealt werewolf, {experiment.scenario}")
        figure.legend(loc="outside upper right", ncols=3)
        save_figure(figure, path)
