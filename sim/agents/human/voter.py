"""Whom the `human` agent suspects, calls for and votes for, and why."""

from math import log
from typing import Final

from jinrolog.analysis.model.options import LIARS, VOTES
from jinrolog.analysis.model.snapshot import NOBODY, POSSESSED, Chooser, Snapshot, Value
from jinrolog.core.public_events import Statement
from jinrolog.core.records import EventKind
from jinrolog.core.roles import Role
from jinrolog.core.state import is_among, seats_in
from jinrolog.sim.agents.base_player import BasePlayer
from jinrolog.sim.agents.human import knowledge
from jinrolog.sim.agents.human.agenda import agenda_of
from jinrolog.sim.agents.human.model_weights import ModelWeights, describe
from jinrolog.sim.agents.human.option_weights import OptionWeights
from jinrolog.sim.agents.human.power_play import power_target
from jinrolog.sim.agents.human.target_weights import TargetWeights
from jinrolog.sim.play.view import View

_DECIDE_EXECUTE: Final = EventKind.DECIDE_EXECUTE
_PER_BACKER: Final = 3.0  # a rule: the factor of each other player who asks for an execution today
_MOST_BACKERS: Final = 2.0
_LEAST_LEAD: Final = 0.2  # of a ground that is worth telling, in the logarithm of the weight


