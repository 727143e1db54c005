"""Archiving villages from a loopback imitation of the site."""

import gzip
import hashlib
import json
import subprocess
import sys
import threading
import time
from collections import Counter
from datetime import datetime
from random import Random

import pytest
import synthetic_site as made
from loopback_site import Site, answer, cut_off, reset

from jinrolog.core import UsageError
from jinrolog.scraper import ScrapePlan, load, scrape
from jinrolog.scraper.sites import client
from jinrolog.scraper.sites.lands import LANDS


@pytest.fixture
def archive(tmp_path):
    return tmp_path / "書庫 folder"


@pytest.fixture
def run(site, archive, monkeypatch):
    monkeypatch.setattr(client, "FIRST_BACKOFF", 0)
    return lambda *villages, **options: scrape(
        *villages, archive=archive, base_url=site.url, delay=0, **options
    )


def test_all_nine_lands(site, run, archive):
    for land in LANDS:
        site.add(land.code, 14 if land.code == "OLD" else 140)
    scraped = run(*(land.code for land in LANDS))
    assert (scraped.villages[:3], scraped.pages, scraped.failures) == (
        ("OLD014", "MAIN140", "A140"),
        9 * 8,
        (),
    )
    assert {village.id: village.problem for village in load(archive)} == dict.fromkeys(scraped.villages)


@pytest.mark.parametrize(
    ("villages", "ids"),
    [
        (["G14"], ["G014"]),
        (["g014", "Ｇ１４", "wolfg/14"], ["G014"]),
        (["G100-120"], ["G100", "G120"]),
        (["G120", "G国"], ["G120", "G014", "G100", "G121"]),
    ],
)
def test_villages_ranges_and_lands(site, run, villages, ids):
    for number in (14, 100, 120, 121):
        site.add("G", number)
    assert list(run(*villages).villages) == ids
    assert max(Counter(site.asked()).values()) == 1


@pytest.mark.parametrize("villages", [[], ["H1"], ["14"], ["G14", "G9-1"]])
def test_a_wrong_call_asks_for_nothing(site, run, archive, villages):
    with pytest.raises(UsageError):
        run(*villages)
    assert (site.requests, archive.exists()) == ([], False)


def test_raw_bytes_are_kept_with_url_time_and_checksum(site, run, archive):
    prologue = site.add("F", 140)[0]
    run("F140")
    record = json.loads((archive / "F/F140/day00.json").read_bytes())
    assert gzip.decompress((archive / "F/F140/day00.html.gz").read_bytes()) == site.pages[prologue]
    assert record["url"] == site.url + prologue
    assert record["sha256"] == hashlib.sha256(site.pages[prologue]).hexdigest()
    assert datetime.fromisoformat(record["fetched"]).tzinfo


def test_the_plan_comes_before_any_village_and_counts_what_is_lacking(site, run):
    paths, plans = site.add("G", 1), []
    site.faults[paths[2]] = [answer(404)]
    for _ in range(3):
        run("G1", on_plan=lambda plan: plans.append((plan, len(site.asked()))))
    assert plans == [(ScrapePlan(1, 10, 5.0), 0), (ScrapePlan(1, 1, 0.5), 7), (ScrapePlan(1, 0, 0.0), 8)]


def test_a_second_run_asks_for_nothing(site, run):
    site.add("G", 1)
    run("G")
    site.requests.clear()
    assert (run("G").villages, site.requests) == (("G001",), [])


DAY = made.pages("G", 1)["001_progress"]
BAD_ANSWERS = {
    "cut off": cut_off,
    "empty": answer(200),
    "error page": answer(200, made.document("G", "", "ただいま混み合っています")),
    "another village": answer(200, made.pages("G", 2)["001_progress"]),
    "another land": answer(200, made.pages("F", 1)["1_progress_1"]),
    "another day": answer(200, made.pages("G", 1)["002_progress"]),
    "closing page": answer(200, made.pages("G", 1)[None]),
    "no talk": answer(200, DAY.partition(b"</p>")[0] + b"</p></body></html>"),
    "reset": reset,
}


