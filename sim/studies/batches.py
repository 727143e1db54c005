"""Many seeded games on many cores. Games run in sets of a fixed size, so the jobs never change a result."""

import gc
from collections.abc import Callable, Iterator
from functools import partial
from random import Random
from typing import TypeVar

from jinrolog.core.errors import UsageError
from jinrolog.core.support.parallel import Progress, no_progress, ordered_map

T = TypeVar("T")
R = TypeVar("R")

SET_SIZE = 100
"""As in the AIWolf contests, where agents may learn from the earlier games of their set."""


def game_rng(seed: int, number: int) -> Random:
    """The random numbers of game `number` in the run with this seed."""
    return Random(f"{seed}:{number}")


def check_games(games: int) -> None:
    """Refuse a number of games that cannot be played."""
    if games < 1:
        raise UsageError(f"the number of games must be at least 1, not {games}.")


def collecting_seldom(work: Callable[[T], R], item: T) -> R:
    """`work(item)`, with fewer garbage collections. They find next to nothing in games, and cost a tenth."""
    before = gc.get_threshold()
    gc.set_threshold(before[0] and max(before[0], 50_000))
    try:
        return work(item)
    finally:
        gc.set_threshold(*before)


def play_sets(
    play_set: Callable[[range], R],
    games: int,
    *,
    size: int = SET_SIZE,
    jobs: int | None = None,
    progress: Progress = no_progress,
) -> Iterator[R]:
    """Call `play_set` with the game numbers of each set, and yield what it returns, in order."""
    check_games(games)
    sets = (range(first, min(first + size, games)) for first in range(0, games, size))
    work = partial(collecting_seldom, play_set)
    for count, result in enumerate(ordered_map(work, sets, jobs=jobs), 1):
        progress(min(count * size, games), games)
        yield result
