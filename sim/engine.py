"""The rules of the game, stated once, for any cast."""

from collections.abc import Hashable, Mapping, Sequence
from random import Random
from typing import Any, Final

from jinrolog.core.records import ActionKind
from jinrolog.core.roles import Role, Side
from jinrolog.sim.agents.base import Agent
from jinrolog.sim.casts import Cast
from jinrolog.sim.game import Game, NightAction
from jinrolog.sim.referee import Referee
from jinrolog.sim.sentences import ProtocolSentence
from jinrolog.sim.view import SKIP, Ballot, Board, Result, TalkTurn, View

GERD_SEAT: Final = 0

# Python 3.11 takes twenty times as long to find an enum's member as a module's constant.
_SEER: Final = Role.SEER
_MEDIUM: Final = Role.MEDIUM
_BODYGUARD: Final = Role.BODYGUARD
_WEREWOLF: Final = Role.WEREWOLF
_FREEMASON: Final = Role.FREEMASON
_HAMSTER: Final = Role.HAMSTER
_DIVINE: Final = ActionKind.DIVINE
_GUARD: Final = ActionKind.GUARD
_ATTACK: Final = ActionKind.ATTACK
_SPECIES: Final = {role: role.species for role in Role}
_SKIP: Final = SKIP
_make: Final = tuple.__new__  # makes a named tuple in a third of the time


def deal(cast: Cast, rng: Random, fixed: Mapping[int, Role] | None = None) -> tuple[Role, ...]:
    """Shuffle the roles over the seats. `fixed` gives some seats their role beforehand."""
    fixed = {**(fixed or {}), GERD_SEAT: Role.VILLAGER} if cast.rules.gerd else fixed or {}
    roles = list(cast.roles)
    for role in fixed.values():
        roles.remove(role)
    rng.shuffle(roles)
    for seat in sorted(fixed):
        roles.insert(seat, fixed[seat])
    return tuple(roles)


def play(
    cast: Cast,
    agents: Sequence[Agent],
    rng: Random,
    roles: Sequence[Role] | None = None,
    *,
    explain: bool = False,
) -> Game:
    """Play one game with one agent a seat. The agent in Gerd's seat is never asked.

    With `explain`, agents that can give reasons for their choices do.
    """
    engine = _Engine(cast, agents, rng, deal(cast, rng) if roles is None else tuple(roles))
    if explain:
        for view in engine.views:
            view.reasons = engine.game.reasons.setdefault(view.seat, [])
    return engine.play()


