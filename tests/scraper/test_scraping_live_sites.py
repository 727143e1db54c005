"""Archiving games of るる鯖 and わかめて from the loopback site."""

import pytest
import synthetic_live as made
from loopback_site import answer, cut_off

from jinrolog.core import UsageError
from jinrolog.scraper import load, scrape
from jinrolog.scraper.sites import client


@pytest.fixture
def fetch(site, tmp_path, monkeypatch):
    monkeypatch.setattr(client, "FIRST_BACKOFF", 0)
    return lambda *games: scrape(*games, archive=tmp_path, base_url=site.url, delay=0)


def test_games_and_ranges_beside_the_bbs(site, fetch, tmp_path):
    paths = {99999: "/log/log99999.html", 100000: "/log2/log100000.html", 506238: "/log6/log506238.html"}
    site.pages |= {path: made.ruru(number).encode() for number, path in paths.items()}
    site.pages["/~jinrou/kako/139082.html"] = made.wakamete_page(139082).encode("cp932")
    site.add("G", 9014)
    wanted = ("ruru:99999-100000", "ＲＵＲＵ：５０６２３８", "wakamete-139082", "G9014")
    scraped = fetch(*wanted)
    ids = ("ruru-99999", "ruru-100000", "ruru-506238", "wakamete-139082", "G9014")
    assert (scraped.villages, scraped.failures) == (ids, ())
    assert [(each.id, each.problem) for each in load(tmp_path)] == [(each, None) for each in sorted(ids)]
    site.requests.clear()
    assert (fetch(*wanted).villages, site.requests) == (ids, [])


@pytest.mark.parametrize(
    "fault",
    [
        cut_off,
        answer(200, b"<html><body>busy</body></html>"),
        answer(200, made.ruru(8).encode()),
        answer(200, made.ruru(7, game=made.GAME[:10]).encode()),
    ],
)
def test_a_wrong_answer_is_asked_for_again(site, fetch, tmp_path, fault):
    site.pages["/log/log7.html"] = made.ruru(7).encode()
    site.faults["/log/log7.html"] = [fault]
    assert fetch("ruru:7").failures == ()
    assert [(each.id, each.winner) for each in load(tmp_path)] == [("ruru-7", "village")]


def test_a_missing_game_is_named_and_a_range_past_the_end_is_given_up(site, fetch):
    site.pages["/log/log2.html"] = made.ruru(2).encode()
    scraped = fetch("ruru:1-4000")
    assert (scraped.villages, scraped.failures[0].source.split()[0]) == (("ruru-2",), "ruru-1")
    assert len(site.asked()) == 2 + client.MOST_BAD_PAGES_IN_A_ROW


@pytest.mark.parametrize("games", ["ruru", "わかめて", "ruru:1-506238"])
def test_there_is_no_whole_site(site, fetch, games):
    with pytest.raises(UsageError, match="never fetched whole"):
        fetch(games)
    assert site.requests == []
