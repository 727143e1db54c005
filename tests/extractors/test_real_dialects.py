"""Extraction without labels, on the real games that were set aside."""

import pytest

from jinrolog.core import Store
from jinrolog.extractors import evaluate, extract
from jinrolog.extractors.scoring.splits import split_of
from jinrolog.scraper import load


@pytest.mark.parametrize(
    ("folder", "files", "games", "least_found"),
    [
        ("live-sites/ruru", "*.gz", 5, 0.90),
        ("live-sites/wakamete", "*.gz", 10, 0.90),
        ("aiwolf/nl-2026", "*/*.log.gz", 70, 0.85),
        ("aiwolf-english", "*/*", 26, 0.80),
    ],
)
def test_accuracy_on_check_has_not_fallen(data, folder, files, games, least_found):
    villages = load(*sorted((data / folder).glob(files)), jobs=1)
    with Store() as store:
        store.add(village for village in villages if split_of(village.id) == "check")
        extract(store, jobs=1)
        [row] = evaluate(store, listen=True).scores.itertuples()
    assert row.villages == games
    assert row.found_rate >= least_found
    assert row.heard_rate >= least_found - 0.05
    assert row.wrong_rate <= 0.05
