"""`jinrolog onuw` and `jinrolog millers-hollow`."""

import json
import signal
import subprocess
import sys
from http.client import HTTPConnection
from itertools import product
from urllib.parse import urlsplit

import pytest
from survey_responses import write_survey

FANATICS = ("onuw", "simulate", "--village", "fanatical", "--werewolf", "fanatical")


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_onuw_games_are_shared_among_the_pairings(cli):
    code, out, _ = cli("onuw", "simulate", "--games", 18, "--jobs", 1, "--json")
    result = json.loads(out)
    pairings = result["pairings"]
    assert (code, result["games"]) == (0, 18)
    assert [row["games"] for row in pairings] == [2, 2, *[1] * 14]
    wins = sum(row["werewolf_win_rate"] * row["games"] for row in pairings)
    assert result["werewolf_win_rate"] == pytest.approx(wins / 18)
    assert [row["authors_low"] for row in pairings[:2]] == [None, 0.556]
    assert [row["most"] for row in result["plan_changes"] if row["strategy"] == "fanatical"] == [0]


def test_onuw_prints_and_draws_the_table_beside_the_authors(cli, tmp_path):
    code, out, _ = cli(*FANATICS, "--scenario", "Ｌｏｐｓｉｄｅｄ", "--games", "３", "--plot", "勝率.png")
    assert (code, "authors" in out, "never" in out) == (0, True, True)
    assert (tmp_path / "勝率.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("command", [(*FANATICS, "--games", 20), ("millers-hollow", "--games", 11)])
def test_the_seed_settles_the_result_and_the_jobs_do_not(cli, command):
    one, two, other = (
        cli(*command, "--json", "--seed", seed, "--jobs", jobs).out for seed, jobs in ((0, 1), (0, 2), (1, 1))
    )
    assert one == two != other


@pytest.mark.parametrize(
    ("arguments", "code", "cause"),
    [
        (("simulate", "--scenario", "seer"), 2, "choose from optional-swap"),
        (("simulate", "--village", "lazy"), 2, "choose from random, capricious"),
        (("simulate", "--commitment", "nan"), 2, "from 0 up"),
        (("simulate", "--plot", "wins.txt"), 2, ".png"),
        (("play", "--commitment", "-1"), 2, "from 0 up"),
        (("play", "--survey", "."), 1, "cannot be read"),
        (("survey",), 1, "onuw-survey.jsonl"),
    ],
)
def test_a_mistake_gets_one_sentence(cli, arguments, code, cause):
    outcome = cli("onuw", *arguments)
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (code, "", 1)
    assert cause in outcome.err


def test_the_survey_is_analysed(cli):
    write_survey("onuw-survey.jsonl", balanced=[0, 1])
    assert "Nothing to compare" in cli("onuw", "survey").err
    write_survey("onuw-survey.jsonl", fanatical=[-2, 2])
    assert "few answers" in cli("onuw", "survey").out
    tests = json.loads(cli("onuw", "survey", "--json").out)["tests"]
    assert [test["test"] for test in tests] == ["mann-whitney", "chi-squared"]


@pytest.mark.skipif(sys.platform == "win32", reason="sends SIGINT")
def test_play_prints_its_address_and_stops_quietly():
    with subprocess.Popen(
        [sys.executable, "-m", "jinrolog.cli", "onuw", "play"],
        stdout=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background shell ignores it
    ) as server:
        try:
            address = urlsplit(server.stdout.readline().decode().strip())
            assert address.hostname == "127.0.0.1"
            connection = HTTPConnection(address.netloc)
            connection.request("GET", "/")
            assert b"Play against four agents" in connection.getresponse().read()
        finally:
            server.send_signal(signal.SIGINT)
    assert server.returncode == 0


@pytest.mark.parametrize(("flags", "source"), [((), "write-up"), (("--as-authors",), "program")])
def test_millers_hollow_prints_a_table_and_draws_three_figures(cli, tmp_path, flags, source):
    code, out, _ = cli("millers-hollow", *flags, "--games", 1, "--out", "図")
    assert (code, source in out) == (0, True)
    drawn = sorted(path.name for path in (tmp_path / "図").iterdir())
    assert drawn == ["correct-updates.png", "rounds.png", "win-rate.png"]


def test_millers_hollow_lists_27_cells(cli):
    cells = json.loads(cli("millers-hollow", "--games", 2, "--json").out)
    expected = product(("plain", "higher-order", "dynamic"), range(1, 10))
    assert [(cell["setting"], cell["werewolves"]) for cell in cells] == list(expected)
    assert {cell["village_win_rate"] for cell in cells} <= {0, 0.5, 1}
