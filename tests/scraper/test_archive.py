import shutil
from pathlib import Path

import pytest
import synthetic_site as made

from jinrolog.core import InputError, NewerFormatError
from jinrolog.scraper import load, scrape

FORMAT_1 = Path(__file__).parents[1] / "fixtures" / "format1" / "archive"


def test_an_archive_of_the_first_format_is_read():
    villages = load(FORMAT_1)
    assert [(each.id, each.winner, each.problem) for each in villages] == [
        ("F9015", "village", None),
        ("G9014", "village", None),
    ]
    assert {(len(each.posts), len(each.actions), each.posts[4].text) for each in villages} == {
        (12, 30, made.AWKWARD)
    }


def test_an_archive_of_the_first_format_is_resumed(site, tmp_path):
    shutil.copytree(FORMAT_1, tmp_path / "archive")
    scraped = scrape("G", "F9015", archive=tmp_path / "archive", base_url=site.url, delay=0)
    assert (scraped.villages, site.requests) == (("G9014", "F9015"), [])


@pytest.mark.parametrize(
    ("marker", "error", "cause"),
    [(b'{"format_version": 2}', NewerFormatError, "upgrade"), (b"{", InputError, "gives no format version")],
)
def test_another_format_is_refused(site, tmp_path, marker, error, cause):
    (tmp_path / "jinrolog-archive.json").write_bytes(marker)
    with pytest.raises(error, match=cause):
        load(tmp_path)
    with pytest.raises(error, match=cause):
        scrape("G1", archive=tmp_path, base_url=site.url, delay=0)


def test_a_file_is_no_archive(site, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="give a folder"):
        scrape("G1", archive=tmp_path / "file", base_url=site.url, delay=0)
