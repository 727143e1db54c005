"""Games between agents alone, by pairing of strategies."""

from dataclasses import dataclass
from functools import partial
from itertools import product
from statistics import fmean
from typing import NamedTuple

import pandas as pd

from jinrolog.core.support.intervals import Rate
from jinrolog.core.support.parallel import Progress, no_progress
from jinrolog.sim.onuw.agent import COMMITMENT, PLANNERS, Strategy, check_commitment
from jinrolog.sim.onuw.game import OneNightGame
from jinrolog.sim.onuw.night import SEATS, Card, Night
from jinrolog.sim.onuw.published import PLAN_CHANGES, authors_rate
from jinrolog.sim.onuw.scenarios import FOR_AGENTS, deal, parse_name
from jinrolog.sim.studies.batches import game_rng, play_sets

_SET_SIZE = 16
_MAJORITY = 3


@dataclass(frozen=True, slots=True, eq=False)
class Experiment:
    """The result of `simulate`."""

    scenario: str
    werewolf_wins: Rate
    """Games won by the werewolf side, out of all."""
    pairings: pd.DataFrame
    """A row for each pairing of a `village` and a `werewolf` strategy, with its `games`.

    `werewolf_win_rate` is the side's. `dealt_win_rate` (with `ci95_low`, `ci95_high`) is that of the first
    player dealt a werewolf card, who may have changed sides; it is what `authors_low` and `authors_high`
    give. `dealt_win_rate_majority` is the same if, as in the authors' program, a death takes three votes.
    """
    plan_changes: pd.DataFrame
    """A row for each `strategy` that plans: how many `agents` played it, their `mean` and `most` changes
    of plan in a game, the `mean_in_words` that changed what was to be said and not only the goal, and
    what the `paper` says."""


class _Pairing(NamedTuple):
    village: Strategy
    werewolf: Strategy


class _GameResult(NamedTuple):
    pairing: _Pairing
    werewolves_win: bool
    dealt_wins: bool
    dealt_wins_majority: bool
    plan_changes: list[tuple[Strategy, int, int]]


def simulate(
    *,
    scenario: str = "optional-swap",
    games: int = 1600,
    village: str | None = None,
    werewolf: str | None = None,
    commitment: float = COMMITMENT,
    seed: int = 0,
    jobs: int | None = None,
    progress: Progress = no_progress,
) -> Experiment:
    """Let agents play One Night against each other.

    Args:
        scenario: The deal: optional-swap, no-swap, lopsided or random.
        games: How many games in all. They are shared evenly among the pairings of strategies.
        village: The strategy of those not dealt a werewolf card: random, capricious, balanced or
            fanatical. By default each in turn.
        werewolf: The same for those dealt one.
        commitment: A balanced agent changes to a plan that is more than so many times as good.
        seed: The same seed gives the same result, whatever the `jobs`.
        jobs: How many processes to use. By default one a core.
        progress: Called with the games played and the games in all.

    Returns:
        The wins of each pairing beside the authors', and how often plans changed.

    >>> result = simulate(scenario="no-swap", village="fanatical", werewolf="random", games=2, jobs=1)
    >>> result.pairings[["village", "werewolf", "games"]].values.tolist()
    [['fanatical', 'random', 2]]
    """
    scenario = parse_name("scenario", scenario, FOR_AGENTS)
    check_commitment(commitment)
    pairings = [_Pairing(*pair) for pair in product(_strategies(village), _strategies(werewolf))]
    work = partial(_play_set, scenario, pairings, commitment, seed)
    sets = play_sets(work, games, size=_SET_SIZE, jobs=jobs, progress=progress)
    results = [result for played in sets for result in played]
    rows = [_row(scenario, results[first :: len(pairings)]) for first in range(min(games, len(pairings)))]
    wins = Rate(sum(result.werewolves_win for result in results), games)
    return Experiment(scenario, wins, pd.DataFrame(rows), _plan_changes(results))


def _strategies(name: str | None) -> list[Strategy]:
    if name is None:
        return list(Strategy)
    return [Strategy(parse_name("strategy", name, list(Strategy)))]


def _play_set(
    scenario: str, pairings: list[_Pairing], commitment: float, seed: int, numbers: range
) -> list[_GameResult]:
    results = []
    for number in numbers:
        rng, pairing = game_rng(seed, number), pairings[number % len(pairings)]
        night = Night.at_random(deal(FOR_AGENTS[scenario], rng), rng)
        strategies = {
            seat: pairing.werewolf if night.dealt[seat] is Card.WEREWOLF else pairing.village
            for seat in SEATS
        }
        game = OneNightGame(night, strategies, rng, commitment)
        game.let_agents_speak()
        outcome, dealt = game.vote({}), night.dealt.index(Card.WEREWOLF)
        changes = [(agent.strategy, agent.plan_changes, agent.word_changes) for agent in game.agents.values()]
        wins = outcome.werewolves_win(), outcome.wins(dealt), outcome.wins(dealt, _MAJORITY)
        results.append(_GameResult(pairing, *wins, changes))
    return results


def _row(scenario: str, results: list[_GameResult]) -> dict[str, object]:
    pairing, games = results[0].pairing, len(results)
    dealt = Rate(sum(result.dealt_wins for result in results), games)
    low, high = authors_rate(scenario, *pairing)
    return {
        "village": pairing.village.value,
        "werewolf": pairing.werewolf.value,
        "games": games,
        "werewolf_win_rate": sum(result.werewolves_win for result in results) / games,
        "dealt_win_rate": dealt.value,
        "ci95_low": dealt.ci95[0],
        "ci95_high": dealt.ci95[1],
        "dealt_win_rate_majority": sum(result.dealt_wins_majority for result in results) / games,
        "authors_low": low,
        "authors_high": high,
    }


def _plan_changes(results: list[_GameResult]) -> pd.DataFrame:
    rows = []
    for strategy in PLANNERS:
        agents = [counts for result in results for kind, *counts in result.plan_changes if kind is strategy]
        if agents:
            plans, words = zip(*agents, strict=True)
            figures = len(agents), fmean(plans), max(plans), fmean(words)
            rows.append((strategy.value, *figures, PLAN_CHANGES[strategy]))
    return pd.DataFrame(rows, columns=["strategy", "agents", "mean", "most", "mean_in_words", "paper"])
