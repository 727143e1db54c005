"""The village's chance through a game, and what moved it most."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, TypeAlias

from jinrolog.analysis.report.explorer.course import Course
from jinrolog.analysis.report.explorer.entries import EntryWriter
from jinrolog.analysis.report.tables import Row
from jinrolog.core.records import Fate, Village
from jinrolog.core.roles import Side

if TYPE_CHECKING:
    import pandas as pd

Forecaster: TypeAlias = "Callable[[Sequence[str]], pd.DataFrame]"
"""Given the ids of the finished villages that get a page, returns rows of `sim.forecast` for any of them."""

_TIMES = {"morning": 0.0, "noon": 0.25, "evening": 0.5}


@dataclass(frozen=True, slots=True)
class Point:
    """The chance at a `time`: 3 is the morning of day 3, 3.25 its noon, and 3.5 follows its execution."""

    time: float
    label: str
    chance: float
    low: float
    high: float


@dataclass(frozen=True, slots=True)
class CurveStep:
    """What happened between two points, in words. `kind` is talk, execution, night or unknown."""

    before: Point
    after: Point
    kind: str
    cause: str

    @property
    def change(self) -> float:
        """How far the village's chance rose."""
        return self.after.chance - self.before.chance


@dataclass(frozen=True, slots=True)
class Curve:
    """A forecast's points, which end in the real outcome, and the steps between them."""

    points: Sequence[Point]
    steps: Sequence[CurveStep]
    games: int

    @property
    def turning_point(self) -> CurveStep | None:
        """The largest step before the last, which ends the game and so is most often the largest of all."""
        return _largest(self.steps[:-1] or self.steps)

    @property
    def execution(self) -> CurveStep | None:
        """The largest step that is a known execution. The game's last counts only if it is alone."""
        executions = [step for step in self.steps if step.kind == "execution"]
        return _largest([step for step in executions if step is not self.steps[-1]] or executions)

    @property
    def days(self) -> range:
        """The days that the curve spans."""
        return range(int(self.points[0].time), int(self.points[-1].time - 0.1) + 1)

    def x(self, time: float) -> float:
        """Where a time lies on the chart, in percent of its width."""
        first, last = self.points[0].time, self.points[-1].time
        return round(100 * (time - first) / (last - first or 1), 2)

    @staticmethod
    def y(chance: float) -> float:
        """Where a chance lies on the chart, in percent of its height from the top."""
        return round(100 * (1 - chance), 2)


def curve(forecasts: Sequence[Row], village: Village, course: Course, writer: EntryWriter) -> Curve | None:
    """The curve of one village's rows of `sim.forecast`, or None if it has none."""
    t = writer.t
    points = [
        Point(
            row.day + _TIMES[row.moment],
            t(f"curve.{row.moment}", n=row.day),
            row.village_win_probability,
            row.low,
            row.high,
        )
        for row in forecasts
        if row.moment in _TIMES
    ]
    if not points:
        return None
    points.sort(key=lambda point: point.time)
    if village.winner is not None:
        won = float(village.winner is Side.VILLAGE)
        if (
            points[-1].time == village.last_day + 0.5
            and points[-1].chance == won
            and not _lasts_the_night(village, course)
        ):
            points.pop()  # the last execution ended the game
        ends_at_night = points[-1].time == village.last_day + 0.5 or _lasts_the_night(village, course)
        time = village.last_day + (1 if ends_at_night else 0.5)
        points.append(Point(time, t(f"won.{village.winner}"), won, won, won))
    steps = [CurveStep(one, two, *_cause(one, two, village, course, writer)) for one, two in pairwise(points)]
    return Curve(points, steps, forecasts[0].games)


def _largest(steps: Sequence[CurveStep]) -> CurveStep | None:
    return max(steps, key=lambda step: abs(step.change), default=None)


def _cause(
    before: Point, after: Point, village: Village, course: Course, writer: EntryWriter
) -> tuple[str, str]:
    """A step's kind and its words. A step to the evening that starts at no noon includes the day's talk."""
    t, day = writer.t, int(before.time)
    if after.time == day + _TIMES["noon"]:
        return "talk", t("curve.talk")
    by_day, by_night = before.time < day + 0.5, after.time > day + 0.5
    parts = [t("curve.talk")] * (before.time == day)
    for fate in [Fate.EXECUTED] * by_day + [Fate.ATTACKED] * by_night:
        if names := _dead(day, fate, course):
            parts.append(t(f"curve.{fate}", names=t("plus").join(_with_role(one, writer) for one in names)))
        elif fate is Fate.EXECUTED:
            parts.append(t("curve.tie" if village.winner is Side.DRAW else "curve.vote"))
        else:
            is_quiet = day < village.last_day and not _dead(day, Fate.UNKNOWN, course)
            parts.append(t("curve.quiet" if is_quiet else "curve.night"))
    kind = "night" if not by_day else "execution" if _dead(day, Fate.EXECUTED, course) else "unknown"
    return kind, t("plus").join(parts)


def _lasts_the_night(village: Village, course: Course) -> bool:
    return bool(_dead(village.last_day, Fate.ATTACKED, course))


def _dead(day: int, fate: Fate, course: Course) -> list[str]:
    return [name for name, death in course.true_deaths.items() if (death.day, death.fate) == (day, fate)]


def _with_role(name: str, writer: EntryWriter) -> str:
    roles = [note.text for note in writer.true_role(name)]
    return writer.t("curve.player", name=writer.name(name), role=roles[0]) if roles else writer.name(name)
