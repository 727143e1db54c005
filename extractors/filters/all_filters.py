"""All filters: each statement is weighed against the whole village."""

from collections.abc import Sequence

from jinrolog.core.records import Event
from jinrolog.extractors.filters.bbs.claims import settle_claims
from jinrolog.extractors.filters.bbs.guards import guard_events
from jinrolog.extractors.filters.bbs.results import settle_results
from jinrolog.extractors.filters.bbs.village_matches import VillageMatches
from jinrolog.extractors.filters.calls import call_events
from jinrolog.extractors.filters.running.statements import running_events
from jinrolog.extractors.public import PublicVillage
from jinrolog.extractors.text.lines import Line
from jinrolog.extractors.text.matcher import Match
from jinrolog.patterns.rule import Dialect


def consistent_events(village: PublicVillage, lines: Sequence[Line], matches: Sequence[Match]) -> list[Event]:
    """The events of a village, and the candidates that did not hold up."""
    if village.dialect is not Dialect.BBS:
        return running_events(village, lines, matches)
    talk = VillageMatches(village, lines, matches)
    statements, claims = settle_claims(talk)
    calls = call_events(village, matches)
    guards = guard_events(talk, matches, [event for event in statements if not event.dropped])
    return [*statements, *settle_results(talk, claims, calls), *guards, *calls]
