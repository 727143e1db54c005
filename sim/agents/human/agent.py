"""The `human` agent."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from jinrolog.analysis.model.actions import PLAIN_OPTIONS
from jinrolog.analysis.model.terms import Term, weigh
from jinrolog.core.roles import Role, Species
from jinrolog.sim.agents.human.evening import evening, formation
from jinrolog.sim.agents.modelled import STAY, ModelledAgent
from jinrolog.sim.agents.notes import MEDIUM, NONE, SEER

T = TypeVar("T", int, str)
_FAKES = (SEER, MEDIUM, "bodyguard", "possessed", "werewolf", NONE)


class Human(ModelledAgent):
    """Plays as the people in the logs did, by public facts and what its own role tells it."""

    def start(self) -> None:
        super().start()
        self.talks = self.view.role not in (Role.VILLAGER, Role.HAMSTER)

    def _terms(self, kind: str) -> tuple[Term, ...]:
        return (self.sees_hidden and self.model.insight.get(kind)) or self.model.weights.get(kind, ())

    def _draw(self, kind: str, options: Mapping[T, Mapping[str, Any]]) -> T:
        terms = self._terms(kind)
        weights = [1.0 if o in PLAIN_OPTIONS else weigh(terms, f) for o, f in options.items()]
        return self.view.rng.choices(list(options), weights)[0]

    def _pick(
        self,
        kind: str,
        day: int,
        seats: Sequence[int],
        knowledge: Mapping[int, str] = {},
        call: int | None = None,
        actor: str | None = None,
    ) -> int:
        e, truth = evening(self.view.board, day), self.view.truth
        base = e.scene._asdict() | {"actor": actor}
        return self._draw(
            kind,
            {
                s: base
                | e.marks[s]._asdict()
                | {
                    "knowledge": knowledge.get(s, "-"),
                    "called": "-" if call is None else "yes" if s == call else "no",
                    "true_role": truth and truth[s],
                }
                for s in seats
            },
        )

    def decide_claim(self) -> str:
        view, board = self.view, self.view.board
        claims, e = self.notes.claims(), evening(board, board.day - 1)
        every = list(claims.values())
        living = [c for s, c in claims.items() if s in board.alive]
        now = [self.notes.claimant(s.seat, SEER) for s in e.standing.seers]
        bit = 1 << view.seat
        f = {
            "actor": view.role,
            "claim": self.claim,
            "talk_day": min(board.day, 6),
            "executions_left": min((len(board.alive) - 1) // 2, 5),
            "formation": formation(every.count(SEER), every.count(MEDIUM)),
            "seers": min(living.count(SEER), 3),
            "mediums": min(living.count(MEDIUM), 3),
            "wolf_fakes": min(sum(c in (SEER, MEDIUM) for s, c in claims.items() if s in view.known), 2)
            if view.role is Role.WEREWOLF
            else 0,
            "bodyguards": min(living.count("bodyguard"), 1),
            "confessions": min(living.count("werewolf") + living.count("possessed"), 1),
            "verdicts": "accused"
            if any(n.blacks & ~o.blacks & bit for n, o in zip(now, e.standing.seers, strict=True))
            else "werewolf"
            if any(n.blacks & bit for n in now)
            else "human"
            if any(n.whites & bit for n in now)
            else "none",
            "suspicion": e.marks[view.seat].suspicion,
            "credit": e.marks[view.seat].credit,
        }
        if view.role in (Role.WEREWOLF, Role.POSSESSED):
            options = [c for c in _FAKES if c != self.claim]
        else:
            options = [view.role.value if self.claim == NONE else NONE]
        return self._draw("claim", {o: f | {"option": o} for o in [STAY, *options]})

    def _divination(self, night: int, done: int) -> int:
        view = self.view
        e, seats = evening(view.board, night), self.after_execution(night)
        leader = next((s for s in e.standing.seers if s.seat in seats or s.seat == view.seat), None)
        if leader and e.divine_call is None:
            open_ = [s for s in [*seats, view.seat] if s != leader.seat]
            e.divine_call = self._pick(
                "divine",
                night,
                open_,
                {s: "done" for s in open_ if (leader.whites | leader.blacks) >> s & 1},
                None,
                "leader",
            )
        if leader and leader.seat == view.seat and e.divine_call is not None:
            return e.divine_call
        knowledge = {}
        if view.role is not Role.SEER:
            knowledge = dict.fromkeys(view.known, "partner") | {
                s: "victim" for s, d in view.board.killed.items() if d == night
            }
        knowledge |= {s: "done" for s in seats if done >> s & 1}
        return self._pick("divine", night, seats, knowledge, e.divine_call, view.role)

    def invent_target(self, night: int) -> int | None:
        return self._divination(night, self.judged)

    def invent_species(self, target: int) -> Species:
        view = self.view
        e = evening(view.board, view.board.day - 1)
        own, mark = e.marks[view.seat], e.marks[target]
        f = (
            e.scene._asdict()
            | mark._asdict()
            | {
                "actor": view.role,
                "voice": self.claim,
                "credit": own.credit,
                "wolves_found": own.wolves_found,
                "knowledge": "victim"
                if target in view.board.killed
                else "partner"
                if target in view.known
                else "-",
                "is_rival": "yes" if mark.claim == self.claim else "no",
            }
        )
        return Species(self._draw("verdict", {o: f | {"option": o} for o in ("human", "werewolf")}))

    def vote(self) -> int:
        view = self.view
        e = evening(view.board, view.board.day)
        if e.execute_call is None:
            e.execute_call = self._pick("execute", view.board.day, view.board.alive)
        return e.execute_call if e.execute_call != view.seat else super().vote()

    def divine(self) -> int:
        return self._divination(self.view.board.day, sum({1 << r.target for r in self.view.results}))

    def guard(self) -> int:
        return self._pick("guard", self.view.board.day, self.view.others, actor="bodyguard")

    def attack(self) -> int:
        view, day = self.view, self.view.board.day
        if (Human, day) not in view.memo:
            st, pack = evening(view.board, day).standing, sum(1 << s for s in view.known)
            knowledge = {}
            for group in (st.seers, st.mediums):
                humans = [c for c in group if c.seat in st.alive and c.seat not in view.known]
                for s, whites, blacks in humans:
                    knowledge[s] = (
                        "wrong"
                        if whites & pack or blacks & ~pack
                        else "found_wolf"
                        if blacks
                        else "only_human"
                        if len(humans) == 1
                        else "right"
                    )
            view.memo[Human, day] = self._pick("attack", day, view.strangers, knowledge)
        target: int = view.memo[Human, day]
        return target


class HumanInsight(Human):
    """`human`, with the measured knack of people for sensing true roles."""

    sees_hidden = True
