"""An imitation of 人狼BBS on the loopback interface, with the faults of a small server.

`python tests/support/loopback_site.py FOLDER` archives one synthetic village in each markup.
"""

import socket
import struct
import sys
import threading
from collections import defaultdict
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple

from synthetic_site import address, document, pages

from jinrolog.scraper import scrape
from jinrolog.scraper.sites.lands import LAND_BY_CODE


class Request(NamedTuple):
    path: str
    agent: str
    port: int


class Site(ThreadingHTTPServer):
    """Serves `pages` by path. A path's `faults` are used up first, one a request."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.pages = {}
        self.faults = defaultdict(list)
        self.requests = []
        self.on_request = lambda: None
        self.closing = threading.Event()
        self._listed = defaultdict(list)

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.closing.set()
        self.shutdown()
        self.server_close()

    def add(self, land, number, by_meslog=None):
        """Serve and list a village, and return the paths of its days and then of its closing page."""
        folder = f"/{LAND_BY_CODE[land].path}/"
        served = {
            folder + address(number, meslog) + ("&mes=all" if meslog else ""): data
            for meslog, data in (by_meslog or pages(land, number)).items()
        }
        self._listed[land].append(f'<a href="{address(number)}">{number} 合成の村</a><br />')
        listing = (
            f'<a href="{address(99999)}">進行中の村</a>終了した村の記録<p>{"".join(self._listed[land])}</p>'
        )
        query = "?cmd=log"
        if land == "OLD":  # it lists its villages on its top page
            rows = "".join(f"<tr><td>{link}</td></tr>" for link in self._listed[land])
            query, listing = "", f'<table class="list">{rows}</table>'
        self.pages |= served | {f"{folder}index.rb{query}": document(land, "", listing)}
        return list(served)

    def asked(self):
        """The paths that were requested, in order, but for robots.txt."""
        return [request.path for request in self.requests if request.path != "/robots.txt"]


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def handle(self):
        with suppress(OSError):  # the client hung up, or was killed
            super().handle()

    def do_GET(self):
        site = self.server
        site.requests.append(Request(self.path, self.headers["User-Agent"], self.client_address[1]))
        site.on_request()
        page = site.pages.get(self.path)
        fault = site.faults[self.path].pop(0) if site.faults[self.path] else None
        (fault or (answer(404) if page is None else answer(200, page)))(self, page)

    def start(self, status, headers):
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name.replace("_", "-"), str(value))
        self.end_headers()

    def log_message(self, *_):
        pass


def answer(status, body=b"", **headers):
    """The fault of sending this instead of the page."""

    def send(handler, _page):
        handler.start(status, {"Content-Length": len(body)} | headers)
        handler.wfile.write(body)

    return send


def reset(handler, _page):
    handler.connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    handler.connection.close()
    handler.close_connection = True


def short_body(handler, page):
    handler.start(200, {"Content-Length": len(page)})
    handler.wfile.write(page[:-1])
    handler.close_connection = True


def cut_off(handler, page):
    """Half a page, which HTTP gives no means to notice."""
    answer(200, page[: len(page) // 2])(handler, page)


def silence(handler, _page):
    handler.server.closing.wait()


def trickle(handler, page):
    handler.start(200, {"Content-Length": 100 * len(page)})
    while not handler.server.closing.wait(0.01):
        handler.wfile.write(b" ")


if __name__ == "__main__":
    with Site() as site:
        site.add("G", 9014)
        site.add("F", 9015)
        scrape("G", "F9015", archive=sys.argv[1], base_url=site.url, delay=0)
