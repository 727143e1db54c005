"""What the person at the table is shown: the public events, their own secrets, and the ending."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from jinrolog.core.public_events import Ballot, Death, Morning, Statement
from jinrolog.core.records import Channel, EventKind, Fate
from jinrolog.core.roles import Role, Species
from jinrolog.sim.play.game import Game
from jinrolog.sim.play.view import Reason, View
from jinrolog.sim.talk.conversation import Conversation


class Narrator:
    """Tells one player's game through `show`, in the `words` of patterns/ja/play.toml.

    Until the ending it reads that player's view alone.
    """

    def __init__(
        self, view: View, talk: Conversation, words: Mapping[str, Any], show: Callable[[str], None]
    ) -> None:
        self._view, self._names, self._role_name = view, talk.names, talk.speaker.role_name
        self.words, self._show = words, show
        self._events_told = self._results_told = 0
        self._night_told = -1

    def tell(self, key: str, **slots: object) -> None:
        """Show one of the [lines]."""
        self._show(self.words["lines"][key].format(**slots))

    def welcome(self) -> None:
        """Show the cast, the player's role and how to play."""
        view, everybody = self._view, range(len(self._names))
        cast = "、".join(f"{self._role_name(role)}{n}" for role, n in Counter(view.state.roles).items())
        self.tell(
            "welcome", count=len(everybody), cast=cast, names=self._list(everybody),
            me=self._names[view.seat], role=self._role_name(view.role), goal=self.words["goals"][view.role],
        )  # fmt: skip
        if pack := [seat for seat in view.known if seat != view.seat]:
            self.tell("pack", names=self._list(pack))
        self.help()

    def help(self) -> None:
        """Show how to play."""
        self.tell("help", name=self._names[self._view.others[0]])

    def catch_up(self, *, is_night: bool = False) -> None:
        """Show what has happened since the last time. Those attacked are named in the morning."""
        view, state = self._view, self._view.state
        for event in state.history[self._events_told :]:
            if isinstance(event, Morning) and event.day >= state.first_vote_day:
                self._morning(event.day)
            elif isinstance(event, Ballot):
                self._ballot(event)
            elif isinstance(event, Death) and event.fate is Fate.EXECUTED:
                self._death("executed", event.seat)
        self._events_told = len(state.history)
        if is_night and self._night_told < state.day:
            self._night_told = state.day
            self.tell("night" if state.round > 0 else "first_night", day=state.day)
        for _, target, species in view.results[self._results_told :]:
            self.tell(f"{view.role}_result", name=self._names[target], species=self.words["species"][species])
        self._results_told = len(view.results)

    def understood(self, statements: Sequence[Statement], addressed: Iterable[int], channel: Channel) -> None:
        """Show how a line of the player's was read."""
        lines = self.words["lines"]
        meanings = [self._meaning(said, channel) for said in statements]
        meanings += [lines["addressed"].format(name=self._names[seat]) for seat in addressed]
        self.tell("understood", meanings="／".join(meanings) or lines["nothing"])

    def status(self) -> None:
        """Show each player's fate, claim and results, and the player's own results."""
        state = self._view.state
        for seat, name in enumerate(self._names):
            role = state.claimed(seat)
            said = [Statement(EventKind.CO, role)] if role else []
            if role in (Role.SEER, Role.MEDIUM):
                kind, results = (
                    EventKind.DIVINED if role is Role.SEER else EventKind.IDENTIFIED,
                    state.results(seat, role),
                )
                said += [Statement(kind, None, t, results.of(t)) for t in range(state.size) if results.of(t)]
            if seat in state.declared_votes:
                said.append(Statement(EventKind.WILL_VOTE, None, state.declared_votes[seat]))
            self.tell("status", name=name, fate=self._fate(seat), claim="／".join(map(self._meaning, said)))
        self._results_told = 0
        self.catch_up()

    def ending(self, game: Game) -> None:
        """Show who won, every role, and the reasons that the agents recorded."""
        self.catch_up()
        state = self._view.state
        for seat, day in state.killed.items():
            if day == state.day:
                self.tell("victim", name=self._names[seat])
        self.tell(game.winner or "abandoned")
        if game.winner:
            self.tell("won" if game.winner is self._view.role.side else "lost")
        for seat, role in enumerate(game.roles):
            self.tell("role", name=self._names[seat], role=self._role_name(role), fate=self._fate(seat))
        if any(game.reasons.values()):
            self.tell("reasons")
        for seat, reasons in game.reasons.items():
            if reasons:
                self.tell("agent", name=self._names[seat], role=self._role_name(game.roles[seat]))
            for reason in _telling(reasons):
                self._reason(reason)

    def _morning(self, day: int) -> None:
        state = self._view.state
        self.tell("morning", day=day)
        victims = [seat for seat, died in state.killed.items() if died == day - 1]
        for seat in victims:
            self._death("victim", seat)
        if not victims and day > state.first_vote_day:
            self.tell("no_victim")
        alive = [seat for seat in range(state.size) if state.died.get(seat, day) >= day]
        self.tell("alive", count=len(alive), names=self._list(alive))

    def _ballot(self, ballot: Ballot) -> None:
        self.tell("revote" if ballot.revote else "ballot")
        for target, count in Counter(ballot.votes.values()).most_common():
            voters = (voter for voter, voted in ballot.votes.items() if voted == target)
            self.tell("tally", name=self._names[target], count=count, names=self._list(voters))

    def _death(self, key: str, seat: int) -> None:
        self.tell(key, name=self._names[seat])
        if seat == self._view.seat:
            self.tell("you_died")

    def _reason(self, reason: Reason) -> None:
        action = next((name for word, name in self.words["actions"].items() if word in reason.action), None)
        choice = reason.choice
        if isinstance(choice, int):
            choice = self._names[choice]
        elif choice in list(Role):
            choice = self._role_name(Role(choice))
        self.tell(
            "reason", day=reason.day, action=action or reason.action, chance=reason.probability,
            choice=self.words["options"].get(choice, choice), situation=reason.situation,
        )  # fmt: skip

    def _meaning(self, said: Statement, channel: Channel = Channel.PUBLIC) -> str:
        is_attack = channel is Channel.WOLF and said.kind is EventKind.WILL_VOTE
        meaning: str = self.words["meanings"]["attack" if is_attack else said.kind]
        return meaning.format(
            role=self._role_name(said.role) if said.role else "",
            target="" if said.target is None else self._names[said.target],
            species=self.words["species"][said.species or Species.HUMAN],
        )

    def _fate(self, seat: int) -> str:
        state = self._view.state
        fate = "executed" if seat in state.executed else "killed" if seat in state.killed else "alive"
        return str(self.words["fates"][fate].format(day=state.died.get(seat)))

    def _list(self, seats: Iterable[int]) -> str:
        return "、".join(self._names[seat] for seat in seats)


def _telling(reasons: Sequence[Reason]) -> Iterator[Reason]:
    """An agent's reasons, but not those for changing nothing or for a vote that it thought better of."""
    last = {(reason.day, reason.action): reason for reason in reasons}
    for reason in reasons:
        is_outdated = reason.action in ("execute", "vote") and last[reason.day, reason.action] is not reason
        if reason.choice != "stay" and not is_outdated:
            yield reason
