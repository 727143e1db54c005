"""A village in the form in which the store writes it, which any process can prepare."""

from typing import NamedTuple

from jinrolog.core.records import Village
from jinrolog.core.store.record_precedence import digest, fullness
from jinrolog.core.store.rows import Columns, to_columns

HEAD = ("source", "winner", "first_vote_day", "last_day", "collection", "title", "problem", "finished")
"""The fields of a village that are columns of `villages`."""

_LOG_TABLES = {
    "players": "log_players",
    "posts": "posts",
    "actions": "log_actions",
    "events": "log_events",
    "notices": "notices",
    "post_labels": "post_labels",
    "links": "links",
}
PACKED_TABLES = (*_LOG_TABLES.values(), "villages", "log_digests")


class Packed(NamedTuple):
    """A village's columns by table. They pass between processes many times faster than records do."""

    id: str
    digest: str
    fullness: tuple[int, ...]
    finished: bool
    tables: dict[str, Columns]


def pack(village: Village) -> Packed:
    """Do all the work of storing a village that needs no database."""
    checksum = digest(village)
    tables = {table: to_columns(village.id, getattr(village, part)) for part, table in _LOG_TABLES.items()}
    tables["villages"] = [[getattr(village, field)] for field in ("id", *HEAD)]
    tables["log_digests"] = [[village.id], [checksum]]
    return Packed(village.id, checksum, fullness(village), village.finished, tables)


def differing_parts(one: Packed, other: Packed) -> list[str]:
    """Where two records of a village differ, such as `winner` or `players`."""
    heads = zip(HEAD, one.tables["villages"][1:], other.tables["villages"][1:], strict=True)
    return [
        *("status" if field == "finished" else field for field, mine, theirs in heads if mine != theirs),
        *(
            part.replace("_", " ")
            for part, table in _LOG_TABLES.items()
            if one.tables[table] != other.tables[table]
        ),
    ]
