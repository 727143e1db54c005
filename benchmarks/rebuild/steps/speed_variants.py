"""How long a One Night agent takes over a turn, and how fast Miller's Hollow plays. Times are CPU time."""

from statistics import median
from time import process_time

from benchmarks.rebuild.workspace import Workspace
from jinrolog.sim import millers_hollow
from jinrolog.sim.onuw.agent import PlanningAgent, Strategy
from jinrolog.sim.onuw.game import TURNS
from jinrolog.sim.onuw.night import SEATS, Night
from jinrolog.sim.onuw.planner import best_plan
from jinrolog.sim.onuw.scenarios import FOR_AGENTS, deal
from jinrolog.sim.onuw.speech import StatedFact, others, questions
from jinrolog.sim.studies.batches import game_rng

ONE_NIGHT_GAMES = 20
HOLLOW_GAMES = 50


def turn_times(number: int) -> list[float]:
    """The hardest case: every agent plans afresh, faces a question and finds nothing cached."""
    rng = game_rng(0, number)
    night = Night.at_random(deal(FOR_AGENTS["random"], rng), rng)
    agents = [PlanningAgent(night.observation(seat), Strategy.CAPRICIOUS, rng) for seat in SEATS]
    heard: tuple[StatedFact, ...] = ()
    times = []
    for turns in range(TURNS, 0, -1):
        for seat, agent in enumerate(agents):
            question = rng.choice([asked for asked in questions(others(seat)[0]) if asked.to == seat])
            best_plan.cache_clear()
            start = process_time()
            heard += (agent.speak(heard, question, turns),)
            times.append(process_time() - start)
    return times


def run(work: Workspace) -> None:
    first, *later = (time for number in range(ONE_NIGHT_GAMES) for time in turn_times(number))
    start = process_time()
    hollow_games = millers_hollow.simulate(games=HOLLOW_GAMES, jobs=1)["games"].sum()
    hollow_game = (process_time() - start) / hollow_games
    turns = {
        "first turn, which lists the worlds": first,
        f"median of {len(later)} later turns": median(later),
        "slowest later turn": max(later),
    }
    rows = [(f"One Night: {name}", f"{time * 1000:.0f} ms", f"{time:.1%}") for name, time in turns.items()]
    rows.append(("Miller's Hollow: one game of 20 players", f"{hollow_game * 1000:.1f} ms", ""))
    header = ("Variant games", "CPU time", "Share of the one second allowed")
    work.write_table("docs/results/benchmarks.md", "variants", header, rows)
