"""Game records, the public state and its events, the errors a user can meet, and the store."""

from jinrolog.core import stale_build as stale_build  # before any compiled module
from jinrolog.core.errors import InputError, JinrologError, NewerFormatError, UsageError
from jinrolog.core.public_events import Ballot, Death, Leaning, Morning, Statement, TalkTurn
from jinrolog.core.records import (
    Action,
    ActionKind,
    Basis,
    Channel,
    Event,
    EventKind,
    Fate,
    Notice,
    Opinion,
    OpinionForm,
    Player,
    Post,
    Village,
)
from jinrolog.core.roles import Role, Side, Species
from jinrolog.core.state import PublicState
from jinrolog.core.store.dataset import export_dataset
from jinrolog.core.store.exporting import export
from jinrolog.core.store.searching import SearchHit, search
from jinrolog.core.store.store import Store
from jinrolog.core.support.intervals import Rate

if not PublicState.__doc__:  # compiling drops docstrings
    PublicState.__doc__ = "What everybody at the table knows. core/state.py describes its attributes."

__all__ = [
    "Action",
    "ActionKind",
    "Ballot",
    "Basis",
    "Channel",
    "Death",
    "Event",
    "EventKind",
    "Fate",
    "InputError",
    "JinrologError",
    "Leaning",
    "Morning",
    "NewerFormatError",
    "Notice",
    "Opinion",
    "OpinionForm",
    "Player",
    "Post",
    "PublicState",
    "Rate",
    "Role",
    "SearchHit",
    "Side",
    "Species",
    "Statement",
    "Store",
    "TalkTurn",
    "UsageError",
    "Village",
    "export",
    "export_dataset",
    "search",
]
