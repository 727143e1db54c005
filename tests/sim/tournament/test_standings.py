from random import Random

import pytest

from jinrolog.core import Role
from jinrolog.core.support.intervals import Rate
from jinrolog.sim import play_tournament
from jinrolog.sim.studies.tournament.standings import standings_of
from jinrolog.sim.studies.tournament.tally import WIN, ClusteredRate, Tally, TallyKey


def share_of(games):
    share = ClusteredRate()
    for hits, tries in games:
        share.count(hits, tries)
    return share


def test_teammates_count_as_one_game_in_the_interval():
    assert share_of([(8, 8)] * 30 + [(0, 8)] * 70).ci95 == pytest.approx(Rate(30, 100).ci95)


def test_the_interval_covers_the_truth_when_tries_hang_together():
    rng = Random(0)

    def game():
        mood, tries = rng.choice([0.1, 0.5]), rng.randint(1, 8)
        return sum(rng.random() < mood for _ in range(tries)), tries

    intervals = [share_of(game() for _ in range(100)).ci95 for _ in range(500)]
    assert 0.92 < sum(low <= 0.3 <= high for low, high in intervals) / 500 < 0.98


def test_a_lead_has_newcombes_interval():
    """56/70 against 48/80 gives 0.0524 to 0.3339."""
    tally = Tally()
    for agent, wins, games in (("old", 48, 80), ("new", 56, 70)):
        tally.shares[TallyKey(WIN, agent, Role.SEER)] = share_of([(1, 1)] * wins + [(0, 1)] * (games - wins))
    (lead,) = standings_of(tally, ["old", "new"], "aiwolf5", "random").leads.itertuples()
    assert (lead.lead, lead.low, lead.high) == pytest.approx((0.2, 0.0524, 0.3339), abs=1e-4)


@pytest.mark.parametrize("options", [{}, {"field": "random", "roles": ["werewolf"]}])
def test_plots_are_drawn_even_with_little_to_show(options, tmp_path):
    standings = play_tournament("random", cast="aiwolf5", games=1, **options)
    standings.plot(tmp_path / "勝率.png")
    standings.plot_by_day(tmp_path / "days.svg")
    assert (tmp_path / "勝率.png").read_bytes().startswith(b"\x89PNG")
    assert b"<svg" in (tmp_path / "days.svg").read_bytes()
