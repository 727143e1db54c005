"""Synthetic AIWolf contests, played by talking agents and written as a server would."""

from pathlib import Path
from random import Random

from jinrolog.core.casts import CASTS
from jinrolog.core.support.files import write_file
from jinrolog.sim.agents.tot import Tot
from jinrolog.sim.aiwolf.log import log_text
from jinrolog.sim.play.engine import play


def write_contest(folder, name, cast, count, teams=None):
    """Write one set of games under `folder/name`, and return them in the order of play."""
    agents = [Tot() for _ in CASTS[cast].roles]
    teams = teams or [f"{name}-{seat}" for seat in range(len(agents))]
    games = [play(CASTS[cast], agents, Random(f"{name}:{number}")) for number in range(count)]
    for number, game in enumerate(games):
        write_file(Path(folder, name, f"{number}.log"), log_text(game, teams))
    return games
