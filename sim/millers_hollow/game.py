"""One game: night, then a day of voting one by one, until a side has won."""

from collections import Counter
from dataclasses import dataclass
from random import Random

from jinrolog.core.support.intervals import Rate
from jinrolog.sim.millers_hollow.players import (
    HollowPlayer,
    HollowVillager,
    HollowWerewolf,
    LittleGirl,
    highest,
)
from jinrolog.sim.millers_hollow.rules import VERDICT, HollowRole, HollowRules, Setting, check_cast


@dataclass(frozen=True, slots=True)
class HollowResult:
    """How a game went."""

    roles: tuple[HollowRole, ...]
    deaths: tuple[int, ...]
    """Seats in order of death: the first night's, the first day's, and so on."""
    village_won: bool
    correct_updates: Rate
    """Changes of trust that raised a villager or lowered a werewolf, out of all that are scored."""

    @property
    def rounds(self) -> int:
        """The number of nights."""
        return (len(self.deaths) + 1) // 2


def play(players: int, werewolves: int, rules: HollowRules, rng: Random) -> HollowResult:
    """Play one game of so many `players` and `werewolves`, with one little girl, and tell how it went."""
    check_cast(players, werewolves)
    kinds: list[type[HollowPlayer]] = [LittleGirl, *[HollowWerewolf] * werewolves]
    kinds += [HollowVillager] * (players - len(kinds))
    rng.shuffle(kinds)
    return _HollowGame(kinds, rules, rng).play()


class _HollowGame:
    def __init__(self, kinds: list[type[HollowPlayer]], rules: HollowRules, rng: Random) -> None:
        self.rules = rules
        self.rng = rng
        self.roles = tuple(kind.role for kind in kinds)
        self.is_wolf = [kind is HollowWerewolf for kind in kinds]
        self.living = {seat: kind(self._strangers(seat), rules, rng) for seat, kind in enumerate(kinds)}
        self.votes: dict[int, int] = {}
        self.deaths: list[int] = []
        self.updates: Counter[bool] = Counter()

    def play(self) -> HollowResult:
        while 0 < 2 * len(self._wolves()) < len(self.living):
            ballots = self._day() if len(self.deaths) % 2 else self._night()
            self._announce(self.rng.choice(highest(ballots)))
        correct = Rate(self.updates[True], self.updates.total())
        return HollowResult(self.roles, tuple(self.deaths), not self._wolves(), correct)

    def _strangers(self, seat: int) -> list[int]:
        wolf = self.is_wolf
        return [other for other in range(len(wolf)) if other != seat and not (wolf[seat] and wolf[other])]

    def _wolves(self) -> dict[int, HollowWerewolf]:
        return {seat: player for seat, player in self.living.items() if isinstance(player, HollowWerewolf)}

    def _night(self) -> Counter[int]:
        wolves = self._wolves()
        for player in self.living.values():
            if isinstance(player, LittleGirl):
                player.peek(wolves)
        return Counter(wolf.choose_victim() for wolf in wolves.values())

    def _day(self) -> Counter[int]:
        self.votes = {}
        ballots: Counter[int] = Counter()
        for voter in self.rng.sample(list(self.living), len(self.living)):
            target = self.votes[voter] = self.living[voter].vote(highest(ballots))
            ballots[target] += 1
            if self.rules.setting is not Setting.PLAIN:
                self._show_vote(voter, target)
        self._score_moves()
        return ballots

    def _show_vote(self, voter: int, target: int) -> None:
        for seat, player in self.living.items():
            if seat == target:
                player.face_vote(voter, len(self.deaths) // 2 + 1, has_voted=seat in self.votes)
            elif seat != voter:
                player.watch_vote(voter, target)

    def _score_moves(self) -> None:
        for player in self.living.values():
            if not self.rules.score_votes_on_the_dead:
                self.updates.update(rose != self.is_wolf[seat] for seat, rose in player.moves)
            player.moves.clear()

    def _announce(self, dead: int) -> None:
        """Reveal a role. Everyone then judges those who voted for that player at the last vote."""
        self.deaths.append(dead)
        del self.living[dead]
        sign = 1 if self.is_wolf[dead] else -1
        voters = [voter for voter, target in self.votes.items() if target == dead and voter in self.living]
        for voter in voters:
            self.living[voter].record += sign
        for player in self.living.values():
            player.forget(dead)
            for voter in voters:
                if voter in player.trust:
                    player.trust[voter] += sign * VERDICT
                if voter in player.trust or self.rules.score_votes_on_the_dead:
                    self.updates[self.is_wolf[voter] != self.is_wolf[dead]] += 1
