"""The authors' three figures, with their values drawn beside ours."""

from pathlib import Path

import pandas as pd

from jinrolog.core.support.files import StrPath

_FIGURES = (
    ("win-rate.png", "village_win_rate", "Village win rate"),
    ("correct-updates.png", "correct_updates", "Share of correct updates"),
    ("rounds.png", "rounds", "Rounds a game"),
)


def draw_figures(table: pd.DataFrame, folder: StrPath) -> list[Path]:
    """Draw the authors' three figures, with their values as dotted lines.

    Args:
        table: What `simulate` gave.
        folder: Where to write them.

    Returns:
        The paths of `win-rate.png`, `correct-updates.png` and `rounds.png`.
    """
    paths = [Path(folder, name) for name, _, _ in _FIGURES]
    for path, (_, column, label) in zip(paths, _FIGURES, strict=True):
        _draw(table, column, label, path)
    return paths


def _draw(table: pd.DataFrame, column: str, label: str, path: Path) -> None:
    from jinrolog.analysis.plotting import COLOURS, new_figure, save_figure

    with new_figure(5.2, 3.4) as figure:
        axes = figure.subplots()
        for colour, (setting, rows) in zip(COLOURS, table.groupby("setting", sort=False), strict=False):
            wolves = rows["werewolves"]
            axes.plot(wolves, rows[column], "o-", color=colour, markersize=4, label=setting)
            axes.plot(wolves, rows[f"authors_{column}"], ":", color=colour)
            if column == "village_win_rate":
                axes.fill_between(wolves, rows["ci95_low"], rows["ci95_high"], color=colour, alpha=0.15, lw=0)
        axes.plot([], [], ":", color=COLOURS[-1], label="authors")
        axes.set(xlabel="Werewolves among 20 players", ylabel=label, xticks=table["werewolves"].unique())
        source = "program" if table["as_authors"].all() else "write-up"
        axes.set_title(f"Played as in the authors' {source}", fontsize="medium")
        axes.set_ylim(0, None if column == "rounds" else 1)
        figure.legend(loc="outside lower center", ncols=4, columnspacing=1.2, handlelength=1.6)
        save_figure(figure, path)
