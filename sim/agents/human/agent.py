"""The `human` agent. Each choice here has its twin among the SQL's options."""

from bisect import bisect
from collections.abc import Mapping, Sequence
from itertools import accumulate

from jinrolog.analysis.model import Model
from jinrolog.core.roles import Role, Species
from jinrolog.sim.agents.human.claims import claim_choice, moment
from jinrolog.sim.agents.human.evening import Evening
from jinrolog.sim.agents.human.features import Moment
from jinrolog.sim.agents.human.power import has_majority, power_target
from jinrolog.sim.agents.human.scales import Facts, named, scales, target_features
from jinrolog.sim.agents.modelled import STAY, ModelledAgent
from jinrolog.sim.engine import GERD_SEAT

_SILENT = (Role.VILLAGER, Role.HAMSTER)
_LIARS = (Role.WEREWOLF, Role.POSSESSED)
_DIVINE_AS = {Role.SEER: "divine", Role.WEREWOLF: "fake_divine", Role.POSSESSED: "possessed_divine"}
_SPECIES = {species.value: species for species in Species}
_CALLS = ("execute", "divine_call")  # drawn once for the whole village, from public facts alone


class Human(ModelledAgent):
    """Plays as the people in the logs did, by public facts and what its own role tells it.

    The village votes as a bloc, and the pack attacks as one. See docs/model.md.
    """

    def __init__(self, model: Model | None = None) -> None:
        super().__init__(model)
        self._scales = scales(self.model, self.sees_hidden)

    def decide_claim(self) -> str:
        view = self.view
        if view.role in _SILENT:
            return STAY
        if view.role == "werewolf" and has_majority(view, self.notes.evening(view.board.day - 1)):
            self.explain("power_play", "the possessed makes a majority", "werewolf", 1.0)
            return STAY if self.claim == "werewolf" else "werewolf"
        action, options = claim_choice(view.role, self.claim)
        return self._choose("claim", action, options, moment(view, self.notes, self.claim))

    def revise_claim(self) -> str:
        if self.view.role != "possessed" or self.claim in ("possessed", "werewolf"):
            return STAY
        if power_target(self.notes.claims(), self.view.board.alive) is None:
            return STAY
        self.explain("power_play", "the werewolves have confessed", "possessed", 1.0)
        return "possessed"

    def vote(self) -> int:
        view, board = self.view, self.view.board
        evening = Evening.of(board, board.day)
        if (call := evening.execute_call) is None:
            call = evening.execute_call = self._pick("execute", "execute", evening, board.alive)
        if view.role in _LIARS and "werewolf" in evening.standing.claims.values():
            target = power_target(evening.standing.claims, board.alive)
            if target is not None and target not in view.known:
                return target
        if call == view.seat:
            return view.anyone_else()
        if "vote" in self._scales.terms:  # only recorded ballots show how often players stray
            knowledge = "partner" if view.role is Role.WEREWOLF and call in view.known else "-"
            facts = (("actor", view.role), ("knowledge", knowledge))
            if self._choose("vote", "vote", ("follow", "stray"), facts) == "stray":
                return view.rng.choice([seat for seat in view.others if seat != call])
        return call

    def pick_divination(self, night: int, done: int) -> int:
        view = self.view
        evening = Evening.of(view.board, night)
        leader, call = self._divine_call(evening)
        if leader == view.seat and call is not None:
            return call
        private: dict[int, Facts] = {}
        if view.role != "seer":
            private = dict.fromkeys(view.known, (("knowledge", "partner"),))
            private |= {
                seat: (("knowledge", "victim"),) for seat, day in view.board.killed.items() if day == night
            }
        if call is not None:
            private[call] = (*private.get(call, ()), ("called", "yes"))
        seats = self.divinable(night, view.seat, done)
        return self._pick("divine", _DIVINE_AS[view.role], evening, seats, private, view.role)

    def invent_species(self, target: int) -> Species:
        view = self.view
        evening = Evening.of(view.board, view.board.day - 1)
        own, mark = evening.marks[view.seat], evening.marks.get(target) or evening.mark(target)
        facts = (
            ("actor", view.role),
            ("voice", self.claim),
            ("round", evening.scene.round),
            ("formation", evening.scene.formation),
            ("claim", mark.claim),
            ("verdicts", mark.verdicts),
            ("is_rival", "yes" if mark.claim == self.claim else "no"),
            ("wolves_found", own.wolves_found),
            ("suspicion_if_true", evening.suspicion_if_true(view.seat, target)),
            (
                "knowledge",
                "victim" if target in view.board.killed else "partner" if target in view.known else "-",
            ),
        )
        return _SPECIES[self._choose("verdict", "fake_verdict", tuple(_SPECIES), facts)]

    def guard(self) -> int:
        view = self.view
        return self._pick("guard", "guard", Evening.of(view.board, view.board.day), view.others)

    def attack(self) -> int:
        view, day = self.view, self.view.board.day
        target: int | None = view.memo.get((Human, day))
        if target is None:
            evening = Evening.of(view.board, day)
            seats = (*view.strangers, GERD_SEAT) if view.board.cast.rules.gerd else view.strangers
            target = self._pick("attack", "attack", evening, seats, self._pack_knowledge(evening))
            view.memo[Human, day] = target
        return target

    def _pack_knowledge(self, evening: Evening) -> dict[int, Facts]:
        """What the werewolves can tell about the seers and mediums who are not of their pack."""
        known, private = self.view.known, dict[int, Facts]()
        pack = sum([1 << seat for seat in known])
        for claimants in (evening.standing.seers, evening.standing.mediums):
            humans = [one for one in claimants if one.seat in evening.marks and one.seat not in known]
            for seat, whites, blacks in humans:
                if whites & pack or blacks & ~pack:
                    knowledge = "wrong"
                else:
                    knowledge = "found_wolf" if blacks else "only_human" if len(humans) == 1 else "right"
                private[seat] = (("knowledge", knowledge),)
        return private

    def _divine_call(self, evening: Evening) -> tuple[int | None, int | None]:
        """The earliest seer claimant still alive, and their target, which stands for the village's call."""
        night, executed = evening.standing.day, self.view.board.executed
        for seat, whites, blacks in evening.standing.seers:
            if seat in evening.marks and executed.get(seat) != night:
                if evening.divine_call is None:
                    seats = self.divinable(night, seat, whites | blacks)
                    evening.divine_call = self._pick("divine", "divine_call", evening, seats, actor="leader")
                return seat, evening.divine_call
        return None, None

    def _pick(
        self,
        kind: str,
        action: str,
        evening: Evening,
        seats: Sequence[int],
        private: Mapping[int, Facts] | None = None,
        actor: str = "-",
    ) -> int:
        """Draw one of these players. `private` has the features that only the chooser knows."""
        private = private or {}
        if truth := self.view.truth:
            private = {seat: (*private.get(seat, ()), ("true_role", truth[seat])) for seat in seats}
        scene, marks, weight = evening.scene, evening.marks, self._scales.target
        totals = list(
            accumulate([weight(kind, scene, actor, marks[seat], private.get(seat, ())) for seat in seats])
        )
        place = bisect(totals, self.view.rng.random() * totals[-1], hi=len(seats) - 1)
        target = seats[place]
        if self.view.reasons is not None:
            features = target_features(scene, actor, marks[target], private.get(target, ()))
            self._explain(kind, action, features, target, totals, place)
        return target

    def _choose(self, kind: str, action: str, options: tuple[str, ...], facts: Moment | Facts) -> str:
        """Draw one of these options."""
        totals = self._scales.options(kind, options, facts)
        place = bisect(totals, self.view.rng.random() * totals[-1], hi=len(options) - 1)
        if self.view.reasons is not None:
            self._explain(kind, action, named(facts), options[place], totals, place)
        return options[place]

    def _explain(
        self,
        kind: str,
        action: str,
        features: Mapping[str, str],
        choice: int | str,
        totals: list[float],
        place: int,
    ) -> None:
        probability = (totals[place] - (totals[place - 1] if place else 0)) / totals[-1]
        self.explain(
            action, self._scales.describe(kind, features), choice, probability, for_all=action in _CALLS
        )


class HumanInsight(Human):
    """`human`, with the measured knack of people for sensing true roles. It sees them, so it cheats."""

    sees_hidden = True
