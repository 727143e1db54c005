"""The loader of the three files in which a language says how to talk at a table.

`phrases.toml` holds what agents say, `hearing.toml` the cues for questions and plans, and `play.toml` what a
person or a text agent is shown. Each file explains its tables.
"""

import re
import tomllib
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from jinrolog.core.errors import InputError, UsageError
from jinrolog.patterns.languages import JAPANESE, language_folders

_SLOT = re.compile(r"\{([A-Za-z_]+)[^{}]*\}")
_SLOTS_OF_PHRASES = {"me", "name", "target", "by", "role", "species", "count"}
_WORDINGS = ("statements", "reasons", "findings", "remarks", "replies")
_OWN_KEYS = ("voices", "terms")  # tables whose keys each language chooses


@cache
def spoken_languages() -> list[str]:
    """The codes of the languages that agents can speak."""
    return [code for code, folder in language_folders().items() if (folder / "phrases.toml").is_file()]


@cache
def load_phrases(name: str = "phrases", language: str = JAPANESE) -> dict[str, Any]:
    """The tables of a language's `phrases.toml`, `hearing.toml` or `play.toml`.

    A user's file must have every key of the English one, so that no game stops halfway for want of one.

    >>> load_phrases()["statements"]["deny_co"]["polite"][0]
    '私は{role}ではありません。'
    """
    if language not in spoken_languages():
        raise UsageError(f"agents do not speak {language!r}; choose from {', '.join(spoken_languages())}.")
    path = language_folders()[language] / f"{name}.toml"
    try:
        tables = tomllib.loads(path.read_text("utf-8-sig"))
    except (OSError, UnicodeError, tomllib.TOMLDecodeError) as error:
        raise InputError(path, f"it is no readable TOML ({error}); start from the English file.") from None
    if not path.is_relative_to(Path(__file__).parent):
        for fault in faults_against(load_phrases(name, "en"), tables):
            raise InputError(path, f"{fault}; compare it with the English file.")
    return tables


def faults_against(model: Mapping[str, Any], tables: Mapping[str, Any]) -> Iterator[str]:
    """The keys of `model` that another language's file lacks, and the slots that nothing would fill."""
    for table, entries in model.items():
        own = tables.get(table)
        if not isinstance(own, type(entries)):
            yield f"it lacks {table}"
        elif isinstance(entries, dict) and isinstance(own, dict) and table not in _OWN_KEYS:
            for key, entry in entries.items():
                known = _SLOTS_OF_PHRASES if table in _WORDINGS else set(_SLOT.findall(str(entry)))
                slots = set(_SLOT.findall(str(own.get(key)))) - {*tables.get("terms", ()), "name", "anybody"}
                if key not in own:
                    yield f"it lacks {table}.{key}"
                elif unknown := sorted(slots - known):
                    yield f"{table}.{key} has the unknown slot {{{unknown[0]}}}"
                elif table in _WORDINGS and isinstance(own[key], dict):
                    voices = {voice.get("like", name) for name, voice in tables.get("voices", {}).items()}
                    yield from (f"it lacks {table}.{key}.{voice}" for voice in voices - own[key].keys())
