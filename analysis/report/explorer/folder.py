"""The explorer's folder, in which only files that jinrolog wrote are ever replaced or removed.

Each file opens with a stamp that holds its own name, so a copy kept under another name is the user's.
"""

import hashlib
import os
import re
from collections.abc import Collection, Iterable
from pathlib import Path

from jinrolog.core.errors import InputError
from jinrolog.core.support.files import write_file

_FIXED = ("index.html", "explorer.css", "explorer.js")


def explorer_folder(report: Path, pages: Iterable[str] = ()) -> Path:
    """Where the explorer of this report goes. It is refused if another's file is in the way."""
    folder = report.with_name(f"{report.stem}-explorer")
    villages = folder / "villages"
    files = [*(folder / name for name in _FIXED), *(villages / name for name in pages)]
    in_the_way = [path for path in (folder, villages) if os.path.lexists(path) and not path.is_dir()]
    in_the_way += [path for path in files if os.path.lexists(path) and not _is_ours(path)]
    if in_the_way:
        cause = "jinrolog did not write it and will not replace it; move it, or give the report another name."
        raise InputError(in_the_way[0], cause)
    return folder


def page_name(village: str) -> str:
    """A file name that is safe on every system, and that no other village has even if case is ignored."""
    if re.fullmatch("([A-Z]?|[a-z]{1,12}-)[0-9]{1,9}", village):
        return f"{village}.html"
    readable = "-".join(re.findall("[a-z0-9]+", village.lower()))[:60]
    return f"{readable}_{hashlib.sha256(village.encode()).hexdigest()[:12]}.html"


def write_stamped(path: Path, text: str) -> None:
    """Write one file of the explorer."""
    write_file(path, _stamp(path) + text.encode(errors="replace"))


def remove_stale(folder: Path, current: Collection[str]) -> None:
    """Remove our pages of villages that are no longer listed."""
    for page in folder.glob("*.html"):
        if page.name not in current and _is_ours(page):
            page.unlink()


def _stamp(path: Path) -> bytes:
    words = f"jinrolog wrote {path.name} and will replace it."
    return (f"<!-- {words} -->\n" if path.suffix == ".html" else f"/* {words} */\n").encode(errors="replace")


def _is_ours(path: Path) -> bool:
    if path.is_symlink() or not path.is_file():
        return False
    try:
        with path.open("rb") as file:
            return file.read(len(_stamp(path))) == _stamp(path)
    except OSError:
        return False
