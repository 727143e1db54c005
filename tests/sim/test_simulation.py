from functools import cache
from math import sqrt

import pytest
from played_games import model_with

from jinrolog.core import Store, UsageError
from jinrolog.sim import Agent, simulate


@cache
def exact(humans, wolves, guarded):
    """The village's chance at the start of a day under uniform play. `guarded`: the bodyguard lives."""

    def night(humans, wolves, guarded):
        if not wolves or wolves >= humans:
            return float(not wolves)
        if not guarded:
            return exact(humans - 1, wolves, False)
        foiled = (humans - 1) / humans / (humans + wolves - 1)
        return (
            foiled * exact(humans, wolves, True)
            + exact(humans - 1, wolves, False) / humans
            + (1 - foiled - 1 / humans) * exact(humans - 1, wolves, True)
        )

    if wolves >= humans:
        return 0.0
    return (
        wolves * night(humans, wolves - 1, guarded)
        + guarded * night(humans - 1, wolves, False)
        + (humans - guarded) * night(humans - 1, wolves, guarded)
    ) / (humans + wolves)


@pytest.mark.parametrize(
    ("cast", "start", "rate"),
    [
        ("paper15", (12, 3, True), 0.235720),
        ("bbs16", (12, 3, True), 0.235720),
        ("villager=12,werewolf=3", (12, 3, False), 0.245221),
        ("aiwolf5", (4, 1, False), 0.466667),
    ],
)
def test_random_play_wins_at_the_exact_rate(cast, start, rate):
    games = 10_000
    assert exact(*start) == pytest.approx(rate, abs=1e-6)
    found = simulate("random", cast, games=games, jobs=1).village_win_rate.value
    assert found == pytest.approx(rate, abs=3 * sqrt(rate * (1 - rate) / games))


@pytest.mark.parametrize("agent", ["random", "hirata", "human"])
def test_a_seed_gives_the_same_games_with_any_number_of_jobs(agent):
    model = model_with(execute={"claim": {"seer": 1 / 3}})

    def played(seed, jobs):
        with Store() as store:
            summary = simulate(agent, "aiwolf5", games=230, seed=seed, model=model, store=store, jobs=jobs)
            return summary, list(store.villages())

    assert played(1, jobs=1) == played(1, jobs=2)
    assert played(1, jobs=1)[0] != played(2, jobs=1)[0]


def test_a_run_is_stored_once_and_beside_other_runs():
    with Store() as store:
        for seed, model in ((0, None), (0, None), (1, None), (0, model_with(guard={}))):
            simulate("human", games=3, seed=seed, model=model, store=store)
        assert store.rows("SELECT population, count(*) FROM games GROUP BY ALL") == [
            ("simulated human 16", 9)
        ]


def test_an_agent_that_fails_is_warned_of():
    class Broken(Agent):
        def vote(self):
            raise KeyError("nobody")

    with pytest.warns(RuntimeWarning, match=r"Broken failed in vote .* first it raised KeyError\('nobody'\)"):
        assert simulate(Broken, games=2).games == 2


@pytest.mark.parametrize("wrong", [{"games": 0}, {"jobs": 0}, {"agent": "nobody"}, {"cast": "none"}])
def test_a_wrong_call_is_refused(wrong):
    with pytest.raises(UsageError):
        simulate(**{"games": 1} | wrong)
