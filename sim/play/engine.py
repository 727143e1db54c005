"""The course of a game, stated once, for any cast and rule set."""

from collections.abc import Hashable, Mapping, Sequence
from functools import cache
from random import Random
from typing import Any, Final

from jinrolog.core.casts import DUMMY_SEAT, FOXES, Cast
from jinrolog.core.public_events import SKIP, Ballot, Death, Morning, TalkTurn
from jinrolog.core.records import ActionKind, Fate
from jinrolog.core.roles import Role, Side
from jinrolog.core.state import PublicState
from jinrolog.sim.agents.base import Agent
from jinrolog.sim.play.chair import Chair
from jinrolog.sim.play.game import Game, NightAction
from jinrolog.sim.play.referee import Referee
from jinrolog.sim.play.sentences import ProtocolSentence
from jinrolog.sim.play.view import Board, Result, View

# Python 3.11 takes twenty times as long to find an enum's member as a module's constant.
_SEER: Final = Role.SEER
_MEDIUM: Final = Role.MEDIUM
_BODYGUARD: Final = Role.BODYGUARD
_WEREWOLF: Final = Role.WEREWOLF
_HAMSTER: Final = Role.HAMSTER
_NEKOMATA: Final = Role.NEKOMATA
_IMMORALIST: Final = Role.IMMORALIST
_DIVINE: Final = ActionKind.DIVINE
_GUARD: Final = ActionKind.GUARD
_ATTACK: Final = ActionKind.ATTACK
_EXECUTED: Final = Fate.EXECUTED
_FOUND_DEAD: Final = Fate.ATTACKED
_SPECIES: Final = {role: role.species for role in Role}
_KNOWS: Final = {role: role.knows for role in Role if role.knows}
_CURSED: Final = {role for role in Role if role.dies_of_divination}
_IMMUNE: Final = {role for role in Role if role.survives_attack}
_OUTSIDERS: Final = {role for role in Role if role.side is not Side.VILLAGE}
_NEVER_THE_DUMMY: Final = {_WEREWOLF, _NEKOMATA, *FOXES}
_FOXES: Final = FOXES
_SKIP: Final = SKIP
_SENTENCE: Final = ProtocolSentence
_make: Final = tuple.__new__  # makes a named tuple in a third of the time
_GUARD_TRIES: Final = 10
_ORDERS_A_DRAW: Final = 1 << 24  # a random float has 53 bits, so it can choose evenly among so many orders


def deal(cast: Cast, rng: Random, fixed: Mapping[int, Role] | None = None) -> tuple[Role, ...]:
    """Shuffle the roles over the seats. `fixed` gives some seats their role beforehand."""
    roles, given = list(cast.roles), dict(fixed or {})
    for role in given.values():
        roles.remove(role)
    if cast.rules.gerd:
        given[DUMMY_SEAT] = Role.VILLAGER
        if cast.rules.dummy_has_role:
            given[DUMMY_SEAT] = rng.choice([role for role in roles if role not in _NEVER_THE_DUMMY])
        roles.remove(given[DUMMY_SEAT])
    rng.shuffle(roles)
    for seat in sorted(given):
        roles.insert(seat, given[seat])
    return tuple(roles)


def play(
    cast: Cast,
    agents: Sequence[Agent],
    rng: Random,
    roles: Sequence[Role] | None = None,
    *,
    explain: bool = False,
) -> Game:
    """Play one game with one agent a seat. The agent in the dummy's seat is never asked.

    With `explain`, agents that can give reasons for their choices do.
    """
    engine = Engine(cast, agents, rng, deal(cast, rng) if roles is None else tuple(roles))
    if explain:
        for view in engine.views:
            view.reasons = engine.game.reasons.setdefault(view.seat, [])
    engine.seat_agents()
    engine.opening_day()
    return engine.play_on()


@cache
def _silent_turns(day: int, turn: int, seats: int) -> tuple[list[Any], list[Any]]:
    """Each seat's "Over" and "Skip" in one turn. Most turns are one of these, so all games share them."""
    overs, skips = ([TalkTurn(day, turn, seat, said) for seat in range(seats)] for said in (None, SKIP))
    return overs, skips


