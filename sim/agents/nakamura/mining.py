"""Estimating the questionnaire's answers from games whose roles are known."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from jinrolog.core.errors import InputError, UsageError
from jinrolog.core.parallel import Progress, no_progress
from jinrolog.core.records import ActionKind, Basis, Fate, Village
from jinrolog.core.roles import Role, Species
from jinrolog.core.store import Store, require_villages
from jinrolog.sim.agents.nakamura.score_sums import Floats
from jinrolog.sim.agents.nakamura.scores import Answer, Scores
from jinrolog.sim.agents.nakamura.situations import (
    COLUMNS,
    SEER,
    WOLF,
    Act,
    Observer,
    column_of,
    occasion,
    open_claims,
    received,
    toward,
)
from jinrolog.sim.view import Statement

ENOUGH_CASES = 30
SOURCES = ("people", "programs")
"""In order of preference, since the questionnaire asked people."""


@dataclass(slots=True)
class _Count:
    """How often something held in a situation, and how often it would have by chance."""

    cases: int = 0
    seen: Floats = field(default_factory=lambda: np.zeros(1))
    expected: Floats = field(default_factory=lambda: np.zeros(1))

    def add(self, seen: Floats | float, expected: Floats | float) -> None:
        self.cases, self.seen, self.expected = self.cases + 1, self.seen + seen, self.expected + expected


@dataclass(slots=True)
class _Counts:
    roles: defaultdict[str, _Count] = field(default_factory=lambda: defaultdict(_Count))
    pairs: defaultdict[str, _Count] = field(default_factory=lambda: defaultdict(_Count))
    timing: defaultdict[str, _Count] = field(default_factory=lambda: defaultdict(_Count))


def estimate_scores(*stores: Store, progress: Progress = no_progress) -> Scores:
    """Scores from the stored games. A situation that people show too seldom is taken from programs."""
    if not stores:
        raise UsageError("scores are estimated from games; give at least one database.")
    counts = {source: _Counts() for source in SOURCES}
    done: set[str] = set()
    for store in stores:
        require_villages(store)
        usable = False
        for village in filter(_is_usable, store.villages(posts=False)):
            usable = True
            if village.id not in done:
                done.add(village.id)
                _Replay(village, counts["programs" if village.source == "aiwolf" else "people"]).run()
                progress(len(done), None)
        if not usable:
            raise InputError(
                str(store),
                "it has no played game with a seer, a medium and events; run `jinrolog extract`.",
            )
    scores = Scores(
        _answers([each.roles for each in counts.values()], _role_scores),
        _answers([each.pairs for each in counts.values()], _pair_score),
        _answers([each.timing for each in counts.values()], lambda count: count.seen / count.expected),
    )
    if not scores.roles:
        raise InputError(
            ", ".join(map(str, stores)), f"too few games show anything {ENOUGH_CASES} times; import more."
        )
    return scores


def _is_usable(village: Village) -> bool:
    """Small games without a medium are left out: their chances to claim are not the paper's."""
    played = village.source not in ("simulated", "aiwolf-nl") and not village.problem
    roles = {player.role for player in village.players}
    return played and bool(village.events) and None not in roles and roles >= {Role.SEER, Role.MEDIUM}


def _role_scores(count: _Count) -> Floats:
    """How far each role's share has gone from chance towards certainty."""
    return np.maximum(count.seen - count.expected, 0) / np.maximum(count.cases - count.expected, 1)


def _pair_score(count: _Count) -> Floats:
    """A half where pairs of werewolves are as common as by chance. One case more each keeps it defined."""
    return (count.seen + 1) / (count.seen + count.expected + 2)


def _answers(by_source: Sequence[dict[str, _Count]], score: Callable[[_Count], Floats]) -> dict[str, Answer]:
    answers: dict[str, Answer] = {}
    for source, counts in zip(SOURCES, by_source, strict=True):
        for name, count in counts.items():
            if name not in answers and count.cases >= ENOUGH_CASES:
                answers[name] = Answer(tuple(round(100 * each) for each in score(count)), count.cases, source)
    return answers


