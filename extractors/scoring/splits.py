"""Which games the rules were written from (`tune`), and which were held out (`check`)."""

import tomllib
from functools import cache
from importlib.resources import files

from jinrolog.core.errors import UsageError

SPLITS = ("tune", "check")
NEW = "new"
"""The split of a game that the project never had. Like `check`, it gives an unflattered figure."""


def split_villages(split: str) -> tuple[str, ...]:
    """The ids of the labelled villages of land G in one split.

    `split` is `tune`, the villages that the rules were written from, or `check`, the held-out ones.

    >>> len(split_villages("check"))
    41
    """
    require_split(split)
    return tuple(village for village, its in _splits().items() if its == split and village.startswith("G"))


def split_of(village: str) -> str:
    """`tune`, `check` or `new`, for the id of a village from any source."""
    return _splits().get(village, NEW)


def require_split(split: str | None) -> None:
    """Refuse a name that is no split. None stands for all villages."""
    if split not in (None, *SPLITS):
        raise UsageError(f"there is no split {split!r}; choose {' or '.join(SPLITS)}.")


@cache
def _splits() -> dict[str, str]:
    listed = tomllib.loads(files(__package__).joinpath("splits.toml").read_text(encoding="utf-8"))
    splits = {f"G{number:03}": split for split in SPLITS for number in listed.pop(split)}
    for prefix, table in listed.items():
        splits |= {f"{prefix}-{suffix}": split for split in SPLITS for suffix in table[split]}
    return splits
