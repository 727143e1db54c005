"""The raw archive: each page as the site sent it, gzipped, beside a record of its URL, time and checksum.

jinrolog-archive.json      the format version
G/list.html.gz             the land's list of villages
G/G014/end.html.gz         the closing page
G/G014/day00.html.gz       the prologue, and so on to epilogue.html.gz
G/G014/day00.json          {"url": ..., "fetched": ..., "sha256": ...}
ruru/ruru-506238.html.gz   the one page of a game on a live site, with its .json
"""

import gzip
import hashlib
import json
import zlib
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from jinrolog.core.errors import InputError, refuse_newer
from jinrolog.core.support.files import StrPath, write_file

FORMAT_VERSION = 1
MARKER = "jinrolog-archive.json"
_PAGE = ".html.gz"


class Archive:
    """A folder of pages, each under a key such as `G/G014/day00`. A crash leaves whole pages only."""

    def __init__(self, folder: Path) -> None:
        try:
            if folder.exists() and not folder.is_dir():
                raise InputError(folder, "it is a file; give a folder for the archive.")
            check_version(folder)
        except OSError as error:
            raise InputError(
                folder, f"it cannot be read ({error.strerror}); check its permissions."
            ) from None
        self.folder = folder
        if not (folder / MARKER).exists():
            write_file(folder / MARKER, json.dumps({"format_version": FORMAT_VERSION}) + "\n")

    def get(self, key: str) -> bytes | None:
        """A page's bytes, or None if it is absent or damaged."""
        path = self.folder / f"{key}{_PAGE}"
        try:
            data = gzip.decompress(path.read_bytes())
        except (OSError, EOFError, zlib.error):
            return None
        return data if _recorded_checksum(path) == _checksum(data) else None

    def put(self, key: str, url: str, data: bytes) -> None:
        """Keep a page. Its record is written first, so that no page is ever without one."""
        path = self.folder / f"{key}{_PAGE}"
        for scrap in path.parent.glob(f".{Path(key).name}.*.part"):  # left by a run that was killed
            with suppress(OSError):
                scrap.unlink()
        fetched = datetime.now(UTC).isoformat(timespec="seconds")
        record = {"url": url, "fetched": fetched, "sha256": _checksum(data)}
        write_file(_record_of(path), json.dumps(record, indent=2) + "\n")
        write_file(path, gzip.compress(data, mtime=0))


def check_version(folder: Path) -> None:
    """Refuse a folder that is an archive of a later format."""
    if (folder / MARKER).is_file():
        check_marker(folder / MARKER, (folder / MARKER).read_bytes())


def check_marker(marker: StrPath, data: bytes) -> None:
    """Refuse an archive's marker that names a later format, or none."""
    try:
        version = int(json.loads(data)["format_version"])
    except (ValueError, LookupError, TypeError, OverflowError, RecursionError):
        raise InputError(marker, "it gives no format version; restore it, or delete it.") from None
    refuse_newer(Path(marker).parent, version, FORMAT_VERSION)


def check_page(path: Path, data: bytes) -> None:
    """Refuse an archived page that is not what was fetched. Other files pass."""
    if path.name.endswith(_PAGE) and _recorded_checksum(path) not in (None, _checksum(data)):
        raise InputError(path, "it no longer matches its checksum; scrape the village again.")


def _record_of(page: Path) -> Path:
    return page.with_name(page.name.removesuffix(_PAGE) + ".json")


def _recorded_checksum(page: Path) -> str | None:
    try:
        return str(json.loads(_record_of(page).read_bytes())["sha256"])
    except (OSError, ValueError, LookupError, TypeError):
        return None


def _checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
