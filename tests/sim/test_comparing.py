import pytest
from played_games import games, stored

from jinrolog.analysis import Model, Summary, fit
from jinrolog.analysis.model.fitting import fit_folds
from jinrolog.core import Store, UsageError
from jinrolog.sim import compare


def test_the_shipped_model_comes_with_its_real_games():
    comparison = compare(games=20)
    assert (comparison.cast, comparison.folds) == ("bbs16", 0)
    assert comparison.win_rates[["agent", "games"]].to_numpy().tolist() == [
        ["random", 20],
        ["hirata", 20],
        ["human", 20],
        ["real", 274],
    ]


@pytest.mark.filterwarnings("ignore:The model was not fitted")
def test_a_cast_without_real_games_is_played_alone():
    comparison = compare(cast="paper15", agents="human", games=5)
    assert (list(comparison.summaries), len(comparison.distances)) == (["human"], 0)


@pytest.mark.parametrize(
    ("cast", "count", "folds"), [("bbs14", 10, 5), ("aiwolf5", 3, 3), ("villager=4,seer=1,werewolf=1", 1, 0)]
)
def test_a_store_is_compared_in_its_own_cast_and_its_games_are_summed_up_as_the_engines(cast, count, folds):
    played = games("human", cast, count)
    with stored(played) as store:
        comparison = compare(store, games=10)
    assert (comparison.cast, comparison.folds) == (cast, folds)
    assert comparison.summaries["real"] == Summary.of(game.outcome() for game in played)


def test_each_village_is_held_out_of_one_fold():
    def executions(model):
        return sum(count.n for count in model.counts["execute"])

    with stored(games("human", "aiwolf5", 10)) as store:
        whole, folds = fit(store), fit_folds(store)
    assert [model.villages for model in folds] == [8] * 5
    assert sorted(int(village) for model in folds for village in model.left_out) == list(range(10))
    assert sum(map(executions, folds)) == 4 * executions(whole)


def test_the_classifier_tells_silent_games_from_stored_ones_but_not_their_own_kind():
    with stored(games("hirata", "aiwolf5", 60)) as store:
        comparison = compare(store, agents=["random", "hirata"], games=180, jobs=1)
    auc = comparison.classifier.set_index("agent")["auc"]
    assert (auc["random"] > 0.9, auc["hirata"] < 0.7) == (True, True)
    assert comparison.giveaways.query("agent == 'random'").iloc[0]["simulated"] == 0
    assert compare(games=5).classifier.empty


@pytest.mark.parametrize("wrong", [{"agents": []}, {"population": "people"}, {"games": 0}])
def test_a_wrong_call_is_refused(wrong):
    with pytest.raises(UsageError):
        compare(Model.shipped(), **wrong)


@pytest.fixture(scope="module")
def beside_real_games(real_db):
    with Store(real_db, read_only=True) as store:
        return compare(store, agents=["human"], games=10_000)


def test_human_plays_like_the_real_games(beside_real_games):
    distances = beside_real_games.distances.set_index(["measure", "agent"])["distance"]
    real = beside_real_games.summaries["real"].village_win_rate.value
    assert beside_real_games.traits[0].public_win_rate.value == pytest.approx(real, abs=0.04)
    assert distances["last_day", "human"] <= 0.08
    assert distances["formation", "human"] <= 0.08
    assert beside_real_games.classifier["auc"][0] <= 0.62


@pytest.mark.xfail(strict=True, reason="its village wins too often: see docs/results/simulation.md")
def test_human_wins_as_often_as_the_real_villages(beside_real_games):
    rates = beside_real_games.win_rates.set_index("agent")["rate"]
    assert rates["human"] == pytest.approx(rates["real"], abs=0.04)
