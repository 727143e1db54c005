import pytest
from loopback_site import Site

from jinrolog.scraper import load


@pytest.fixture
def site():
    with Site() as running:
        yield running


@pytest.fixture
def read(tmp_path):
    """Save text or bytes as a file, and return the one village in it."""

    def save_and_load(content, name="log.txt", **options):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        [village] = load(path, **options)
        return village

    return save_and_load
