"""The choices of the `human` agent. Each has its twin among the SQL's options."""

from collections.abc import Mapping
from typing import Final

from jinrolog.core.roles import Species
from jinrolog.sim.agents.human.claims import CLAIM_CHOICES, moment
from jinrolog.sim.agents.human.evening import Evening, evening_of
from jinrolog.sim.agents.human.features import Occasion, Private, Report, Voter, named
from jinrolog.sim.agents.human.power import has_majority, power_target
from jinrolog.sim.agents.human.scales import Scale
from jinrolog.sim.agents.notes import SEER, WEREWOLF, set_of
from jinrolog.sim.agents.routine import STAY, Player
from jinrolog.sim.engine import GERD_SEAT
from jinrolog.sim.view import View

_DIVINE_AS: Final = {SEER: "divine", WEREWOLF: "fake_divine", "possessed": "possessed_divine"}
_SPECIES: Final = {species.value: species for species in Species}
_COLOURS: Final = tuple(_SPECIES)
_CALLS: Final = ("execute", "divine_call")  # drawn once for the whole village, from public facts alone
_KNOWING: Final = {
    knowledge: Private(knowledge)
    for knowledge in ("-", "partner", "victim", "wrong", "found_wolf", "only_human", "right")
}


class HumanPlayer(Player):
    """Chooses by the weights on these scales."""

    def __init__(self, view: View, scales: dict[str, Scale]) -> None:
        super().__init__(view)
        self._scales, self._random = scales, view.rng.random
        self._pack = set_of(list(view.known)) if self.role == WEREWOLF else 0

    def decide_claim(self) -> str:
        if self.role in ("villager", "hamster"):
            return STAY
        if self._pack and has_majority(self._pack, self.board, self.notes.evening(self.board.day - 1)):
            self.explain("power_play", "the possessed makes a majority", WEREWOLF, 1.0)
            return STAY if self.claim == WEREWOLF else WEREWOLF
        action, options = CLAIM_CHOICES[self.role][self.claim]
        return self._choose("claim", action, options, moment(self, self._pack))

    def revise_claim(self) -> str:
        if self.role != "possessed" or self.claim in ("possessed", WEREWOLF):
            return STAY
        if power_target(self.notes.claims(), self.board.alive) is None:
            return STAY
        self.explain("power_play", "the werewolves have confessed", "possessed", 1.0)
        return "possessed"

    def vote(self) -> int:
        evening, alive = self._evening(self.board.day), self.board.alive
        if (call := evening.execute_call) is None:
            call = evening.execute_call = self._pick("execute", "execute", evening, list(alive), {})
        if self.role in (WEREWOLF, "possessed") and evening.has_confession:
            target = power_target(evening.standing.claims, alive)
            if target is not None and target not in self.view.known:
                return target
        if call == self.seat:
            return self.view.anyone_else()
        if self._scales["vote"].has_data:  # only recorded ballots show how often players stray
            voter = Voter(self.role, "partner" if self._pack >> call & 1 else "-")
            if self._choose("vote", "vote", ("follow", "stray"), voter) == "stray":
                return self.view.rng.choice([seat for seat in self.view.others if seat != call])
        return call

    def pick_divination(self, night: int, done: int) -> int:
        evening = self._evening(night)
        leader = self._call_for_divination(evening)
        call = evening.divine_call
        if leader == self.seat and call is not None:
            return call
        private: dict[int, Private] = {}
        if self.role != SEER:
            private = dict.fromkeys(self.view.known, _KNOWING["partner"])
            for seat, day in self.board.killed.items():
                if day == night:
                    private[seat] = _KNOWING["victim"]
        if leader is not None and call is not None:
            private[call] = Private(private.get(call, _KNOWING["-"]).knowledge, "yes")
        seats = self.divinable(night, self.seat, done)
        return self._pick("divine", _DIVINE_AS[self.role], evening, seats, private, self.role)

    def invent_species(self, target: int) -> Species:
        evening = self._evening(self.board.day - 1)
        mark = evening.marks.get(target) or evening.mark(target)
        report = Report(
            self.role,
            self.claim,
            evening.scene.round,
            evening.scene.formation,
            mark.claim,
            mark.verdicts,
            "yes" if mark.claim == self.claim else "no",
            evening.marks[self.seat].wolves_found,
            evening.suspicion_if_true(self.seat, target),
            "victim" if target in self.board.killed else "partner" if target in self.view.known else "-",
        )
        return _SPECIES[self._choose("verdict", "fake_verdict", _COLOURS, report)]

    def guard(self) -> int:
        others = [seat for seat in self.board.alive if seat != self.seat]
        return self._pick("guard", "guard", self._evening(self.board.day), others, {})

    def attack(self) -> int:
        board, pack_memo = self.board, self.view.memo
        key = __name__, board.day
        target: int | None = pack_memo.get(key)
        if target is None:
            evening = self._evening(board.day)
            seats = [seat for seat in board.alive if not self._pack >> seat & 1]
            if board.cast.rules.may_pass:
                seats.append(GERD_SEAT)
            target = pack_memo[key] = self._pick(
                "attack", "attack", evening, seats, self._pack_knowledge(evening)
            )
        return target

    def _evening(self, day: int) -> Evening:
        return evening_of(self.notes, day)

    def _pack_knowledge(self, evening: Evening) -> dict[int, Private]:
        """What the werewolves can tell about the seers and mediums who are not of their pack."""
        pack, private = self._pack, {}
        for claimants in (evening.standing.seers, evening.standing.mediums):
            humans = [one for one in claimants if one.seat in evening.marks and not pack >> one.seat & 1]
            for one in humans:
                if one.whites & pack or one.blacks & ~pack:
                    knowledge = "wrong"
                else:
                    knowledge = "found_wolf" if one.blacks else "only_human" if len(humans) == 1 else "right"
                private[one.seat] = _KNOWING[knowledge]
        return private

    def _call_for_divination(self, evening: Evening) -> int | None:
        """The earliest seer claimant still alive. Their target stands for the village's call."""
        night, executed = evening.standing.day, self.board.executed
        for seer in evening.standing.seers:
            if seer.seat in evening.marks and executed.get(seer.seat, -1) != night:
                if evening.divine_call is None:
                    seats = self.divinable(night, seer.seat, seer.whites | seer.blacks)
                    evening.divine_call = self._pick("divine", "divine_call", evening, seats, {}, "leader")
                return seer.seat
        return None

    def _pick(
        self,
        kind: str,
        action: str,
        evening: Evening,
        seats: list[int],
        private: dict[int, Private],
        actor: str = "-",
    ) -> int:
        """Draw one of these players. `private` has the features that only the chooser knows."""
        if truth := self.view.truth:
            private = {seat: private.get(seat, Private())._replace(true_role=truth[seat]) for seat in seats}
        weights = self._scales[kind].targets(evening.scene, actor, seats, evening.marks, private)
        place = self._draw(weights)
        if self.view.reasons is not None:
            target = named(evening.marks[seats[place]]) | named(private.get(seats[place], Private()))
            features = {"actor": str(actor), **named(evening.scene), **target}
            self._explain(kind, action, features, seats[place], weights[place] / sum(weights))
        return seats[place]

    def _choose(self, kind: str, action: str, options: tuple[str, ...], occasion: Occasion) -> str:
        """Draw one of these options."""
        weights = self._scales[kind].options(occasion, options)
        place = self._draw(weights)
        if self.view.reasons is not None:
            self._explain(kind, action, named(occasion), options[place], weights[place] / sum(weights))
        return options[place]

    def _draw(self, weights: list[float]) -> int:
        """A place in this list, in proportion to its weight."""
        total = 0.0
        for weight in weights:
            total += weight
        lot, passed = self._random() * total, 0.0
        for place, weight in enumerate(weights):
            passed += weight
            if lot < passed:
                return place
        return len(weights) - 1

    def _explain(
        self, kind: str, action: str, features: Mapping[str, str], choice: int | str, probability: float
    ) -> None:
        situation = self._scales[kind].describe(features)
        self.explain(action, situation, choice, probability, for_all=action in _CALLS)
