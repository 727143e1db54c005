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

from jinrolog.core import EventKind, Species
from jinrolog.sim import Agent, Statement, compiled
from jinrolog.sim.agents.human import Human
from jinrolog.sim.casts import find_cast
from jinrolog.sim.engine import play

WIDE = "villager=60,seer=2,medium=2,bodyguard=1,freemason=2,hamster=1,possessed=2,werewolf=6"
GAMES = f"""
from jinrolog.sim import simulate, transcript
for agent in ("random", "hirata", "human", "human-insight"):
    for cast in ("bbs16", "paper15", "aiwolf5"):
        print(simulate(agent, cast, games=30, jobs=1), transcript(agent, cast))
    print(transcript(agent, {WIDE!r}))
"""
WHERE = "from jinrolog.sim import engine; print(engine.__file__)"

built = pytest.mark.skipif(not compiled.IS_COMPILED, reason="the inner loop is not compiled; install again")


def output(script, **variables):
    environment = {**os.environ, "PYTHONIOENCODING": "utf-8", **variables}
    command = [sys.executable, "-W", "error", "-c", script]
    return subprocess.check_output(command, env=environment, encoding="utf-8").strip()


@built
def test_machine_code_and_plain_python_play_the_same_games():
    assert "_built" in output(WHERE)
    assert output(WHERE, JINROLOG_PLAIN_PYTHON="1").endswith("engine.py")
    assert output(GAMES) == output(GAMES, JINROLOG_PLAIN_PYTHON="1")


@built
@pytest.mark.parametrize("edited", ["engine.py", "view.py"])
def test_an_edited_source_runs_instead_of_its_old_build(tmp_path, edited):
    sim = shutil.copytree(compiled.SOURCES, tmp_path / "jinrolog" / "sim")
    assert Path(output(WHERE, PYTHONPATH=str(tmp_path))).is_relative_to(sim / "_built")
    with (sim / edited).open("a") as source:
        source.write("# edited\n")
    assert Path(output(WHERE, PYTHONPATH=str(tmp_path))) == sim / "engine.py"


class Loose(Agent):
    """Keeps to the sense of the interface, and not to its annotations."""

    talks, whispers = 1, None

    def talk(self):
        if self.view.board.turn == 0:
            return Statement(EventKind.DIVINED, None, np.int8(self.view.others[-1]), Species.HUMAN)
        return None

    def vote(self):
        return np.int64(self.view.others[0])


def test_numpy_numbers_are_taken_as_seats():
    cast = find_cast(WIDE)
    game = play(cast, [Loose() if seat % 2 else Human() for seat in range(len(cast.roles))], Random(0))
    said = [talk.statement for talk in game.board.talk if talk.speaker % 2 and talk.statement]
    assert game.faults == []
    assert {type(statement.target) for statement in said} == {int}
    assert {type(seat) for ballot in game.board.ballots for seat in ballot.votes.values()} == {int}


class Copier(Agent):
    def vote(self):
        for twin in (copy.deepcopy(self.view), pickle.loads(pickle.dumps(self.view))):
            assert twin.board.talk == self.view.board.talk
        return super().vote()


def test_a_view_can_be_copied_among_compiled_players():
    game = play(find_cast("aiwolf15"), [Copier(), *(Human() for _ in range(14))], Random(0))
    assert (game.faults, 0 in game.board.ballots[0].votes) == ([], True)
