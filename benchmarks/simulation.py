"""Games a second beside the PyPI package werewolf-engine, the gain of a second job, and memory.

Needs the `bench` extra. Every game has 15 players, 3 of them werewolves.
"""

import subprocess
import sys
from collections.abc import Callable
from functools import partial
from random import Random
from time import perf_counter, process_time

import psutil
from werewolf_engine import Game
from werewolf_engine.config import GameConfig
from werewolf_engine.phases import Phase

from jinrolog.sim import engine, simulate

GAMES = 10_000
ROUNDS = 20
THEIRS = "werewolf-engine, random play"


def play_theirs(games: int, seed: int) -> None:
    """Random games, driven as leanly as its interface allows."""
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


def play_ours(agent: str, games: int, seed: int, jobs: int = 1) -> None:
    simulate(agent, "paper15", games=games, seed=seed, jobs=jobs)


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
    return float(subprocess.check_output([sys.executable, __file__, str(games)]))


def main() -> None:
    ours = {f"`{agent}`": partial(play_ours, agent) for agent in ("random", "hirata", "human")}
    alone = rates({THEIRS: play_theirs, **ours}, GAMES, process_time)
    build = "in plain Python" if engine.__file__.endswith(".py") else "compiled"
    print(f"| Simulation, {build} | Figure | Ratio |\n|---|--:|--:|")
    for name, rate in alone.items():
        print(f"| {name}, one core | {rate:,.0f} games/s | {rate / alone[THEIRS]:.2f} |", flush=True)
    for agent, games in (("random", 20 * GAMES), ("human", 6 * GAMES)):
        plays = {str(jobs): partial(play_ours, agent, jobs=jobs) for jobs in (1, 2)}
        one, two = rates(plays, games, perf_counter).values()
        print(f"| `{agent}`, two jobs against one | {two:,.0f} games/s | {two / one:.2f} |", flush=True)
    few, many = megabytes_after(10_000), megabytes_after(100_000)
    print(f"| `human`, memory after 100,000 games against 10,000 | {many:.0f} MB | {many / few:.2f} |")


if __name__ == "__main__":
    if sys.argv[1:]:
        play_ours("human", int(sys.argv[1]), seed=0)
        print(psutil.Process().memory_info().rss / 1e6)
    else:
        main()
