import json

import pytest
import sample_agents

QUICK = ("--cast", "aiwolf5", "--games", 10, "--jobs", 1)


def test_json_holds_every_table(cli):
    done = cli(
        "tournament", "random", "nakamura-one", "--field", "random", "--role", "Seer", *QUICK, "--json"
    )
    result = json.loads(done.out)
    assert (done.code, result["games"], result["field"], result["faults"]) == (0, 20, "random", [])
    assert [(row["agent"], row["role"], row["seats"]) for row in result["win_rates"]] == [
        ("random", "seer", 10),
        ("nakamura-one", "seer", 10),
    ]
    assert [row["over"] for row in result["leads"]] == ["random"]
    assert {row["action"] for row in result["by_day"]} == {"vote", "divine"}


def test_a_users_agent_gets_tables_plots_logs_and_warnings(cli, tmp_path):
    files = {"--plot": tmp_path / "a.png", "--plot-by-day": tmp_path / "b.pdf", "--logs": tmp_path / "対戦 1"}
    options = [word for pair in files.items() for word in pair]
    done = cli(
        "tournament", "random", f"{sample_agents.__file__}:Faulty", "--field", "random", *QUICK, *options
    )
    assert done.code == 0 and all(path.exists() for path in files.values())
    assert "Win rates in 80 games" in done.out and "Lead over random" in done.out
    assert "Faulty failed" in done.err and "no idea" in done.err
    assert cli("import", files["--logs"], "--db", tmp_path / "logs.duckdb", "--jobs", 1).code == 0


@pytest.mark.parametrize(
    ("arguments", "code", "cause"),
    [
        (["human-insight"], 2, "sees more than a player may"),
        (["random", "--plot", "wins.txt"], 2, "must end in .png"),
        (["random", "--cast", "bbs16", "--logs", "logs"], 2, "cannot tell a game of bbs16"),
        (["missing.py:Mine"], 1, "no such file"),
        (["human", "--model", "missing.json"], 1, "missing.json"),
    ],
)
def test_a_mistake_gets_one_sentence(arguments, code, cause, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = cli("tournament", *arguments)
    assert (done.code, done.out, done.err.count("\n")) == (code, "", 1)
    assert cause in done.err and list(tmp_path.iterdir()) == []
