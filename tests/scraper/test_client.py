"""The client's manners, against a loopback server. Pauses are recorded instead of waited for."""

import socket
from contextlib import closing
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime
from types import SimpleNamespace

import pytest
from loopback_site import Site, answer, reset, short_body, silence, trickle

from jinrolog.core import InputError, UsageError
from jinrolog.scraper.sites import client
from jinrolog.scraper.sites.client import Client, KeepAwayError


@pytest.fixture
def waits(monkeypatch):
    """The seconds slept before each request, by a clock that stands still."""
    slept = []
    monkeypatch.setattr(client, "time", SimpleNamespace(sleep=slept.append, monotonic=lambda: 0.0))
    return slept


@pytest.fixture
def fetch(site):
    site.pages["/page"] = b"the page"
    with closing(Client(site.url, 2)) as gentle:
        yield lambda path="/page": gentle.fetch(site.url + path, lambda _: None)


def test_one_connection_a_pause_and_an_honest_name(site, fetch, waits):
    site.pages["/robots.txt"] = b""
    assert fetch() == fetch() == b"the page"
    assert [request.path for request in site.requests] == ["/robots.txt", "/page", "/page"]
    assert len({request.port for request in site.requests}) == 1
    assert all(request.agent.startswith("jinrolog/") for request in site.requests)
    assert waits == [0, 2, 2]


@pytest.mark.parametrize("agent", ["*", "jinrolog"])
def test_robots_txt_is_obeyed(site, fetch, waits, agent):
    site.pages["/robots.txt"] = f"User-agent: {agent}\nDisallow: /*?vid=\nCrawl-delay: 7\n".encode()
    with pytest.raises(InputError, match=r"robots\.txt forbids it"):
        fetch("/page?vid=1")
    fetch()
    assert (site.asked(), waits) == (["/page"], [0, 7])


@pytest.mark.parametrize("status", [403, 503])
def test_nothing_is_fetched_while_the_rules_are_unknown(site, fetch, waits, status):
    site.faults["/robots.txt"] = [answer(status)] * 5
    with pytest.raises(KeepAwayError, match=f"status {status}"):
        fetch()
    assert site.asked() == []


@pytest.mark.parametrize("fault", [answer(429), answer(500), answer(503), reset, short_body])
def test_passing_faults_are_retried_with_backoff(site, fetch, waits, fault):
    site.faults["/page"] = [fault] * 4
    assert fetch() == b"the page"
    assert waits == [0, 2, 2, 4, 8, 16]


def test_retries_are_bounded(site, fetch, waits):
    site.faults["/page"] = [answer(503)] * 99
    with pytest.raises(InputError, match=r"5 attempts failed \(status 503\)"):
        fetch()
    assert len(site.asked()) == 5


def test_a_page_that_is_not_there_is_asked_for_once(site, fetch, waits):
    with pytest.raises(InputError, match="status 404"):
        fetch("/absent")
    assert site.asked() == ["/absent"]


def test_retry_after_in_seconds_or_as_a_date(site, fetch, waits):
    later = format_datetime(datetime.now(UTC) + timedelta(seconds=800), usegmt=True)
    site.faults["/page"] = [answer(429, Retry_After=after) for after in (30, later, "soon")]
    fetch()
    assert waits[2:] == [30, pytest.approx(700, abs=100), 8]


def test_a_long_break_ends_the_run(site, fetch, waits):
    site.faults["/page"] = [answer(503, Retry_After=86400)]
    with pytest.raises(KeepAwayError, match="a break of 86,400 seconds"):
        fetch()


@pytest.mark.parametrize(
    ("fault", "limit", "cause"),
    [(silence, "SILENCE_TIMEOUT", "did not answer in time"), (trickle, "BODY_TIMEOUT", "came too slowly")],
)
def test_slow_answers_are_given_up(site, fetch, monkeypatch, fault, limit, cause):
    monkeypatch.setattr(client.time, "sleep", lambda _: None)
    fetch()
    monkeypatch.setattr(client, limit, 0.03)
    site.faults["/page"] = [fault] * 5
    with pytest.raises(InputError, match=cause):
        fetch()


def test_a_page_has_a_limit(fetch, waits, monkeypatch):
    monkeypatch.setattr(client, "MAX_FILE_BYTES", 4)
    with pytest.raises(InputError, match="over the limit"):
        fetch()


def test_redirects_on_the_site_are_followed_but_not_for_ever(site, fetch, waits):
    site.faults["/moved"] = [answer(301, Location="page")]
    site.faults["/loop"] = [answer(302, Location="/loop")] * 99
    assert fetch("/moved") == b"the page"
    with pytest.raises(InputError, match="redirects more than 5 times"):
        fetch("/loop")


@pytest.mark.parametrize("form", ["http://{other}/page", "//{other}/page", "http://{own}@{other}/page"])
@pytest.mark.parametrize("path", ["/page", "/robots.txt"])
def test_no_redirect_leads_off_the_site(site, fetch, waits, form, path):
    with Site() as other:
        location = form.format(own=site.url.removeprefix("http://"), other=other.url.removeprefix("http://"))
        site.faults[path] = [answer(302, Location=location)]
        with pytest.raises(InputError, match="redirects off the site"):
            fetch()
        assert other.requests == []


def test_a_site_that_is_down(waits):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{deaf.getsockname()[1]}"
        with closing(Client(url, 0)) as gentle, pytest.raises(KeepAwayError, match="the connection failed"):
            gentle.fetch(url, lambda _: None)


@pytest.mark.parametrize("form", ["", "nonsense", "{url}/?cmd=log", "{url}x", "f{url}"])
def test_what_is_no_address(site, form):
    with pytest.raises(UsageError, match="not the address of a site"):
        Client(form.format(url=site.url), 0)


@pytest.mark.parametrize("agent", ["jinro", "log", "jinrolog-mirror"])
def test_rules_for_a_part_of_our_name_are_not_ours(site, fetch, waits, agent):
    rules = f"User-agent: {agent}\nAllow: /\n\nUser-agent: *\nDisallow: /\n"
    site.faults["/robots.txt"] = [answer(203, rules.encode())]
    with pytest.raises(InputError, match="forbids it"):
        fetch()


def test_a_redirect_may_ask_for_a_pause(site, fetch, waits):
    site.faults["/page"] = [answer(302, **{"Location": "/page", "Retry-After": 9})]
    assert (fetch(), waits[-1]) == (b"the page", 9)


def test_a_redirect_may_lead_to_https_on_the_same_host_only():
    assert client._on_site("http://127.0.0.1/robots.txt", "https://127.0.0.1/r") == "https://127.0.0.1/r"
    for old, new in (
        ("https://127.0.0.1/", "http://127.0.0.1/"),
        ("http://127.0.0.1/", "https://localhost/"),
    ):
        with pytest.raises(InputError, match="off the site"):
            client._on_site(old, new)
