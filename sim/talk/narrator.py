"""What a person or a text agent is shown: the public events, the talk, their own secrets, and the ending."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence

from jinrolog.core.public_events import Ballot, Death, Morning, Statement
from jinrolog.core.records import Channel, EventKind, Fate
from jinrolog.core.roles import Role, Species
from jinrolog.sim.play.game import Game
from jinrolog.sim.play.view import Reason, View
from jinrolog.sim.talk.conversation import Conversation, SaidLine
from jinrolog.sim.talk.hearing import ExecutionPlan


class Narrator:
    """Tells one player's game through `show`, in the words of the language's play.toml.

    Until the ending it reads that player's view alone, and whispers only for a werewolf. A typist is not told
    again what they have typed themselves.
    """

    def __init__(
        self, view: View, talk: Conversation, show: Callable[[str], None], *, is_typist: bool = False
    ) -> None:
        self._view, self._names, self._role_name = view, talk.names, talk.speaker.role_name
        self.words, self._show, self._lines, self._is_typist = (
            talk.language.words,
            show,
            talk.lines,
            is_typist,
        )
        self._events_told = self._lines_told = self._results_told = 0
        self._night_told = -1

    @property
    def is_revote(self) -> bool:
        """Whether there has been a ballot today."""
        return any(ballot.day == self._view.board.day for ballot in self._view.board.ballots)

    def tell(self, key: str, **slots: object) -> None:
        """Show one of the [lines]."""
        self._show(self.words["lines"][key].format(**slots))

    def joined(self, parts: Iterable[str], separator: str = "names") -> str:
        """The parts with one of the [separators] between them."""
        return str(self.words["separators"][separator].join(parts))

    def welcome(self) -> None:
        """Show the cast, the player's role and those whom it knows."""
        view, everybody, share = self._view, range(len(self._names)), self.words["lines"]["share"]
        counts = Counter(view.state.roles).items()
        self.tell(
            "welcome", cast=self.joined(share.format(role=self._role_name(r), count=n) for r, n in counts),
            count=len(everybody), names=self._list(everybody), me=self._names[view.seat],
            role=self._role_name(view.role), goal=self.words["goals"][view.role],
        )  # fmt: skip
        if known := [seat for seat in view.known if seat != view.seat]:
            self.tell("pack", names=self._list(known), role=self._role_name(view.known[known[0]]))

    def help(self) -> None:
        """Show how to play."""
        self.tell("help", name=self._names[self._view.others[0]])

    def catch_up(self, *, is_night: bool = False) -> None:
        """Show what has happened since the last time. Those attacked are named in the morning."""
        state = self._view.state
        for moment, event in enumerate(state.history[self._events_told :], self._events_told):
            self._talk_until(moment)
            if isinstance(event, Morning) and event.day >= state.first_vote_day:
                self._results_before(event.day)
                self._morning(event.day)
            elif isinstance(event, Ballot):
                self._ballot(event)
            elif isinstance(event, Death) and event.fate is Fate.EXECUTED:
                self._death("executed", event.seat)
        self._events_told = len(state.history)
        self._talk_until(self._events_told)
        if is_night:
            self._night(state.day)
        self._results_before(state.day + 1)

    def understood(self, line: SaidLine) -> None:
        """Show how a line of the player's was read."""
        asks = self.words["asks"]
        meanings = [self._meaning(said, line.channel) for said in line.statements]
        meanings += map(self._plan, line.plans)
        meanings += [
            asks.get(question.about, asks["other"]).format(name=self._names[seat])
            for seat, question in line.questions.items()
            if question.about != "plan"
        ]
        meanings = list(dict.fromkeys(meanings))
        self.tell("understood", meanings=self.joined(meanings, "meanings") or self.words["lines"]["nothing"])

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
            claim = self.joined(map(self._meaning, said), "meanings")
            self.tell("status", name=name, fate=self._fate(seat), claim=claim)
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

    def _talk_until(self, moment: int) -> None:
        """Show the lines that were said before the history held more than this many events."""
        while self._lines_told < len(self._lines) and self._lines[self._lines_told].moment <= moment:
            line = self._lines[self._lines_told]
            self._lines_told += 1
            is_public, is_typed = (
                line.channel is Channel.PUBLIC,
                self._is_typist and line.speaker == self._view.seat,
            )
            if not is_typed and (is_public or self._view.role is Role.WEREWOLF):
                if not is_public:
                    self._night(line.day)
                self.tell("talk" if is_public else "whisper", name=self._names[line.speaker], text=line.text)

    def _night(self, day: int) -> None:
        if self._night_told < day:
            self._night_told = day
            self.tell("night" if day >= self._view.state.first_vote_day else "first_night", day=day)

    def _results_before(self, day: int) -> None:
        view = self._view
        while self._results_told < len(view.results) and view.results[self._results_told].day < day:
            _, target, species = view.results[self._results_told]
            self._results_told += 1
            self.tell(f"{view.role}_result", name=self._names[target], species=self.words["species"][species])

    def _morning(self, day: int) -> None:
        state, target = self._view.state, self._view.targets.get(day - 1)
        if target is not None and target != state.gerd:
            self.tell(f"{self._view.role}_target", name=self._names[target])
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

    def _plan(self, plan: ExecutionPlan) -> str:
        words: str = self.words["plans"][f"against_{plan.kind}" if plan.is_objection else plan.kind]
        names = self._list(plan.players) or self.words["options"]["none"]
        return words.format(names=names, role=self._role_name(plan.role) if plan.role else "")

    def _fate(self, seat: int) -> str:
        state = self._view.state
        fate = "executed" if seat in state.executed else "killed" if seat in state.killed else "alive"
        return str(self.words["fates"][fate].format(day=state.died.get(seat)))

    def _list(self, seats: Iterable[int]) -> str:
        return self.joined(self._names[seat] for seat in seats)


def _telling(reasons: Sequence[Reason]) -> Iterator[Reason]:
    """An agent's reasons, but not those for changing nothing or for a vote that it thought better of."""
    last = {(reason.day, reason.action): reason for reason in reasons}
    for reason in reasons:
        is_outdated = reason.action in ("execute", "vote") and last[reason.day, reason.action] is not reason
        if reason.choice != "stay" and not is_outdated:
            yield reason
