import json

import pytest
import sample_agents
from aiwolf_server import HOST, closed_port, games_script, serving
from nl_server import Host
from nl_server import serving as serving_websockets

from jinrolog.core import Role
from jinrolog.core.casts import CASTS
from jinrolog.sim import Agent

TWO_GAMES = games_script(CASTS["aiwolf5"], [Role.SEER, Role.WEREWOLF], Agent)


def test_the_default_agent_plays_until_the_server_closes(cli):
    with serving(TWO_GAMES) as (port, _):
        done = cli("aiwolf", "-h", HOST, "-p", port, "-n", "guest", "-r", "SEER", "--json")
    result = json.loads(done.out)
    assert (done.code, result["games"], result["faults"], result["dropped"]) == (0, 2, 0, False)


def test_faults_are_reported(cli):
    with serving(TWO_GAMES) as (port, _):
        done = cli("aiwolf", "--agent", f"{sample_agents.__file__}:Faulty", "--host", HOST, "--port", port)
    assert done.code == 0 and done.out.startswith("Games: 2.") and "no idea" in done.err


def test_a_dropped_connection_is_one_sentence_after_the_results(cli):
    with serving(lambda link: link.connection.sendall(b'{"request"')) as (port, _):
        done = cli("aiwolf", "--agent", "random", "--host", HOST, "--port", port)
    assert (done.code, done.err.count("\n")) == (1, 1)
    assert done.out.startswith("Games: 0.") and "connection ended" in done.err


def test_no_server_is_one_sentence(cli):
    with closed_port() as port:
        done = cli("aiwolf", "--agent", "random", "--host", HOST, "--port", port)
    assert (done.code, done.out, done.err.count("\n")) == (1, "", 1)


def test_url_fills_the_seats_of_a_natural_language_server(cli, monkeypatch):
    monkeypatch.setenv("JINROLOG_TOKEN", "abc")
    host, tokens = Host(CASTS["aiwolf5"]), set()
    with serving_websockets(
        lambda link: (tokens.add(link.request.headers["Authorization"]), host(link))
    ) as url:
        done = cli("aiwolf", "--url", url, "--name", "TEAM1", "--seats", 5, "--games", 1, "--json")
    result = json.loads(done.out)
    assert (done.code, done.err, result["games"], result["faults"], tokens) == (0, "", 5, 0, {"Bearer abc"})


@pytest.mark.parametrize("mixed", [("--url", "ws://127.0.0.1:{}/ws"), ("--games", "2"), ("--token", "abc")])
def test_the_options_of_the_two_servers_do_not_mix(cli, mixed):
    with closed_port() as port:
        done = cli("aiwolf", "--host", HOST, "--port", port, mixed[0], mixed[1].format(port))
    assert (done.code, done.out, done.err.count("\n")) == (2, "", 1)
