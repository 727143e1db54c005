"""From the log of a るる鯖 or わかめて game to its record, checked against the cast list.

Only play is kept, from night 1 to the result. Talk before and after it is about the people rather
than the game, and is where their handles and addresses turn up.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from jinrolog.core.records import (
    Action,
    ActionKind,
    Basis,
    Channel,
    Fate,
    Notice,
    Player,
    Post,
    PostLabel,
    Village,
)
from jinrolog.core.roles import Side
from jinrolog.scraper.readers.live_links import resolve_links
from jinrolog.scraper.readers.live_log import (
    DeathNotice,
    Entry,
    GameEnd,
    LiveLog,
    LivePost,
    LoggedBallot,
    LoggedNightAction,
    OtherNotice,
    PhaseStart,
    Revival,
    Variant,
)
from jinrolog.scraper.readers.live_seats import Seating
from jinrolog.scraper.readers.redaction import HIDDEN, without_addresses

_BRACKETED = re.compile(r"【[^】]*】|◆\S+")  # how both sites show a handle and a trip


def build_live_village(log: LiveLog) -> Village:
    """The record of a game. One with no result yet is unfinished; an abandoned one has a problem."""
    end = next((entry for entry in log.entries if isinstance(entry, GameEnd)), None)
    cast = Seating(log.seats)
    entries = _entries_of_play(log.entries)
    if end and end.winner:
        entries = _with_unannounced_deaths(entries, cast, end.winner)
    game = _LiveGame(cast, entries)
    return Village(
        id=f"{log.source}-{log.number}",
        source=log.source,
        winner=end.winner if end else None,
        first_vote_day=2,
        last_day=game.day,
        players=tuple(game.players(won=bool(end and end.winner))),
        posts=tuple(post for _, post in game.posts),
        actions=tuple(game.actions),
        notices=tuple(game.notices),
        collection=log.source,
        title=without_addresses(log.title) if log.title else None,
        problem=next(_problems(game, end), None),
        finished=end is not None,
        post_labels=tuple(
            PostLabel(post.post_no, shown.label) for shown, post in game.posts if post.post_no and shown.label
        ),
        links=tuple(resolve_links(game.posts)),
    )


def _entries_of_play(entries: Sequence[Entry]) -> list[Entry]:
    """From the first phase to the end, without the corpses that るる鯖 makes of an abandoned village."""
    end = next((index for index, entry in enumerate(entries) if isinstance(entry, GameEnd)), len(entries))
    start = next((index for index, entry in enumerate(entries) if isinstance(entry, PhaseStart)), end)
    play = list(entries[start:end])
    if end < len(entries) and entries[end] == GameEnd(None):
        while play and isinstance(play[-1], DeathNotice) and play[-1].fate is Fate.ATTACKED:
            play.pop()
    return play


def _with_unannounced_deaths(entries: list[Entry], cast: Seating, winner: Side) -> list[Entry]:
    """Add the deaths that the cast list shows and no known notice tells.

    わかめて leaves out an execution that ends the game: it is of the one who led the last ballot. Any
    other such death has no known cause. It is put at the last unknown notice that names the player, or
    else at the end if they still voted in the last ballot.
    """
    entries = list(entries)
    untold = Counter(seat.name for seat in cast.seats if not seat.alive)
    for entry in entries:
        if isinstance(entry, DeathNotice) and (places := cast.named(entry.name)):
            untold[cast.seats[places[0]].name] -= 1
        if isinstance(entry, Revival) and (places := cast.named(entry.name)):
            untold[cast.seats[places[0]].name] += 1
    steps = [entry for entry in entries if isinstance(entry, LoggedBallot | PhaseStart)]
    ballots = [step for step in steps if isinstance(step, LoggedBallot) and step.rows]
    rows = sorted(ballots[-1].rows, key=lambda row: -row.received) if ballots else []
    decisive = len(rows) > 1 and rows[0].received > rows[1].received and winner is not Side.DRAW
    if decisive and steps[-1] is ballots[-1] and untold[rows[0].voter.name] > 0:
        untold[rows[0].voter.name] -= 1
        entries.append(DeathNotice(rows[0].voter.name, Fate.EXECUTED, announced=False))
    for name in untold.elements():
        death = DeathNotice(name, Fate.UNKNOWN, announced=False)
        naming = [
            index
            for index, entry in enumerate(entries)
            if isinstance(entry, OtherNotice) and re.search(f"{re.escape(name)}」?さん", entry.text)
        ]
        if naming:
            entries.insert(naming[-1] + 1, death)
        elif any(row.voter.name == name for row in rows):
            entries.append(death)
    return entries


class _LiveGame:
    """Goes through the entries of play in order, and collects the parts of the record."""

    def __init__(self, cast: Seating, entries: Sequence[Entry]) -> None:
        self.cast = cast
        self.day = 0
        self.posts: list[tuple[LivePost, Post]] = []  # each as shown and as stored
        self.actions: list[Action] = []
        self.notices: list[Notice] = []
        self.contradictions: list[str] = []
        self.variants = [seat.variant for seat in cast.seats if seat.variant]
        self.ends: dict[int, tuple[int, Fate, Basis | None]] = {}
        self._dying, self.guessed = cast.deaths(entries)
        self._night = False
        self._ballots = 0
        self._public_posts = 0
        self._trips = re.findall(r"◆\s*(\S{8,})", " ".join(seat.login or "" for seat in cast.seats))
        for index, entry in enumerate(entries):
            self._take(index, entry)

    def players(self, *, won: bool) -> Iterator[Player]:
        """The seats with their ends. Nobody has survived a game that has no result."""
        for place, (name, seat) in enumerate(zip(self.cast.names, self.cast.seats, strict=True)):
            fate, basis = (Fate.SURVIVED, Basis.RECORDED) if won and seat.alive else (Fate.UNKNOWN, None)
            last_day, fate, basis = self.ends.get(place, (self.day, fate, basis))
            yield Player(name, seat.role, last_day, fate, basis, seat.login)

    def _take(self, index: int, entry: Entry) -> None:
        match entry:
            case PhaseStart():
                self._start(entry)
            case LivePost():
                self._post(entry)
            case LoggedBallot():
                self._ballot(entry, index)
            case LoggedNightAction():
                self._night_action(entry)
            case DeathNotice():
                self._death(entry, self._dying.get(index))
            case Variant():
                self.variants.append(entry.name)
            case Revival():
                self.variants.append("蘇生")
                self.ends = {
                    at: end for at, end in self.ends.items() if at not in self.cast.named(entry.name)
                }
            case OtherNotice():
                self.notices.append(Notice(self.day, self._without_logins(entry.text)))

    def _start(self, phase: PhaseStart) -> None:
        due = PhaseStart(self.day + 1, not self.day) if self._night or not self.day else (self.day, True)
        if phase not in (due, (self.day, self._night)):
            self.contradictions.append(f"the start of {'night' if due[1] else 'day'} {due[0]} is missing")
        if phase.day != self.day:
            self._ballots = 0
        self.day, self._night = phase

    def _post(self, post: LivePost) -> None:
        places = self.cast.fitting(post)
        if not places:
            self._not_a_player("a post", post.speaker.name)
            return
        living = [place for place in places if place not in self.ends]
        dead = [place for place in places if place in self.ends]
        channel = post.channel
        if channel is None:
            if living and dead and not self._night and post.speaker.role is None:
                self.guessed.add(post.speaker.name)
            buried = dead and (self._night or not living)
            channel = Channel.GRAVE if buried else Channel.PRIVATE if self._night else Channel.PUBLIC
        speaker = self._one_of((dead if channel is Channel.GRAVE else living) or places)
        self._public_posts += channel is Channel.PUBLIC
        number = self._public_posts if channel is Channel.PUBLIC else None
        self.posts.append((post, Post(number, self.day, speaker, channel, self._redacted(post.text))))

    def _ballot(self, ballot: LoggedBallot, index: int) -> None:
        """Of two rows with one name, the one with more votes goes to the player who dies first."""
        if sum(row.received for row in ballot.rows) != len(ballot.rows):
            self.contradictions.append(f"a ballot of day {self.day} does not add up, so rows of it are lost")
        doomed = [place for at, place in sorted(self._dying.items()) if at > index]
        order = {place: rank for rank, place in enumerate(doomed)}
        voters: dict[int, int] = {}
        for number, row in sorted(enumerate(ballot.rows), key=lambda item: -item[1].received):
            places = self._living(self.cast.mentioned(row.voter), "a vote", row.voter.name)
            if free := [place for place in places if place not in voters.values()]:
                voters[number] = min(free, key=lambda place: order.get(place, len(order)))
        for number, voter in sorted(voters.items()):
            row = ballot.rows[number]
            targets = self._living(self.cast.mentioned(row.target), "a vote", row.target.name)
            targets = [place for place in targets if place != voter] or targets
            targets.sort(key=lambda place: order.get(place, len(order)))
            self._act(ActionKind.VOTE, self.cast.names[voter], targets, revote=self._ballots)
        self._ballots += 1

    def _night_action(self, action: LoggedNightAction) -> None:
        actors = self.cast.fitting(action) if action.actor is not None else []
        if action.actor is not None and not actors:
            self._not_a_player(f"a {action.kind}", action.actor)
        actors = [place for place in actors if place not in self.ends] or actors
        targets = self._living(self.cast.named(action.target), f"a {action.kind}", action.target)
        targets = [place for place in targets if [place] != actors] or targets
        self._act(action.kind, self._one_of(actors) if actors else None, targets)

    def _death(self, death: DeathNotice, place: int | None) -> None:
        if place is None:
            self._not_a_player("a death", death.name)
            return
        basis = Basis.RECORDED if death.announced else Basis.INFERRED
        self.ends[place] = (self.day, death.fate, None if death.fate is Fate.UNKNOWN else basis)
        if death.fate is Fate.EXECUTED:
            self.actions.append(Action(self.day, ActionKind.EXECUTE, None, self.cast.names[place], basis))

    def _act(self, kind: ActionKind, actor: str | None, targets: list[int], *, revote: int = 0) -> None:
        if targets:
            basis = Basis.RECORDED if len(targets) == 1 else Basis.INFERRED
            self.actions.append(Action(self.day, kind, actor, self._one_of(targets), basis, revote))

    def _living(self, places: list[int], what: str, name: str) -> list[int]:
        """The living among the seats, or else those who died today: a choice can precede a sudden death."""
        living = [place for place in places if place not in self.ends]
        living = living or [place for place in places if self.ends[place][0] == self.day]
        if not living:
            self._not_a_player(what, name)
        return living

    def _one_of(self, places: list[int]) -> str:
        if len(places) > 1:
            self.guessed.add(self.cast.seats[places[0]].name)
        return self.cast.names[places[0]]

    def _not_a_player(self, what: str, name: str) -> None:
        name = self._redacted(name)[:40]
        self.contradictions.append(f"{what} of day {self.day} names {name}, who is not a living player")

    def _without_logins(self, notice: str) -> str:
        for seat in self.cast.seats:
            if (handle := (seat.login or "").partition("◆")[0].strip()) and not self.cast.named(handle):
                notice = notice.replace(handle, HIDDEN)
        return _BRACKETED.sub(HIDDEN, self._redacted(notice))

    def _redacted(self, text: str) -> str:
        for trip in self._trips:
            text = text.replace(trip, HIDDEN)
        return without_addresses(text)


def _problems(game: _LiveGame, end: GameEnd | None) -> Iterator[str]:
    if end and end.winner is None:
        yield f"the village was abandoned {f'on day {game.day}' if game.day else 'before play began'}"
    for variant in game.variants:
        yield f"it was played with the variant {variant[:20]}, whose rules are not modelled"
    yield from game.contradictions
    if end and not game.day:
        yield "the days of play are missing"
    for place, seat in enumerate(game.cast.seats):
        if seat.alive == (place in game.ends):
            yield f"the cast list contradicts the timeline about {game.cast.names[place]}"
    if end and any(seat.role is None for seat in game.cast.seats):
        yield "the cast list does not give every role; save the view of the log that shows them"
    for name in sorted(game.guessed):
        yield f"several players are named {name}, and the log does not always say which of them is meant"
