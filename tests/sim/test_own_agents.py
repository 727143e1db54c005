"""Agents in users' files: their modules, their faults, misnamed methods and protocol sentences."""

import json
import subprocess
import sys
import warnings
from random import Random
from textwrap import dedent

import pytest

from jinrolog.core import EventKind, Role, Species
from jinrolog.core.casts import CASTS
from jinrolog.sim import SKIP, Agent, Statement, play_tournament
from jinrolog.sim.agents.registry import find_agent
from jinrolog.sim.play.engine import play

HEAD = "from jinrolog.sim import Agent\n"
QUICK = ("--cast", "aiwolf5", "--games", 3, "--jobs", 1)

# Each way of reaching a sibling: the sibling's path, the agent's first lines, and how a method reads it.
IMPORTS = {
    "at the top": ("strategy.py", "import strategy", "strategy.NAME"),
    "in a method": ("strategy.py", "", "__import__('strategy').NAME"),
    "by importlib": ("strategy.py", "import importlib", "importlib.import_module('strategy').NAME"),
    "in a folder": ("plans/deep.py", "from plans import deep", "deep.NAME"),
    "a package": ("plans/__init__.py", "import plans", "plans.NAME"),
    "an added path": (
        "lib/strategy.py",
        "import os, sys; sys.path.append(os.path.dirname(__file__) + '/lib')",
        "__import__('strategy').NAME",
    ),
    "named like a library": ("pytest.py", "import pytest", "pytest.NAME"),
}


def two_versions(folder, how):
    sibling, first_lines, reading = IMPORTS[how]
    for version in ("v1", "v2"):
        (folder / version / sibling).parent.mkdir(parents=True)
        (folder / version / sibling).write_text(f"NAME = {version!r}")
        body = f"class {version.upper()}(Agent):\n    def vote(self):\n        raise KeyError({reading})\n"
        (folder / version / "agent.py").write_text(f"{HEAD}{first_lines}\n{body}")
        yield f"{folder / version / 'agent.py'}:{version.upper()}"


@pytest.mark.parametrize(("how", "jobs"), [*((how, 1) for how in IMPORTS), ("in a method", 2)])
def test_each_agent_gets_the_modules_beside_its_own_file(how, jobs, tmp_path):
    path = sys.path[:]
    standings = play_tournament(*two_versions(tmp_path, how), cast="aiwolf5", games=101, jobs=jobs)
    assert [first.split(" at ")[0] for first in standings.faults["first"]] == [
        "raised KeyError('v1')",
        "raised KeyError('v2')",
    ]
    assert (sys.path, sys.modules["pytest"], "strategy" in sys.modules) == (path, pytest, False)


def agent_file(folder, text):
    (folder / "mine.py").write_text(HEAD + dedent(text).lstrip("\n"))
    return f"{folder / 'mine.py'}:Mine"


@pytest.mark.parametrize("command", [("tournament",), ("simulate", "--agent")])
def test_a_fault_names_the_users_line_and_an_option_shows_the_traceback(command, cli, tmp_path):
    text = """
    def pick(view):
        return view.rng.choice([])
    class Mine(Agent):
        def vote(self):
            return pick(self.view)
    """
    agent = agent_file(tmp_path, text)
    plain, full = cli(*command, agent, *QUICK), cli(*command, agent, *QUICK, "--traceback")
    assert (plain.code, plain.err.count("Mine failed in vote"), "Traceback" in plain.err) == (0, 1, False)
    assert "mine.py, line 3." in plain.err
    assert 'mine.py", line 6, in vote' in full.err and "referee" not in full.err


@pytest.mark.parametrize(
    ("text", "code", "line"),
    [
        ("class Mine(Agent):\n    def vote(self):\n        return -1", 0, 3),
        ("class Mine(Agent):\n    def vote(self, view):\n        return 0", 0, 3),
        ("class Mine(Agent):\n    def talk(self):\n        return 'hello'", 0, 3),
        ("class Mine(Agent):\n    def __init__(self, name):\n        pass", 1, 3),
        ("class Mine(Agent):\n    def __init__(self):\n        1 / 0", 1, 4),
        ("class Mine(Agent):\n    def check_cast(self, cast):\n        pass", 1, 3),
        ("\nimport nothing_of_that_name", 1, 2),
        ("x = 1\nraise SystemExit(2)", 1, 3),
        ("x = 1\nclass Mine(Agent:", 1, 3),
    ],
)
def test_every_kind_of_mistake_has_its_file_and_line(text, code, line, cli, tmp_path):
    done = cli("tournament", agent_file(tmp_path, text), *QUICK)
    assert (done.code, done.err.count("\n")) == (code, 1)
    assert f"mine.py, line {line}" in done.err


def test_an_agents_prints_stay_out_of_the_json_in_workers_too(tmp_path):
    agent = agent_file(tmp_path, "class Mine(Agent):\n    def start(self):\n        print('hello')")
    call = ["simulate", "--agent", agent, "--cast", "aiwolf5", "--games", "101", "--jobs", "2", "--json"]
    done = subprocess.run([sys.executable, "-m", "jinrolog.cli", *call], capture_output=True, check=True)
    assert json.loads(done.stdout)["games"] == 101 and b"hello" in done.stderr


@pytest.mark.parametrize(
    ("name", "meant"),
    [("votes", "vote"), ("Vote", "vote"), ("on_attack", "attack"), ("gaurd", "guard"), ("talks", "talk"),
     ("devine", "divine"), ("initialize", "start"), ("wisper", "whisper"), ("finished", "finish")],
)  # fmt: skip
def test_a_misnamed_method_gets_a_warning(name, meant):
    with pytest.warns(RuntimeWarning, match=rf"Mine\.{name} .*line \d+.* did you mean {meant}\?"):
        find_agent(type("Mine", (Agent,), {name: lambda self: None}))


def test_helpers_get_no_warning():
    class Mine(Agent):
        def vote(self):
            return max(self.view.others, key=lambda seat: self.attacks(seat))

        def votes(self): ...
        def attacks(self, seat): ...
        def score(self): ...

    with warnings.catch_warnings(action="error"):
        find_agent(Mine)


CLAIM, WOLF = Statement(EventKind.CO, Role.SEER), Statement(EventKind.DIVINED, None, 2, Species.WEREWOLF)


@pytest.mark.parametrize(
    ("sentence", "heard", "faults"),
    [
        ("COMINGOUT Agent[01] SEER", [CLAIM], 0),
        ("AND (COMINGOUT Agent[01] SEER) (DIVINED Agent[03] WEREWOLF)", [CLAIM, WOLF], 0),
        ("AGREE TALK day1 ID:0", [SKIP], 0),
        ("Skip", [SKIP], 0),
        ("Over", [None], 0),
        ("VOTE Agent[00]", [SKIP], 1),
        ("VOTE Agent[06]", [SKIP], 1),
        ("I am the seer", [SKIP], 1),
    ],
)
def test_talk_may_be_a_protocol_sentence(sentence, heard, faults):
    class Talker(Agent):
        def talk(self):
            return sentence if (self.view.board.day, self.view.board.turn) == (1, 0) else None

    game = play(CASTS["aiwolf5"], [Talker(), *(Agent() for _ in range(4))], Random(0))
    assert [talk.statement for talk in game.board.talk if (talk.day, talk.turn) == (1, 0)] == heard
    assert len(game.faults) == faults
