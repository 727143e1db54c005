"""From a village's matches to its events. Each candidate that is dropped keeps its reason."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from jinrolog.core.errors import UsageError
from jinrolog.core.records import Event
from jinrolog.extractors.filters.all_filters import consistent_events
from jinrolog.extractors.filters.baselines import paper_events, raw_events
from jinrolog.extractors.public import PublicVillage
from jinrolog.extractors.text.lines import Line
from jinrolog.extractors.text.matcher import Match

Filter: TypeAlias = Callable[[PublicVillage, Sequence[Line], Sequence[Match]], list[Event]]

FILTERS: dict[str, Filter] = {"none": raw_events, "paper": paper_events, "all": consistent_events}


def filter_named(name: str) -> Filter:
    """The filter called `name` in `FILTERS`. Any other name raises a `UsageError`."""
    if name not in FILTERS:
        raise UsageError(f"there are no filters called {name!r}; choose one of {', '.join(FILTERS)}.")
    return FILTERS[name]
