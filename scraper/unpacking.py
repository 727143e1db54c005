"""From the paths a user gives to documents: folders are walked and containers unpacked."""

import bz2
import gzip
import io
import lzma
import os
import stat
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, Any

from jinrolog.core.errors import InputError
from jinrolog.core.support.documents import Document
from jinrolog.core.support.files import StrPath
from jinrolog.scraper.sites.archive import MARKER, check_marker, check_page, check_version

MAX_FILE_BYTES = 64 * 2**20
"""The most that one log may hold, unpacked. A long village in XML has about 5 MiB."""
MAX_DEPTH = 5
"""How many layers of packing may lie around a log. A .tar.gz of .gz files has three."""
MAX_MEMBERS = 1_000_000
"""The most files in one container, inner containers included. The whole site has about 80,000 pages."""
MAX_RATIO = 500
"""How many times its own size a container may unpack to, beyond `MAX_FILE_BYTES`. Logs reach about 30."""

_STREAMS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ\x00": lzma.open,
}
_DAMAGE = (OSError, EOFError, ValueError, zlib.error, lzma.LZMAError, tarfile.TarError, zipfile.BadZipFile)
_CHUNK = 2**20


class _TooMuchError(Exception):
    """A container went over a limit, and the rest of it is left unread."""


@dataclass(slots=True)
class _Allowance:
    """What one file on disk may still unpack to."""

    size: int
    members: int

    def spend(self, *, size: int = 0, members: int = 0) -> None:
        self.size -= size
        self.members -= members
        if self.size < 0:
            raise _TooMuchError(f"it unpacks to over the limit of {MAX_RATIO} times its size")
        if self.members < 0:
            raise _TooMuchError(f"it holds over the limit of {MAX_MEMBERS:,} files")


def find_files(paths: Iterable[StrPath]) -> Iterator[tuple[Path, bool] | InputError]:
    """Each file under `paths` in a fixed order, and whether it was itself named."""
    seen: set[str] = set()
    for path in map(Path, paths):
        if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises where permission is lacking)
            yield from _walk(path, seen)
        else:
            yield path, True


def unpack(path: Path, *, named: bool) -> Iterator[Document | InputError]:
    """The documents in one file. Nothing is written to disk."""
    parts = Path(os.path.abspath(path)).parts  # noqa: PTH100 (links keep their names)
    place = Document(str(path), tuple(_legible(os.fsencode(part)) for part in parts), b"", named)
    try:
        with path.open("rb") as file:
            allowance = _Allowance(MAX_FILE_BYTES + MAX_RATIO * os.fstat(file.fileno()).st_size, MAX_MEMBERS)
            stream = file if file.seekable() else _in_memory(file, place)
            for found in _open(place, lambda: stream, 0, allowance):
                if isinstance(found, Document):
                    check_page(path, found.data)
                    if found.parts[-1] == MARKER:  # of an archive that was packed
                        check_marker(found.name, found.data)
                yield found
    except InputError as error:
        yield error
    except _TooMuchError as error:
        yield place.error(f"{error}; unpack it yourself if you trust it.")
    except FileNotFoundError:
        yield place.error("there is no such file or folder; check the path.")
    except OSError as error:
        yield place.error(f"it cannot be read ({error.strerror}); check the path and its permissions.")


def _walk(folder: Path, seen: set[str]) -> Iterator[tuple[Path, bool] | InputError]:
    real = os.path.realpath(folder)
    if real in seen:
        return
    seen.add(real)
    try:
        check_version(folder)
        entries = sorted(entry for entry in folder.iterdir() if not _is_clutter(entry.name))
        folders = {entry for entry in entries if entry.is_dir()}
        files = [entry for entry in entries if entry.is_file() or not entry.exists()]
    except InputError as error:
        yield error
        return
    except OSError as error:
        yield InputError(folder, f"it cannot be read ({error.strerror}); check its permissions.")
        return
    yield from ((file, False) for file in files)
    for inner in sorted(folders):
        yield from _walk(inner, seen)


def _is_clutter(name: str) -> bool:
    """Hidden files, and what macOS and Excel leave beside real ones."""
    return name != ".." and (name.startswith((".", "~$")) or name == "__MACOSX")


