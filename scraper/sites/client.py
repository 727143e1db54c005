"""A gentle client for one site: one connection, a pause between requests, robots.txt, bounded retries."""

from __future__ import annotations

import ipaddress
import math
import re
import time
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from functools import cached_property
from http import HTTPStatus
from typing import TYPE_CHECKING, Any
from urllib.parse import urljoin, urlsplit

from jinrolog.core.errors import InputError, UsageError
from jinrolog.scraper.unpacking import MAX_FILE_BYTES

if TYPE_CHECKING:
    import requests
    from protego import Protego

ATTEMPTS = 5
FIRST_BACKOFF = 0.25  # seconds, or the pause if that is longer; it doubles with each retry
SILENCE_TIMEOUT = 30.0
BODY_TIMEOUT = 180.0
LONGEST_RETRY_AFTER = 900.0
MOST_REDIRECTS = 5
MOST_OUTAGES_IN_A_ROW = 10  # pages that got no answer, after which the site is taken to be down
MOST_BAD_PAGES_IN_A_ROW = 100  # land A alone has twenty broken villages in a row

_PASSING = {408, 425, 429}
_USER_AGENT = re.compile(r"^\s*user[- ]?agent\s*[: ]\s*([\w*-]+).*", re.IGNORECASE)


class KeepAwayError(InputError):
    """The site must not be asked for anything more in this run."""


class _PassingError(Exception):
    """A failure that another attempt may mend."""


class _BadPageError(_PassingError):
    """The site is up, but what it sent is not the page."""


@dataclass(frozen=True, slots=True)
class _Answer:
    status: int
    location: str | None
    body: bytes


class Client:
    """Fetches pages of the site at `base_url`, and of no other."""

    def __init__(self, base_url: str, delay: float) -> None:
        from importlib.metadata import version

        import requests

        if _origin(base_url) is None or set(base_url) & set("?# "):
            raise UsageError(f"{base_url!r} is not the address of a site; write it like https://example.org.")
        if not 0 <= delay <= 3600:
            raise UsageError(f"the delay must be between 0 and 3600 seconds, not {delay}.")
        self.base_url = base_url.rstrip("/")
        self._delay = delay
        self._last_answer = -math.inf
        self._extra_wait = 0.0  # what backoff or Retry-After asks for before the next request
        self._in_a_row: Counter[type[_PassingError]] = Counter()  # the pages given up on, by cause
        self._session = requests.Session()
        self._session.trust_env = not _is_loopback(base_url)  # a proxy would reach its own loopback, not ours
        self._session.headers["User-Agent"] = (
            f"jinrolog/{version('jinrolog')} (research archiver of finished games)"
        )

    def close(self) -> None:
        """Drop the connection."""
        self._session.close()

    def pause(self) -> float:
        """The seconds between requests: the user's delay, or the Crawl-delay of robots.txt if longer."""
        self._delay = max(self._delay, min(self._robots.crawl_delay("jinrolog") or 0, 3600))
        return self._delay

    def fetch(self, url: str, check: Callable[[bytes], object]) -> bytes:
        """The body of a page. One for which `check` raises `InputError` is asked for again."""
        self.pause()
        answer = self._with_retries(url, check, self._robots)
        if answer.status != HTTPStatus.OK:
            raise InputError(
                url, f"the site answers with status {answer.status}; check that the village exists."
            )
        return answer.body

    @cached_property
    def _robots(self) -> Protego:
        """The site's rules. Having none allows all; if they cannot be learnt, nothing is fetched."""
        from protego import Protego

        url = urljoin(self.base_url, "/robots.txt")
        try:
            answer = self._with_retries(url, lambda _: None, None)
        except InputError as error:
            raise KeepAwayError(url, error.cause) from None
        if answer.status in (HTTPStatus.UNAUTHORIZED, HTTPStatus.FORBIDDEN):
            raise KeepAwayError(url, f"the site refuses us with status {answer.status}; ask its owner.")
        rules = answer.body.decode("utf-8-sig", errors="replace") if answer.status // 100 == 2 else ""
        return Protego.parse("\n".join(_USER_AGENT.sub(_whole_name, line) for line in rules.splitlines()))

    def _with_retries(self, url: str, check: Callable[[bytes], object], robots: Protego | None) -> _Answer:
        failed = self._in_a_row.total()
        if self._in_a_row[_PassingError] >= MOST_OUTAGES_IN_A_ROW or failed >= MOST_BAD_PAGES_IN_A_ROW:
            raise KeepAwayError(
                self.base_url,
                f"{failed} pages in a row failed, so the rest is left; run the command again later.",
            )
        for attempt in range(ATTEMPTS):
            if attempt:
                self._extra_wait = max(self._extra_wait, max(self._delay, FIRST_BACKOFF) * 2 ** (attempt - 1))
            try:
                answer = _checked(self._follow(url, robots), check)
            except _PassingError as error:
                failure = error
            else:
                if answer.status == HTTPStatus.OK or robots is None:
                    self._in_a_row.clear()
                else:  # such as a range that runs on past the site's last game
                    self._in_a_row = Counter({_BadPageError: self._in_a_row[_BadPageError] + 1})
                return answer
        self._in_a_row[type(failure)] += 1
        raise InputError(url, f"{ATTEMPTS} attempts failed ({failure}); run the command again later.")

    def _follow(self, url: str, robots: Protego | None) -> _Answer:
        target = url
        for _ in range(MOST_REDIRECTS + 1):
            if robots is not None and not robots.can_fetch(target, "jinrolog"):
                raise InputError(url, "robots.txt forbids it; ask the site's owner.")
            answer = self._request(target)
            if answer.location is None:
                return answer
            target = _on_site(target, answer.location)
        raise InputError(url, f"it redirects more than {MOST_REDIRECTS} times; check --base-url.")

    def _request(self, url: str) -> _Answer:
        import requests
        import urllib3

        time.sleep(max(0.0, self._last_answer + max(self._delay, self._extra_wait) - time.monotonic()))
        self._extra_wait = 0.0
        try:
            request = self._session.prepare_request(requests.Request("GET", url))
            settings: Mapping[str, Any] = self._session.merge_environment_settings(url, {}, True, None, None)
            # Session.send would read a redirect's body without limit, so the adapter is called directly.
            with self._session.get_adapter(url).send(
                request, timeout=SILENCE_TIMEOUT, **settings
            ) as response:
                status = response.status_code
                is_passing = status in _PASSING or status >= HTTPStatus.INTERNAL_SERVER_ERROR
                if is_passing or response.is_redirect:
                    self._extra_wait = _retry_after(url, response.headers.get("Retry-After", ""))
                if is_passing:
                    crashed = status == HTTPStatus.INTERNAL_SERVER_ERROR
                    raise (_BadPageError if crashed else _PassingError)(f"status {status}")
                return _Answer(
                    status, response.headers["Location"] if response.is_redirect else None, _body(response)
                )
        except (requests.Timeout, urllib3.exceptions.ReadTimeoutError):
            raise _PassingError("the site did not answer in time") from None
        except requests.exceptions.SSLError:
            raise _PassingError("no secure connection could be made") from None
        except (OSError, urllib3.exceptions.HTTPError):
            raise _PassingError("the connection failed or broke off") from None
        finally:
            self._last_answer = time.monotonic()