class _Replay:
    """One game, heard as the agents would hear it and checked against the true roles."""

    def __init__(self, village: Village, counts: _Counts) -> None:
        self._village, self._counts = village, counts
        self._seats = {player.name: seat for seat, player in enumerate(village.players)}
        self._roles = [column_of(player.role) for player in village.players]
        self._is = np.eye(len(COLUMNS))[self._roles]
        self._observer = Observer()
        self._alive: list[int] = []

    def run(self) -> None:
        """Only recorded ballots count: a vote known from the talk has been heard as a declaration."""
        village = self._village
        recorded = [action for action in village.actions if action.basis is Basis.RECORDED]
        for day in range(1, village.last_day + 1):
            self._alive = [seat for seat, player in enumerate(village.players) if player.last_day >= day]
            self._talk(day)
            votes = {
                self._seats[action.actor]: self._seats[action.target]
                for action in recorded
                if (action.day, action.kind, action.revote) == (day, ActionKind.VOTE, 0) and action.actor
            }
            for act in self._observer.count(votes):
                self._count(act)

    def _talk(self, day: int) -> None:
        """A chance to come out that another claim cuts short counts as half, as in a life table."""
        chances = self._chances(day)
        for event in self._village.events:
            if event.day == day and self._seats.get(event.speaker) in self._alive:
                speaker, before = self._seats[event.speaker], dict(self._observer.claims)
                said = Statement(event.kind, event.role, self._seats.get(event.target or ""), event.species)
                for act in self._observer.hear(day, speaker, said):
                    self._count(act)
                if self._observer.claims != before:
                    earlier, chances = chances, self._chances(day)
                    for (seat, claim), situation in earlier.items():
                        if chances.get((seat, claim)) != situation:
                            taken = self._observer.claims.get(seat) == claim
                            self._counts.timing[situation].add(taken, 1 if taken else 0.5)
        for situation in chances.values():
            self._counts.timing[situation].add(0, 1)

    def _chances(self, day: int) -> dict[tuple[int, int], str]:
        claims, roles = self._observer.claims, self._roles
        return {
            (seat, claim): occasion(
                roles[seat],
                claim,
                first_day=day == 1,
                claimants=len(self._observer.claimants(claim)),
                found_wolf=roles[seat] == claim and self._has_found_wolf(seat, day),
                fellow_claimed=roles[seat] == WOLF and any(roles[other] == WOLF for other in claims),
            )
            for seat in self._alive
            if seat not in claims
            for claim in open_claims(roles[seat])
        }

    def _has_found_wolf(self, seat: int, day: int) -> bool:
        village = self._village
        if self._roles[seat] == SEER:
            looked = [
                each.target for each in village.actions if each.kind is ActionKind.DIVINE and each.day < day
            ]
        else:
            looked = [
                each.name for each in village.players if each.fate is Fate.EXECUTED and each.last_day < day
            ]
        return any(self._roles[self._seats[name]] == WOLF for name in looked)

    def _count(self, act: Act) -> None:
        """An actor is compared with the living who claim the same, a target with the other players."""
        name, actor, target, species, joint = act
        claims, roles = self._observer.claims, self._counts.roles
        if not joint:
            peers = self._shares(seat for seat in self._alive if claims.get(seat) == claims.get(actor))
            roles[name].add(self._is[actor], peers)
        if target is None:
            return
        pool = self._alive if target in self._alive else range(len(self._roles))
        wolves, size = sum(self._roles[seat] == WOLF for seat in pool), len(pool)
        both = self._roles[actor] == self._roles[target] == WOLF
        self._counts.pairs[name].add(both, wolves * (wolves - 1) / (size * (size - 1)))
        if not joint:
            truth = Species.WEREWOLF if self._roles[target] == WOLF else Species.HUMAN
            roles[toward(name, truth)].add(self._is[actor], peers)
        if species:
            standings = ["contested" if len(self._observer.claimants(claims[actor])) > 1 else "sole"]
            for standing in standings + ["false"] * (self._roles[actor] != claims[actor]):
                chance = self._shares(seat for seat in pool if seat != actor)
                roles[received(name, standing)].add(self._is[target], chance)

    def _shares(self, seats: Iterable[int]) -> Floats:
        roles = [self._roles[seat] for seat in seats]
        return np.bincount(roles, minlength=len(COLUMNS)) / len(roles)
