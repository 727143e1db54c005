"""The web server: one session, for browsers on this computer only."""

import secrets
import threading
from contextlib import suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qs

from jinrolog.core.errors import InputError, UsageError
from jinrolog.core.support.files import StrPath
from jinrolog.sim.onuw.agent import COMMITMENT, check_commitment
from jinrolog.sim.onuw.survey import read_responses
from jinrolog.sim.onuw.web.render import error_page, page
from jinrolog.sim.onuw.web.session import Form, PlaySession

_ADDRESS = "127.0.0.1"
_LARGEST_FORM = 65_536
_HEADERS = {
    "Content-Type": "text/html; charset=utf-8",
    "Cache-Control": "no-store",
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'unsafe-inline'; img-src data:; "
        "form-action 'self'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
}


class PlayServer(ThreadingHTTPServer):
    """Serves the play page on 127.0.0.1. Use it in a `with` block: show `url`, then `serve_forever()`.

    Args:
        port: 0 takes a free one.
        survey: The file to which survey answers are added, if any are given.
        seed: The same seed gives the same deals. By default a new one is drawn.
        commitment: A balanced agent changes to a plan that is more than so many times as good.
    """

    def __init__(
        self,
        *,
        port: int = 0,
        survey: StrPath = "onuw-survey.jsonl",
        seed: int | None = None,
        commitment: float = COMMITMENT,
    ) -> None:
        check_commitment(commitment)
        with suppress(OSError):  # saving reports a place that cannot be reached
            if Path(survey).exists():
                read_responses(survey)  # never add to a file of another kind
        self._session = PlaySession(survey, secrets.randbits(64) if seed is None else seed, commitment)
        self._lock = threading.Lock()
        try:
            super().__init__((_ADDRESS, port), _Handler)
        except (OSError, OverflowError) as error:
            cause = getattr(error, "strerror", error)
            raise UsageError(f"port {port} cannot be used ({cause}); choose another.") from error

    @property
    def url(self) -> str:
        """The address to open."""
        return f"http://{_ADDRESS}:{self.server_port}/"


class _HttpError(Exception):
    def __init__(self, status: HTTPStatus, message: str) -> None:
        super().__init__(message)
        self.status = status


class _Handler(BaseHTTPRequestHandler):
    server: PlayServer
    timeout = 10

    def handle(self) -> None:
        with suppress(ConnectionError):  # a second click makes the browser hang up on the first
            super().handle()

    def do_GET(self) -> None:
        self._answer()

    def do_POST(self) -> None:
        self._answer()

    def log_message(self, format: str, *args: object) -> None:
        """Keep the terminal quiet."""

    def _answer(self) -> None:
        try:
            form = self._read_form() if self.command == "POST" else None
            self._check_request()
            with self.server._lock:
                if form is None:
                    status, body = HTTPStatus.OK, page(self.server._session)
                else:
                    self.server._session.submit(form)
                    status, body = HTTPStatus.SEE_OTHER, ""
        except _HttpError as error:
            status, body = error.status, error_page(str(error))
        except UsageError as error:
            status, body = HTTPStatus.BAD_REQUEST, error_page(f"That did not work: {error}")
        except InputError as error:
            status, body = HTTPStatus.INTERNAL_SERVER_ERROR, error_page(f"Not saved. {error} Then reload.")
        self._send(status, body.encode(errors="replace"))

    def _check_request(self) -> None:
        """Refuse other sites, which could reach this port through the person's browser."""
        host, port = self.headers.get("Host", ""), self.server.server_port
        ours = [name if port == 80 else f"{name}:{port}" for name in (_ADDRESS, "localhost")]
        if host not in ours or self.headers.get("Origin") not in (None, f"http://{host}"):
            raise _HttpError(HTTPStatus.FORBIDDEN, f"This game answers only to {self.server.url}")
        if self.path.partition("?")[0] != "/":
            raise _HttpError(HTTPStatus.NOT_FOUND, "There is no such page.")

    def _read_form(self) -> Form:
        try:
            length = int(self.headers.get("Content-Length", ""))
            if not 0 <= length <= _LARGEST_FORM:
                raise ValueError(length)
            return parse_qs(self.rfile.read(length).decode(), errors="strict")
        except ValueError as error:
            raise _HttpError(HTTPStatus.BAD_REQUEST, "That form is too long or unreadable.") from error

    def _send(self, status: HTTPStatus, body: bytes) -> None:
        self.send_response(status)
        for name, value in _HEADERS.items():
            self.send_header(name, value)
        if status is HTTPStatus.SEE_OTHER:
            self.send_header("Location", "/#move")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)
