"""Reading files within a bound, and writing them so that a crash never leaves half of one."""

import errno
import os
import re
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory, gettempdir
from typing import TypeAlias

from jinrolog.core.errors import InputError, UsageError

StrPath: TypeAlias = str | os.PathLike[str]

_SCRATCH = re.compile(r"\..+\.([0-9]{1,9})\.part(?:\.wal)?", re.DOTALL)
_LONGEST_WRITE_SECONDS = 3600
DISK_IS_FULL = "the disk is full; free some space and run the command again."
_NO_ROOM = (errno.ENOSPC, errno.EFBIG, errno.EDQUOT)
_next_sweep: dict[Path, float] = {}


@contextmanager
def replacing(path: StrPath) -> Iterator[Path]:
    """Yield a scratch path that takes the place of `path` if the block ends well.

    Scratch files that a killed process left in the same folder are removed.
    """
    final = Path(os.path.realpath(path))
    if Path(path).is_dir():
        raise InputError(path, "it is a folder; give the name of a file.")
    if Path(path).exists() and not Path(path).is_file():  # a device or a pipe cannot be replaced
        final = scratch = Path(path)
    else:
        scratch = final.with_name(f".{final.name[:60]}.{os.getpid()}.part")
    try:
        final.parent.mkdir(parents=True, exist_ok=True)
        _remove_stale_scratch(final.parent)
        yield scratch
        if scratch != final:
            scratch.replace(final)
    except OSError as error:
        cause = error.strerror or error
        raise InputError(
            path, f"it cannot be written ({cause}); free some space or choose another place."
        ) from error
    finally:
        if scratch != final:
            with suppress(OSError):
                scratch.unlink()


@contextmanager
def folder_locked(folder: Path) -> Iterator[None]:
    """Let one process at a time through the block, where the system can lock a folder."""
    with ExitStack() as held:
        if sys.platform != "win32":  # there a file that another process has open cannot be replaced anyway
            import fcntl

            with suppress(OSError):
                folder.mkdir(parents=True, exist_ok=True)
                descriptor = os.open(folder, os.O_RDONLY)
                held.callback(os.close, descriptor)
                fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield


@contextmanager
def temporary_folder() -> Iterator[Path]:
    """A folder that is deleted after the block. If it fills up, the error names it and no other file."""
    try:
        with TemporaryDirectory(prefix="jinrolog-") as folder:
            yield Path(folder)
    except (OSError, InputError) as error:
        is_full = error.cause == DISK_IS_FULL if isinstance(error, InputError) else error.errno in _NO_ROOM
        if not is_full:
            raise
        raise InputError(
            gettempdir(), "the temporary folder is full; free some space, or set TMPDIR to another."
        ) from error


def read_file(path: StrPath, most_bytes: int, too_long: str) -> bytes:
    """The bytes of a user's file. One of over `most_bytes` is refused, with `too_long` as the cause."""
    try:
        with Path(path).open("rb") as file:
            data = file.read(most_bytes + 1)
    except OSError as error:
        raise InputError(path, f"it cannot be read ({error.strerror}); check the path.") from None
    if len(data) > most_bytes:
        raise InputError(path, too_long)
    return data


def write_file(path: StrPath, content: str | bytes) -> None:
    """Write a whole file at once, text as UTF-8, making its folder if need be."""
    with replacing(path) as scratch:
        scratch.write_bytes(content.encode() if isinstance(content, str) else content)


def refuse_same_file(out: StrPath | None, source: StrPath | None) -> None:
    """Keep an output from overwriting the input it is made from."""
    with suppress(OSError):
        if out is not None and source is not None and Path(out).samefile(source):
            raise UsageError(f"{out}: writing there would destroy the input; choose another name.")


def _remove_stale_scratch(folder: Path) -> None:
    """A folder is listed again only after 50 times as long as that took, to keep large ones quick."""
    start = time.monotonic()
    if start < _next_sweep.get(folder, start):
        return
    with suppress(OSError), os.scandir(folder) as entries:
        for entry in entries:
            if scratch := _SCRATCH.fullmatch(entry.name):
                with suppress(OSError):
                    if (
                        _has_ended(int(scratch[1]))
                        or time.time() - entry.stat().st_mtime > _LONGEST_WRITE_SECONDS
                    ):
                        Path(entry).unlink()
    _next_sweep[folder] = start + 50 * (time.monotonic() - start)


def _has_ended(process: int) -> bool:
    try:
        if os.name == "posix":  # where signal 0 only asks whether the process exists
            os.kill(process, 0)
    except OSError as error:
        return isinstance(error, ProcessLookupError)
    return False
