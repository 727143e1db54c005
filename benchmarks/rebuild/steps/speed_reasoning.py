"""How long the reasoner takes for views and for forced wins."""

import gc
from collections.abc import Callable, Iterator
from random import Random
from statistics import median
from time import process_time

from benchmarks.rebuild.workspace import Workspace
from jinrolog.analysis.logic.deals import Worlds, exact_worlds
from jinrolog.analysis.logic.reasoning import reason_about, viewpoint_of
from jinrolog.analysis.logic.stored import daily_worlds
from jinrolog.analysis.logic.wins import winning_executions
from jinrolog.core import Store
from jinrolog.core.casts import CASTS
from jinrolog.sim.agents.registry import find_agent
from jinrolog.sim.play.engine import play

GAMES = 40


def simulated() -> Iterator[Worlds]:
    cast, maker = CASTS["live17"], find_agent("human")
    for seed in range(GAMES):
        state = play(cast, [maker() for _ in cast.roles], Random(seed)).board.state
        for day in range(cast.rules.first_vote_day, state.day + 1):
            yield exact_worlds(state.evening(day), cast.rules)


def views(worlds: Worlds) -> bool:
    """The certain, the greys and the line-ups, outright and in each view."""
    fresh = worlds.fitting(worlds.clues)
    for view in filter(None, (fresh, *map(fresh.view, worlds.state.claims))):
        viewpoint_of(view, CASTS["live17"].names, budget=0)
    return False


def reasons(worlds: Worlds) -> bool:
    """All that `reason` gives but forced wins."""
    reason_about(worlds.state, worlds.rules, CASTS["live17"].names, budget=0)
    return False


def wins(worlds: Worlds) -> bool:
    """The forced wins outright and in each view. It returns whether any is undecided."""
    fresh = worlds.fitting(worlds.clues)
    return None in [winning_executions(one) for one in (fresh, *map(fresh.view, worlds.state.claims))]


def row(name: str, work: Callable[[Worlds], bool], positions: list[Worlds]) -> tuple[object, ...]:
    times, undecided = [], 0
    for worlds in positions:
        start = process_time()
        undecided += work(worlds)
        times.append(1000 * (process_time() - start))
    return name, f"{len(times):,}", f"{median(times):.0f}", f"{max(times):,.0f}", undecided


def run(work: Workspace) -> None:
    real = []
    for corpus in ("bbs", "live"):
        with Store(work.database(corpus), read_only=True) as store:
            whole = (one for one in store.villages() if not one.problem and all(p.role for p in one.players))
            real += [worlds for village in whole for worlds in daily_worlds(village)]
    played = list(simulated())
    gc.freeze()  # or a look through all these positions would be timed now and then
    rows = [
        row("Views: simulated games of 17", views, played),
        row("… with the reasons for broken claims", reasons, played),
        row("Forced wins: real, up to 9 alive", wins, [one for one in real if len(one.state.alive) <= 9]),
        row("Forced wins: real, more alive", wins, [one for one in real if len(one.state.alive) > 9]),
    ]
    header = ("", "Positions", "Median ms", "Slowest ms", "Undecided")
    work.write_table("docs/results/reasoning.md", "speed", header, rows)
