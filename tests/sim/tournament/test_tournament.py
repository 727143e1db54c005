import sys

import pytest
import sample_agents
from aiwolf_server import HOST, closed_port
from sample_agents import FAIR_AGENTS, Chatter, Faulty, Peeker, Traitor

from jinrolog.core import InputError, UsageError
from jinrolog.core.support.intervals import Rate
from jinrolog.scraper import load
from jinrolog.sim import Agent, play_tournament
from jinrolog.sim.studies.tournament import tournament

FAULTY_BY_PATH = f"{sample_agents.__file__}:Faulty"


def tables(standings):
    return [
        getattr(standings, name).to_dict("records") for name in ("win_rates", "leads", "by_day", "faults")
    ]


def texts(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def scheduler(tmp_path):
    """Starts a Dask cluster on loopback, and gives its address."""
    distributed = pytest.importorskip("distributed")
    local = distributed.LocalCluster(
        host=HOST,
        n_workers=0,
        threads_per_worker=2,
        dashboard_address=f"{HOST}:0",
        worker_dashboard_address=f"{HOST}:0",
        scheduler_kwargs={"dashboard": False},
        local_directory=tmp_path / "dask",
    )
    with local:
        yield local


@pytest.mark.parametrize("cast", ["aiwolf15", "aiwolf5", "bbs16"])
def test_all_agents_play_together_without_a_fault(cast):
    for entrants in (FAIR_AGENTS[:3], FAIR_AGENTS[-4:]):
        standings = play_tournament(*entrants, Chatter, cast=cast, games=12, jobs=1)
        assert standings.faults.to_dict("records") == []
        assert list(standings.win_rates["agent"].unique()) == [*entrants, "Chatter"]


def test_the_tables_say_what_the_logs_say(tmp_path):
    standings = play_tournament("random", Traitor, games=30, logs=tmp_path, jobs=1)
    villages = list(load(tmp_path))
    seats = [(village, player) for village in villages for player in village.players]
    assert len(villages) == standings.games == 30
    for row in standings.win_rates.itertuples():
        own = [(v, p) for v, p in seats if p.login == row.agent and row.role in (p.role, "all")]
        assert (row.seats, row.wins) == (len(own), sum(p.role.side is v.winner for v, p in own))
    for row in standings.by_day.itertuples():
        hits = [
            {each.name: each.role for each in village.players}[action.target] == "werewolf"
            for village, player in seats
            if (player.login, player.role) == (row.agent, row.role)
            for action in village.actions
            if (action.actor, action.day, action.kind, action.revote) == (player.name, row.day, row.action, 0)
        ]
        assert (row.tries, row.hits) == (len(hits), sum(hits))


def test_seats_are_shared_in_proportion():
    rates = play_tournament("random", "random", Traitor, cast="aiwolf5", games=300, jobs=1).win_rates
    assert rates[rates["role"] == "all"]["seats"].tolist() == [1000, 500]


def test_gerd_is_nobodys_seat():
    rates = play_tournament("random", cast="bbs16", games=10, jobs=1).win_rates.set_index("role")
    assert (rates["seats"]["villager"], rates["seats"]["all"]) == (80, 150)


def test_against_a_field_all_get_the_same_seats_and_deals(tmp_path):
    play_tournament(Traitor, Chatter, field="random", roles=["seer"], games=5, logs=tmp_path, jobs=1)
    villages = sorted(load(tmp_path), key=lambda village: village.title)
    deals = [[player.role for player in village.players] for village in villages]
    guests = [[(p.login, p.role) for p in village.players if p.login != "random"] for village in villages]
    assert deals[:5] == deals[5:]
    assert guests == [[("Traitor", "seer")]] * 5 + [[("Chatter", "seer")]] * 5


def test_a_worse_agent_trails_in_the_same_seat():
    standings = play_tournament("random", Traitor, field="random", roles="werewolf", games=800, jobs=1)
    baseline, traitor = standings.win_rates.itertuples()
    (lead,) = standings.leads.itertuples()
    assert (baseline.low, baseline.high) == pytest.approx(Rate(baseline.wins, 800).ci95)
    assert (lead.agent, lead.role, lead.over) == ("Traitor", "werewolf", "random")
    assert lead.low < lead.lead == pytest.approx(traitor.rate - baseline.rate)
    assert lead.high < 0


def test_a_faulty_agent_is_reported_and_the_games_go_on():
    standings = play_tournament("random", FAULTY_BY_PATH, games=20, jobs=1)
    faults = standings.faults.set_index("request")
    assert standings.games == 20 and set(faults["agent"]) == {"Faulty"}
    assert set(faults.index) == {"talk", "vote", "divine", "guard", "attack"}
    assert "RuntimeError('no idea')" in faults["first"]["vote"]
    assert "illegal target 99" in faults["first"]["divine"]


def test_faults_of_the_field_are_reported_too():
    standings = play_tournament("random", field=Faulty, cast="aiwolf5", games=2, jobs=1)
    assert set(standings.faults["agent"]) == {"Faulty"} and set(standings.win_rates["agent"]) == {"random"}


def test_namesakes_are_told_apart():
    twins = [type("Twin", (Agent,), {}) for _ in range(2)]
    assert set(play_tournament(*twins, games=1).win_rates["agent"]) == {"Twin", "Twin#2"}


def test_processes_and_a_cluster_give_the_same_result(scheduler, tmp_path):
    def run(name, **where):
        agents = ("nakamura-multi", "tot", "human", "hirata", FAULTY_BY_PATH)
        standings = play_tournament(*agents, cast="aiwolf5", games=210, seed=7, logs=tmp_path / name, **where)
        return tables(standings), texts(tmp_path / name)

    scheduler.scale(1)
    scheduler.wait_for_workers(1, timeout=120)
    alone = run("alone", jobs=1)
    assert run("processes", jobs=2) == alone
    assert run("cluster", scheduler=scheduler.scheduler_address) == alone


def test_another_seed_gives_other_games():
    assert tables(play_tournament("random", games=20)) != tables(play_tournament("random", games=20, seed=1))


def test_a_cluster_that_cannot_work_is_one_sentence(scheduler, monkeypatch):
    monkeypatch.setattr(tournament, "_SECONDS_TO_CONNECT", 3)
    with pytest.raises(InputError, match="no workers"):
        play_tournament("random", games=1, scheduler=scheduler.scheduler_address)
    monkeypatch.setattr(tournament, "_SECONDS_TO_CONNECT", 0.2)
    with closed_port() as port, pytest.raises(InputError, match="no Dask scheduler answers"):
        play_tournament("random", games=1, scheduler=f"tcp://{HOST}:{port}")


def test_a_scheduler_needs_dask_and_an_address(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with closed_port() as port, pytest.raises(UsageError, match=r"pip install .dask"):
        play_tournament("random", scheduler=f"tcp://{HOST}:{port}")
    with pytest.raises(UsageError, match="not a scheduler's address"):
        play_tournament("random", scheduler="")


@pytest.mark.parametrize(
    ("agents", "options", "cause"),
    [
        ([], {}, "needs agents"),
        (["nobody"], {}, "no agent"),
        (["random", Peeker], {}, "Peeker sees more"),
        (["random"], {"field": Peeker}, "Peeker sees more"),
        (["random"], {"games": 0}, "at least 1"),
        (["random"], {"roles": ["seer"]}, "against a field"),
        (["random"], {"field": "random", "cast": "aiwolf5", "roles": ["medium"]}, "no role 'medium'"),
        (["nakamura-multi"], {"cast": "villager=40,werewolf=8"}, "smaller cast"),
        (["random"] * 5 + [Traitor], {"cast": "aiwolf5", "games": 1}, "never get a seat"),
    ],
)
def test_a_wrong_call_is_refused(agents, options, cause):
    with pytest.raises(UsageError, match=cause):
        play_tournament(*agents, **options)
