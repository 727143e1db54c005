"""The compiled inner loop plays the games that its sources play, and takes what they take."""

import copy
import os
import pickle
import shutil
import subprocess
import sys
from pathlib import Path
from random import Random

import numpy as np
import pytest

from jinrolog.core import EventKind, Role, Species
from jinrolog.core.casts import find_cast
from jinrolog.core.stale_build import STAMP
from jinrolog.sim import Agent, Statement
from jinrolog.sim.agents.human import Human
from jinrolog.sim.agents.registry import find_agent
from jinrolog.sim.play import engine
from jinrolog.sim.play.engine import play

WIDE = "villager=60,seer=2,medium=2,bodyguard=1,freemason=2,hamster=1,possessed=2,werewolf=6"
GAMES = f"""
from jinrolog.sim import simulate, transcript
for agent in ("random", "hirata", "human"):
    for cast in ("bbs16", "paper15", "aiwolf5", "live17"):
        print(simulate(agent, cast, games=30, jobs=1), transcript(agent, cast))
    print(transcript(agent, {WIDE!r}))
"""
WHERE = (
    "from jinrolog.analysis.logic import worlds; from jinrolog.sim.play import engine; print(engine.__file__)"
)
INSTALLED = Path(engine.__file__).parents[2]

built = pytest.mark.skipif(
    engine.__file__.endswith(".py"), reason="the inner loop is not compiled; install again"
)


def output(script, folder=None):
    environment = {**os.environ, "PYTHONIOENCODING": "utf-8"} | (
        {"PYTHONPATH": str(folder)} if folder else {}
    )
    command = [sys.executable, "-W", "ignore", "-c", script]
    return subprocess.check_output(command, env=environment, encoding="utf-8").strip()


def copy_of_the_package(folder, *left_out):
    for name in ("core", "analysis", "sim"):
        ignored = shutil.ignore_patterns("*.npz", *left_out)
        shutil.copytree(INSTALLED / name, folder / "jinrolog" / name, ignore=ignored)
    return folder / "jinrolog"


@built
def test_machine_code_and_plain_python_play_the_same_games(tmp_path):
    copy_of_the_package(tmp_path, "*.so", "*.pyd", ".compiled")
    assert output(WHERE, tmp_path).endswith("engine.py") and not output(WHERE).endswith(".py")
    assert output(GAMES) == output(GAMES, tmp_path)


@pytest.mark.skipif(not STAMP.exists(), reason="this is no compiled editable install")
@pytest.mark.parametrize("edited", ["sim/play/engine.py", "sim/play/view.py", "core/state.py"])
def test_an_edited_source_runs_instead_of_its_old_build(tmp_path, edited):
    package = copy_of_the_package(tmp_path)
    assert Path(output(WHERE, tmp_path)) in set(package.glob("sim/play/engine.*.*"))
    with (package / edited).open("a") as source:
        source.write("# edited\n")
    assert Path(output(WHERE, tmp_path)) == package / "sim" / "play" / "engine.py"
    assert not [*package.rglob("*.so"), *package.rglob("*.pyd")]


class Loose(Agent):
    """Keeps to the sense of the interface, and not to its annotations."""

    talks, whispers = 1, None

    def talk(self):
        if self.view.board.turn == 0:
            return Statement(EventKind.DIVINED, None, np.int8(self.view.others[-1]), Species.HUMAN)
        return None

    def vote(self):
        return np.int64(self.view.others[0])


def test_a_numpy_seat_beyond_64_bits_keeps_its_place_in_a_set():
    cast = find_cast(WIDE)
    game = play(cast, [Loose() if seat == 1 else Agent() for seat in range(len(cast.roles))], Random(0))
    assert game.faults == [] and game.board.state.results(1, Role.SEER).of(75) is Species.HUMAN


def test_numpy_numbers_are_taken_as_seats():
    cast = find_cast("live17")
    game = play(cast, [Loose() if seat % 2 else Human() for seat in range(len(cast.roles))], Random(0))
    said = [talk.statement for talk in game.board.talk if talk.speaker % 2 and talk.statement]
    assert game.faults == []
    assert {type(statement.target) for statement in said} == {int}
    assert {type(seat) for ballot in game.board.ballots for seat in ballot.votes.values()} == {int}


class Copier(Agent):
    def vote(self):
        for twin in (copy.deepcopy(self.view), pickle.loads(pickle.dumps(self.view))):
            assert twin.board.talk == self.view.board.talk
        claimed = [self.view.state.claims, self.view.state.standing_results(Role.SEER)]
        assert repr(copy.deepcopy(claimed)) == repr(claimed)
        return super().vote()


@pytest.mark.parametrize("others", ["human", "hirata", "nakamura-multi", "tot"])
def test_a_view_can_be_copied_among_compiled_players(others):
    game = play(find_cast("aiwolf15"), [Copier(), *(find_agent(others)() for _ in range(14))], Random(0))
    assert (game.faults, 0 in game.board.ballots[0].votes) == ([], True)
