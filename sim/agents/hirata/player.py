"""The choices of the `hirata` agent."""

from collections import Counter
from collections.abc import Mapping, Sequence

from jinrolog.core.roles import Role, Species
from jinrolog.sim.agents.notes import MEDIUM, NONE, SEER, Claimant, Standing
from jinrolog.sim.agents.routine import STAY, Player
from jinrolog.sim.view import View

_CLAIMS = {
    Role.SEER: ("seer_claim", (STAY, SEER)),
    Role.MEDIUM: ("medium_claim", (STAY, MEDIUM)),
    Role.WEREWOLF: ("wolf_claim", (STAY, SEER, MEDIUM)),
}
_UNJUDGED = "h0w0"


class HirataPlayer(Player):
    """Chooses by the paper's n(s,a), which `counts` has by action and situation, and then by choice."""

    def __init__(self, view: View, counts: Mapping[tuple[str, str], Mapping[str, float]]) -> None:
        super().__init__(view)
        self._counts = counts

    def decide_claim(self) -> str:
        if self.claim != NONE or self.view.role not in _CLAIMS:
            return STAY
        board, (action, options) = self.board, _CLAIMS[self.view.role]
        claims = self.notes.claims()
        seers = [self.notes.claimant(seer.seat, SEER) for seer in self.notes.evening(board.day - 1).seers]
        verdicts = _verdict_classes(board.alive, seers)
        return self._choose(action, self._situation(action, claims, verdicts), options)

    def pick_divination(self, night: int, done: int) -> int:
        action = "divine" if self.view.role is Role.SEER else "fake_divine"
        return self._pick(action, night, self.divinable(night, self.seat, done))

    def invent_species(self, target: int) -> Species:
        return Species(self._choose("fake_verdict", "", tuple(Species)))

    def vote(self) -> int:
        return self._pick("execute", self.board.day, self.view.others)

    def guard(self) -> int:
        return self._pick("guard", self.board.day, self.view.others)

    def attack(self) -> int:
        return self._pick("attack", self.board.day, self.view.strangers)

    def _situation(self, action: str, claims: Mapping[int, str], verdicts: Mapping[int, str]) -> str:
        """The paper's Table 6, spelt as the SQL spells it. `verdicts` has a class for each living player."""
        living = {seat: claim for seat, claim in claims.items() if seat in verdicts}
        everyone = list(living.values())
        knows_pack = action in ("wolf_claim", "fake_divine", "attack") and self.view.role is Role.WEREWOLF
        pack = [claim for seat, claim in living.items() if seat in self.view.known] if knows_pack else []
        facts = [
            ("seers", everyone.count(SEER)),
            ("mediums", everyone.count(MEDIUM)),
            ("wolf_seers", pack.count(SEER)),
            ("wolf_mediums", pack.count(MEDIUM)),
            *sorted(Counter(verdicts.values()).items()),
        ]
        return " ".join([f"{name}={count}" for name, count in facts if count and name != _UNJUDGED])

    def _choose(self, action: str, situation: str, options: Sequence[str]) -> str:
        counts = self._counts.get((action, situation), {})
        seen = [counts.get(option, 0) for option in options]
        [option] = self.view.rng.choices(options, seen if any(seen) else None)
        self._explain(action, situation, option, seen[options.index(option)], seen)
        return option

    def _pick(self, action: str, day: int, seats: Sequence[int]) -> int:
        """Draw a class of target (the paper's Table 7) by its count, and a player of that class by lot."""
        memo = self.board.memo
        if (key := (__name__, day)) not in memo:
            standing = self.notes.evening(day)
            verdicts = _verdict_classes(standing.alive, standing.seers)
            public = self._situation("execute", standing.claims, verdicts)
            memo[key] = standing.claims, verdicts, _target_classes(standing, verdicts), public
        claims, verdicts, classes, situation = memo[key]
        if action in ("fake_divine", "attack"):
            situation = self._situation(action, claims, verdicts)
        counts = self._counts.get((action, situation), {})
        offered = [classes[seat] for seat in seats]
        seen = [counts.get(name, 0) / offered.count(name) for name in offered]
        [target] = self.view.rng.choices(seats, seen if any(seen) else None)
        self._explain(action, situation, target, seen[seats.index(target)], seen)
        return target

    def _explain(
        self, action: str, situation: str, choice: int | str, n: float, seen: Sequence[float]
    ) -> None:
        if self.view.reasons is not None:
            situation = (situation or "no claims or verdicts") + ("" if n else ", never seen")
            self.explain(action, situation, choice, n / sum(seen) if n else 1 / len(seen))


def _verdict_classes(alive: Sequence[int], seers: Sequence[Claimant]) -> dict[int, str]:
    """For each living player, how many seers call them human and werewolf, as in `h1w0`."""
    classes = {}
    for seat in alive:
        humans = wolves = 0
        for seer in seers:
            humans += seer.whites >> seat & 1
            wolves += seer.blacks >> seat & 1
        classes[seat] = f"h{humans}w{wolves}"
    return classes


def _target_classes(standing: Standing, verdicts: Mapping[int, str]) -> dict[int, str]:
    claims = {seat: claim for seat, claim in standing.claims.items() if claim in (SEER, MEDIUM)}
    return {seat: f"{claims.get(seat, NONE)}_{verdict}" for seat, verdict in verdicts.items()}
