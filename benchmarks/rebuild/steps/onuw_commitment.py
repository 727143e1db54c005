"""One Night: changes of plan and answers to questions by commitment, from which the default is chosen."""

from statistics import fmean, stdev

from benchmarks.rebuild.workspace import Workspace
from jinrolog.core.errors import UsageError
from jinrolog.core.support.intervals import Z95
from jinrolog.sim.onuw.agent import COMMITMENT, Strategy
from jinrolog.sim.onuw.game import OneNightGame
from jinrolog.sim.onuw.night import SEATS, Night
from jinrolog.sim.onuw.published import PLAN_CHANGES
from jinrolog.sim.onuw.scenarios import FOR_AGENTS, deal
from jinrolog.sim.onuw.speech import others, questions
from jinrolog.sim.studies.batches import game_rng

GAMES = 60
TYPES = (
    (Strategy.CAPRICIOUS, 0),
    *((Strategy.BALANCED, commitment) for commitment in (0.9, 0.95, 1)),
    (Strategy.FANATICAL, 0),
)


def play(strategy: Strategy, commitment: float, number: int, asks: bool) -> tuple[OneNightGame, list[bool]]:
    """A game on a random deal, and for each question whether it was answered at once.

    With `asks`, the first seat stands in for a person, and asks a random question each turn.
    """
    rng, answered = game_rng(0, number), []
    night = Night.at_random(deal(FOR_AGENTS["random"], rng), rng)
    game = OneNightGame(night, dict.fromkeys(others(0) if asks else SEATS, strategy), rng, commitment)
    game.let_agents_speak()
    while game.turns_left:
        question = rng.choice(questions(0))
        game.say(question)
        game.let_agents_speak()
        answered.append(game.agents[question.to].thoughts[-1].answered)
    return game, answered


def changes(game: OneNightGame) -> float:
    return fmean(agent.plan_changes for agent in game.agents.values())


def run(work: Workspace) -> None:
    alone = {kind: [play(*kind, number, asks=False)[0] for number in range(GAMES)] for kind in TYPES}
    rows, enough = [], []
    for (strategy, commitment), games in alone.items():
        counts = list(map(changes, games))
        asked = [play(strategy, commitment, number, asks=True) for number in range(GAMES)]
        alike = (
            sum(ours.talk == theirs.talk for ours, theirs in zip(games, alone[kind], strict=True))
            for kind in (TYPES[0], TYPES[-1])
        )
        if strategy is Strategy.BALANCED and fmean(counts) >= 1:
            enough.append(commitment)
        rows.append(
            [
                f"{strategy}, commitment {commitment}" if commitment else strategy,
                f"{fmean(counts):.2f} ± {Z95 * stdev(counts) / GAMES**0.5:.2f}",
                PLAN_CHANGES[strategy],
                *alike,
                f"{fmean(changes(game) for game, _ in asked):.2f}",
                f"{fmean(each for _, answered in asked for each in answered):.0%}",
            ]
        )
    header = (
        "Agents",
        "Changes of plan",
        "Paper",
        "Games with a capricious table's talk",
        "Games with a fanatical table's talk",
        "Changes, when asked",
        "Questions answered at once",
    )
    work.write_table("docs/papers/onuw.md", "commitment", header, rows)
    if max(enough, default=None) != COMMITMENT:
        raise UsageError(f"the default commitment is {COMMITMENT}, and the table gives {enough}; change it.")
