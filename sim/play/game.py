"""The whole truth of one simulated game."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from jinrolog.analysis.comparison import Outcome
from jinrolog.analysis.comparison.whole_game import WholeGame
from jinrolog.core.records import Action, ActionKind, Basis, Event, Fate, Player, Village
from jinrolog.core.roles import Role, Side
from jinrolog.sim.play.faults import Fault
from jinrolog.sim.play.view import Ballot, Board, Reason, Statement, TalkTurn


class NightAction(NamedTuple):
    """A divination, a guard or, with no actor, the pack's attack."""

    day: int
    kind: ActionKind
    actor: int | None
    target: int


@dataclass(slots=True)
class Game:
    """The board and everything hidden from it. Agents never get this."""

    board: Board
    roles: tuple[Role, ...]
    winner: Side | None = None
    whispers: list[TalkTurn] = field(default_factory=list)
    attack_ballots: list[Ballot] = field(default_factory=list)
    nights: list[NightAction] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    tracebacks: dict[tuple[int, str], str] = field(default_factory=dict)  # the first, by seat and request
    reasons: dict[int, list[Reason]] = field(default_factory=dict)  # by seat, if they were asked for

    def whole(self) -> WholeGame:
        """The game in the form in which it is compared with real ones."""
        rules = self.board.cast.rules
        first_talk_day = max(rules.first_vote_day - rules.opening_talk, 1)
        return WholeGame(self.board.state, self.roles, str(self.winner), first_talk_day)

    def outcome(self) -> Outcome:
        """The few facts of the game that a `Summary` tallies."""
        return self.whole().outcome()

    def to_village(self, village_id: str, collection: str | None = None) -> Village:
        """The same game as the records that readers return."""
        board, names = self.board, self.board.cast.names
        return Village(
            id=village_id,
            source="simulated",
            winner=self.winner,
            first_vote_day=board.cast.rules.first_vote_day,
            last_day=board.day,
            players=tuple(self._player(seat, name) for seat, name in enumerate(names)),
            actions=tuple(sorted(self._actions(names), key=lambda action: action.day)),
            events=tuple(self._events(names)),
            collection=collection,
        )

    def _player(self, seat: int, name: str) -> Player:
        for fate, days in ((Fate.EXECUTED, self.board.executed), (Fate.ATTACKED, self.board.killed)):
            if seat in days:
                return Player(name, self.roles[seat], days[seat], fate, Basis.RECORDED)
        return Player(name, self.roles[seat], self.board.day, Fate.SURVIVED, Basis.RECORDED)

    def _actions(self, names: tuple[str, ...]) -> Iterator[Action]:
        def votes(kind: ActionKind, ballots: list[Ballot]) -> Iterator[Action]:
            for day, revote, cast_votes in ballots:
                for voter, target in cast_votes.items():
                    yield Action(day, kind, names[voter], names[target], revote=revote)

        yield from votes(ActionKind.VOTE, self.board.ballots)
        for seat, day in self.board.executed.items():
            yield Action(day, ActionKind.EXECUTE, None, names[seat])
        yield from votes(ActionKind.ATTACK_VOTE, self.attack_ballots)
        for day, kind, actor, target in self.nights:
            yield Action(day, kind, None if actor is None else names[actor], names[target])

    def _events(self, names: tuple[str, ...]) -> Iterator[Event]:
        for post_no, (day, _, speaker, said) in enumerate(self.board.talk, 1):
            if isinstance(said, Statement):
                target = None if said.target is None else names[said.target]
                yield Event(day, post_no, names[speaker], said.kind, said.role, target, said.species)
