"""How commitment shows in One Night: changes of plan, and answers to a player who keeps asking.

The deals are random. The first seat stands in for a person: it passes, or asks a random question each turn.
"""

from statistics import fmean

from jinrolog.sim.onuw.agent import Strategy
from jinrolog.sim.onuw.game import OneNightGame
from jinrolog.sim.onuw.night import Night
from jinrolog.sim.onuw.scenarios import FOR_AGENTS, deal
from jinrolog.sim.onuw.speech import others, questions
from jinrolog.sim.sets import game_rng

GAMES = 40
TYPES = (
    (Strategy.CAPRICIOUS, 1),
    *((Strategy.BALANCED, commitment) for commitment in (0.8, 0.9, 1)),
    (Strategy.FANATICAL, 1),
)


def measure(strategy: Strategy, commitment: float, asks: bool) -> tuple[float, list[bool]]:
    """An agent's mean changes of plan, and for each question whether it was answered at once."""
    changes, answered = [], []
    for number in range(GAMES):
        rng = game_rng(0, number)
        night = Night.at_random(deal(FOR_AGENTS["random"], rng), rng)
        game = OneNightGame(night, dict.fromkeys(others(0), strategy), rng, commitment)
        while game.turns_left:
            question = rng.choice(questions(0)) if asks else None
            game.say(question)
            game.let_agents_speak()
            if question:
                answered.append(game.agents[question.to].thoughts[-1].answered)
        changes += [agent.plan_changes for agent in game.agents.values()]
    return fmean(changes), answered


def main() -> None:
    print("| Agents | Changes of plan, unasked | Changes, with questions | Questions answered at once |")
    print("|---|--:|--:|--:|")
    for strategy, commitment in TYPES:
        unasked, _ = measure(strategy, commitment, asks=False)
        asked, answered = measure(strategy, commitment, asks=True)
        name = f"{strategy}, commitment {commitment}" if strategy is Strategy.BALANCED else strategy
        print(f"| {name} | {unasked:.2f} | {asked:.2f} | {fmean(answered):.0%} |")


if __name__ == "__main__":
    main()
