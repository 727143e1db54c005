"""A stored village, day by day, as its players saw it."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from zlib import crc32

from jinrolog.analysis.estimation.facts import Facts, UtteranceKind
from jinrolog.analysis.estimation.ngrams import DayTalk
from jinrolog.analysis.logic.stored import dummy_of, rules_allowed, rules_of
from jinrolog.core.casts import cast_of
from jinrolog.core.errors import UsageError
from jinrolog.core.public_events import Ballot, Death, Morning
from jinrolog.core.records import Channel, Post, Village
from jinrolog.core.replay import days_of, opening_state, public_events, seats_of
from jinrolog.core.roles import Role
from jinrolog.core.sources import source_traits
from jinrolog.extractors.public import Reader, as_of

_VERB = re.compile(r"(?:Agent\[\d+\] +)?([A-Za-z]*)")
_TOPICS = {
    **dict.fromkeys(("Skip", "Over"), UtteranceKind.SKIP),
    **dict.fromkeys(("IDENTIFIED", "INQUESTED"), UtteranceKind.IDENTIFIED),
    **dict.fromkeys(
        ("REQUEST", "INQUIRE", "BECAUSE", "DAY", "NOT", "AND", "OR", "XOR"), UtteranceKind.OPERATOR
    ),
    "VOTE": UtteranceKind.VOTE,
    "ESTIMATE": UtteranceKind.ESTIMATE,
    "COMINGOUT": UtteranceKind.CO,
    "DIVINED": UtteranceKind.DIVINED,
}


def facts_on(village: Village, cast: Iterable[Role], day: int, read: Reader) -> Facts:
    """The public facts at the end of one day's talk, with no hindsight.

    Stored events will not do for free talk, since extraction keeps or drops a claim by what is said on
    later days. So `read` reads the talk afresh, up to this day.
    """
    seen = as_of(village, day)
    if source_traits(village.source).free_talk:
        seen = replace(seen, events=tuple(read(seen)))
    *_, facts = daily_facts(seen, cast)
    return facts


def daily_facts(village: Village, cast: Iterable[Role]) -> Iterator[Facts]:
    """The public facts at the end of each day's talk, before its vote, from the opening day on."""
    seats, posts, events = seats_of(village), _public_posts(village), defaultdict(list)
    for event in public_events(village):
        events[event.day].append(event)
    opening = opening_state(village, cast)
    try:
        rules = rules_allowed(village, cast_of(opening.roles, rules_of(village)))
    except UsageError:  # no rules are known for a cast that cannot be played
        rules = None
    facts = Facts(opening, rules, dummy_of(village))
    for day in days_of(village):
        for event in events[day]:
            if not isinstance(event, Ballot | Death):
                facts.apply(event)
            if isinstance(event, Morning):
                _note_posts(facts, posts[day], seats, protocol=village.source == "aiwolf")
        for opinion in village.opinions:
            if opinion.day == day and opinion.speaker in seats and opinion.target in seats:
                facts.note_opinion(seats[opinion.speaker], seats[opinion.target], opinion.lean)
        yield facts.snapshot()
        for event in events[day]:
            if isinstance(event, Ballot | Death):
                facts.apply(event)


def daily_talk(village: Village) -> tuple[DayTalk, ...]:
    """The words of each day of play, if people played by the BBS rules, and else nothing.

    The word weights are learnt from long posts, and say little about the one-line chat of the live sites.
    """
    traits = source_traits(village.source)
    if not traits.people or traits.rules != "bbs":
        return ()
    names, posts, gerd = tuple(seats_of(village)), _public_posts(village), opening_state(village).gerd
    days = []
    for day in days_of(village):
        texts = ["\n".join(post.text for post in posts[day] if post.speaker == name) for name in names]
        days.append(
            DayTalk(day, names, {seat: text for seat, text in enumerate(texts) if text and seat != gerd})
        )
    return tuple(days)


def opening_checksum(village: Village) -> int:
    """A checksum of the letters of the first ten posts of play, by which a renamed village is recognised."""
    posts = _public_posts(village)[days_of(village).start][:10]
    return crc32("".join(filter(str.isalpha, "".join(post.text for post in posts))).encode())


def _public_posts(village: Village) -> Mapping[int, list[Post]]:
    days = defaultdict(list)
    for post in village.posts:
        if post.channel is Channel.PUBLIC:
            days[post.day].append(post)
    return days


def _note_posts(facts: Facts, posts: Sequence[Post], seats: Mapping[str, int], *, protocol: bool) -> None:
    if protocol and facts.round != 1:
        return
    turns: Counter[int] = Counter()
    for post in posts:
        if (seat := seats.get(post.speaker)) is None:
            continue
        if protocol:
            verb = _VERB.match(post.text)
            turn = turns[seat] if post.turn is None else post.turn
            facts.note_topic(seat, turn, _TOPICS.get(verb[1] if verb else "", UtteranceKind.SKIP))
            turns[seat] += 1
        else:
            facts.note_post(seat, len(post.text))
