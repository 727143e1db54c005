"""Running one function over many items on several cores, in order and in bounded memory."""

import os
import threading
import time
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from itertools import chain, islice
from typing import TypeAlias, TypeVar

from jinrolog.core.errors import JinrologError, UsageError

T = TypeVar("T")
R = TypeVar("R")

Progress: TypeAlias = Callable[[int, int | None], None]
"""Told how many items are done, and of how many if that is known."""


def no_progress(done: int, total: int | None) -> None:
    """The `Progress` that shows nothing."""


def chunks(items: Iterable[T], size: int) -> Iterator[list[T]]:
    """Split `items` into lists of `size`; the last may be shorter."""
    rest = iter(items)
    while chunk := list(islice(rest, size)):
        yield chunk


def ordered_map(
    work: Callable[[T], R], items: Iterable[T], *, jobs: int | None = None, executor: Executor | None = None
) -> Iterator[R]:
    """Yield `work(item)` for each item in order, using `jobs` processes (default: one a core).

    Only a few items are in flight at a time. One job, or one item, runs in this process unless
    an `executor` is given.
    """
    import loky

    if jobs is not None and jobs < 1:
        raise UsageError(f"the number of jobs must be at least 1, not {jobs}.")
    jobs = jobs or loky.cpu_count()
    rest = iter(items)
    first = list(islice(rest, 2))
    if executor is None:
        if jobs == 1 or len(first) < 2:
            yield from map(work, chain(first, rest))
            return
        # loky renews a worker that has idled or grown, and loses no work by it, but warns.
        warnings.filterwarnings("ignore", "A worker stopped while")
        executor = loky.get_reusable_executor(jobs, initializer=_end_with_parent, initargs=(os.getpid(),))
    running: deque[Future[R]] = deque()
    try:
        for item in chain(first, rest):
            running.append(executor.submit(work, item))
            if len(running) > 4 * jobs:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
    except loky.process_executor.TerminatedWorkerError as error:
        raise JinrologError("a worker process died, perhaps for lack of memory; try fewer jobs.") from error
    finally:
        for future in running:
            future.cancel()


def _end_with_parent(parent: int) -> None:
    """Keep a worker from outliving a parent that was killed."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()