@pytest.mark.parametrize("fault", BAD_ANSWERS)
def test_a_bad_answer_is_never_archived_and_stops_no_other_village(site, run, archive, fault):
    day = site.add("G", 1)[2]
    site.add("G", 2)
    site.faults[day] = [BAD_ANSWERS[fault]] * 6
    scraped = run("G1", "G2")
    assert (scraped.villages, [failure.source[:4] for failure in scraped.failures]) == (("G002",), ["G001"])
    assert [village.problem for village in load(archive)] == ["day 2 is missing", None]
    site.requests.clear()
    assert (run("G1", "G2").failures, site.asked()) == ((), [day, day])
    assert [village.problem for village in load(archive)] == [None, None]


@pytest.mark.parametrize("fault", [BAD_ANSWERS["error page"], answer(500), answer(404)])
def test_a_run_of_broken_villages_does_not_end_the_scrape(site, run, fault):
    for number in range(346, 366):
        site.faults[site.add("A", number)[-1]] = [fault] * 5
    site.add("A", 366)
    assert run("A").villages == ("A366",)


def test_a_site_that_goes_down_is_left_alone(site, run):
    for number in range(1, 21):
        site.faults[site.add("G", number)[-1]] = [answer(503)] * 5
    assert "10 pages in a row failed" in str(run("G").failures[-1])
    assert len(site.asked()) == 1 + 10 * 5


def test_no_link_leads_off_the_site(site, run):
    with Site() as other:
        site.add("G", 1)
        for path, data in site.pages.items():
            site.pages[path] = data.replace(b'href="', f'href="{other.url}/'.encode())
        assert (run("G").villages, other.requests) == (("G001",), [])


def test_a_page_that_changed_on_disk_is_refused_and_fetched_again(site, run, archive):
    day = site.add("G", 1)[2]
    run("G1")
    (archive / "G/G001/day02.html.gz").write_bytes(gzip.compress(DAY + b" "))
    failures = []
    load(archive, on_failure=failures.append)
    assert "no longer matches its checksum" in str(*failures)
    site.requests.clear()
    assert (run("G1").pages, site.asked()) == (1, [day])


def test_the_command(cli, site, archive, monkeypatch):
    waits = []
    monkeypatch.setattr(client.time, "sleep", waits.append)
    site.add("G", 14)
    code, out, err = cli("scrape", "G14", "G15", "--archive", archive, "--base-url", site.url)
    assert (code, out) == (1, f"Whole villages in {archive}: 1. Pages fetched: 7.\n")
    assert err.startswith("Villages: 2. This takes about 20 requests and 50 seconds.\n")
    assert "Failed: G015" in err
    assert 0 < max(waits) <= 2


def test_killed_at_random_moments_it_resumes(site, run, archive, tmp_path):
    for number in range(1, 9):
        site.add("G", number)
    scrape("G", archive=tmp_path / "undisturbed", base_url=site.url, delay=0)
    site.requests.clear()
    command = [sys.executable, "-m", "jinrolog.cli", "scrape", "G", "--archive", archive, "--delay", "0"]
    rng, kills = Random(0), 5
    for _ in range(kills):
        kept = {
            json.loads(page.with_suffix("").with_suffix(".json").read_bytes())["url"]
            for page in archive.rglob("*.gz")
        }
        start, moment, count = len(site.requests), threading.Event(), rng.randint(2, 6)
        site.on_request = lambda last=start + count, moment=moment: (
            len(site.requests) >= last and moment.set()
        )
        with subprocess.Popen([*command, "--base-url", site.url], stderr=subprocess.DEVNULL) as process:
            moment.wait(60)
            time.sleep(rng.uniform(0, 0.004))
            process.kill()
        assert moment.is_set()
        assert not kept & {site.url + request.path for request in site.requests[start:]}
    assert run("G").failures == ()
    assert len(site.asked()) - len(set(site.asked())) <= kills  # the answer that was on its way
    assert load(archive) == load(tmp_path / "undisturbed")
