"""What a feature is computed from: the public state at one moment, and what the chooser knows besides."""

from __future__ import annotations

from typing import Final, TypeAlias

from jinrolog.analysis.logic.worlds import PossibleWorlds
from jinrolog.core.roles import Role, Side
from jinrolog.core.state import Claim, PublicState, count

Value: TypeAlias = str | int
BoardFeatures: TypeAlias = tuple[Value, ...]
PlayerFeatures: TypeAlias = tuple[Value, ...]

NONE: Final = "none"
SEER: Final = "seer"
MEDIUM: Final = "medium"
BODYGUARD: Final = "bodyguard"
POSSESSED: Final = "possessed"
WEREWOLF: Final = "werewolf"
NOBODY: Final = -1
UNTOLD: Final = -2
MOST_STANDING: Final = 3

_SEER: Final = Role.SEER
_MEDIUM: Final = Role.MEDIUM
_HOSTILE_ROLES: Final = {role for role in Role if role.side is not Side.VILLAGE}
_CLAIM_NAMES: Final = {role: NONE if role in (Role.VILLAGER, Role.HAMSTER) else role.value for role in Role}


def claim_name(claim: Claim | None) -> str:
    """A claim as the model names it. To claim villager or hamster is to claim nothing."""
    return NONE if claim is None else _CLAIM_NAMES[claim.role]


def standing_grade(standing: float) -> int:
    """A standing as the nearest whole number from -3, well trusted, to 3, much suspected."""
    steps = min(int(abs(standing) + 0.5), MOST_STANDING)
    return steps if standing > 0 else -steps


class Snapshot:
    """A public state, with the sets of players that many features need. It holds until the state has news.

    Gerd, who never acts, counts as dead from the start. `first_talk_day` is 1, or 2 where day 1 is a night.
    `worlds` replaces the public ones with those that one player's knowledge allows.

    `plain` is the set of living players who have never claimed, and on whom no result stands. An agent works
    out their built-in features for one of them only. So one that tells them apart, as those of standing do,
    must add them to `Chooser.marked` or be weighed apart. A user's features are read for every player.
    """

    def __init__(self, state: PublicState, first_talk_day: int, worlds: PossibleWorlds | None = None) -> None:
        self.state, self.first_talk_day = state, first_talk_day
        self.day, self.news = state.day, state.news
        self.gerd: int = NOBODY if state.gerd is None else state.gerd
        self.living: int = state.living if state.gerd is None else state.living & ~(1 << self.gerd)
        self.alive_count = count(self.living)
        self.seers, self.mediums = state.standing_results(_SEER), state.standing_results(_MEDIUM)
        self.plain: int = self.living & ~state.ever_claimed if worlds is None else 0
        for results in self.seers + self.mediums:
            self.plain &= ~(results.whites | results.blacks)
        self.claims: list[str] = [NONE] * state.size
        self._claimants: dict[str, int] = {}
        for seat, claim in state.claims.items():
            name = self.claims[seat] = claim_name(claim)
            self._claimants[name] = self._claimants.get(name, 0) | 1 << seat
        self._worlds: PossibleWorlds | None = None
        self._own_worlds = worlds
        self.whites, self.blacks, self.cleared = 0, 0, -1  # by the seers who are not exposed: see `worlds`
        # Features are worked out when they are first asked for, and kept here.
        self.board_features: BoardFeatures = ()
        self.player_features: list[PlayerFeatures] = [()] * state.size
        self.plain_features: PlayerFeatures = ()
        self.situations: dict[int, str] = {}
        self.target_classes: dict[str, int] = {}

    def keep(self) -> Snapshot:
        """Take a copy of the state, so that the snapshot holds whatever happens next, and return itself."""
        self.state = self.state.copy()
        return self

    def claimants(self, claim: str) -> int:
        """The set of players, dead or alive, with this claim."""
        return self._claimants.get(claim, 0)

    def worlds(self) -> PossibleWorlds:
        """The possible worlds. A seer who is true in none is exposed, and their verdicts do not count."""
        worlds = self._worlds
        if worlds is None:
            worlds = self._worlds = self._own_worlds or PossibleWorlds(self.state)
            for seer in self.seers:
                if not worlds.total or worlds.as_true(seer.seat):
                    self.whites |= seer.whites
                    self.blacks |= seer.blacks
                    self.cleared &= seer.whites
        return worlds


class Chooser:
    """Who chooses, and what they know besides the public state. Sets of players are ints."""

    def __init__(self, seat: int = NOBODY, role: str = "-", pack: int = 0) -> None:
        self.seat = seat  # `NOBODY` where the village or the pack chooses as one
        self.role = role
        self.pack = pack  # the werewolves, if the chooser is one
        self.truth: tuple[Role, ...] = ()  # every seat's role, in a stored game and for an agent that cheats
        self.hostile = 0  # who by those roles is against the village

        self.stage = "-"  # of the day's claims: `first` turn, `later` turn, or `threatened`
        self.decided = 0  # who has had their say in this turn of claims
        self.answered = 0  # who has been threatened with execution earlier today

        self.executed = NOBODY  # today, for the pack's attack
        self.is_reported = False  # whether a guard is known because the bodyguard told of it

        self.leads = False  # whether the chooser is the seer claimant whose target the others may share
        self.call: int = NOBODY  # that target, or `UNTOLD`
        self.victims = 0  # who was found dead after the night in question
        self.voice = "-"  # the role that a fake reports in

    def show(self, roles: tuple[Role, ...]) -> None:
        """Let the hidden features read these true roles."""
        self.truth, self.hostile = roles, 0
        for seat, role in enumerate(roles):
            if role in _HOSTILE_ROLES:
                self.hostile |= 1 << seat

    def marked(self) -> int:
        """The set of players about whom the chooser knows or has heard something that a feature reads."""
        return self.pack | self.answered | self.victims | (1 << self.call if self.call >= 0 else 0)
