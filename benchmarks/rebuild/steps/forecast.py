"""The Brier scores and the calibration plot of forecasts.md, from every morning of the real villages.

Each village is forecast by a model that was fitted without it, and each baseline is cross-validated over
the same folds. Only the baselines are fitted to who won.
"""

import pickle
from collections.abc import Iterator, Sequence
from functools import cache, partial
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.ticker import PercentFormatter
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from benchmarks.rebuild.workspace import Workspace
from jinrolog.analysis.model.fitting import fit_folds
from jinrolog.analysis.plotting import COLOURS, new_figure, save_figure
from jinrolog.core import Event, Role, Side, Store, Village
from jinrolog.core.state import count, set_of
from jinrolog.core.support.files import write_file
from jinrolog.extractors import find_events
from jinrolog.extractors.public import Reader
from jinrolog.sim import forecast
from jinrolog.sim.play.view import Board
from jinrolog.sim.studies.positions import Replay

PAGE = "docs/results/forecasts.md"
GAMES = 40  # a position
VIEWS = ("roles", "onlooker")
LAST_DAY = 7  # later mornings are pooled with it
FEW_ALIVE = 8
SPECIALISTS = (Role.SEER, Role.MEDIUM, Role.BODYGUARD, Role.POSSESSED)
FEATURES = ["random_play", "alive", "wolves", *map(str, SPECIALISTS), "wolves_claiming", "wolves_found"]
LABELS = {
    "roles": "**`forecast`, view `roles`**",
    "regression": "Logistic regression fitted to the winners",
    "head_counts": "Head counts",
    "onlooker": "**`forecast`, view `onlooker`**",
    "base_rate": "Base rate",
}


def run(work: Workspace) -> None:
    mornings = judged_mornings(work)
    mornings.to_csv(work.folder / "forecasts.csv", index=False)
    add_baselines(mornings)
    write_scores(work, mornings)
    write_late_mornings(work, mornings[mornings["alive"] <= FEW_ALIVE])
    draw_calibration(mornings, work.root / "docs" / "images" / "calibration.png")


def judged_mornings(work: Workspace, games: int = GAMES) -> pd.DataFrame:
    """A row a morning: the fold, who won, the baselines' features and the forecast of each view."""
    database = work.database("bbs")
    read = partial(read_once, work.folder / f"mornings-{database.stat().st_mtime_ns}")
    folds = []
    with Store(database, read_only=True) as store:
        for fold, model in enumerate(fit_folds(store)):
            ids = sorted(model.left_out)
            play = partial(
                forecast, store, ids, games=games, seed=fold, read=read, model=model, jobs=work.jobs
            )
            chances = {
                view: play(view=view).set_index(["village", "day"])["village_win_probability"]
                for view in VIEWS
            }
            facts = pd.DataFrame([row for village in store.villages(ids) for row in features(village, read)])
            folds.append(facts.set_index(["village", "day"]).assign(fold=fold, **chances))
    mornings = pd.concat(folds).reset_index()
    assert mornings.notna().all(axis=None), "some morning could not be forecast"
    return mornings


def read_once(folder: Path, village: Village) -> list[Event]:
    """`find_events`, kept on disk, since both views and the baselines read the same talk."""
    path = folder / f"{village.id}-{village.last_day}.pickle"
    if not path.exists():
        write_file(path, pickle.dumps([event for event in find_events(village) if not event.dropped]))
    events: list[Event] = pickle.loads(path.read_bytes())
    return events


def features(village: Village, read: Reader) -> Iterator[dict[str, object]]:
    replay = Replay(village, with_roles=True, read=read)
    for day in replay.days:
        position = replay.morning(day)
        roles, state = position.roles, Board.of(position.cast).state
        for event in position.pasts[0][0]:
            state.apply(event)
        wolves = set_of(seat for seat in state.alive if roles[seat] is Role.WEREWOLF)
        lives = {str(role): roles.index(role) in state.alive for role in SPECIALISTS}
        chance = random_play(len(state.alive) - count(wolves), count(wolves), lives["bodyguard"])
        yield lives | {
            "village": village.id,
            "day": day,
            "won": village.winner is Side.VILLAGE,
            "random_play": np.log(chance / (1 - chance)),
            "alive": len(state.alive),
            "wolves": count(wolves),
            "possessed_standing": state.standing[roles.index(Role.POSSESSED)],
            "wolves_claiming": count(wolves & (state.claimants(Role.SEER) | state.claimants(Role.MEDIUM))),
            "wolves_found": count(wolves & state.results(roles.index(Role.SEER), Role.SEER).blacks),
        }


@cache
def random_play(humans: int, wolves: int, guarded: bool) -> float:
    """The village's exact chance on a morning, if all choose at random. `guarded`: the bodyguard lives."""

    def night(humans: int, wolves: int, guarded: bool) -> float:
        if not wolves or wolves >= humans:
            return float(not wolves)
        if not guarded:
            return random_play(humans - 1, wolves, False)
        foiled = (humans - 1) / humans / (humans + wolves - 1)
        return (
            foiled * random_play(humans, wolves, True)
            + random_play(humans - 1, wolves, False) / humans
            + (1 - foiled - 1 / humans) * random_play(humans - 1, wolves, True)
        )

    if wolves >= humans:
        return 0.0
    return (
        wolves * night(humans, wolves - 1, guarded)
        + guarded * night(humans - 1, wolves, False)
        + (humans - guarded) * night(humans - 1, wolves, guarded)
    ) / (humans + wolves)


