"""The three kinds of player: whom each trusts, how each votes, and what each makes of a vote."""

from collections.abc import Collection, Iterable, Mapping
from random import Random
from typing import ClassVar

from jinrolog.sim.millers_hollow.rules import (
    PEEK_CHANCE,
    RETALIATION_CHANCE,
    HollowRole,
    HollowRules,
    Setting,
)


def highest(scores: Mapping[int, int]) -> list[int]:
    """The seats that share the highest score."""
    best = max(scores.values(), default=0)
    return [seat for seat, score in scores.items() if score == best]


def lowest(scores: Mapping[int, int]) -> list[int]:
    """The seats that share the lowest score."""
    worst = min(scores.values(), default=0)
    return [seat for seat, score in scores.items() if score == worst]


class HollowPlayer:
    """What all roles have in common."""

    role: ClassVar[HollowRole]

    def __init__(self, strangers: Iterable[int], rules: HollowRules, rng: Random) -> None:
        self.rules = rules
        self.rng = rng
        self.trust = {seat: rng.randint(-1, 1) for seat in strangers}
        """A score for each living player whom this one might vote for."""
        self.moves: list[tuple[int, bool]] = []
        """Each change of a score during a vote: whose score, and whether it rose."""
        self.record = 0
        """Votes for players who died as werewolves, less votes for those who died as villagers."""
        self.hiding = False

    def vote(self, leaders: Collection[int]) -> int:
        """Vote by day. A player in hiding avoids the `leaders` of the count so far, if it can."""
        scores = self.trust
        if self.hiding:
            scores = {seat: score for seat, score in scores.items() if seat not in leaders} or scores
        self.hiding = False
        return self.rng.choice(self._favourites(scores))

    def forget(self, dead: int) -> None:
        """Drop a player who has died."""
        self.trust.pop(dead, None)

    def face_vote(self, voter: int, round_number: int, *, has_voted: bool) -> None:
        """React to being voted for."""
        if self.rules.setting is Setting.DYNAMIC and self._lies_low(has_voted):
            return
        chance = RETALIATION_CHANCE * (round_number if self.rules.retaliation_grows else 1)
        if self.rng.random() < chance:
            self._retaliate(voter)

    def watch_vote(self, voter: int, target: int) -> None:
        """React to a vote between two others."""
        raise NotImplementedError

    def _favourites(self, scores: Mapping[int, int]) -> list[int]:
        return lowest(scores)

    def _lies_low(self, has_voted: bool) -> bool:
        """Go into hiding if the role calls for it, and tell whether to forgo retaliation."""
        return False

    def _retaliate(self, voter: int) -> None:
        self._move_to_bottom(voter)

    def _move_to_bottom(self, seat: int, margin: int = 1) -> None:
        self.trust[seat] = min(self.trust.values()) - margin
        self.moves.append((seat, False))

    def _move_to_top(self, seat: int) -> None:
        self.trust[seat] = max(self.trust.values()) + 1
        self.moves.append((seat, True))


class HollowVillager(HollowPlayer):
    """Takes whoever it trusts most for the little girl: it shares her suspicions and defends her."""

    role = HollowRole.VILLAGER

    def watch_vote(self, voter: int, target: int) -> None:
        best = max(self.trust.values())
        trusts_voter = self.trust[voter] == best
        if self.trust[target] == best:
            self._move_to_bottom(voter)
        if trusts_voter:
            self._move_to_bottom(target, margin=0 if self.rules.following_only_ties else 1)


class HollowWerewolf(HollowPlayer):
    """Has no score for its partners. Its highest score marks the greatest threat, whom it kills at night."""

    role = HollowRole.WEREWOLF

    def choose_victim(self) -> int:
        """Vote by night."""
        return self.rng.choice(highest(self.trust))

    def watch_vote(self, voter: int, target: int) -> None:
        if self.rules.wolves_learn_from_wolves and voter not in self.trust:
            self._move_to_top(target)

    def _favourites(self, scores: Mapping[int, int]) -> list[int]:
        return highest(scores) if self.rules.wolves_lynch_most_trusted else lowest(scores)

    def _lies_low(self, has_voted: bool) -> bool:
        self.hiding = not has_voted and (self.record < 0 or not self.rules.hiding_needs_record)
        return not has_voted

    def _retaliate(self, voter: int) -> None:
        self._move_to_top(voter)


class LittleGirl(HollowPlayer):
    """Peeks at night. She votes for a werewolf she has seen, and trusts those who are at odds with one."""

    role = HollowRole.LITTLE_GIRL

    def __init__(self, strangers: Iterable[int], rules: HollowRules, rng: Random) -> None:
        super().__init__(strangers, rules, rng)
        self.seen: set[int] = set()
        self._pack_size = 0

    def peek(self, wolves: Collection[int]) -> None:
        """Try to glimpse the living `wolves`."""
        self._pack_size = max(len(wolves), self._pack_size)
        unseen = [wolf for wolf in wolves if wolf not in self.seen]
        if not self.rules.peek_at_each_wolf and unseen:
            unseen = [self.rng.choice(unseen)]
        self.seen.update(wolf for wolf in unseen if self.rng.random() < PEEK_CHANCE)
        if not self.rules.girl_counts_dead_wolves:
            self._pack_size = len(wolves)

    def forget(self, dead: int) -> None:
        super().forget(dead)
        self.seen.discard(dead)

    def watch_vote(self, voter: int, target: int) -> None:
        if len(self.seen) == self._pack_size:
            return
        suspects = self._favourites(self.trust)
        if voter in suspects:
            self._move_to_top(target)
        elif target in suspects:
            self._move_to_top(voter)

    def _favourites(self, scores: Mapping[int, int]) -> list[int]:
        return [seat for seat in scores if seat in self.seen] or lowest(scores)

    def _lies_low(self, has_voted: bool) -> bool:
        hides = self.record > 0 if self.rules.hiding_needs_record else not has_voted
        self.hiding = hides and not has_voted
        return hides
