"""What was read in a village's posts: events, dropped candidates, and labels that were missed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from jinrolog.analysis.report.tables import Row
from jinrolog.core.records import Event, EventKind
from jinrolog.core.roles import Role, Species

_KIND_OF_LABEL = {kind.value: kind for kind in EventKind} | {f"co_{role}": EventKind.CO for role in Role}
_CORRECTION = "correction"


@dataclass(frozen=True, slots=True, eq=False)
class Reading:
    """An event, a dropped candidate or a label. `error` is `missed` or `spurious` if the labels disagree."""

    event: Event
    error: str | None = None

    @property
    def counts(self) -> bool:
        """Whether it is one of the village's events, and so neither dropped nor a mere label."""
        return not self.event.dropped and self.error != "missed"

    @property
    def corrected(self) -> bool:
        """Whether the user's corrections added or dropped it."""
        return _CORRECTION in (self.event.rule_id, self.event.dropped)

    @property
    def layers(self) -> str:
        """The page's switches that show it, with spaces between; none if it is always shown."""
        if self.counts or self.corrected:
            return ""
        missed = self.error == "missed"
        return ("dropped labels" if missed else "dropped") if self.event.dropped else "labels"


def any_layer(layers: Iterable[str]) -> str:
    """The switches that show at least one of several things, given each one's own switches.

    >>> any_layer(["labels", "dropped labels"]), any_layer(["labels", ""])
    ('dropped labels', '')
    """
    each = list(layers)
    return " ".join(sorted(set(" ".join(each).split()))) if all(each) else ""


def with_labels(candidates: Sequence[Event], errors: Sequence[Row]) -> list[Reading]:
    """The candidates in their order, marked where the labels disagree, and then the labels never matched.

    `errors` are this village's rows of `Evaluation.errors`.
    """
    readings = [Reading(event) for event in candidates]
    for error in errors:
        label = _label(error)
        dropped = error.error == "missed"
        same = (i for i, event in enumerate(candidates) if _gist(event) == _gist(label))
        place = next((i for i in same if bool(candidates[i].dropped) == dropped), None)
        if place is None:
            readings.append(Reading(label, error.error))
        else:
            readings[place] = replace(readings[place], error=error.error)
    return readings


def _label(error: Row) -> Event:
    role, species = error.role and Role(error.role), error.species and Species(error.species)
    return Event(
        error.day, error.post_no, error.speaker, _KIND_OF_LABEL[error.kind], role, error.target, species
    )


def _gist(event: Event) -> tuple[object, ...]:
    what = (
        (event.role,) if event.kind in (EventKind.CO, EventKind.RETRACT_CO) else (event.target, event.species)
    )
    return event.day, event.speaker, event.kind, *what
