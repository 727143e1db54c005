"""Telling that a `run` would do just what the last one did, so that it need not be done again."""

import hashlib
import json
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, requires, version
from importlib.resources import files
from pathlib import Path

from jinrolog.cli.output import Printed
from jinrolog.core.errors import InputError
from jinrolog.core.support.files import write_file

_PACKAGES = ("core", "scraper", "patterns", "extractors", "analysis", "sim", "cli")
_OUTPUTS = ("logs.duckdb", "logs.duckdb.wal", "model.json", "report.html", "report-explorer")


class LastRun:
    """The note that a run leaves in its folder `out`: what went in, what came out, and what was printed.

    Make it before the work starts, so that an input which changes meanwhile is noticed the next time.
    Inputs and code are known by their content. The outputs, which are far larger, by their size and time.
    """

    def __init__(self, out: Path, inputs: Sequence[Path], options: Sequence[object]) -> None:
        from jinrolog.patterns.languages import OWN_LANGUAGES

        self._note = out / ".last-run.json"
        self._outputs = [out.resolve() / name for name in _OUTPUTS]
        code = [Path(str(files(f"jinrolog.{package}"))) for package in _PACKAGES]
        languages = [Path(place)] if (place := os.environ.get(OWN_LANGUAGES)) else []
        try:
            parts = [options, list(_libraries()), list(self._contents([*inputs, *code, *languages]))]
            self._inputs: str | None = _checksum(parts)
        except OSError:  # the run itself will name the file
            self._inputs = None

    def repeated(self) -> tuple[list[Printed], bool] | None:
        """What the last run printed and whether it used all its input, or None if anything has changed."""
        with suppress(OSError, ValueError, KeyError, TypeError):
            note = json.loads(self._note.read_bytes())
            if self._inputs and note["checksum"] == self._checksum(note["printed"], note["complete"]):
                return note["printed"], note["complete"]
        return None

    def save(self, printed: Sequence[Printed], *, complete: bool) -> None:
        """Leave the note. Call it once the database is closed, as closing writes to it."""
        note = {"checksum": self._checksum(printed, complete), "printed": printed, "complete": complete}
        write_file(self._note, json.dumps(note))

    def _checksum(self, *said: object) -> str:
        written = (path for output in self._outputs for path in (output, *sorted(output.rglob("*"))))
        states = [(path, path.stat().st_size, path.stat().st_mtime_ns) for path in written if path.is_file()]
        return _checksum([self._inputs, states, said])

    def _contents(self, paths: Iterable[Path]) -> Iterator[object]:
        """Each file's checksum with its place, since a log's folder and name tell its winner and its id."""
        from jinrolog.scraper.unpacking import find_files

        for found in (found for path in paths for found in find_files([path])):
            if isinstance(found, InputError):
                yield found
                continue
            path, real = found[0], found[0].resolve()
            if path.parent.name == "__pycache__" or any(map(real.is_relative_to, self._outputs)):
                continue
            if not path.is_file():
                raise OSError("a pipe can be read only once")
            with path.open("rb") as file:
                yield path.absolute(), found[1], hashlib.file_digest(file, "sha256").hexdigest()


def _libraries() -> Iterator[str]:
    for requirement in requires("jinrolog") or ():
        with suppress(PackageNotFoundError):
            yield version(re.split(r"[^\w.-]", requirement)[0])


def _checksum(parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, default=str).encode()).hexdigest()
