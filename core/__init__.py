"""Game records, the errors a user can meet, and the store that holds the games."""

from jinrolog.core import stale_build as stale_build  # before any compiled module
from jinrolog.core.dataset import export_dataset
from jinrolog.core.errors import InputError, JinrologError, NewerFormatError, UsageError
from jinrolog.core.exporting import export
from jinrolog.core.intervals import Rate
from jinrolog.core.records import (
    Action,
    ActionKind,
    Basis,
    Channel,
    Event,
    EventKind,
    Fate,
    Notice,
    Player,
    Post,
    Village,
)
from jinrolog.core.roles import Role, Side, Species
from jinrolog.core.searching import SearchHit, search
from jinrolog.core.store import Store

__all__ = [
    "Action",
    "ActionKind",
    "Basis",
    "Channel",
    "Event",
    "EventKind",
    "Fate",
    "InputError",
    "JinrologError",
    "NewerFormatError",
    "Notice",
    "Player",
    "Post",
    "Rate",
    "Role",
    "SearchHit",
    "Side",
    "Species",
    "Store",
    "UsageError",
    "Village",
    "export",
    "export_dataset",
    "search",
]
