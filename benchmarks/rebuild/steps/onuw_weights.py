"""One Night: how well villagers find the werewolf in the same talk, under other weights of worlds."""

from collections.abc import Callable, Sequence

import numpy as np

from benchmarks.rebuild.workspace import Workspace
from jinrolog.sim.onuw.agent import Strategy
from jinrolog.sim.onuw.beliefs import DIGITS, Beliefs
from jinrolog.sim.onuw.game import OneNightGame
from jinrolog.sim.onuw.night import SEATS, Card, Night, Observation
from jinrolog.sim.onuw.scenarios import FOR_AGENTS, deal
from jinrolog.sim.onuw.speech import FactTopic, StatedFact, others
from jinrolog.sim.onuw.worlds import Floats, all_worlds, false_in, possible
from jinrolog.sim.studies.batches import game_rng

GAMES = 200
Weighing = Callable[[Observation, Sequence[StatedFact]], Floats]


def by_false_statements(factor: Callable[[Floats], Floats]) -> Weighing:
    """Weights that depend only on how many of the others' statements a world makes false."""

    def weigh(seen: Observation, heard: Sequence[StatedFact]) -> Floats:
        worlds = possible(seen)
        false = np.sum([false_in(fact)[worlds] for speaker, fact in heard if speaker != seen.seat], axis=0)
        return all_worlds().chance[worlds] * factor(false)

    return weigh


WEIGHINGS: dict[str, Weighing] = {
    "Talk is ignored": by_false_statements(np.ones_like),
    "1 / (1 + *f*) alone": by_false_statements(lambda false: 1 / (1 + false)),
    "Each false statement halves the weight": by_false_statements(lambda false: 0.5**false),
    "Ours, but nobody hears whether the rascal swapped": lambda seen, heard: (
        Beliefs(seen, [said for said in heard if said.fact.topic is not FactTopic.SWAPPED]).weights
    ),
    "Ours": lambda seen, heard: Beliefs(seen, heard).weights,
}


def play(scenario: str, number: int) -> OneNightGame:
    rng = game_rng(0, number)
    night = Night.at_random(deal(FOR_AGENTS[scenario], rng), rng)
    game = OneNightGame(night, dict.fromkeys(SEATS, Strategy.BALANCED), rng)
    game.let_agents_speak()
    return game


def hits(game: OneNightGame, weigh: Weighing) -> list[float]:
    """For each player who never had a werewolf card, the chance that its vote hits one. Ties are shared."""
    night, found = game.night, []
    for seat in SEATS:
        if Card.WEREWOLF not in (night.dealt[seat], night.cards[seat]):
            seen, candidates = night.observation(seat), others(seat)
            is_wolf = all_worlds().values[FactTopic.HOLDS][candidates][:, possible(seen)] == Card.WEREWOLF
            weights = weigh(seen, game.heard)
            suspicions = (is_wolf @ weights / weights.sum()).round(DIGITS)
            leaders = np.array(candidates)[suspicions == suspicions.max()]
            found.append(float(np.mean([night.cards[leader] is Card.WEREWOLF for leader in leaders])))
    return found


def run(work: Workspace) -> None:
    any_deal, lopsided = ([play(name, number) for number in range(GAMES)] for name in ("random", "lopsided"))
    kept = [game for game in lopsided if game.night.cards[0] is Card.WEREWOLF]
    rows = []
    for name, weigh in WEIGHINGS.items():
        rates = [np.mean([hit for game in games for hit in hits(game, weigh)]) for games in (any_deal, kept)]
        spared = np.mean([np.prod(1 - np.array(hits(game, weigh))) for game in kept])
        rows.append([name, *(f"{rate:.0%}" for rate in (*rates, spared))])
    header = (
        "Weights of worlds",
        f"Votes that hit, {GAMES} random deals",
        f"Votes that hit, {len(kept)} `lopsided` games in which the werewolf kept its card",
        "Of those games, it gets no vote in",
    )
    work.write_table("docs/papers/onuw.md", "weights", header, rows)
