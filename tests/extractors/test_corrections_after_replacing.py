"""A correction stays with its post when the village's posts are numbered anew."""

import pytest

from jinrolog.core import Channel, Player, Post, Store, Village
from jinrolog.extractors import correct, extract

SAID = {"春": "おはようございます", "夏": "見える人です", "秋": "なるほどですね"}


def village(*speakers):
    posts = tuple(Post(n, 1, name, Channel.PUBLIC, SAID[name]) for n, name in enumerate(speakers, 1))
    return Village("G001", "csv", None, 2, 1, tuple(Player(name, None, 1) for name in SAID), posts)


@pytest.mark.parametrize(("speakers", "claims"), [("春秋夏", [(3, "夏")]), ("春秋", []), ("夏秋夏", [])])
def test_it_follows_its_post_or_is_named(tmp_path, speakers, claims):
    (tmp_path / "c.txt").write_bytes("G1:2 add co 占師".encode("cp932"))
    with Store() as store:
        store.add([village(*"春夏秋")])
        correct(store, tmp_path / "c.txt")
        store.add([village(*"秋春夏")], replace=True)
        store.add([village(*speakers)], replace=True)
        for result in (extract(store, jobs=1).corrected, correct(store, tmp_path / "c.txt")):
            assert store.rows("SELECT post_no, speaker FROM events WHERE rule_id = 'correction'") == claims
            assert len(result.failures) == 1 - len(claims)
        assert store.rows("SELECT language FROM extractions") == [("ja",)]
