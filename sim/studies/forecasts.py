"""The village's chance at any morning of a stored game, by playing on from there many times."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Literal, NamedTuple

from jinrolog.analysis.logic.boards import read_board
from jinrolog.analysis.model import Model
from jinrolog.core.casts import Cast, find_cast
from jinrolog.core.errors import InputError, UsageError
from jinrolog.core.records import Village
from jinrolog.core.roles import Side
from jinrolog.core.support.files import StrPath
from jinrolog.core.support.intervals import Rate
from jinrolog.core.support.parallel import Progress, no_progress, ordered_map
from jinrolog.extractors.pipeline import reader_for
from jinrolog.extractors.public import Reader
from jinrolog.sim.agents.base import Agent
from jinrolog.sim.agents.registry import AgentMaker, find_agent
from jinrolog.sim.play.faults import FaultLog
from jinrolog.sim.studies.batches import check_games, collecting_seldom
from jinrolog.sim.studies.extrapolation import warn_of_extrapolation
from jinrolog.sim.studies.playouts import play_out
from jinrolog.sim.studies.positions import Position, Replay, position_of

if TYPE_CHECKING:
    import pandas as pd

    from jinrolog.core.store.store import Store

GAMES = 1100
"""The games a position that keep every 95% interval within 3 points."""

COLUMNS = ("village", "day", "moment", "executed", "village_win_probability", "low", "high", "games", "alive")
_MOST_CAST_WARNINGS = 3


class _Question(NamedTuple):
    village: str
    day: int
    moment: str
    position: Position
    victim: int | None = None


def forecast(
    store: Store | None = None,
    villages: Iterable[str] | str | None = None,
    *,
    board: StrPath | None = None,
    day: int | None = None,
    view: Literal["roles", "onlooker"] = "roles",
    games: int = GAMES,
    seed: int = 0,
    read: Reader | None = None,
    executions: bool = False,
    evenings: bool = False,
    noons: bool = False,
    cast: str | Cast | None = None,
    agent: str | type[Agent] = "human",
    model: Model | None = None,
    jobs: int | None = None,
    progress: Progress = no_progress,
) -> pd.DataFrame:
    """Replay stored `villages` (default: all) to the morning of `day` (default: each), and play on.

    With the `view` "roles" the true roles play. With "onlooker" each game draws them from the deals that
    the rules allow, by the role estimator's evidence; `cast` then says which roles were dealt, if the log
    does not. Each position is played `games` times by `agent`, with `model`, `seed`, `jobs` and `progress` as
    for `simulate`. The file of a typed `board` can take the place of the `store`: its one position is a noon,
    and all the worlds of `reason` are drawn alike.

    Free talk is read afresh up to each position, since extraction chose the stored events with hindsight.
    `read` replaces the reader, which is `find_events` with the store's corrections.

    Returns a row for each `village`, `day` and `moment`, with the `village_win_probability`, its 95% interval
    from `low` to `high`, the `games` played and the number `alive`. The moments are:

    - "morning": the night's deaths are known, and the day's talk is not.
    - "execution", with `executions`: the same morning, if the player in `executed` is executed that day.
    - "noon", with `noons` and the true roles: after the day's claims and results, before any call or vote.
    - "evening", with `evenings` and the true roles: after the day's real execution, if it is known.

    A village that cannot be played is left out, and `attrs["skipped"]` gives the reason by its id.
    """
    import pandas as pd

    if view not in ("roles", "onlooker"):
        raise UsageError(f"there is no view {view!r}; choose roles or onlooker.")
    if (evenings or noons) and view != "roles":
        raise UsageError("noons and evenings need the true roles; use the view roles.")
    check_games(games)
    maker = find_agent(agent, model=model)
    if store is not None and board is None:
        ids = None if villages is None else dict.fromkeys(store.stored_ids(villages))
        dealt, read = None if cast is None else find_cast(cast), read or reader_for(store)
        request = ForecastRequest(
            day, view == "roles", dealt, read, executions, evenings, noons, ids is not None
        )
        questions, skipped = request.gather(store.villages(ids), jobs)
    elif board is not None and all(one is None for one in (store, villages, day, cast)):
        noon = position_of(read_board(board))
        questions, skipped = [_Question(str(board), noon.day, "noon", noon)], {}
        questions += [
            _Question(str(board), noon.day, "execution", noon, one) for one in noon.alive if executions
        ]
    else:
        raise UsageError("give a database or a board, not both; a board has its own day and cast.")
    for count, played in enumerate(dict.fromkeys(question.position.cast for question in questions)):
        maker.check_cast(played)
        if count < _MOST_CAST_WARNINGS:
            warn_of_extrapolation([maker], played)
    rows, faults = [], FaultLog()
    answers = ordered_map(
        partial(collecting_seldom, partial(_answer, maker, seed, games)), questions, jobs=jobs
    )
    for done, (question, (answer, log)) in enumerate(zip(questions, answers, strict=True), 1):
        if isinstance(answer, str):
            skipped.setdefault(question.village, f"on day {question.day} {answer}")
        else:
            rows.append(_row(question, answer))
        faults.merge(log)
        progress(done, len(questions))
    for sentence in faults.warnings():
        warnings.warn(sentence, RuntimeWarning, 2)
    table = pd.DataFrame(rows, columns=list(COLUMNS))
    table.attrs["skipped"] = skipped
    return table


@dataclass(frozen=True, slots=True)
class ForecastRequest:
    """Which positions of each village to play."""

    day: int | None
    with_roles: bool
    cast: Cast | None
    read: Reader
    executions: bool
    evenings: bool
    noons: bool
    is_named: bool  # the villages were asked for by name

    def gather(self, villages: Iterable[Village], jobs: int | None) -> tuple[list[_Question], dict[str, str]]:
        """The positions of all the villages, and for each that has none the reason."""
        questions, skipped = [], {}
        for village, asked, notes in ordered_map(self.questions, villages, jobs=jobs):
            if isinstance(asked, str):
                skipped[village] = asked
            else:
                questions += asked
            for note in notes:
                warnings.warn(note, RuntimeWarning, 3)
        return questions, skipped

    def questions(self, village: Village) -> tuple[str, list[_Question] | str, list[str]]:
        """The village's id, its positions or else why it has none, and any warnings."""
        if village.problem and not self.is_named:
            return village.id, f"it has a problem ({village.problem}); name it to play it all the same.", []
        try:
            replay = Replay(village, with_roles=self.with_roles, cast=self.cast, read=self.read)
        except InputError as error:
            return village.id, error.cause, []
        days = [day for day in replay.days if self.day in (None, day)]
        if not days and self.is_named:
            span = f"its days with a vote are {replay.days.start} to {replay.days.stop - 1}"
            return village.id, f"it has no such morning; {span if replay.days else 'it has had no vote'}.", []
        notes = [f"{village.id} has a problem: {village.problem}"] if village.problem else []
        return village.id, [one for day in days for one in self._on_day(village.id, replay, day)], notes

    def _on_day(self, village: str, replay: Replay, day: int) -> Iterator[_Question]:
        morning = replay.morning(day)
        yield _Question(village, day, "morning", morning)
        if self.executions:
            yield from (_Question(village, day, "execution", morning, seat) for seat in morning.alive)
        if self.noons:
            yield _Question(village, day, "noon", replay.noon(day))
        if self.evenings and (evening := replay.evening(day)):
            yield _Question(village, day, "evening", evening)


def _answer(maker: AgentMaker, seed: int, games: int, question: _Question) -> tuple[Rate | str, FaultLog]:
    position, wins, faults = question.position, 0, FaultLog()
    agents, names = [maker() for _ in position.names], [maker.name] * len(position.names)
    try:
        for game in play_out(position, agents, seed, games, question.victim):
            wins += game.winner is Side.VILLAGE
            faults.add(game.faults, game.tracebacks, names)
    except UsageError as error:
        return str(error), faults
    return Rate(wins, games), faults


def _row(question: _Question, wins: Rate) -> tuple[object, ...]:
    village, day, moment, position, victim = question
    executed = None if victim is None else position.names[victim]
    return village, day, moment, executed, wins.value, *wins.ci95, wins.total, len(position.alive)
