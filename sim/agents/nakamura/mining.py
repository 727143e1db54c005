"""Estimating the questionnaire's answers from games whose roles are known."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from jinrolog.core.errors import InputError, UsageError
from jinrolog.core.public_events import Morning, TalkTurn
from jinrolog.core.records import ActionKind, Village
from jinrolog.core.replay import opening_state, public_events, seats_of
from jinrolog.core.roles import Role, Species
from jinrolog.core.sources import source_traits
from jinrolog.core.store.store import Store, require_villages
from jinrolog.core.support.parallel import Progress, no_progress
from jinrolog.sim.agents.nakamura.score_sums import Floats
from jinrolog.sim.agents.nakamura.scores import Answer, Scores
from jinrolog.sim.agents.nakamura.situations import (
    COLUMNS,
    SEER,
    WOLF,
    Act,
    column_of,
    occasion,
    open_claims,
    passing_acts,
    received,
    reporters,
    standing_acts,
    toward,
)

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
    """Estimate the scores that the Nakamura agents play by, from games whose roles are known.

    A situation needs 30 cases. One that people show too seldom is taken from contests between programs.

    Args:
        stores: Databases of extracted games. A game that is in several counts once.
        progress: Called with the number of games read.

    Returns:
        The scores. `save` writes them, and an agent's subclass takes them as its `scores`.
    """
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
                _GameCounter(
                    village, counts["people" if source_traits(village.source).people else "programs"]
                ).run()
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
    traits = source_traits(village.source)
    contest = traits.rules is not None and not traits.free_talk
    played = (traits.people or contest) and village.finished and not village.problem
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


class _GameCounter:
    """One game, heard as the agents would hear it and checked against the true roles."""

    def __init__(self, village: Village, counts: _Counts) -> None:
        self._village, self._counts, self._state = village, counts, opening_state(village)
        self._roles = [column_of(player.role) for player in village.players]
        self._is = np.eye(len(COLUMNS))[self._roles]
        self._first_day = max(village.first_vote_day - (source_traits(village.source).rules == "bbs"), 1)
        self._claims: dict[int, int] = {}  # the state's seers and mediums, with their columns
        self._open: dict[tuple[int, int], str] = {}  # by player and role, the occasions to come out

    def run(self) -> None:
        state, standing, counted = self._state, set[Act](), set[tuple[int, Act]]()
        for event in public_events(self._village, inferred=True):
            news, earlier = state.news, self._open
            state.apply(event)
            acts = list(passing_acts(event, counted))
            if isinstance(event, Morning):
                self._open = self._occasions()
                self._end_occasions(earlier, 1)
            elif isinstance(event, TalkTurn) and state.news != news:
                now = list(standing_acts(state))
                acts += [act for act in now if act.actor == event.speaker and act not in standing]
                standing = set(now)
                if (claims := reporters(state)) != self._claims:
                    self._claims = claims
                    self._open = still = self._occasions()
                    self._end_occasions(
                        dict(each for each in earlier.items() if each not in still.items()), 0.5
                    )
            for act in acts:
                if act.actor in state.alive:
                    self._count(act)
        self._end_occasions(self._open, 1)

    def _end_occasions(self, ended: dict[tuple[int, int], str], weight: float) -> None:
        """An occasion that another's claim cuts short has the `weight` of a half, as in a life table."""
        for (seat, claim), situation in ended.items():
            taken = self._state.claimed(seat) is COLUMNS[claim]
            self._counts.timing[situation].add(taken, 1 if taken else weight)

    def _occasions(self) -> dict[tuple[int, int], str]:
        state, claims, roles = self._state, self._claims, self._roles
        return {
            (seat, claim): occasion(
                roles[seat],
                claim,
                first_day=state.day == self._first_day,
                claimants=list(claims.values()).count(claim),
                found_wolf=roles[seat] == claim and self._has_found_wolf(claim),
                fellow_claimed=roles[seat] == WOLF and any(roles[other] == WOLF for other in claims),
            )
            for seat in state.alive
            if seat not in claims and state.day >= self._first_day
            for claim in open_claims(roles[seat])
        }

    def _has_found_wolf(self, role: int) -> bool:
        village, state = self._village, self._state
        looked: Iterable[int] = state.executed
        if role == SEER:
            divinations = (each for each in village.actions if each.kind is ActionKind.DIVINE)
            looked = (seats_of(village)[each.target] for each in divinations if each.day < state.day)
        return any(self._roles[seat] == WOLF for seat in looked)

    def _count(self, act: Act) -> None:
        """An actor is compared with the living who claim the same, a target with the other players.

        One who makes or retracts a claim is compared with those who stand as neither seer nor medium.
        """
        name, actor, target, species, joint = act
        alive, claims, roles = self._state.alive, self._claims, self._counts.roles
        if not joint:
            claim = None if target is None else claims.get(actor)
            peers = self._shares(seat for seat in alive if seat == actor or claims.get(seat) == claim)
            roles[name].add(self._is[actor], peers)
        if target is None:
            return
        pool = alive if target in alive else range(len(self._roles))
        wolves, size = sum(self._roles[seat] == WOLF for seat in pool), len(pool)
        both = self._roles[actor] == self._roles[target] == WOLF
        self._counts.pairs[name].add(both, wolves * (wolves - 1) / (size * (size - 1)))
        if not joint:
            truth = Species.WEREWOLF if self._roles[target] == WOLF else Species.HUMAN
            roles[toward(name, truth)].add(self._is[actor], peers)
        if species:
            standings = ["contested" if list(claims.values()).count(claims[actor]) > 1 else "sole"]
            for standing in standings + ["false"] * (self._roles[actor] != claims[actor]):
                chance = self._shares(seat for seat in pool if seat != actor)
                roles[received(name, standing)].add(self._is[target], chance)

    def _shares(self, seats: Iterable[int]) -> Floats:
        roles = [self._roles[seat] for seat in seats]
        return np.bincount(roles, minlength=len(COLUMNS)) / len(roles)
