"""Which languages can be read. A language is a folder of TOML files, and the folder's name is its code."""

import os
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from jinrolog.core.errors import InputError

JAPANESE = "ja"
UNKNOWN = "unknown"
"""Stands for the language of talk that no folder can read."""

OWN_LANGUAGES = "JINROLOG_LANGUAGES"
"""The environment variable that names a folder of a user's own language folders."""

_RESERVED = ("bbs", "live", "prose", UNKNOWN)


@cache
def language_folders() -> Mapping[str, Path]:
    """Each language's folder by its code, Japanese first.

    >>> list(language_folders())[:2]
    ['ja', 'en']
    """
    bundled = Path(__file__).parent
    folders = {JAPANESE: bundled / JAPANESE} | _languages_in(bundled)
    if not (place := os.environ.get(OWN_LANGUAGES)):
        return folders
    own = _languages_in(Path(place))
    if not own:
        raise InputError(place, f"no folder in it holds a language.toml; mend or unset {OWN_LANGUAGES}.")
    if taken := sorted(own.keys() & {*folders, *_RESERVED}):
        raise InputError(own[taken[0]], "its name is taken; give the folder another.")
    return folders | own


def _languages_in(folder: Path) -> dict[str, Path]:
    return {file.parent.name: file.parent for file in sorted(folder.glob("*/language.toml"))}
