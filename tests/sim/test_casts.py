from collections import Counter

import pytest

from jinrolog.core import UsageError
from jinrolog.core.casts import CASTS, find_cast


def test_the_named_casts():
    assert all(name.endswith(str(len(cast.roles))) for name, cast in CASTS.items())
    assert Counter(CASTS["paper15"].roles) == {
        "villager": 9,
        "seer": 1,
        "medium": 1,
        "bodyguard": 1,
        "werewolf": 3,
    }


def test_counts_make_a_cast():
    assert find_cast("werewolf=1, villager = 2,seer=0").roles == ("villager", "villager", "werewolf")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("bbs17", "no cast 'bbs17'"),
        ("witch=1", "no role 'witch'"),
        ("villager=-1,werewolf=1", "not a count"),
        ("villager=2,villager=2", "each role once"),
        ("villager=5", "at least one werewolf"),
        ("villager=2,werewolf=2", "more humans"),
        ("villager=100,werewolf=1", "the most is 99"),
    ],
)
def test_a_wrong_cast_is_refused(text, cause):
    with pytest.raises(UsageError, match=cause):
        find_cast(text)
