"""Telling which villages need to be extracted again: those whose log, rules, filters or code have changed."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from hashlib import sha256
from importlib.metadata import PackageNotFoundError, version
from importlib.resources import files
from importlib.resources.abc import Traversable

from jinrolog.core.store.store import Store
from jinrolog.core.support.files import StrPath
from jinrolog.patterns.languages import language_folders
from jinrolog.patterns.loader import read_rule_files

_PACKAGES = ("jinrolog.core", "jinrolog.patterns", "jinrolog.extractors")
_LIBRARIES = ("regex", "fugashi", "unidic-lite")


def outdated_villages(
    store: Store, ids: Sequence[str], filters: str, rules: Sequence[StrPath], *, force: bool = False
) -> dict[str, str]:
    """Those of `ids` whose stored events were not found in this way, each with the fingerprint to save.

    A fingerprint is a checksum of the village's log, the name of the `filters`, the text of the user's
    `rules`, and the code and data of extraction. With `force` every village counts as outdated.
    """
    method = _checksum([_code_checksum(), filters, *(text for _, text in read_rule_files(rules))])
    logs = dict(store.rows("SELECT village, digest FROM log_digests"))
    stored = {} if force else dict(store.rows("SELECT village, fingerprint FROM extractions"))
    wanted = {village: _checksum([method, logs[village]]) for village in ids}
    return {village: mark for village, mark in wanted.items() if stored.get(village) != mark}


@cache
def _code_checksum() -> str:
    folders = [*map(files, _PACKAGES), *language_folders().values()]  # a user's language may lie elsewhere
    sources = (text for folder in folders for text in _sources(folder))
    return _checksum([*sources, *map(_version, _LIBRARIES)])


def _sources(folder: Traversable) -> Iterator[str]:
    for entry in sorted(folder.iterdir(), key=lambda entry: entry.name):
        if entry.is_dir():
            yield from _sources(entry)
        elif entry.name.endswith((".py", ".toml")):
            yield entry.read_text("utf-8")
        elif entry.name.endswith(".npz"):
            yield sha256(entry.read_bytes()).hexdigest()


def _version(library: str) -> str:
    try:
        return version(library)
    except PackageNotFoundError:
        return ""


def _checksum(texts: Iterable[str]) -> str:
    return sha256("\0".join(texts).encode()).hexdigest()[:32]
