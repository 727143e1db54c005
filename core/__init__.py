"""Game records, the errors a user can meet, and the store that holds the games."""

from jinrolog.core import stale_build as stale_build  # before any compiled module
from jinrolog.core.errors import InputError, JinrologError, NewerFormatError, UsageError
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
from jinrolog.core.store.dataset import export_dataset
from jinrolog.core.store.exporting import export
from jinrolog.core.store.searching import SearchHit, search
from jinrolog.core.store.store import Store
from jinrolog.core.support.intervals import Rate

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
