"""The choices of the `human` agent."""

from typing import Final

from jinrolog.analysis.model.options import (
    COLOURS,
    STAY,
    TURN_ACTIONS,
    VOTES,
    announces_target,
    at_night,
    daily_claim,
    divination_action,
    leading_seer,
    turn_options,
)
from jinrolog.analysis.model.snapshot import (
    NOBODY,
    NONE,
    POSSESSED,
    SEER,
    UNTOLD,
    Chooser,
    Snapshot,
)
from jinrolog.core.public_events import SKIP, Skip, Statement
from jinrolog.core.records import EventKind
from jinrolog.core.roles import Species
from jinrolog.core.state import seats_in, set_of
from jinrolog.sim.agents.base_player import BasePlayer
from jinrolog.sim.agents.human.agenda import agenda_of
from jinrolog.sim.agents.human.power_play import has_majority, power_target
from jinrolog.sim.agents.human.weight_tables import WeightTable
from jinrolog.sim.view import View

_SPECIES: Final = {species.value: species for species in Species}
_SKIP: Final = SKIP
_DECIDE_EXECUTE: Final = EventKind.DECIDE_EXECUTE
_DECIDE_DIVINE: Final = EventKind.DECIDE_DIVINE
_WILL_VOTE: Final = EventKind.WILL_VOTE
_MOST_BLUFFS: Final = 0.1  # the cap on a villager's chance to claim in a turn, after the first of the game


