import json
import shutil
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from jinrolog.analysis import estimate_roles, score_estimators, train_estimators
from jinrolog.analysis.estimation.cases import read_cases
from jinrolog.analysis.estimation.estimator import load_estimator
from jinrolog.analysis.estimation.samples import draw_samples
from jinrolog.analysis.estimation.scoring import auc
from jinrolog.analysis.estimation.splits import by_contest, by_village
from jinrolog.analysis.estimation.tasks import TASKS
from jinrolog.analysis.estimation.word_model import fold_of
from jinrolog.core import InputError, NewerFormatError, Store
from jinrolog.extractors import find_events
from jinrolog.scraper import import_logs

metrics = pytest.importorskip("sklearn.metrics")
pytest.importorskip("optuna")

SMALL = {"test": "autumn", "validate": "summer", "trials": 2}


@pytest.fixture(scope="module")
def weights(games_db, tmp_path_factory):
    folder = tmp_path_factory.mktemp("重み dir")
    with Store(games_db, read_only=True) as store:
        made = train_estimators(store, folder, **SMALL)
    counts = made[["estimator", "trained_on", "left_out"]].to_numpy().tolist()
    assert counts == [["tot5", 60, 30], ["contest5", 60, 30], ["people", 6, 2]]
    return folder


def test_estimators_learn_and_are_judged_on_what_was_left_out(store, weights):
    scores = score_estimators(store, read=find_events, weights=weights)
    assert scores.groupby("estimator")["villages"].max().to_dict() == {
        "tot5": 30,
        "contest5": 30,
        "people": 2,
    }
    seer = scores.query("estimator == 'contest5' and role == 'seer' and day == 1")
    assert (seer["auc"] > 0.75).all()
    assert (seer["auc_low"] <= seer["auc"]).all()
    assert seer["base_log_loss"].tolist() == pytest.approx(
        [-0.2 * np.log(0.2) - 0.8 * np.log(0.8)] * 2, abs=1e-3
    )


def test_an_estimate_says_whether_the_village_was_trained_on(store, weights, game_id):
    for contest, seen in (("spring", True), ("summer", True), ("autumn", False)):
        assert estimate_roles(store, game_id(contest, 0), weights=weights).attrs["trained_on"] is seen


def test_a_village_that_was_trained_on_is_read_by_networks_that_never_saw_it(store, weights):
    estimator = load_estimator(TASKS["people"], weights)
    village = min(estimator.trained_on)
    assert estimator.id_of(replace(store.village(village), id="renamed")) == village
    assert not estimate_roles(store, village, weights=weights).attrs["trained_on"]
    used = estimator.unseen_by(village).networks.weights[0]
    assert np.array_equal(used, estimator.networks.weights[0].reshape(5, *used.shape)[fold_of(village)])
    samples = draw_samples(TASKS["people"], read_cases(store, [village]), None, 0, scramble=False)
    assert len(samples.roles) > len(samples.without(fold_of(village)).roles) == 0


def test_the_command_repeats_the_weights_for_a_seed(cli, games_db, weights, tmp_path):
    options = [word for name, value in SMALL.items() for word in (f"--{name}", value)]
    assert cli("train", "--db", games_db, "--out", tmp_path, "--only", "contest5", *options).code == 0
    first, second = (load_estimator(TASKS["contest5"], folder).networks for folder in (weights, tmp_path))
    assert all(map(np.array_equal, first.weights, second.weights))
    scored = cli("estimate", "--score", "--db", games_db, "--weights", tmp_path, "--json")
    assert {row["estimator"] for row in json.loads(scored.out)["scores"]} == {"contest5"}
    assert "30 unseen games" in cli("estimate", "--score", "--db", games_db, "--weights", tmp_path).out


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        ([], 2, "two of autumn, spring, summer"),
        (["--only", "tot6"], 2, "no estimator 'tot6'"),
        (["--only", "tot15"], 1, "too few games"),
        (["--test", "spring", "--validate", "spring"], 2, "cannot be both"),
    ],
)
def test_a_wrong_call_writes_nothing(cli, games_db, tmp_path, arguments, code, words):
    outcome = cli("train", "--db", games_db, "--out", tmp_path / "new", *arguments)
    assert outcome.code == code
    assert words in outcome.err
    assert not (tmp_path / "new").exists()


def test_games_of_the_test_contests_teams_are_not_trained_on(store):
    cases = [case for case in read_cases(store) if len(case.roles) == 5]
    replayed = [replace(case, collection="again") for case in cases if case.collection == "autumn"]
    split = by_contest(cases + replayed, "autumn", "summer")
    assert {case.collection for case in split.training} == {"spring"}


def test_villages_are_split_without_overlap_in_any_order(store):
    cases = read_cases(store)
    ids = [
        [[case.id for case in part] for part in (split.training, split.validation, split.test)]
        for split in (by_village(cases), by_village(cases[::-1]))
    ]
    assert ids[0] == ids[1]
    assert sorted(village for part in ids[0] for village in part) == sorted(case.id for case in cases)


def test_auc_agrees_with_scikit_learn():
    rng = np.random.default_rng(0)
    truth, scores, weights = rng.random(200) < 0.3, rng.integers(0, 9, 200) / 9, rng.integers(0, 4, (3, 200))
    expected = [metrics.roc_auc_score(truth, scores, sample_weight=row) for row in weights]
    assert auc(truth, scores, weights.astype(float)) == pytest.approx(expected)


def test_a_newer_file_is_refused(weights, tmp_path):
    with np.load(weights / "people.npz") as arrays:
        about = json.loads(str(arrays["about"])) | {"format_version": 4}
        np.savez(tmp_path / "people.npz", **{**arrays, "about": json.dumps(about)})
    with pytest.raises(NewerFormatError, match="upgrade jinrolog"):
        load_estimator(TASKS["people"], tmp_path)


@pytest.mark.parametrize("kept", [0, 3, 500, -10])
def test_a_damaged_file_is_refused(weights, tmp_path, kept):
    (tmp_path / "people.npz").write_bytes((weights / "people.npz").read_bytes()[:kept])
    with pytest.raises(InputError, match="not a sound people estimator"):
        load_estimator(TASKS["people"], tmp_path)


def test_another_estimators_file_is_refused(weights, tmp_path):
    shutil.copy(weights / "people.npz", tmp_path / "contest15.npz")
    with pytest.raises(InputError, match="not a sound contest15 estimator"):
        load_estimator(TASKS["contest15"], tmp_path)


def test_the_shipped_weights_need_only_numpy():
    script = (
        "import sys; from jinrolog.sim import simulate; simulate('tot', 'aiwolf5', games=1, jobs=1);"
        " print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert {"sklearn", "optuna", "scipy", "pandas"} & set(loaded.split()) == set()


def test_the_shipped_weights_beat_the_claims_on_the_contest_left_out(data):
    with Store() as store:
        import_logs(store, data / "aiwolf" / "contests" / "game15" / "anac2020", jobs=1)
        scores = score_estimators(store).query("habits and role == 'werewolf' and day == 3")
    assert scores["estimator"].tolist() == ["tot15", "contest15"]
    assert (scores["villages"] == 100).all()
    assert (scores["auc_low"] > scores["claims_auc"]).all()
    assert (scores["log_loss"] < scores["claims_log_loss"]).all()
