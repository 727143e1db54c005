"""Borrowing the workers of a Dask cluster."""

import re
from collections.abc import Iterator
from concurrent.futures import CancelledError, Executor
from contextlib import contextmanager
from typing import Any

from jinrolog.core.errors import InputError, UsageError

_SECONDS_TO_CONNECT = 10
_ADDRESS = re.compile(r"((tcp|tls)://)?[^\s/]+:[0-9]{1,5}")


@contextmanager
def cluster(scheduler: str) -> Iterator[tuple[Executor, int]]:
    """An executor on the cluster whose scheduler has this address, and how many tasks it runs at once."""
    malformed = UsageError(f"{scheduler!r} is not a scheduler's address; write tcp://HOST:PORT.")
    if not _ADDRESS.fullmatch(scheduler):
        raise malformed
    try:
        import distributed
    except ImportError:
        raise UsageError("a scheduler needs Dask; run `pip install 'dask[distributed]'`.") from None

    dask: Any = distributed  # only partly typed
    try:
        client = dask.Client(scheduler, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (ValueError, TypeError):
        raise malformed from None
    except OSError:
        raise InputError(
            scheduler, "no Dask scheduler answers there; start one or mend the address."
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_SECONDS_TO_CONNECT)
        except TimeoutError:
            raise InputError(
                scheduler, "the cluster has no workers; start some with `dask worker`."
            ) from None
        try:
            yield client.get_executor(pure=False), sum(client.nthreads().values())
        except (dask.KilledWorker, dask.comm.CommClosedError, CancelledError) as error:
            raise InputError(
                scheduler, f"the cluster lost a set of games ({type(error).__name__}); see its workers' logs."
            ) from error
