"""The choices of the `hirata` agent."""

from typing import Final

from jinrolog.analysis.model.contents import PaperCounts
from jinrolog.analysis.model.options import COLOURS, STAY
from jinrolog.analysis.model.paper_situation import BY_WOLVES, situation, target_classes
from jinrolog.analysis.model.snapshot import MEDIUM, NONE, SEER, WEREWOLF, Snapshot
from jinrolog.core.public_events import SKIP, Skip, Statement
from jinrolog.core.roles import Species
from jinrolog.core.state import count, seats_in, set_of
from jinrolog.sim.agents.base_player import BasePlayer
from jinrolog.sim.play.view import View

_CLAIMS: Final[dict[str, tuple[str, tuple[str, ...]]]] = {
    SEER: ("seer_claim", (STAY, SEER)),
    MEDIUM: ("medium_claim", (STAY, MEDIUM)),
    WEREWOLF: ("wolf_claim", (STAY, SEER, MEDIUM)),
}
_SPECIES: Final = {species.value: species for species in Species}
_SKIP: Final = SKIP
_UNSEEN: Final[dict[str, float]] = {}


class HirataPlayer(BasePlayer):
    """Draws each action in proportion to the paper's n(s,a), which `counts` holds.

    Each day the standing seers and mediums report first. Then each player decides once whether to claim,
    and new claimants give the results of all the nights so far. `with_dead` says whether the situations of
    `counts` take in the dead claimants.
    """

    def __init__(self, view: View, counts: PaperCounts, with_dead: bool) -> None:
        super().__init__(view)
        self._counts, self._with_dead = counts, with_dead
        self._opened = self._decided = -1  # the last day on which each was done

    def talk(self) -> Statement | Skip | None:
        day = self.state.day
        if self._opened != day:  # villagers wait like the rest, or their silence would give them away
            self._opened = day
            return self.report() or _SKIP
        if self._decided != day and self.claim == NONE and self.role in _CLAIMS:
            self._decided = day
            action, options = _CLAIMS[self.role]
            claim = self._choose(action, self._situation(action, self.snapshots.now(), True), options)
            if claim != STAY:
                return self.change_claim(claim)
        return self.report()

    def pick_divination(self, night: int, done: int) -> int:
        return self._pick(
            "divine" if self.role == SEER else "fake_divine", night, self.divinable(night, done)
        )

    def invent_species(self, target: int) -> Species:
        return _SPECIES[self._choose("fake_verdict", "", COLOURS)]

    def vote(self) -> int:
        return self._pick("execute", self.state.day, self.state.living & ~(1 << self.seat))

    def guard(self) -> int:
        return self._pick("guard", self.state.day, set_of(self.view.guardable))

    def attack(self) -> int:
        return self._pick("attack", self.state.day, self.state.living & ~self.pack)

    def _situation(self, action: str, now: Snapshot, for_claim: bool) -> str:
        pack = self.pack if action in BY_WOLVES else 0
        return situation(now, pack, with_dead=self._with_dead, for_claim=for_claim)

    def _choose(self, action: str, seen_as: str, options: tuple[str, ...]) -> str:
        counts = self._counts.get((action, seen_as), _UNSEEN)
        seen = [float(counts.get(option, 0.0)) for option in options]
        is_seen = any(seen)
        place = self.draw(seen) if is_seen else int(self.random() * len(seen))
        if self.is_explaining:
            self._explain(
                action, seen_as, options[place], seen[place] / sum(seen) if is_seen else 0, len(seen)
            )
        return options[place]

    def _pick(self, action: str, day: int, offered: int) -> int:
        """Draw a class of target (the paper's Table 7) by its count, and a player of that class by lot."""
        evening = self.snapshots.evening(day)
        seen_as = self._situation(action, evening, False)
        counts = self._counts.get((action, seen_as), _UNSEEN)
        classes: list[int] = []
        seen: list[float] = []
        for name, players in target_classes(evening).items():
            if players & offered and (n := counts.get(name)):
                classes.append(players & offered)
                seen.append(float(n))
        place = self.draw(seen) if seen else 0
        seats = seats_in(classes[place] if seen else offered)
        target = seats[int(self.random() * len(seats))]
        if self.is_explaining:
            self._explain(
                action, seen_as, target, seen[place] / sum(seen) / len(seats) if seen else 0, count(offered)
            )
        return target

    def _explain(
        self, action: str, seen_as: str, choice: int | str, probability: float, options: int
    ) -> None:
        seen_as = (seen_as or "no claims or verdicts") + ("" if probability else ", never seen")
        self.explain(action, seen_as, choice, probability or 1 / options)
