"""Small synthetic villages for the tests of extraction."""

from functools import cache

from jinrolog.core import Channel, Player, Post, Village
from jinrolog.core.characters import CHARACTERS, GERD
from jinrolog.extractors import find_events
from jinrolog.extractors.inspection.explanation import SAMPLE_NAMES
from jinrolog.extractors.text.line_reader import LineReader
from jinrolog.extractors.text.lines import read_line, tidy
from jinrolog.extractors.text.matcher import find_matches
from jinrolog.extractors.text.names import Names

FULL = {name.split()[1]: name for name in CHARACTERS}


def short(name):
    return name and name.split()[-1]


def village(*posts, died=None, last_day=None):
    """A village from (day, given name, text) posts. `died` gives the last day of those who die."""
    last_day = last_day or max(day for day, _, _ in posts)
    deaths = {GERD: 1} | {FULL[name]: day for name, day in (died or {}).items()}
    players = tuple(Player(name, None, deaths.get(name, last_day)) for name in CHARACTERS)
    talk = tuple(Post(n, day, FULL[who], Channel.PUBLIC, text) for n, (day, who, text) in enumerate(posts, 1))
    return Village("G9001", "csv", None, 2, last_day, players, talk)


def told(*posts, filters="all", dropped=False, **options):
    """The events of such a village as short strings, or with `dropped` the reasons for the others."""
    events = find_events(village(*posts, **options), filters=filters)
    if dropped:
        return [event.dropped for event in events if event.dropped]
    parts = [
        (e.day, short(e.speaker), e.kind, e.role, short(e.target), e.species) for e in events if not e.dropped
    ]
    return [" ".join(str(part) for part in event if part is not None) for event in parts]


@cache
def names():
    return Names(CHARACTERS)


def line(text):
    return read_line(Post(1, 2, FULL["シモン"], Channel.PUBLIC, text), *tidy(text), names())


def readings(rule, text):
    """The roles, given names and species that a rule reads in a sentence of Simon's or Ada's, or None."""
    language = min(rule.dialects).language
    post = Post(1, 2, "Ada", Channel.PUBLIC, text)
    matches = find_matches(
        [line(text)] if language == "ja" else LineReader(SAMPLE_NAMES, language).read([post]), [rule]
    )
    parts = {part for m in matches for part in (m.role, short(m.target), m.species, short(m.claimant))}
    return {str(part) for part in parts if part} if matches else None
