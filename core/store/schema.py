"""The database's tables and views, and bringing those of an earlier release up to date.

The numbered files in `sql/` lead from one format to the next. `sql/views.sql` holds today's views.
"""

import hashlib
import re
from collections.abc import Iterable, Sequence
from importlib.resources import files

import duckdb

from jinrolog.core.roles import Role
from jinrolog.core.sources import SOURCES

_SQL = files("jinrolog.core.store") / "sql"
_CREATE = re.compile(r"^CREATE (OR REPLACE )?(?=TABLE|VIEW)", re.MULTILINE)
_ALTERED = re.compile(r"^ALTER TABLE (\w+)", re.MULTILINE)


def migrations() -> list[str]:
    """The SQL that leads to format 1, 2, ...; the current format version is their number."""
    names = sorted(script.name for script in _SQL.iterdir() if script.name[0].isdigit())
    return [(_SQL / name).read_text(encoding="utf-8") for name in names]


def upgrade(connection: duckdb.DuckDBPyConnection, version: int, *, in_place: bool) -> None:
    """Give a database of format `version` today's tables and views, in one transaction.

    Unless `in_place`, the file stays as it is: what would change is made as a temporary table or view,
    which hides the stored one of that name from this connection.
    """
    scripts, views = migrations(), _views()
    # A view is stored as one DuckDB parsed it, which another version of DuckDB may not understand.
    digest = hashlib.sha256((duckdb.__version__ + views).encode()).hexdigest()
    if version == len(scripts) and connection.execute("SELECT views_digest FROM jinrolog").fetchone() == (
        digest,
    ):
        return
    script = "\n".join([*scripts[version:], views])
    if not in_place:
        altered = sorted({"jinrolog", *_ALTERED.findall(script)})
        copies = "".join(f"CREATE TEMP TABLE {table} AS FROM {table};\n" for table in altered)
        script = copies + _CREATE.sub(r"CREATE \1TEMP ", script)
    connection.begin()
    connection.execute(script)
    connection.execute(f"UPDATE jinrolog SET format_version = {len(scripts)}, views_digest = '{digest}'")
    connection.commit()


def _views() -> str:
    sources = [
        (name, each.population, each.people, each.rules, each.free_talk) for name, each in SOURCES.items()
    ]
    roles = [(role, role.side, role.species) for role in Role]
    return (
        _constant_view("source_traits (source, population, people, rules, free_talk)", sources)
        + _constant_view("role_traits (role, side, species)", roles)
        + (_SQL / "views.sql").read_text(encoding="utf-8")
    )


def _constant_view(heading: str, rows: Iterable[Sequence[str | bool | None]]) -> str:
    def literal(value: str | bool | None) -> str:
        return "NULL" if value is None else str(value) if isinstance(value, bool) else f"'{value}'"

    values = ", ".join(f"({', '.join(map(literal, row))})" for row in rows)
    return f"CREATE OR REPLACE VIEW {heading} AS VALUES {values};\n"
