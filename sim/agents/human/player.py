"""The claims and night actions of the `human` agent."""

from typing import Final

from jinrolog.analysis.model.options import (
    COLOURS,
    LIARS,
    STAY,
    TURN_ACTIONS,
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
)
from jinrolog.core.public_events import SKIP, Skip, Statement
from jinrolog.core.records import EventKind
from jinrolog.core.roles import Species
from jinrolog.core.state import is_among, seats_in, set_of
from jinrolog.sim.agents.human.model_weights import ModelWeights
from jinrolog.sim.agents.human.power_play import has_majority, power_target
from jinrolog.sim.agents.human.voter import Voter
from jinrolog.sim.play.view import View

_SPECIES: Final = {species.value: species for species in Species}
_SKIP: Final = SKIP
_DECIDE_DIVINE: Final = EventKind.DECIDE_DIVINE
_WILL_VOTE: Final = EventKind.WILL_VOTE
_SELDOM: Final = 0.1  # the cap on the chance of a change of claim that is rare, in one turn


class HumanPlayer(Voter):
    """Draws each action in proportion to the fitted weights of its options. No draw is shared."""

    def __init__(self, view: View, weights: ModelWeights, talks_unaided: bool) -> None:
        super().__init__(view, weights)
        self.talks_unaided = talks_unaided  # whether its agent says just what `talk` returns
        self._threatened_on = -1  # the last day on which the player answered a call for their execution
        self._options: tuple[str, ...] = ()  # of a turn of claims, until the claim changes
        self._tells_all = self._is_truthful(self.claim)

    def talk(self) -> Statement | Skip | None:
        agenda = self.agenda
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
            self._options, self._tells_all = (), self._is_truthful(claim)
            return self.change_claim(claim)
        said = self.report()
        if said is None and is_settled:
            said = self.call_execution() or self._call_divination() or self.state_suspicion()
        return _SKIP if said is None and agenda.needs_a_skip() else said

    def whisper(self) -> Statement | None:
        """The first werewolf to be asked names the victim."""
        if self.state.round < 1 or self._whispered() != NOBODY or not self.state.living & ~self.pack:
            return None
        return Statement(_WILL_VOTE, None, self._pick_victim())

    def pick_divination(self, night: int, done: int) -> int:
        evening, who, seats = (
            self.snapshots.evening(night),
            self.as_chooser(),
            seats_in(self.divinable(night, done)),
        )
        leader = leading_seer(evening, self.executed_on(night))
        if leader != NOBODY:  # in a real game, the call is that of the village's leader
            calls, requests = evening.state.divination_calls, evening.state.divination_requests
            call = calls.get(leader, requests.get(leader, [UNTOLD, *calls.values()][-1]))
            if leader == self.seat and call in seats:
                return call
            who.leads, who.call = leader == self.seat, NOBODY if leader == self.seat else call
        if self.role != SEER:
            who.victims = set_of([seat for seat, day in self.state.killed.items() if day == night])
        return self.pick(self.weights.divine, divination_action(self.role), evening, who, seats)

    def invent_species(self, target: int) -> Species:
        who, evening = self.as_chooser(), self.snapshots.evening(self.state.day - 1)
        who.voice, who.victims = self.claim, set_of(self.state.killed)
        table = self.weights.verdict
        return _SPECIES[self.choose(table, "fake_verdict", evening, who, target, COLOURS, self.random())]

    def guard(self) -> int:
        evening = self.snapshots.evening(self.state.day)
        return self.pick(self.weights.guard, "guard", evening, self.as_chooser(), list(self.view.guardable))

    def attack(self) -> int:
        target = self._whispered()
        return self._pick_victim() if target == NOBODY else target

    def _is_truthful(self, claim: str) -> bool:
        """Whether the player is of the village, and this claim tells all that there is to tell."""
        return claim == (NONE if self.role == "villager" else self.role) and self.role not in LIARS

    def _decide_claim(self, stage: str) -> str:
        """A role to claim, `NONE` to retract, or `STAY`."""
        lot = self.random()  # drawn first, as it often settles the matter without any weighing
        is_liar, is_later_day = self.role in LIARS, self.agenda.is_later_day
        if is_liar and (reason := self._reason_to_confess()):
            return self._confess(reason)
        if self.agenda.is_mixed and self.role == SEER and self.state.round > 0:
            return STAY if self.claim == SEER else SEER  # a rule: others disbelieve a seer who comes late
        is_routine = stage == "later" or (stage == "first" and is_later_day)
        seldom_changes = self._tells_all or (is_later_day and is_liar)
        if is_routine and seldom_changes and lot >= _SELDOM and self.weights.turn.has_data:
            return STAY
        now, who = self.snapshots.now(), self.chooser
        who.stage, who.decided = stage, 0 if stage == "threatened" else self.agenda.spoken
        if self.weights.turn.has_data:
            self._options = self._options or turn_options(self.role, self.claim, self.state.roles)
            return self.choose(
                self.weights.turn, TURN_ACTIONS[stage], now, who, self.seat, self._options, lot
            )
        action, options = daily_claim(self.role, self.claim)  # a model of format 1 knows no turns
        if not options or stage != "first":
            return STAY
        return self.choose(self.weights.claim, action, now, who, self.seat, options, lot)

    def _reason_to_confess(self) -> str:
        if len(self.state.alive) % 2 == 0:  # a power play needs a majority of one
            return ""
        if self.pack:
            return "the possessed makes a majority" if has_majority(self.pack, self.snapshots.now()) else ""
        is_due = self.role == POSSESSED and power_target(self.snapshots.now(), 1 << self.seat) != NOBODY
        return "the werewolves have confessed" if is_due else ""

    def _confess(self, reason: str) -> str:
        if self.claim == self.role:
            return STAY
        self.explain("power_play", reason, self.role, 1.0)
        return self.role

    def _call_divination(self) -> Statement | None:
        """The leading seer claimant names tonight's target, which a rival may share."""
        if self.claim != SEER:
            return None
        state, now, doomed = self.state, self.snapshots.now(), self.agenda.called
        is_due = doomed != NOBODY if state.round > 0 else self.board.cast.rules.first_divination
        if not is_due or leading_seer(now, doomed) != self.seat or not announces_target(now, doomed):
            return None
        if state.divination_calls.get(self.seat, state.divination_requests.get(self.seat, doomed)) != doomed:
            return None
        who, others = self.as_chooser(), at_night(now, doomed, self.seat)
        [told] = [seer.whites | seer.blacks for seer in now.seers if seer.seat == self.seat]
        who.leads = True
        target = self.pick(self.weights.divine, "divine_call", now, who, seats_in(others & ~told or others))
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
                target = said.target if is_among(said.target, self._prey()) else target
            place -= 1
        return target

    def _pick_victim(self) -> int:
        evening, who = self.snapshots.evening(self.state.day), Chooser(NOBODY, "-", self.pack)
        who.executed = self.executed_on(self.state.day)
        return self.pick(self.weights.attack, "attack", evening, who, seats_in(self._prey()))
