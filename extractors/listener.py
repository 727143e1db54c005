"""Reading a game as it goes: each new line of talk becomes statements for a `PublicState`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from jinrolog.core.errors import UsageError
from jinrolog.core.public_events import Leaning, Morning, PublicEvent, Statement
from jinrolog.core.records import Channel, Event, EventKind, Post, Village
from jinrolog.core.replay import public_events
from jinrolog.core.support.files import StrPath
from jinrolog.extractors.filters.running.statements import REPEATS, RunningFilter
from jinrolog.extractors.filters.user_rules import own_events
from jinrolog.extractors.opinions.discussion import DiscussionReader
from jinrolog.extractors.public import public_view
from jinrolog.extractors.text.dialects import dialect_named, language_of, rules_of
from jinrolog.extractors.text.line_reader import LineReader
from jinrolog.extractors.text.lines import tidy
from jinrolog.extractors.text.matcher import Match, find_matches
from jinrolog.extractors.text.mood import doubt
from jinrolog.patterns import RuleKind, Strength, load_rules
from jinrolog.patterns.languages import JAPANESE
from jinrolog.patterns.rule import Dialect

_CALLS = (
    RuleKind.WILL_VOTE,
    RuleKind.CALL_EXECUTE,
    RuleKind.CALL_DIVINE,
    RuleKind.DECIDE_EXECUTE,
    RuleKind.DECIDE_DIVINE,
)


class Listener:
    """Reads one game line by line, with the rules of `extract` and without hindsight.

    Args:
        names: The players' names, by seat.
        first_vote_day: The day of the first vote: 1 on AIWolf's servers, 2 on the live sites.
        dialect: The way of talking: `prose`, which also suits what a person types, `live`, `bbs`, or a
            language such as `en`. A line that shows another language than the last is read in that one.
        rules: Rule files, or folders of them, to use on top of the bundled ones.

    >>> listener = Listener(["アオイ", "レン", "ツバキ"])
    >>> listener.apply(Morning(1))
    >>> for said in listener.hear(0, "私が占い師です。レンさんは人狼でした。レンさんに投票します。"):
    ...     print(said.kind, said.role, said.target, said.species)
    co seer None None
    divined None 1 werewolf
    will_vote None 1 None
    """

    def __init__(
        self,
        names: Sequence[str],
        first_vote_day: int = 1,
        *,
        dialect: str = "prose",
        rules: Sequence[StrPath] = (),
    ) -> None:
        self._dialect = dialect_named(dialect)
        if not names or len(set(names)) < len(names):
            raise UsageError("the listener needs the players' names, and no two may be the same.")
        self._cast = list(names)
        self._japanese = self._dialect if self._dialect.language == JAPANESE else Dialect.PROSE
        self._book = load_rules(*rules)
        self._readers: dict[str, LineReader] = {}
        self._discussions: dict[Dialect, DiscussionReader] = {}
        self._filter = RunningFilter(names, first_vote_day)
        self._lines = 0

    @property
    def language(self) -> str:
        """The code of the language in which the last line was read, such as `ja` or `en`."""
        return self._dialect.language

    def apply(self, event: PublicEvent) -> None:
        """Take in a `Morning` or a `Death`, or a `TalkTurn` that did not come as text."""
        self._filter.apply(event)

    def hear(self, speaker: int, text: str) -> list[Statement]:
        """What the player in seat `speaker` states in `text`, in the order in which to apply it.

        A statement that repeats an earlier one is given again. If the line shows that an earlier line of
        today was misread as a result, that result's retraction comes first.
        """
        self._check_seat(speaker)
        seats, replaced = self._filter.seats, self._filter.results.replaced
        known = len(replaced)
        events = self._read(speaker, text)
        retractions = [
            Statement(EventKind.RETRACT_RESULT, None, seats[event.target], event.species)
            for event in replaced[known:]
            if event.target
        ]
        said = [
            Statement(e.kind, e.role, None if e.target is None else seats[e.target], e.species)
            for e in events
        ]
        return list(dict.fromkeys(retractions + said))

    def leanings(self, speaker: int, text: str) -> list[Leaning]:
        """The opinions of living players that `speaker` voices in `text`. The listener is not changed."""
        self._check_seat(speaker)
        state, seats = self._filter.state, self._filter.seats
        post = Post(None, state.day, self._cast[speaker], Channel.PUBLIC, text)
        if (dialect := self._dialect_of(text)) not in self._discussions:
            self._discussions[dialect] = DiscussionReader(self._cast, dialect)
        opinions, _ = self._discussions[dialect].read([post], [tidy(text, dialect.language)])
        leanings = (Leaning(state.day, speaker, seats[each.target], each.lean) for each in opinions)
        return [leaning for leaning in leanings if leaning.target in state.alive]

    def _check_seat(self, seat: int) -> None:
        if not 0 <= seat < len(self._cast):
            raise UsageError(f"there is no seat {seat}; seats run from 0 to {len(self._cast) - 1}.")

    def _dialect_of(self, text: str) -> Dialect:
        """The dialect of the language that a line shows apart from its names, or else the last one."""
        for name in self._cast:
            text = text.replace(name, " ") if len(name) > 1 else text
        language = language_of([text]) or self.language
        return self._japanese if language == JAPANESE else Dialect(language)

    def _read(self, speaker: int, text: str) -> list[Event]:
        self._lines += 1
        post = Post(self._lines, self._filter.state.day, self._cast[speaker], Channel.PUBLIC, text)
        self._dialect = self._dialect_of(text)
        if self.language not in self._readers:
            self._readers[self.language] = LineReader(self._cast, self.language)
        [line] = self._readers[self.language].read([post])
        matches = find_matches([line], rules_of(self._dialect, self._book))
        events = [event for event in self._filter.read(line, matches) if event.dropped in (None, *REPEATS)]
        return [*events, *self._calls(matches), *(own for own in own_events(matches) if not own.dropped)]

    def _calls(self, matches: Sequence[Match]) -> Iterator[Event]:
        """The declared votes and the requests of a line that are about a living player."""
        for match in matches:
            if match.rule.kind in _CALLS and match.rule.strength > Strength.WEAK and match.target:
                living = self._filter.seats[match.target] in self._filter.state.alive
                if living and not doubt(match):
                    yield match.event(EventKind(match.rule.kind))


def heard_events(village: Village) -> list[Event]:
    """What a `Listener` hears in a village's log, when it is told each post and death in turn."""
    public = public_view(village)
    cast = [player.name for player in village.players]
    listener = Listener(cast, village.first_vote_day, dialect=public.dialect)
    by_day = {day: list(posts) for day, posts in groupby(public.posts, lambda post: post.day)}
    heard: list[Event] = []
    for event in public_events(replace(village, events=())):
        listener.apply(event)
        for post in by_day.get(event.day, ()) if isinstance(event, Morning) else ():
            for kind, role, seat, species in listener.hear(cast.index(post.speaker), post.text):
                target = None if seat is None else cast[seat]
                if kind is EventKind.RETRACT_RESULT:
                    withdrawn = (post.day, post.speaker, target, species)
                    heard = [e for e in heard if (e.day, e.speaker, e.target, e.species) != withdrawn]
                heard.append(Event(post.day, post.post_no, post.speaker, kind, role, target, species))
    return heard
