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
_OF_A_VOICE = {"name", "reason_first", "reason_last", "reason_alone"}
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
    """What another language's file lacks of `model`, and the slots in it that nothing would fill."""
    for table, entries in model.items():
        own = tables.get(table)
        if not own or not isinstance(own, type(entries)):
            yield f"it lacks {table}"
        elif isinstance(entries, dict) and table not in _OWN_KEYS:
            for key, entry in entries.items():
                yield from _faults_in(table, key, entry, tables)
    for name, voice in tables.get("voices", {}).items():
        if lacking := sorted(_OF_A_VOICE - {*voice, *tables["voices"].get(voice.get("like"), ())}):
            yield f"it lacks voices.{name}.{lacking[0]}"


def _faults_in(table: str, key: str, model: object, tables: Mapping[str, Any]) -> Iterator[str]:
    own = tables[table].get(key)
    slots = _SLOTS_OF_PHRASES if table in _WORDINGS else set(_SLOT.findall(str(model)))
    if own is None:
        yield f"it lacks {table}.{key}"
    elif "terms" not in tables and (unknown := sorted(set(_SLOT.findall(str(own))) - slots)):
        yield f"{table}.{key} has the unknown slot {{{unknown[0]}}}"
    elif table in _WORDINGS:
        for name, voice in tables.get("voices", {}).items():
            wordings = own.get(voice.get("like", name)) if isinstance(own, dict) else own
            if not (wordings and isinstance(wordings, list)):
                yield f"{table}.{key} has no list of wordings for the voice {name}"
