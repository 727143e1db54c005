"""Records to table rows and back. A record's fields are its table's columns."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import fields
from enum import Enum
from functools import cache
from operator import attrgetter
from typing import Any, TypeAlias, TypeVar, get_args, get_type_hints

T = TypeVar("T")
Row: TypeAlias = tuple[Any, ...]
Columns: TypeAlias = Sequence[Sequence[Any]]


def columns(record: type[Any]) -> list[str]:
    """The columns that hold a record."""
    return [field.name for field in fields(record)]


def to_rows(village: str, records: Sequence[Any]) -> list[Row]:
    """One row a record: the village, the record's fields, and its place in the sequence."""
    if not records:
        return []
    values = attrgetter(*columns(type(records[0])))
    return [(village, *values(record), seq) for seq, record in enumerate(records)]


def to_columns(village: str, records: Sequence[Any]) -> Columns:
    """The same as `to_rows`, column by column."""
    names = columns(type(records[0])) if records else []
    values = [list(map(attrgetter(name), records)) for name in names]
    return [[village] * len(records), *values, range(len(records))]


def from_rows(record: type[T], rows: Iterable[Row]) -> dict[str, list[T]]:
    """Group rows of a village and a record's fields into records by village."""
    enums = _enum_columns(record)  # type: ignore[arg-type]
    grouped: dict[str, list[T]] = {}
    for village, *values in rows:
        for index, member in enums:
            values[index] = member(values[index])
        grouped.setdefault(village, []).append(record(*values))
    return grouped


class _Members(dict[str | None, Enum | None]):
    """An enum's members by value, which is quicker than calling the enum. Any other value gives None."""

    def __init__(self, enum: type[Enum]) -> None:
        self._enum = enum

    def __missing__(self, value: str | None) -> Enum | None:
        try:
            self[value] = self._enum(value)
        except ValueError:
            self[value] = None
        return self[value]


@cache
def _enum_columns(record: type[Any]) -> list[tuple[int, Callable[[str], Enum | None]]]:
    return [
        (index, _Members(option).__getitem__)
        for index, hint in enumerate(get_type_hints(record).values())
        for option in get_args(hint) or (hint,)
        if issubclass(option, Enum)
    ]
