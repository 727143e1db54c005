"""Games a second beside the PyPI package werewolf-engine, the gain of a second job, memory, and a forecast.

Needs the `bench` extra. Every game has 15 living players, 3 of them werewolves.
"""

import subprocess
import sys
import warnings
from collections.abc import Callable
from functools import partial
from random import Random
from time import perf_counter, process_time

from benchmarks.rebuild.workspace import Workspace
from jinrolog.core import Store
from jinrolog.sim import simulate
from jinrolog.sim.play import engine

GAMES = 10_000  # as `simulate` plays by default
ROUNDS = 10
THEIRS = "werewolf-engine, random play"


def play_theirs(games: int, seed: int) -> None:
    """Random games, driven as leanly as its interface allows."""
    from werewolf_engine import Game
    from werewolf_engine.config import GameConfig
    from werewolf_engine.phases import Phase

    rng, names = Random(seed), [str(seat) for seat in range(15)]
    config = GameConfig({"villager": 10, "seer": 1, "doctor": 1, "werewolf": 3})
    for _ in range(games):
        game = Game(names, config)
        game.start()
        while game.phase is not Phase.END:
            if game.phase is Phase.NIGHT:
                actor = game.night_manager.current_actor
                game.night_action(actor.id, rng.choice(game.night_manager.get_available_targets(actor)).id)
            else:
                alive = [player.id for player in game.players if player.is_alive()]
                for voter in alive:
                    game.day_vote(voter, rng.choice([other for other in alive if other != voter]))


def play_ours(agent: str, games: int, seed: int, jobs: int = 1, cast: str = "paper15") -> None:
    simulate(agent, cast, games=games, seed=seed, jobs=jobs)


def rates(
    plays: dict[str, Callable[[int, int], None]], games: int, clock: Callable[[], float]
) -> dict[str, float]:
    """Games a second. The players take turns, as a shared machine's speed drifts."""
    seconds = dict.fromkeys(plays, 0.0)
    for seed in range(ROUNDS + 1):
        for name, play in plays.items():
            start = clock()
            play(games // ROUNDS, seed)
            seconds[name] += clock() - start if seed else 0  # the first round loads the model
    return {name: games / total for name, total in seconds.items()}


def megabytes_after(games: int) -> float:
    """Of a new process that has played so many games of `human`."""
    script = f"import psutil, jinrolog.sim as sim; sim.simulate(games={games}, jobs=1); "
    script += "print(psutil.Process().memory_info().rss)"
    return int(subprocess.check_output([sys.executable, "-c", script])) / 1e6


def seconds_for_a_curve(work: Workspace, village: str, view: str) -> float:
    """Wall time of the whole command on two cores, from starting Python to the printed table."""
    call = ["forecast", village, "--db", str(work.database("bbs")), "--view", view, "--jobs", "2"]
    start = perf_counter()
    subprocess.run([sys.executable, "-m", "jinrolog.cli", *call], check=True, capture_output=True)
    return perf_counter() - start


def run(work: Workspace) -> None:
    warnings.filterwarnings("ignore", "The model was not fitted")
    ours = {f"`{agent}`": partial(play_ours, agent) for agent in ("random", "hirata", "human")}
    ours["`human` in `bbs16`"] = partial(play_ours, "human", cast="bbs16")
    alone = rates({THEIRS: play_theirs, **ours}, GAMES, process_time)
    rows = [
        (f"{name}, one core", f"{rate:,.0f} games/s", f"{rate / alone[THEIRS]:.2f}")
        for name, rate in alone.items()
    ]
    one, two = rates(
        {str(jobs): partial(play_ours, "human", jobs=jobs) for jobs in (1, 2)}, 2 * GAMES, perf_counter
    ).values()
    rows.append(("`human`, two jobs against one", f"{two:,.0f} games/s", f"{two / one:.2f}"))
    few, many = megabytes_after(2000), megabytes_after(20_000)
    rows.append(("`human`, memory after 20,000 games against 2,000", f"{many:.0f} MB", f"{many / few:.2f}"))
    with Store(work.database("bbs"), read_only=True) as store:
        [(village,)] = store.rows("SELECT min(village) FROM games WHERE last_day = 8")  # a long game
    for view in ("roles", "onlooker"):
        seconds = seconds_for_a_curve(work, village, view)
        rows.append(
            (
                f"`forecast {village} --view {view}`: 7 mornings to ±3 points, two jobs",
                f"{seconds:.1f} s",
                "",
            )
        )
    build = (
        "in plain Python"
        if engine.__file__.endswith(".py")
        else "[compiled](../reference/architecture.md#the-compiled-loop)"
    )
    work.write_table(
        "docs/results/benchmarks.md", "simulation", (f"Simulation, {build}", "Figure", "Ratio"), rows
    )
