"""The authors' experiment: three settings by one to nine werewolves."""

from functools import partial
from itertools import product

import pandas as pd

from jinrolog.core.support.intervals import Rate
from jinrolog.core.support.parallel import Progress, no_progress
from jinrolog.sim.millers_hollow.game import HollowResult, play
from jinrolog.sim.millers_hollow.published import MEASURES, PLAYERS, WEREWOLVES
from jinrolog.sim.millers_hollow.rules import HollowRules, Setting
from jinrolog.sim.studies.batches import game_rng, play_sets

_CELLS = tuple(product(Setting, WEREWOLVES))
_SET_SIZE = 10


def simulate(
    *,
    games: int = 500,
    as_authors: bool = False,
    seed: int = 0,
    jobs: int | None = None,
    progress: Progress = no_progress,
) -> pd.DataFrame:
    """Play the authors' experiment: three settings, each with 1 to 9 werewolves among 20 players.

    Args:
        games: How many games in each of the 27 cells.
        as_authors: Follow the authors' program, and not their write-up.
        seed: The same seed gives the same result, whatever the `jobs`.
        jobs: How many processes to use. By default one a core.
        progress: Called with the games played in each cell, and `games`.

    Returns:
        One row a cell. The columns are `setting`, `werewolves`, `games`, `village_win_rate` with `ci95_low`
        and `ci95_high`, `correct_updates` and `rounds` (means over games), the authors' three values as
        `authors_...`, and `as_authors`.

    >>> table = simulate(games=1, jobs=1)
    >>> len(table), table.loc[0, "setting"], float(table.loc[0, "authors_village_win_rate"])
    (27, 'plain', 0.422)
    """
    work = partial(_play_set, as_authors, seed)
    sets = play_sets(work, games, size=_SET_SIZE, jobs=jobs, progress=progress)
    by_cell = zip(*(results for played in sets for results in played), strict=True)
    rows = [_row(*cell, results) for cell, results in zip(_CELLS, by_cell, strict=True)]
    return pd.DataFrame(rows).assign(as_authors=as_authors)


def _play_set(as_authors: bool, seed: int, numbers: range) -> list[list[HollowResult]]:
    """For each game number, its result in every cell."""
    rules = HollowRules.of_authors if as_authors else HollowRules
    return [
        [
            play(PLAYERS, werewolves, rules(setting), game_rng(seed, number * len(_CELLS) + index))
            for index, (setting, werewolves) in enumerate(_CELLS)
        ]
        for number in numbers
    ]


def _row(setting: Setting, werewolves: int, results: tuple[HollowResult, ...]) -> dict[str, object]:
    wins = Rate(sum(result.village_won for result in results), len(results))
    return {
        "setting": setting.value,
        "werewolves": werewolves,
        "games": wins.total,
        "village_win_rate": wins.value,
        "ci95_low": wins.ci95[0],
        "ci95_high": wins.ci95[1],
        "correct_updates": pd.Series([result.correct_updates.value for result in results]).mean(),
        "rounds": sum(result.rounds for result in results) / len(results),
        **{f"authors_{name}": values[setting][werewolves - 1] for name, values in MEASURES.items()},
    }
