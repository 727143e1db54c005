"""Running one function over many items on several cores, in order and in bounded memory."""

import os
import signal
import sys
import threading
import time
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from itertools import chain, islice
from typing import Any, TypeAlias, TypeVar
from weakref import WeakSet

from jinrolog.core.errors import JinrologError, UsageError

T = TypeVar("T")
R = TypeVar("R")

Progress: TypeAlias = Callable[[int, int | None], None]
"""Told how many items are done, and of how many if that is known."""

_QUIET_TRACKER = "ignore:resource_tracker"
"""For loky's helper process, which after Ctrl-C may warn of a lock that has already been removed."""

_pools: WeakSet[Any] = WeakSet()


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
    is_own_pool = executor is None
    if executor is None:
        if jobs == 1 or len(first) < 2:
            yield from map(work, chain(first, rest))
            return
        # loky renews a worker that has idled or grown, and loses no work by it, but warns.
        warnings.filterwarnings("ignore", "A worker (stopped|was restarted) while")
        if _QUIET_TRACKER not in sys.warnoptions:
            sys.warnoptions.append(_QUIET_TRACKER)
        executor = loky.get_reusable_executor(jobs, initializer=_prepare_worker, initargs=(os.getpid(),))
        _pools.add(executor)
    running: deque[Future[R]] = deque()
    try:
        for item in chain(first, rest):
            with _interrupts_held():  # workers start here
                running.append(executor.submit(work, item))
            if len(running) > 4 * jobs:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
    except KeyboardInterrupt:
        stop_workers()
        raise
    except loky.process_executor.TerminatedWorkerError as error:
        raise JinrologError("a worker process died, perhaps for lack of memory; try fewer jobs.") from error
    finally:
        # Ctrl-C may be what ends this, and loky cannot stop workers cleanly once work has been cancelled.
        if not is_own_pool or isinstance(sys.exception(), Exception):
            for future in running:
                future.cancel()


def stop_workers() -> None:
    """End this process's workers at once, whatever they are doing."""
    while _pools:
        _pools.pop().shutdown(kill_workers=True)


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Hold back Ctrl-C until the block ends. A process started meanwhile never gets it."""
    if os.name != "posix":
        yield
        return
    from multiprocessing import resource_tracker

    resource_tracker.ensure_running()  # starting it later would let the signal through again
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _prepare_worker(parent: int) -> None:
    """Leave Ctrl-C to the parent, and keep the worker from outliving a parent that was killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()