class HumanPlayer(BasePlayer):
    """Draws each action in proportion to the fitted weights of its options. No draw is shared."""

    def __init__(self, view: View, tables: dict[str, WeightTable]) -> None:
        super().__init__(view)
        self._tables, self._agenda = tables, agenda_of(self.board)
        self._claimant, self._turns = self._self(), tables["turn"]
        self._threatened_on = -1  # the last day on which the player answered a call for their execution
        self._options: tuple[str, ...] = ()  # of a turn of claims, until the claim changes

    def talk(self) -> Statement | Skip | None:
        agenda = self._agenda
        agenda.catch_up()
        if agenda.is_greeting:
            return None
        is_settled = agenda.is_settled()
        claim = self._decide_claim(agenda.stage) if agenda.is_claim_turn else STAY
        if (
            is_settled
            and claim == STAY
            and agenda.called == self.seat
            and self._threatened_on != self.state.day
        ):
            self._threatened_on = self.state.day
            claim = self._decide_claim("threatened")
        if claim != STAY:
            self._options = ()
            return self.change_claim(claim)
        said = self.report()
        if said is None and is_settled:
            said = self._call_execution() or self._call_divination()
        return _SKIP if said is None and agenda.needs_a_skip() else said

    def whisper(self) -> Statement | None:
        """The first werewolf to be asked names the victim."""
        if self.state.round < 1 or self._whispered() != NOBODY or not self.state.living & ~self.pack:
            return None
        return Statement(_WILL_VOTE, None, self._pick_victim())

    def vote(self) -> int:
        evening, agenda = self.snapshots.evening(self.state.day), self._agenda
        if self.pack or self.role == POSSESSED:
            target = power_target(evening)
            if target != NOBODY and target not in self.view.known:
                return target
        agenda.catch_up()
        caller = agenda.caller
        if caller == NOBODY or agenda.outranks(self.seat, caller):
            others = seats_in(evening.living & ~(1 << self.seat))
            return self._pick("execute", "execute", evening, self._village(), others)
        call = agenda.called
        if call == self.seat:
            return self.view.anyone_else()
        if (
            self._tables["vote"].has_data
            and self._choose("vote", "vote", evening, self._self(), call, VOTES) == "stray"
        ):
            return self.view.rng.choice([seat for seat in self.view.others if seat != call] or [call])
        return call

    def pick_divination(self, night: int, done: int) -> int:
        evening, who, seats = (
            self.snapshots.evening(night),
            self._self(),
            seats_in(self.divinable(night, done)),
        )
        leader, calls = leading_seer(evening, self.executed_on(night)), self.snapshots.divination_calls[night]
        if leader != NOBODY:  # in a real game, the call is that of the village's leader
            call = calls.get(leader, [UNTOLD, *evening.state.divination_calls.values()][-1])
            if leader == self.seat and call in seats:
                return call
            who.leads, who.call = leader == self.seat, NOBODY if leader == self.seat else call
        if self.role != SEER:
            who.victims = set_of([seat for seat, day in self.state.killed.items() if day == night])
        return self._pick("divine", divination_action(self.role), evening, who, seats)

    def invent_species(self, target: int) -> Species:
        who, evening = self._self(), self.snapshots.evening(self.state.day - 1)
        who.voice, who.victims = self.claim, set_of(self.state.killed)
        return _SPECIES[self._choose("verdict", "fake_verdict", evening, who, target, COLOURS)]

    def guard(self) -> int:
        evening = self.snapshots.evening(self.state.day)
        return self._pick("guard", "guard", evening, self._self(), list(self.view.guardable))

    def attack(self) -> int:
        target = self._whispered()
        return self._pick_victim() if target == NOBODY else target

    def _decide_claim(self, stage: str) -> str:
        """A role to claim, `NONE` to retract, or `STAY`."""
        if (
            self.role == "villager"
            and self.claim == NONE
            and stage != "threatened"
            and (stage != "first" or self._agenda.is_later_day)
        ):
            return self._seldom_bluff(stage)
        now, who = self.snapshots.now(), self._claimant
        if self.pack and has_majority(self.pack, self.snapshots.morning()):
            return self._confess("the possessed makes a majority")
        if self.role == POSSESSED and power_target(now, 1 << self.seat) != NOBODY:
            return self._confess("the werewolves have confessed")
        who.stage, who.decided = stage, 0 if stage == "threatened" else self._agenda.spoken
        if self._turns.has_data:
            self._options = self._options or turn_options(self.role, self.claim, self.state.roles)
            return self._choose("turn", TURN_ACTIONS[stage], now, who, self.seat, self._options)
        action, options = daily_claim(self.role, self.claim)  # a model of format 1 knows no turns
        return (
            self._choose("claim", action, now, who, self.seat, options)
            if options and stage == "first"
            else STAY
        )

    def _seldom_bluff(self, stage: str) -> str:
        """As `_decide_claim`, but the lot is drawn first, and it mostly spares the weighing."""
        lot = self.random()
        if lot >= _MOST_BLUFFS or not self._turns.has_data:
            return STAY
        who, options = self._claimant, turn_options(self.role, self.claim, self.state.roles)
        who.stage, who.decided, now = stage, self._agenda.spoken, self.snapshots.now()
        weights = self._turns.options(now, who, self.seat, options)
        total = sum(weights)
        for place in range(1, len(options)):
            lot -= weights[place] / total
            if lot < 0:
                self.explain(
                    TURN_ACTIONS[stage],
                    self._turns.describe(now, who, self.seat),
                    options[place],
                    weights[place] / total,
                )
                return options[place]
        return STAY

    def _confess(self, reason: str) -> str:
        if self.claim == self.role:
            return STAY
        self.explain("power_play", reason, self.role, 1.0)
        return self.role

    def _call_execution(self) -> Statement | None:
        """The leader calls for the village, by public facts alone, or failing that the next most trusted."""
        agenda = self._agenda
        if self.state.round < 1 or (agenda.settled_turns < 2 and agenda.leader() != self.seat):
            return None
        if agenda.caller != NOBODY and not agenda.outranks(self.seat, agenda.caller):
            return None
        now = self.snapshots.now()
        target = self._pick("execute", "execute", now, self._village(), seats_in(now.living))
        return Statement(_DECIDE_EXECUTE, None, target)

    def _call_divination(self) -> Statement | None:
        """The leading seer claimant names tonight's target, which a rival may share."""
        if self.claim != SEER:
            return None
        state, now, doomed = self.state, self.snapshots.now(), self._agenda.called
        is_due = doomed != NOBODY if state.round > 0 else self.board.cast.rules.first_divination
        if not is_due or leading_seer(now, doomed) != self.seat or not announces_target(now, doomed):
            return None
        if state.divination_calls.get(self.seat, state.divination_requests.get(self.seat, doomed)) != doomed:
            return None
        who, others = self._self(), at_night(now, doomed, self.seat)
        [told] = [seer.whites | seer.blacks for seer in now.seers if seer.seat == self.seat]
        who.leads = True
        target = self._pick("divine", "divine_call", now, who, seats_in(others & ~told or others))
        return Statement(_DECIDE_DIVINE, None, target)

    def _prey(self) -> int:
        gerd = self.state.gerd
        return self.state.living & ~self.pack | (
            1 << gerd if gerd is not None and self.board.cast.rules.may_pass else 0
        )

    def _whispered(self) -> int:
        """The first victim who has been named tonight, or `NOBODY`."""
        whispers, target = self.view.whispers, NOBODY
        place = len(whispers) - 1
        while place >= 0 and whispers[place].day == self.state.day:
            said = whispers[place].statement
            if isinstance(said, Statement) and said.kind is _WILL_VOTE and said.target is not None:
                target = said.target if self._prey() >> said.target & 1 else target
            place -= 1
        return target

    def _pick_victim(self) -> int:
        evening = self.snapshots.evening(self.state.day)
        return self._pick("attack", "attack", evening, self._self(), seats_in(self._prey()))

    def _self(self) -> Chooser:
        return Chooser(self.seat, self.role, self.pack)

    def _village(self) -> Chooser:
        village = Chooser()
        village.answered = self._agenda.answered
        return village

    def _pick(self, kind: str, action: str, now: Snapshot, who: Chooser, seats: list[int]) -> int:
        """Draw one of these players."""
        table, who.truth = self._tables[kind], self.view.truth
        weights = table.targets(now, who, seats, self.board.cues or 0)
        place = self.draw(weights)
        if self.is_explaining:
            self.explain(
                action, table.describe(now, who, seats[place]), seats[place], weights[place] / sum(weights)
            )
        return seats[place]

    def _choose(
        self, kind: str, action: str, now: Snapshot, who: Chooser, seat: int, options: tuple[str, ...]
    ) -> str:
        """Draw one of these options about a player. That a villager stays quiet needs no reason."""
        table = self._tables[kind]
        weights = table.options(now, who, seat, options)
        place = self.draw(weights)
        if self.is_explaining and (place or self.role != "villager" or kind != "turn"):
            self.explain(
                action, table.describe(now, who, seat), options[place], weights[place] / sum(weights)
            )
        return options[place]
