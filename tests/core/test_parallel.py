import os
from itertools import count, islice

import pytest

from jinrolog.core import InputError, JinrologError
from jinrolog.core.support.parallel import ordered_map


@pytest.mark.parametrize("jobs", [1, 2])
def test_results_come_in_order_and_items_are_read_lazily(jobs):
    assert list(islice(ordered_map(str, count(), jobs=jobs), 30)) == [str(n) for n in range(30)]


def test_an_error_crosses_from_a_worker_whole():
    def fail(name):
        raise InputError(name, "it is broken.")

    with pytest.raises(InputError) as caught:
        list(ordered_map(fail, ["a.csv", "b.csv"], jobs=2))
    assert (caught.value.source, caught.value.cause) == ("a.csv", "it is broken.")


def test_a_dead_worker_is_one_sentence_and_the_next_run_works():
    with pytest.raises(JinrologError, match="a worker process died"):
        list(ordered_map(os._exit, [1, 1], jobs=2))
    assert list(ordered_map(str, [1, 2], jobs=2)) == ["1", "2"]
