"""Who leans which way on whom on each day, and how each player's standing moved."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter

from jinrolog.analysis.report.tables import grouped
from jinrolog.core.public_events import Death
from jinrolog.core.records import EventKind, Opinion, OpinionForm, Village
from jinrolog.core.replay import events_and_leanings, opening_state
from jinrolog.core.roles import Side
from jinrolog.core.sources import source_traits


@dataclass(frozen=True, slots=True)
class DayLeanings:
    """One day's talk. `standing` has the living, the most suspected first.

    `opinions` has each speaker's last word of the day on each player, by target and then by speaker.
    """

    day: int
    standing: Mapping[str, float]
    opinions: Mapping[str, Mapping[str, Opinion]]

    @property
    def most_suspected(self) -> str | None:
        """The player with the highest standing, if the table suspects anybody."""
        return next((name for name, value in self.standing.items() if value > 0), None)

    @property
    def most_trusted(self) -> str | None:
        """The player with the lowest standing, if the table trusts anybody."""
        return next((name for name, value in reversed([*self.standing.items()]) if value < 0), None)

    @property
    def speakers(self) -> list[str]:
        """Those who stated any opinion, in the order of `standing`."""
        return [name for name in self.standing if any(name in own for own in self.opinions.values())]


def leanings(village: Village) -> list[DayLeanings]:
    """The days from the first opinion on, or none if nobody states one. No role is read."""
    names = [player.name for player in village.players]
    by_day = grouped(_opinions(village), attrgetter("day"))
    if not by_day:
        return []
    state, days = opening_state(village), {}
    for event in events_and_leanings(village, inferred=True):
        state.apply(event)
        if not isinstance(event, Death):
            days[state.day] = state.alive, state.standing  # each morning starts a new list
    return [
        DayLeanings(
            day,
            {names[seat]: standing[seat] for seat in sorted(alive, key=lambda seat: -standing[seat])},
            {
                target: {opinion.speaker: opinion for opinion in own}
                for target, own in grouped(by_day.get(day, ()), attrgetter("target")).items()
            },
        )
        for day, (alive, standing) in days.items()
        if day >= min(by_day)
    ]


def _opinions(village: Village) -> Sequence[Opinion]:
    """The village's rows of the table `opinions`, which for programs are their ESTIMATEs."""
    if source_traits(village.source).free_talk:
        return village.opinions
    return [
        Opinion(
            one.day, one.post_no, one.speaker, one.target, -1 if one.role.side is Side.VILLAGE else 1,
            OpinionForm.PROTOCOL,
        )
        for one in village.events
        if one.kind is EventKind.ESTIMATE and one.role and one.target and one.target != one.speaker
    ]  # fmt: skip