def _open(
    place: Document, opener: Callable[[], IO[bytes]], depth: int, allowance: _Allowance
) -> Iterator[Document | InputError]:
    """Tell a container from a log by its first bytes. Damage is reported for the innermost file."""
    try:
        with opener() as stream:
            start = stream.read(512)
            stream.seek(0)
            inflate = next((how for magic, how in _STREAMS.items() if start.startswith(magic)), None)
            is_zip = start.startswith(b"PK\x03\x04") or b"<html data-sfz" in start  # SingleFile's ZIP form
            members = _zip if is_zip else _tar if start[257:262] == b"ustar" else None
            if (inflate or members) and depth >= MAX_DEPTH:
                yield place.error(
                    f"it is nested beyond the limit of {MAX_DEPTH} containers; unpack it first."
                )
            elif members:
                yield from members(place, stream, depth + 1, allowance)
            elif inflate:
                yield from _open(place, partial(inflate, stream), depth + 1, allowance)
            elif start[8:12] == b"DUCK":  # the database often lies among its logs, and may be large
                yield replace(place, data=start)
            else:
                yield replace(place, data=_read(stream, place, allowance))
    except InputError as error:
        yield error
    except (RuntimeError, NotImplementedError):
        yield place.error("it is encrypted or packed by an unknown method; unpack it first.")
    except _DAMAGE as error:
        yield place.error(f"it is damaged or cut off ({str(error).rstrip('.')}); get the file again.")


def _read(stream: IO[bytes], place: Document, allowance: _Allowance | None = None) -> bytes:
    chunks: list[bytes] = []
    size = 0
    while chunk := stream.read(_CHUNK):
        size += len(chunk)
        if size > MAX_FILE_BYTES:
            raise place.error(
                f"it is over the limit of {MAX_FILE_BYTES >> 20} MiB for one log; leave it out."
            )
        if allowance:
            allowance.spend(size=len(chunk))
        chunks.append(chunk)
    return b"".join(chunks)


def _in_memory(pipe: IO[bytes], place: Document) -> IO[bytes]:
    return io.BytesIO(_read(pipe, place))


def _zip(
    place: Document, stream: IO[bytes], depth: int, allowance: _Allowance
) -> Iterator[Document | InputError]:
    with zipfile.ZipFile(stream) as container:
        if {"[Content_Types].xml", "META-INF/manifest.xml"} & {*container.namelist()}:
            stream.seek(0)  # of the office documents, only a workbook is read
            is_workbook = "xl/workbook.xml" in container.namelist()
            yield replace(place, data=_read(stream, place, allowance) if is_workbook else b"PK")
            return
        allowance.spend(members=len(container.infolist()))
        for member in sorted(container.infolist(), key=lambda member: member.filename):
            in_utf8 = member.flag_bits & 0x800
            inner = _inside(place, member.orig_filename.encode("utf-8" if in_utf8 else "cp437"))
            if inner and not member.is_dir() and not stat.S_ISLNK(member.external_attr >> 16):
                yield from _open(inner, partial(container.open, member), depth, allowance)


def _tar(
    place: Document, stream: IO[bytes], depth: int, allowance: _Allowance
) -> Iterator[Document | InputError]:
    with tarfile.open(fileobj=stream, mode="r:", encoding="utf-8") as container:
        for member in container:
            allowance.spend(members=1, size=member.size)  # even a member that is skipped must be unpacked
            inner = _inside(place, member.name.encode(errors="surrogateescape"))
            if inner and member.isfile() and (file := container.extractfile(member)):
                # Members are read into memory, since going back in a compressed stream starts it anew.
                yield from _open(inner, partial(_in_memory, file, inner), depth, allowance)
        stream.seek(max(container.offset, stream.tell() - 1))
        if not stream.read(_CHUNK):
            raise EOFError("its end mark is missing")


def _inside(container: Document, name: bytes) -> Document | None:
    parts = PurePosixPath(_legible(name).replace("\\", "/")).parts
    if not parts or any(map(_is_clutter, parts)):
        return None
    return Document(f"{container.name}/{'/'.join(parts)}", (*container.parts, *parts), b"")


def _legible(name: bytes) -> str:
    """A file's name as text, whatever the locale. Japanese Windows packs names in cp932."""
    try:
        return name.decode()
    except UnicodeDecodeError:
        return name.decode("cp932", errors="replace")
