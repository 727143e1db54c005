import os
import sys
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

for threads in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):  # the tests already keep every core busy
    os.environ.setdefault(threads, "1")

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


class Outcome(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture(scope="session")
def data():
    """The folder of real games."""
    if not os.environ.get("JINROLOG_DATA"):
        pytest.skip("needs real games: set JINROLOG_DATA to their folder")
    return Path(os.environ["JINROLOG_DATA"])


@pytest.fixture(scope="session")
def real_db(data, tmp_path_factory):
    """The real talk corpus, imported and extracted once. Open it read-only.

    To save the time that takes, set JINROLOG_EXTRACTED to a database that holds it already.
    """
    if os.environ.get("JINROLOG_EXTRACTED"):
        return Path(os.environ["JINROLOG_EXTRACTED"])
    from filelock import FileLock

    from jinrolog.core import Store
    from jinrolog.extractors import extract
    from jinrolog.scraper import import_logs

    own = tmp_path_factory.getbasetemp()
    path = (own.parent if "PYTEST_XDIST_WORKER" in os.environ else own) / "real.duckdb"
    with FileLock(path.with_suffix(".lock")):  # the first worker that needs it makes it for all
        if not path.exists():
            with Store(own / "making.duckdb") as store:
                import_logs(store, data / "bbs-g" / "talk")
                extract(store)
            (own / "making.duckdb").rename(path)
    return path


@pytest.fixture
def cli(capsys, monkeypatch):
    """Run `jinrolog` in this process."""
    from jinrolog.cli import main

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["jinrolog", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return Outcome(stop.value.code or 0, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def browser():
    """Headless Chromium, found on PATH."""
    import shutil

    from playwright.sync_api import sync_playwright

    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if program is None:
        pytest.skip("needs a browser: put chromium on PATH")
    quiet = [
        "--disable-gpu",
        "--disable-quic",
        "--disable-background-networking",
        "--disable-component-update",
    ]
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=program, args=quiet)
        yield launched
        launched.close()