class Engine:
    """One game in play. It starts from `state` if one is given, and changes that state."""

    def __init__(
        self,
        cast: Cast,
        agents: Sequence[Agent],
        rng: Random,
        roles: tuple[Role, ...],
        state: PublicState | None = None,
    ) -> None:
        self.rules, self.rng, self.roles = cast.rules, rng, roles
        self.agents = list(agents)
        self.board = Board.of(cast, state)
        self.state: PublicState = self.board.state
        self.game = Game(self.board, roles)
        self.referee = Referee(agents, self.game, rng)
        self.first: int = 1 if cast.rules.gerd else 0  # the first seat that an agent plays
        self.seats = list(range(self.first, len(roles)))
        self.living: dict[Role, list[int]] = {role: [] for role in _SPECIES}
        for seat in self.state.alive:
            self.living[roles[seat]].append(seat)
        self.views = self._views(Random(rng.getrandbits(64)))  # not the one that dealt the roles
        self._chair: Chair | None = None
        self._is_drawn = False

    def _views(self, rng: Random) -> list[View]:
        views, roles = [], self.roles
        pack_memo: dict[Hashable, Any] = {}
        for seat, role in enumerate(roles):
            known = {seat: role}
            if (fellow := _KNOWS.get(role)) is not None:
                known = {other: fellow for other, held in enumerate(roles) if held is fellow}
                known[seat] = role
            if role is _WEREWOLF:
                views.append(View(seat, role, self.board, known, rng, [], {}, self.game.whispers, pack_memo))
            else:
                views.append(View(seat, role, self.board, known, rng, [], {}, [], {}))
        return views

    def seat_agents(self) -> None:
        """Give each agent its view, and tell it that the game begins."""
        for seat in self.seats:
            agent = self.agents[seat]
            agent.view = self.views[seat]
            if agent.sees_hidden:
                agent.view.truth = self.roles
        seated = self.agents[self.first :]
        if seated[0].cue_accuracy:
            self._deal_cues(min([float(agent.cue_accuracy) for agent in seated]))
        self.referee.tell_all(self.seats, "start")
        new_chair = getattr(seated[0], "new_chair", None)
        if new_chair is not None and not self.game.faults:
            self._chair = new_chair(seated, self.roles)

    def opening_day(self) -> None:
        """Play the day that has no vote, and its night."""
        self.state.wake(_make(Morning, (self.state.day,)))
        if self.rules.opening_talk:
            self._talk()
        self._whisper()
        dying = self._divine() if self.rules.first_divination else []
        if self.rules.gerd:
            dying += self._strike(DUMMY_SEAT, guarded=[])
        self._find_dead(dying)

    def play_on(self, first_victim: int | None = None) -> Game:
        """Play from the next morning to the end. `first_victim` is executed first, whatever the votes say."""
        while self.goes_on():
            self._wake()
            self.finish_day(first_victim)
            first_victim = None
        winner = Side.HAMSTER if self._foxes() else Side.WEREWOLF if self.living[_WEREWOLF] else Side.VILLAGE
        self.game.winner = Side.DRAW if self._is_drawn else winner
        self.referee.tell_all(self.seats, "finish", self.roles, self.game.winner)
        self.board.memo.clear()  # it may refer to the board, and cycles are slow to free
        return self.game

    def finish_day(self, victim: int | None = None) -> None:
        """Play the talk, vote and night of the day that has dawned. `victim` overrules the vote."""
        self._talk()
        self._execute(victim)
        self.night()

    def goes_on(self) -> bool:
        """Whether werewolves live, and are fewer than the humans. Foxes count as neither."""
        wolves = len(self.living[_WEREWOLF])
        return not self._is_drawn and 0 < wolves < len(self.state.alive) - wolves - self._foxes()

    def _foxes(self) -> int:
        return sum([len(self.living[role]) for role in _FOXES])

    def _wake(self) -> None:
        self.state.wake(_make(Morning, (self.state.day + 1,)))

    def _deal_cues(self, accuracy: float) -> None:
        if accuracy:
            cues, random = 0, self.rng.random
            for seat in self.state.alive:
                lot: float = random()
                if (lot < accuracy) == (self.roles[seat] in _OUTSIDERS):
                    cues |= 1 << seat
            self.board.cues = cues

    def _talk(self) -> None:
        if self._chair is not None:
            self._talk_by_chair(self._chair)
            return
        agents, first = self.agents, self.first
        speakers = [seat for seat in self.state.alive if seat >= first and agents[seat].talks]
        self._converse(speakers, True, self.board.talk)

    def _talk_by_chair(self, chair: Chair) -> None:
        """A transcript needs the silent turns too, to date the reasons given in them."""
        record, is_explained = self.board.talk, bool(self.game.reasons)
        left: list[int] = [self.rules.statements] * len(self.roles)
        for turn in range(self.rules.turns):
            self.board.turn = turn
            speakers = chair.speakers()
            if not speakers:
                return
            self._shuffle(speakers)
            for seat in speakers:
                said = chair.statement(seat) if left[seat] else None
                if said is not None:
                    left[seat] -= 1
                    self._say(turn, seat, said, True, record)
                elif is_explained:
                    record.append(TalkTurn(self.state.day, turn, seat, None))

    def _whisper(self) -> None:
        agents, wolves = self.agents, self.living[_WEREWOLF]
        if self.rules.whispers and len(wolves) > 1:
            self._converse([wolf for wolf in wolves if agents[wolf].whispers], False, self.game.whispers)

    def _converse(self, speakers: list[int], in_public: bool, record: list[TalkTurn]) -> None:
        """Take turns until nobody has anything to say."""
        if not speakers:
            return
        rules, request = self.rules, "talk" if in_public else "whisper"
        day: Any = self.state.day
        most_skips: int = rules.skips
        over_is_final: bool = rules.over_is_final
        left, skips = [rules.statements] * len(self.roles), [0] * len(self.roles)
        for turn in range(rules.turns):
            self.board.turn, over = turn, True
            overs, skipped = _silent_turns(day, turn, len(self.roles))
            if not turn or rules.reshuffle:
                self._shuffle(speakers)
            for seat in speakers:
                said: Any = self.referee.statement(seat, request) if left[seat] else None
                if said is _SKIP:
                    skips[seat] += 1
                    said = None if skips[seat] > most_skips else _SKIP
                if said is None or said is _SKIP:
                    record.append(overs[seat] if said is None else skipped[seat])
                else:
                    left[seat] -= 1
                    skips[seat] = 0
                    self._say(turn, seat, said, in_public, record)
                if said is not None:
                    over = False
                elif over_is_final:
                    left[seat] = 0
            if over:
                return

    def _say(self, turn: int, seat: int, said: Any, in_public: bool, record: list[TalkTurn]) -> None:
        statements: list[Any] = said.statements if type(said) is _SENTENCE else [said]
        for statement in statements:
            talk = _make(TalkTurn, (self.state.day, turn, seat, statement))
            record.append(talk)
            if in_public:
                self.state.hear(talk)

    def _shuffle(self, seats: list[int]) -> None:
        """Fisher and Yates's shuffle, which compiled is several times as fast as `Random.shuffle`."""
        lot, orders = 0.0, _ORDERS_A_DRAW
        for last in range(len(seats) - 1, 0, -1):
            if orders >= _ORDERS_A_DRAW:
                lot, orders = self.rng.random(), 1
            orders *= last + 1
            lot *= last + 1
            other = int(lot)
            lot -= other
            seats[last], seats[other] = seats[other], seats[last]

    def _execute(self, victim: int | None) -> None:
        alive = self.state.alive
        leaders = self._elect(list(alive), "vote", alive, self.rules.revotes)
        if victim is None:
            if len(leaders) > 1 and self.rules.tie_is_draw:
                self._is_drawn = True
                return
            victim = self._lot(leaders)
        self.bury(victim, _EXECUTED)
        self._find_dead([self.rng.choice(self.state.alive)] if self.roles[victim] is _NEKOMATA else [])
        for medium in self.living[_MEDIUM]:
            self.reveal(medium, victim, self.state.day)

    def _elect(self, voters: list[int], request: str, legal: Sequence[int], revotes: int) -> list[int]:
        """Those with the most votes. A tie means another ballot while revotes last."""
        in_public = request == "vote"
        may_pick_self: bool = in_public and self.rules.self_vote
        for revote in range(revotes + 1):
            votes: dict[int, int] = {}
            tally, most = [0] * len(self.roles), 0
            for voter in voters:
                target = votes[voter] = self.referee.target(voter, request, legal, may_pick_self)
                tally[target] += 1
                most = max(most, tally[target])
            ballot = _make(Ballot, (self.state.day, revote, votes))
            if in_public:
                self.state.apply(ballot)
            else:
                self.game.attack_ballots.append(ballot)
            leaders = [seat for seat in range(len(tally)) if tally[seat] == most]
            if len(leaders) == 1:
                break
        return leaders

    def _lot(self, seats: list[int]) -> int:
        return seats[0] if len(seats) == 1 else self.rng.choice(seats)

    def night(self) -> None:
        """Play the night that follows an execution, unless the game is over and the rules end it at once."""
        if not self.goes_on() and (self._is_drawn or not self.rules.last_night or len(self.state.alive) < 2):
            return
        dying = self._divine()
        self._whisper()
        guarded = [self._guard(bodyguard) for bodyguard in self.living[_BODYGUARD]]
        wolves = self.living[_WEREWOLF]
        if wolves and len(wolves) < len(self.state.alive):
            prey = [DUMMY_SEAT, *self.state.alive] if self.rules.may_pass else [*self.state.alive]
            for wolf in wolves:
                prey.remove(wolf)
            target = self._lot(self._elect(wolves, "attack", prey, self.rules.attack_revotes))
            dying += self._strike(target, guarded)
        self._find_dead(dying)

    def _divine(self) -> list[int]:
        """Let the seers look, and return the hamsters who die of it."""
        dying = []
        for seer in self.living[_SEER]:
            if seer >= self.first:
                target = self._act(seer, _DIVINE, self.referee.target(seer, "divine", self.state.alive))
                self.reveal(seer, target, self.state.day)
                if self.roles[target] in _CURSED:
                    dying.append(target)
        return dying

    def _guard(self, bodyguard: int) -> int:
        """An agent that repeats a guard against the rules is asked again. If it insists, the lot decides."""
        view, day = self.views[bodyguard], self.state.day
        target = self.referee.target(bodyguard, "guard", self.state.alive)
        if not self.rules.repeat_guard:
            allowed = view.guardable
            for _ in range(_GUARD_TRIES):
                if target not in allowed:
                    target = self.referee.target(bodyguard, "guard", self.state.alive)
            target = target if target in allowed else self.rng.choice(allowed)
        view.targets[day] = target
        return self._act(bodyguard, _GUARD, target)

    def _act(self, seat: int | None, kind: ActionKind, target: int) -> int:
        self.game.nights.append(_make(NightAction, (self.state.day, kind, seat, target)))
        return target

    def reveal(self, seat: int, target: int, day: int) -> None:
        """Tell a seer or medium the species of the player whom they looked at on this day."""
        self.views[seat].results.append(_make(Result, (day, target, _SPECIES[self.roles[target]])))

    def _strike(self, target: int, guarded: Sequence[int]) -> list[int]:
        """Attack, and return who dies of it. A nekomata takes a werewolf with it."""
        self._act(None, _ATTACK, target)
        wolves, role = self.living[_WEREWOLF], self.roles[target]
        for wolf in wolves:
            self.views[wolf].targets[self.state.day] = target
        if target in guarded or role in _IMMUNE or not self.state.living >> target & 1:
            return []
        return [target, self._lot(wolves)] if role is _NEKOMATA else [target]

    def _find_dead(self, dying: list[int]) -> None:
        """Bury these by seat, so that the order tells no cause. Immoralists follow the last hamster."""
        followers = self.living[_IMMORALIST]
        if followers and _HAMSTER in self.roles and set(self.living[_HAMSTER]) <= set(dying):
            dying = dying + followers
        for seat in sorted(set(dying)) if len(dying) > 1 else dying:
            self.bury(seat, _FOUND_DEAD)

    def bury(self, seat: int, fate: Fate) -> None:
        """Take a living player out of the game."""
        self.state.bury(_make(Death, (self.state.day, seat, fate)))
        self.living[self.roles[seat]].remove(seat)