class _Engine:
    def __init__(self, cast: Cast, agents: Sequence[Agent], rng: Random, roles: tuple[Role, ...]) -> None:
        self.rules, self.rng, self.roles = cast.rules, rng, roles
        self.agents = list(agents)
        self.board = Board(cast, cast.rules.first_vote_day - 1, tuple(range(len(roles))))
        self.game = Game(self.board, roles)
        self.referee = Referee(agents, self.game, rng)
        self.seats = list(range(cast.rules.gerd, len(roles)))
        self.living: dict[Role, list[int]] = {role: [] for role in _SPECIES}
        for seat, role in enumerate(roles):
            self.living[role].append(seat)
        self.views = self._views(Random(rng.getrandbits(64)))  # not the one that dealt the roles

    def _views(self, rng: Random) -> list[View]:
        views = [
            View(seat, role, self.board, {seat: role}, rng, [], {}, [], {})
            for seat, role in enumerate(self.roles)
        ]
        for role in (_WEREWOLF, _FREEMASON):
            for seat in self.living[role]:
                views[seat].known = dict.fromkeys(self.living[role], role)
        pack_memo: dict[Hashable, Any] = {}
        for wolf in self.living[_WEREWOLF]:
            views[wolf].whispers, views[wolf].memo = self.game.whispers, pack_memo
        return views

    def play(self) -> Game:
        for seat in self.seats:
            agent = self.agents[seat]
            agent.view = self.views[seat]
            if agent.sees_hidden:
                agent.view.truth = self.roles
        self.referee.tell_all(self.seats, "start")
        self._opening_day()
        while self._goes_on():
            self.board.day += 1
            self._talk()
            self._execute()
            self._night()  # even if the execution has decided the game
        living = self.living
        self.game.winner = (
            Side.HAMSTER if living[_HAMSTER] else Side.WEREWOLF if living[_WEREWOLF] else Side.VILLAGE
        )
        self.referee.tell_all(self.seats, "finish", self.roles, self.game.winner)
        self.board.memo.clear()  # it may refer to the board, and cycles are slow to free
        return self.game

    def _goes_on(self) -> bool:
        wolves = len(self.living[_WEREWOLF])
        return 0 < wolves < len(self.board.alive) - wolves - len(self.living[_HAMSTER])

    def _opening_day(self) -> None:
        if self.rules.opening_talk:
            self._talk()
        self._whisper()
        dying = self._divine()
        if self.rules.gerd:
            dying += self._strike(GERD_SEAT, guarded=[])
        self._find_dead(dying)

    def _talk(self) -> None:
        agents, first = self.agents, self.seats[0]
        if speakers := [seat for seat in self.board.alive if seat >= first and agents[seat].talks]:
            self._converse(speakers, "talk", self.board.talk)

    def _whisper(self) -> None:
        agents, wolves = self.agents, self.living[_WEREWOLF]
        if self.rules.whispers and len(wolves) > 1:
            self._converse([wolf for wolf in wolves if agents[wolf].whispers], "whisper", self.game.whispers)

    def _converse(self, speakers: list[int], request: str, record: list[TalkTurn]) -> None:
        """Take turns, in a new order each time, until nobody has anything to say."""
        if not speakers:
            return
        day, random, most_skips = self.board.day, self.rng.random, self.rules.skips
        left, skips = [self.rules.statements] * len(self.roles), [0] * len(self.roles)
        for turn in range(self.rules.turns):
            self.board.turn, over = turn, True
            speakers.sort(key=lambda _: random())  # thrice as fast as `shuffle`
            for seat in speakers:
                said = self.referee.statement(seat, request) if left[seat] else None
                if said is _SKIP:
                    skips[seat] += 1
                    said = None if skips[seat] > most_skips else _SKIP
                elif said is not None:
                    left[seat] -= 1
                    skips[seat] = 0
                if isinstance(said, ProtocolSentence):
                    record += [TalkTurn(day, turn, seat, statement) for statement in said.statements]
                else:
                    record.append(_make(TalkTurn, (day, turn, seat, said)))
                over = over and said is None
            if over:
                return

    def _execute(self) -> None:
        alive = self.board.alive
        victim = self._elect(list(alive), "vote", alive, self.rules.revotes, self.board.ballots)
        self._remove(victim, self.board.executed)
        for medium in self.living[_MEDIUM]:
            self._reveal(medium, victim)

    def _elect(
        self, voters: list[int], request: str, legal: Sequence[int], revotes: int, record: list[Ballot]
    ) -> int:
        """Plurality. A tie means another ballot while revotes last, and then the lot."""
        for revote in range(revotes + 1):
            votes = {voter: self.referee.target(voter, request, legal) for voter in voters}
            record.append(_make(Ballot, (self.board.day, revote, votes)))
            tally, most = [0] * len(self.roles), 0
            for target in votes.values():
                tally[target] += 1
                most = max(most, tally[target])
            leaders = [seat for seat in range(len(tally)) if tally[seat] == most]
            if len(leaders) == 1:
                return leaders[0]
        return self.rng.choice(leaders)

    def _night(self) -> None:
        dying = self._divine()
        self._whisper()
        guarded = self._guard()
        if wolves := self.living[_WEREWOLF]:
            prey = [GERD_SEAT, *self.board.alive] if self.rules.gerd else [*self.board.alive]
            for wolf in wolves:
                prey.remove(wolf)
            target = self._elect(wolves, "attack", prey, self.rules.attack_revotes, self.game.attack_ballots)
            dying += self._strike(target, guarded)
        self._find_dead(dying)

    def _divine(self) -> list[int]:
        """Let the seers look, and return the hamsters who die of it."""
        dying = []
        for seer in self.living[_SEER]:
            target = self._act(seer, _DIVINE)
            self._reveal(seer, target)
            if self.roles[target] is _HAMSTER:
                dying.append(target)
        return dying

    def _guard(self) -> list[int]:
        guarded = []
        for bodyguard in self.living[_BODYGUARD]:
            target = self.views[bodyguard].targets[self.board.day] = self._act(bodyguard, _GUARD)
            guarded.append(target)
        return guarded

    def _act(self, seat: int, kind: ActionKind) -> int:
        target = self.referee.target(seat, kind, self.board.alive)
        self.game.nights.append(_make(NightAction, (self.board.day, kind, seat, target)))
        return target

    def _reveal(self, seat: int, target: int) -> None:
        self.views[seat].results.append(_make(Result, (self.board.day, target, _SPECIES[self.roles[target]])))

    def _strike(self, target: int, guarded: Sequence[int]) -> list[int]:
        """Attack, and return who dies of it."""
        self.game.nights.append(_make(NightAction, (self.board.day, _ATTACK, None, target)))
        for wolf in self.living[_WEREWOLF]:
            self.views[wolf].targets[self.board.day] = target
        is_safe = target in guarded or self.roles[target] is _HAMSTER or target not in self.board.alive
        return [] if is_safe else [target]

    def _find_dead(self, dying: list[int]) -> None:
        for seat in sorted(set(dying)):  # by seat, as any other order would tell the causes apart
            self._remove(seat, self.board.killed)

    def _remove(self, seat: int, record: dict[int, int]) -> None:
        record[seat] = self.board.day
        self.living[self.roles[seat]].remove(seat)
        alive, place = self.board.alive, self.board.alive.index(seat)
        self.board.alive = alive[:place] + alive[place + 1 :]