def add_baselines(mornings: pd.DataFrame) -> None:
    for fold in mornings["fold"].unique():
        held_out = mornings["fold"] == fold
        fitted, judged = mornings[~held_out], mornings[held_out]
        mornings.loc[held_out, "base_rate"] = fitted["won"].mean()
        for name, columns in (("head_counts", ["alive", "wolves"]), ("regression", FEATURES)):
            regression = make_pipeline(StandardScaler(), LogisticRegression()).fit(
                fitted[columns], fitted["won"]
            )
            mornings.loc[held_out, name] = regression.predict_proba(judged[columns])[:, 1]


def squared_errors(mornings: pd.DataFrame, games: int = GAMES) -> pd.DataFrame:
    """Each morning's error. A share p of n games is noisy, which on average adds p(1 - p)/(n - 1)."""
    errors = mornings[list(LABELS)].sub(mornings["won"], axis=0) ** 2
    for view in VIEWS:
        errors[view] -= mornings[view] * (1 - mornings[view]) / (games - 1)
    return errors


def interval(values: pd.Series, villages: pd.Series) -> tuple[float, float]:
    """The 95% interval of a mean, by drawing whole villages, whose mornings share one winner."""
    sums = values.groupby(villages).agg(["sum", "size"]).to_numpy()
    drawn = sums[np.random.default_rng(0).integers(len(sums), size=(2000, len(sums)))].sum(axis=1)
    low, high = np.quantile(drawn[:, 0] / drawn[:, 1], [0.025, 0.975])
    return low, high


def write_scores(work: Workspace, mornings: pd.DataFrame) -> None:
    errors, villages = squared_errors(mornings), mornings["village"]

    def with_interval(values: pd.Series, sign: str = "") -> str:
        low, high = interval(values, villages)
        return f"{values.mean():{sign}.3f} ({low:{sign}.3f} to {high:{sign}.3f})"

    rows = [
        (
            label,
            with_interval(errors[name]),
            "" if name == "regression" else with_interval(errors[name] - errors["regression"], "+"),
        )
        for name, label in LABELS.items()
    ]
    title = f"{len(mornings):,} mornings of {villages.nunique()} villages"
    header = (title, "Brier score", "Less the regression's")
    work.write_table(PAGE, "brier", header, rows)


def write_late_mornings(work: Workspace, late: pd.DataFrame) -> None:
    lives, outnumbered = late["possessed"], 2 * (late["wolves"] + 1) >= late["alive"]
    groups = {
        "is dead": ~lives,
        "lives": lives,
        "lives, and is trusted": lives & (late["possessed_standing"] < 0),
        "lives, and is not": lives & (late["possessed_standing"] >= 0),
        "lives, and its side is a minority": lives & ~outnumbered,
    }
    rows = []
    for name, is_in in groups.items():
        own = late[is_in]
        low, high = interval(own["won"], own["village"])
        rows.append(
            (
                name,
                len(own),
                f"{own['roles'].mean():.0%}",
                f"{own['won'].mean():.0%} ({low:.0%} to {high:.0%})",
            )
        )
    header = (
        f"With {FEW_ALIVE} or fewer alive, the possessed",
        "Mornings",
        "Mean forecast",
        "The village won",
    )
    work.write_table(PAGE, "late", header, rows)


def day_name(day: object) -> str:
    return f"{day} and later" if day == LAST_DAY else str(day)


def draw_calibration(mornings: pd.DataFrame, path: Path) -> None:
    days = mornings.groupby(mornings["day"].clip(upper=LAST_DAY))
    panels: Sequence[tuple[str, pd.DataFrame]] = [(f"Day {day_name(day)}", own) for day, own in days]
    with new_figure(10, 5.6) as figure:
        grid = figure.subplot_mosaic([["all", "all", "0", "1", "2"], ["all", "all", "3", "4", "5"]])
        for axes, (title, own) in zip(grid.values(), [("All days", mornings), *panels], strict=True):
            axes.plot([0, 1], [0, 1], color="#999999", linewidth=1)
            for view, colour, marker in zip(VIEWS, COLOURS, "os", strict=False):
                bins = own.groupby(
                    pd.qcut(own[view], 8 if own is mornings else 4, duplicates="drop"), observed=True
                )
                said, won = bins[view].mean(), bins["won"].mean()
                bounds = np.array([interval(one["won"], one["village"]) for _, one in bins]).T
                axes.errorbar(
                    said,
                    won,
                    abs(bounds - won.to_numpy()),
                    fmt=f"{marker}-",
                    color=colour,
                    markersize=4,
                    linewidth=1,
                    label=view,
                )
            axes.set(xlim=(0, 1), ylim=(0, 1), xticks=[0, 0.5, 1], yticks=[0, 0.5, 1])
            axes.set_title(title, fontsize=10)
            axes.xaxis.set_major_formatter(PercentFormatter(1))
            axes.yaxis.set_major_formatter(PercentFormatter(1))
        grid["all"].legend(title="view")
        figure.supxlabel("forecast chance of the village", fontsize=10)
        figure.supylabel("share that the village won, with 95% interval", fontsize=10)
        save_figure(figure, path)
