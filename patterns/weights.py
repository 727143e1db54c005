"""The numbers by which the filters and the timeline weigh evidence, from weights.toml."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

_FILES = ("weights.toml", "guard_list_weights.toml")


class Weights:
    """One table of named numbers. `values` is read at each use, so an experiment may patch it."""

    def __init__(self, values: dict[str, Any]) -> None:
        self.values = values

    def __getitem__(self, name: str) -> float:
        """A number of points, or a share."""
        points: float = self.values[name]
        return points

    def count(self, name: str) -> int:
        """A number of posts, players, days or characters."""
        return int(self.values[name])

    def series(self, name: str) -> list[float]:
        """A list of numbers, such as the points for a first, second and third post."""
        return list(self.values[name])


def weights(table: str) -> Weights:
    """The table `[table]` of the bundled weights.

    >>> weights("nicknames").count("fewest_citations")
    3
    """
    return _tables()[table]


@cache
def _tables() -> dict[str, Weights]:
    documents = (
        tomllib.loads((files("jinrolog.patterns") / "ja" / name).read_text("utf-8")) for name in _FILES
    )
    return {table: Weights(values) for document in documents for table, values in document.items()}