def _whole_name(line: re.Match[str]) -> str:
    """Protego matches parts of a name, so it would take the rules for `jinro` or `log` for ours."""
    name = line[1].lower() if line[1] == "*" else line[1].lower().strip("*")
    return f"User-agent: {name if name in ('*', 'jinrolog') else 'another'}"


def _checked(answer: _Answer, check: Callable[[bytes], object]) -> _Answer:
    try:
        if answer.status == HTTPStatus.OK:
            check(answer.body)
    except InputError as error:
        raise _BadPageError(error.cause.partition(";")[0]) from None
    return answer


def _body(response: requests.Response) -> bytes:
    deadline = time.monotonic() + BODY_TIMEOUT
    body = bytearray()
    while chunk := response.raw.read1(2**16, decode_content=True):
        body += chunk
        if len(body) > MAX_FILE_BYTES:
            raise InputError(
                response.url, f"it is over the limit of {MAX_FILE_BYTES >> 20} MiB; check --base-url."
            )
        if time.monotonic() > deadline:
            raise _PassingError("the page came too slowly")
    return bytes(body)


def _retry_after(url: str, header: str) -> float:
    """The seconds that a Retry-After header asks for, given as a number or as a date."""
    try:
        if header.strip().isdecimal():
            seconds = float(header)
        else:
            until = parsedate_to_datetime(header)
            seconds = (until.replace(tzinfo=until.tzinfo or UTC) - datetime.now(UTC)).total_seconds()
    except (ValueError, OverflowError):
        return 0.0
    if seconds > LONGEST_RETRY_AFTER:
        raise KeepAwayError(
            url, f"the site asks for a break of {seconds:,.0f} seconds; run the command again then."
        )
    return seconds


def _on_site(url: str, location: str) -> str:
    """Where a redirect leads, if that is the same site, or the same host by https."""
    try:
        target = urljoin(url, location)
    except ValueError:
        target = ""
    old, new = _origin(url), _origin(target)
    is_upgrade = old and new and (old[0], new[0], old[1]) == ("http", "https", new[1])
    if (new != old and not is_upgrade) or "\\" in target:
        raise InputError(
            url, f"it redirects off the site, to {location[:100]}; pass --base-url if the site has moved."
        )
    return target


def _origin(url: str) -> tuple[str, str, int] | None:
    try:
        parts = urlsplit(url)
        port = parts.port or {"http": 80, "https": 443}.get(parts.scheme, 0)
    except ValueError:
        return None
    return (
        (parts.scheme, parts.hostname, port) if parts.scheme in ("http", "https") and parts.hostname else None
    )


def _is_loopback(url: str) -> bool:
    host = urlsplit(url).hostname or ""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