class Voter(BasePlayer):
    """The part of a `HumanPlayer` that deals with executions."""

    def __init__(self, view: View, weights: ModelWeights) -> None:
        super().__init__(view)
        self.weights, self.agenda = weights, agenda_of(self.board)
        self.chooser = self.as_chooser()
        self._lots: dict[tuple[int, int, str], float] = {}  # by day, seat and claim
        self._suspected_at = -1

    def vote(self) -> int:
        evening, agenda = self.snapshots.evening(self.state.day), self.agenda
        if self.pack or self.role == POSSESSED:
            target = power_target(evening)
            if target != NOBODY and target not in self.view.known:
                return target
        agenda.catch_up()
        call = agenda.call_to_follow(self.seat)
        if call == self.seat and not agenda.is_mixed and evening.alive_count > knowledge.FEW_ALIVE:
            return self.view.anyone_else()  # the others all vote as one
        if call == NOBODY or call == self.seat or self._objects_to(call, evening):
            return self._wish(evening, knowledge.spared_in_secret(self, evening), "execute")
        votes = self.weights.vote
        if (
            votes.has_data
            and self.choose(votes, "vote", evening, self.as_chooser(), call, VOTES, self.random()) == "stray"
        ):
            return self.view.rng.choice([seat for seat in self.view.others if seat != call] or [call])
        return call

    def state_suspicion(self) -> Statement | None:
        """At a mixed table, the player's opinion: once a day, and again after news if it has changed."""
        if not self.agenda.is_mixed or self.state.round < 1 or self._suspected_at == self.state.news:
            return None
        self._suspected_at = self.state.news
        target = self._wish(self.snapshots.now(), self.pack, "suspect")
        is_said = (self.seat, target) in self.state.estimates or self.state.execution_calls.get(
            self.seat
        ) == target
        return None if is_said else Statement(EventKind.ESTIMATE, Role.WEREWOLF, target)

    def call_execution(self) -> Statement | None:
        """The leader calls, or failing that the next most trusted. At a mixed table, talk can sway it."""
        agenda = self.agenda
        if self.state.round < 1 or agenda.turns_to_call() < (1 if agenda.leader() == self.seat else 2):
            return None
        thinks_again = agenda.is_mixed and agenda.caller == self.seat
        if not (agenda.caller == NOBODY or thinks_again or agenda.outranks(self.seat, agenda.caller)):
            return None
        target = self._wish(self.snapshots.now(), self.pack if agenda.is_mixed else 0, "execute")
        return None if thinks_again and target == agenda.called else Statement(_DECIDE_EXECUTE, None, target)

    def grounds(self, target: int) -> list[tuple[str, Value]]:
        """See `Human.grounds`."""
        now, agenda, table = self.snapshots.now(), self.agenda, self.weights.execute
        agenda.catch_up()
        others = seats_in(now.living & ~(1 << target | 1 << self.seat))
        leads = table.leads(now, self._village(), target, others) if not self.view.truth else {}
        values = table.features(now, self._village(), target) if leads else {}
        values["proposals"] = len([word for word in self._backers(target).values() if word > 0])
        leads["proposals"] = log(self._backing(target))
        ranked = sorted([(-lead, name) for name, lead in leads.items() if lead > _LEAST_LEAD])
        grounds = knowledge.certain_grounds(self, now, target)
        if (
            agenda.called == target
            and agenda.caller != self.seat
            and self._wish(now, self.pack, "") != target
        ):
            grounds.append(("call", agenda.caller))
        return grounds + [(name, values[name]) for _, name in ranked if values[name] != "-"]

    def as_chooser(self) -> Chooser:
        """The player, for features."""
        return Chooser(self.seat, self.role, self.pack)

    def pick(self, table: TargetWeights, action: str, now: Snapshot, who: Chooser, seats: list[int]) -> int:
        """Draw one of these players."""
        weights = self._weigh(table, now, who, seats)
        return self._explained(table, action, now, who, seats, weights, self.draw(weights))

    def choose(
        self,
        table: OptionWeights,
        action: str,
        now: Snapshot,
        who: Chooser,
        seat: int,
        options: tuple[str, ...],
        lot: float,
    ) -> str:
        """The option about a player on which a lot from 0 to 1 falls. A quiet villager gives no reason."""
        chances = table.chances(now, who, seat, options)
        place = chances.place_of(lot)
        if self.is_explaining and (place or self.role != "villager" or table is not self.weights.turn):
            self.explain(
                action, describe(table.features(now, who, seat)), options[place], chances.each[place]
            )
        return options[place]

    def _objects_to(self, call: int, evening: Snapshot) -> bool:
        """Whether the player knows better than the call. At a plain table, most follow without a thought."""
        if self.role in LIARS:
            is_weighed = self.agenda.is_mixed or evening.alive_count <= knowledge.FEW_ALIVE
            return is_weighed and knowledge.loses_the_pack(self, evening, call)
        if not (self.agenda.is_mixed or knowledge.may_know_better(self, evening, call)):
            return False
        own = knowledge.own_view(self, evening)
        return not is_among(call, knowledge.worth_executing(self, own, self.agenda.is_mixed))

    def _wish(self, now: Snapshot, spared: int, action: str) -> int:
        """Draw whom to execute, among those whom the player's knowledge leaves, and if possible not `spared`.

        At a mixed table each candidate keeps one lot for the day, and the best ratio of weight to lot
        wins. That is a draw by weight too, but it changes only as far as the talk changes the weights.
        """
        own, table, who = knowledge.own_view(self, now), self.weights.execute, self._village()
        worth, others = (
            knowledge.worth_executing(self, own, self.agenda.is_mixed),
            now.living & ~(1 << self.seat),
        )
        seats = seats_in(worth & ~spared or others & ~spared or others)
        if not self.agenda.is_mixed:
            return self.pick(table, action, own, who, seats)
        weights = [
            weight * (1.0 if action == "suspect" else self._backing(seat))
            for seat, weight in zip(seats, self._weigh(table, own, who, seats), strict=True)
        ]
        ratios = [self._lot_of(seat, now) / weight for seat, weight in zip(seats, weights, strict=True)]
        return self._explained(table, action, own, who, seats, weights, ratios.index(min(ratios)))

    def _lot_of(self, seat: int, now: Snapshot) -> float:
        """A player who changes their claim gets a new one."""
        return self._lots.setdefault((now.day, seat, now.claims[seat]), self.view.rng.expovariate(1))

    def _backers(self, target: int) -> dict[int, float]:
        """The others who today ask for this execution (1), declare a vote for it (0.5) or object (-1)."""
        state = self.state
        words = {speaker: 0.5 for speaker, own in state.declared_votes.items() if own == target}
        words.update({speaker: 1.0 for speaker, own in state.vote_requests.items() if own == target})
        for day, speaker, players, is_objection in self.board.proposals:
            if day == state.day and is_among(target, players):
                words[speaker] = -1.0 if is_objection else 1.0
        words.pop(self.seat, None)
        return words

    def _backing(self, target: int) -> float:
        """The factor that follows. It is capped, or one voice would start a landslide."""
        backers = sum(self._backers(target).values())
        return float(_PER_BACKER ** max(-_MOST_BACKERS, min(backers, _MOST_BACKERS)))

    def _village(self) -> Chooser:
        village = Chooser()
        village.answered = self.agenda.answered
        return village

    def _weigh(self, table: TargetWeights, now: Snapshot, who: Chooser, seats: list[int]) -> list[float]:
        if truth := self.view.truth:
            who.show(truth)
        return table.weights(now, who, seats)

    def _explained(
        self,
        table: TargetWeights,
        action: str,
        now: Snapshot,
        who: Chooser,
        seats: list[int],
        weights: list[float],
        place: int,
    ) -> int:
        if self.is_explaining and action:
            features = describe(table.features(now, who, seats[place]))
            self.explain(action, features, seats[place], weights[place] / sum(weights))
        return seats[place]
