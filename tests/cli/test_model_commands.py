"""fit, ask, simulate and compare."""

import json

import pytest

from jinrolog.analysis import Model


def test_simulated_games_are_stored_fitted_asked_about_and_compared(cli, tmp_path):
    db, model = tmp_path / "模擬 games.duckdb", tmp_path / "new" / "model.json"
    assert cli("simulate", "--cast", "aiwolf5", "--games", 30, "--db", db).code == 0
    fitted = cli("fit", "--db", db, "--out", model)
    assert (fitted.code, Model.load(model).villages) == (0, 30)
    assert "no data: falls back to uniform" in fitted.out
    answer = json.loads(cli("ask", "execute", "day=1", "--model", model, "--json").out)
    assert sum(row["count"] for row in answer) == 30
    for source, folds in ((("--db", db), 5), (("--model", model), 0)):
        compared = json.loads(cli("compare", *source, "--games", 10, "--json").out)
        assert (compared["cast"], compared["folds"], len(compared["win_rates"])) == ("aiwolf5", folds, 4)


def test_simulate_prints_json(cli):
    result = json.loads(
        cli("simulate", "--agent", "hirata", "--cast", "paper15", "--games", 40, "--json").out
    )
    assert result["games"] == sum(result["last_day"].values()) == sum(result["winners"].values()) == 40
    assert result["ci95"][0] < result["village_win_rate"] < result["ci95"][1]


def test_simulate_prints_a_transcript(cli):
    assert "execute -> " in cli("simulate", "--transcript").out


def test_a_failing_agent_from_a_file_gets_a_plain_warning(cli, tmp_path):
    source = "from jinrolog.sim import Agent\nclass Lost(Agent):\n    def vote(self):\n        return 99\n"
    (tmp_path / "lost.py").write_text(source, encoding="utf-8")
    code, _, err = cli("simulate", "--agent", f"{tmp_path / 'lost.py'}:Lost", "--games", 2)
    assert (code, err.count("\n")) == (0, 1)
    assert err.startswith("Lost failed in vote")


def test_compare_prints_every_measure_with_or_without_real_games(cli):
    assert "52.9% (47.0% to 58.7%)" in cli("compare", "--games", 10).out
    alone = cli("compare", "--games", 10, "--cast", "villager=4,werewolf=1").out
    assert "no real games" in alone
    assert "Executions that hit a werewolf" in alone


def test_a_question_with_little_behind_it_is_widened(cli):
    out = cli("ask", "attack", "seers=2", "h9w9=1").out
    assert "attack seers=2 h9w9=1: never observed" in out
    assert "attack seers=2 (observations: " in out


@pytest.mark.parametrize(
    ("call", "code"),
    [
        ("simulate --agent nobody --db new.duckdb", 2),
        ("simulate --agent missing.py:Mine", 1),
        ("simulate --agent json:JSONDecoder", 2),
        ("simulate --cast villager=1 --db new.duckdb", 2),
        ("simulate --model missing.json", 1),
        ("simulate --transcript --json", 2),
        ("fit --db missing.duckdb --out model.json", 1),
        ("compare --db missing.duckdb --model model.json", 2),
        ("ask attack seers", 2),
        ("ask attack action=1", 2),
    ],
)
def test_a_mistake_gets_one_sentence_and_leaves_no_file(call, code, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = cli(*call.split())
    assert (result.code, result.out, result.err.count("\n"), list(tmp_path.iterdir())) == (code, "", 1, [])
