"""A village in the form in which the store writes it, which any process can prepare."""

from typing import NamedTuple

from jinrolog.core.record_precedence import digest, fullness
from jinrolog.core.records import Village
from jinrolog.core.rows import Columns, to_columns

HEAD = ("source", "winner", "first_vote_day", "last_day", "collection", "title", "problem", "finished")
"""The fields of a village that are columns of `villages`."""

_LOG_TABLES = {
    "players": "log_players",
    "posts": "posts",
    "actions": "log_actions",
    "events": "log_events",
    "notices": "notices",
}


class Packed(NamedTuple):
    """A village's columns by table. They pass between processes many times faster than records do."""

    id: str
    digest: str
    fullness: tuple[int, ...]
    tables: dict[str, Columns]


def pack(village: Village) -> Packed:
    """Do all the work of storing a village that needs no database."""
    checksum = digest(village)
    tables = {table: to_columns(village.id, getattr(village, part)) for part, table in _LOG_TABLES.items()}
    tables["villages"] = [[getattr(village, field)] for field in ("id", *HEAD)]
    tables["log_digests"] = [[village.id], [checksum]]
    return Packed(village.id, checksum, fullness(village), tables)
