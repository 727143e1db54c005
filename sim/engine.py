"""The rules of the game, stated once, for any cast."""

from collections.abc import Hashable, Mapping, Sequence
from random import Random
from typing import Any

from jinrolog.core.records import ActionKind
from jinrolog.core.roles import Role, Side
from jinrolog.sim.agents.base import Agent
from jinrolog.sim.casts import Cast
from jinrolog.sim.game import Game, NightAction
from jinrolog.sim.referee import Referee
from jinrolog.sim.view import SKIP, Ballot, Board, Result, Talk, View

GERD_SEAT = 0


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


def play(cast: Cast, agents: Sequence[Agent], rng: Random, roles: Sequence[Role] | None = None) -> Game:
    """Play one game with one agent a seat. The agent in Gerd's seat is never asked."""
    return _Engine(cast, agents, rng, deal(cast, rng) if roles is None else tuple(roles)).play()


class _Engine:
    def __init__(self, cast: Cast, agents: Sequence[Agent], rng: Random, roles: tuple[Role, ...]) -> None:
        self.rules, self.agents, self.rng, self.roles = cast.rules, agents, rng, roles
        self.board = Board(cast, cast.rules.first_vote_day - 1, tuple(range(len(roles))))
        self.game = Game(self.board, roles)
        self.referee = Referee(agents, self.game, rng)
        self.seats = range(cast.rules.gerd, len(roles))
        self.living: dict[Role, list[int]] = {role: [] for role in Role}
        for seat, role in enumerate(roles):
            self.living[role].append(seat)
        self.pack_memo: dict[Hashable, Any] = {}
        agents_rng = Random(rng.getrandbits(64))  # not the one that dealt the roles
        self.views = [self._view(seat, role, agents_rng) for seat, role in enumerate(roles)]

    def _view(self, seat: int, role: Role, rng: Random) -> View:
        fellows = self.living[role] if role in (Role.WEREWOLF, Role.FREEMASON) else (seat,)
        view = View(seat, role, self.board, dict.fromkeys(fellows, role), rng)
        if role is Role.WEREWOLF:
            view.whispers, view.memo = self.game.whispers, self.pack_memo
        if self.agents[seat].sees_hidden:
            view.truth = self.roles
        return view

    def play(self) -> Game:
        for seat in self.seats:
            self.agents[seat].view = self.views[seat]
            self.referee.tell(seat, "start")
        self._opening_day()
        while (winner := self._winner()) is None:
            self.board.day += 1
            self._talk()
            self._execute()
            if self.rules.night_after_end or self._winner() is None:
                self._night()
        self.game.winner = winner
        for seat in self.seats:
            self.referee.tell(seat, "finish", self.roles, winner)
        return self.game

    def _winner(self) -> Side | None:
        wolves, hamsters = len(self.living[Role.WEREWOLF]), len(self.living[Role.HAMSTER])
        if 0 < wolves < len(self.board.alive) - wolves - hamsters:
            return None
        return Side.HAMSTER if hamsters else Side.WEREWOLF if wolves else Side.VILLAGE

    def _opening_day(self) -> None:
        if self.rules.opening_talk:
            self._talk()
        self._whisper()
        dying = self._divine()
        if self.rules.gerd:
            dying |= self._strike(GERD_SEAT, guarded=[])
        self._find_dead(dying)

    def _talk(self) -> None:
        agents, seats = self.agents, self.seats
        speakers = [seat for seat in self.board.alive if agents[seat].talks and seat in seats]
        self._converse(speakers, "talk", self.board.talk)

    def _whisper(self) -> None:
        wolves = self.living[Role.WEREWOLF]
        if self.rules.whispers and len(wolves) > 1:
            self._converse(
                [wolf for wolf in wolves if self.agents[wolf].whispers], "whisper", self.game.whispers
            )

    def _converse(self, speakers: list[int], request: str, record: list[Talk]) -> None:
        """Take turns, in a new order each time, until nobody has anything to say."""
        if not speakers:
            return
        left = dict.fromkeys(speakers, self.rules.statements)
        skips = dict.fromkeys(speakers, 0)
        for turn in range(self.rules.turns):
            self.board.turn, over = turn, True
            self.rng.shuffle(speakers)
            for seat in speakers:
                said = self.referee.statement(seat, request) if left[seat] else None
                if said is SKIP:
                    skips[seat] += 1
                    said = None if skips[seat] > self.rules.skips else SKIP
                elif said is not None:
                    left[seat] -= 1
                    skips[seat] = 0
                record.append(Talk(self.board.day, turn, seat, said))
                over = over and said is None
            if over:
                return

    def _execute(self) -> None:
        alive = self.board.alive
        victim = self._elect(alive, "vote", alive, self.rules.revotes, self.board.ballots)
        self._remove(victim, self.board.executed)
        for medium in self.living[Role.MEDIUM]:
            self.views[medium].results.append(Result(self.board.day, victim, self.roles[victim].species))

    def _elect(
        self, voters: Sequence[int], request: str, legal: Sequence[int], revotes: int, record: list[Ballot]
    ) -> int:
        """Plurality. A tie means another ballot while revotes last, and then the lot."""
        for revote in range(revotes + 1):
            votes = {voter: self.referee.target(voter, request, legal) for voter in voters}
            record.append(Ballot(self.board.day, revote, votes))
            tally = [0] * len(self.roles)
            for target in votes.values():
                tally[target] += 1
            most = max(tally)
            if tally.count(most) == 1:
                return tally.index(most)
        return self.rng.choice([seat for seat in legal if tally[seat] == most])

    def _night(self) -> None:
        dying = self._divine()
        self._whisper()
        guarded = self._guard()
        if wolves := self.living[Role.WEREWOLF]:
            prey = [seat for seat in self.board.alive if seat not in wolves]
            target = self._elect(wolves, "attack", prey, self.rules.attack_revotes, self.game.attack_ballots)
            dying |= self._strike(target, guarded)
        self._find_dead(dying)

    def _divine(self) -> set[int]:
        """Let the seers look, and return the hamsters who die of it."""
        dying = set()
        for seer in self.living[Role.SEER]:
            target = self._act(seer, ActionKind.DIVINE)
            self.views[seer].results.append(Result(self.board.day, target, self.roles[target].species))
            if self.roles[target] is Role.HAMSTER:
                dying.add(target)
        return dying

    def _guard(self) -> list[int]:
        guarded = []
        for bodyguard in self.living[Role.BODYGUARD]:
            target = self.views[bodyguard].targets[self.board.day] = self._act(bodyguard, ActionKind.GUARD)
            guarded.append(target)
        return guarded

    def _act(self, seat: int, kind: ActionKind) -> int:
        target = self.referee.target(seat, kind, self.board.alive)
        self.game.nights.append(NightAction(self.board.day, kind, seat, target))
        return target

    def _strike(self, target: int, guarded: Sequence[int]) -> set[int]:
        """Attack, and return who dies of it."""
        self.game.nights.append(NightAction(self.board.day, ActionKind.ATTACK, None, target))
        for wolf in self.living[Role.WEREWOLF]:
            self.views[wolf].targets[self.board.day] = target
        return set() if target in guarded or self.roles[target] is Role.HAMSTER else {target}

    def _find_dead(self, dying: set[int]) -> None:
        for seat in sorted(dying):
            self._remove(seat, self.board.killed)

    def _remove(self, seat: int, record: dict[int, int]) -> None:
        record[seat] = self.board.day
        self.living[self.roles[seat]].remove(seat)
        self.board.alive = tuple([other for other in self.board.alive if other != seat])
