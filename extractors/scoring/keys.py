"""What counts as the same statement, and which statements each row of the scores counts."""

from typing import NamedTuple

from jinrolog.core.records import Event, EventKind
from jinrolog.core.roles import Role, Species

_CLAIMS = (EventKind.CO, EventKind.RETRACT_CO)
_RESULTS = (EventKind.DIVINED, EventKind.IDENTIFIED)
_REPORTS = (*_RESULTS, EventKind.GUARDED, EventKind.RETRACT_RESULT)

ROWS = (
    "co", "decision", "co_seer", "co_medium", "divined", "identified", "co_bodyguard", "guarded",
    "retract_co", "retract_result", "co_werewolf", "co_possessed",
)  # fmt: skip
"""The rows that are always given. `co` and `decision` are the paper's, and sum the next four."""

OPTIONAL_ROWS = tuple(f"co_{role}" for role in Role if f"co_{role}" not in ROWS)
"""Claims that the public labels do not mark. They are scored only where some label has one."""


class StatementKey(NamedTuple):
    """A statement within one village. Its post is no part of it, so a repeat that day counts once."""

    day: int
    speaker: str
    kind: EventKind
    role: Role | None = None
    target: str | None = None
    species: Species | None = None


def key_of(event: Event) -> StatementKey | None:
    """The key by which an event or a label is compared, or None for a kind that is never labelled."""
    if event.kind in _CLAIMS and event.role:
        return StatementKey(event.day, event.speaker, event.kind, role=event.role)
    if event.kind in _REPORTS:
        return StatementKey(event.day, event.speaker, event.kind, target=event.target, species=event.species)
    return None


def rows_of(key: StatementKey) -> tuple[str, ...]:
    """The rows that count a key, the narrowest last."""
    if key.kind is EventKind.CO:
        own = f"co_{key.role}"
        return ("co", own) if key.role in (Role.SEER, Role.MEDIUM) else (own,)
    return ("decision", key.kind.value) if key.kind in _RESULTS else (key.kind.value,)
