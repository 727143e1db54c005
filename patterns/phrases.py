"""The loader of `phrases.toml`, which holds what agents say in Japanese."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any


@cache
def load_phrases(name: str = "phrases") -> dict[str, Any]:
    """The tables of `phrases.toml`, or of `play.toml` for the name `play`. Each file explains its tables.

    >>> load_phrases()["statements"]["deny_co"]["polite"][0]
    '私は{role}ではありません。'
    """
    return tomllib.loads((files("jinrolog.patterns") / "ja" / f"{name}.toml").read_text("utf-8"))
