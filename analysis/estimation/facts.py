"""The public state as arrays over seats, with the running counts that the networks' features need.

`PublicState` decides who lives, who claims what and which results stand. `Facts` passes each event on to
it, and copies what changed. It has no place for a true role, so no feature can see one.
"""

from collections import Counter
from copy import copy
from enum import IntEnum
from typing import Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from jinrolog.core.public_events import Ballot, Death, PublicEvent, Statement, TalkTurn
from jinrolog.core.records import EventKind
from jinrolog.core.roles import Role, Side, Species
from jinrolog.core.rule_sets import Rules
from jinrolog.core.state import PublicState, is_among

Floats: TypeAlias = NDArray[np.floating]
Flags: TypeAlias = NDArray[np.bool_]

ROLES = (Role.VILLAGER, Role.SEER, Role.MEDIUM, Role.BODYGUARD, Role.POSSESSED, Role.WEREWOLF)
"""The roles that the networks know."""

INDEX = {role: index for index, role in enumerate(dict.fromkeys((*ROLES, Role.FREEMASON, *Role)))}
NOBODY = NO_CLAIM = SILENT = -1
HUMAN, WOLF = 1, -1
VERDICT = {Species.HUMAN: HUMAN, Species.WEREWOLF: WOLF, None: 0}
TURNS = 10


class UtteranceKind(IntEnum):
    """The kinds of utterance in the paper's Table 1."""

    SKIP = 0
    VOTE = 1
    ESTIMATE = 2
    CO = 3
    DIVINED = 4
    IDENTIFIED = 5
    OPERATOR = 6


class Relation(IntEnum):
    """What one player can do to another in public."""

    VOTE = 0
    ACCUSE = 1  # a declared vote, or a call to execute
    PROBE = 2  # a call to divine
    SUSPECT = 3
    TRUST = 4
    CONDEMN = 5  # the leader's final call to execute


_RELATIONS = {
    EventKind.WILL_VOTE: Relation.ACCUSE,
    EventKind.CALL_EXECUTE: Relation.ACCUSE,
    EventKind.CALL_DIVINE: Relation.PROBE,
    EventKind.DECIDE_DIVINE: Relation.PROBE,
    EventKind.DECIDE_EXECUTE: Relation.CONDEMN,
}


class Facts:
    """One game, from an `opening` state that knows its cast. Square arrays go from speaker to target.

    `rules` and the `dummy`'s seat are for the exact reasoner, which is not asked without them.
    """

    def __init__(self, opening: PublicState, rules: Rules | None = None, dummy: int | None = None) -> None:
        self.state, self.gerd, self.rules, self.dummy = opening, opening.gerd, rules, dummy
        self.size = size = opening.size
        counts = Counter(opening.roles)
        self.cast = {role: counts[role] for role in INDEX if counts[role]}

        # Copies of the state.
        self.day, self.round = opening.day, opening.round
        self.alive = np.ones(size, bool)
        self.executed = np.zeros(size, bool)  # as recorded; talk-only logs record neither
        self.attacked = np.zeros(size, bool)
        self.death_round = np.zeros(size, np.int16)
        self.claim = np.full(size, NO_CLAIM, np.int8)
        self.claim_round = np.zeros(size, np.int16)
        self.claim_order = np.zeros(size, np.int32)
        self.denied = np.zeros((size, len(INDEX)), bool)
        self.divined = np.zeros((size, size), np.int8)  # HUMAN, WOLF or 0
        self.identified = np.zeros((size, size), np.int8)
        self.declared = np.full(size, NOBODY, np.int16)

        # Counts of its own.
        self.pressure = np.zeros(size, np.float32)  # how many called for one's execution on one's last day
        self.claims_dropped = np.zeros(size, np.int16)
        self.results_changed = np.zeros(size, np.int16)
        self.relations = np.zeros((len(Relation), size, size), np.int16)  # on how many earlier days
        self.relations_today = np.zeros((len(Relation), size, size), bool)
        self.broken_votes = np.zeros(size, np.int16)
        self.opening = np.full((size, TURNS), SILENT, np.int8)  # topics, on the first day with a vote
        self.posts = np.zeros((2, size), np.float32)  # in all, and today
        self.leans = np.zeros((2, size, size), np.float32)  # sums of opinions: in all, and today
        self.letters = np.zeros((2, size), np.float32)

    def snapshot(self) -> Self:
        """A copy that later events leave alone."""
        twin = copy(self)
        vars(twin).update(
            {name: value.copy() for name, value in vars(self).items() if hasattr(value, "copy")}
        )
        return twin

    def claims(self, role: Role) -> Flags:
        """Whose claim of this role stands."""
        claimed: Flags = self.claim == INDEX[role]
        return claimed

    def verdicts(self) -> NDArray[np.int8]:
        """The results of those who stand as seer or medium."""
        seers, mediums = self.claims(Role.SEER)[:, None], self.claims(Role.MEDIUM)[:, None]
        standing: NDArray[np.int8] = self.divined * seers + self.identified * mediums
        return standing

    def apply(self, event: PublicEvent) -> None:
        """Take in the next event."""
        news = self.state.news
        self.state.apply(event)
        if isinstance(event, TalkTurn):
            if isinstance(event.statement, Statement) and self.alive[event.speaker]:
                self._count_statement(event.speaker, event.statement)
                if self.state.news != news:
                    self._copy_claim_and_result(event.speaker, event.statement.target)
        elif isinstance(event, Ballot):
            for voter, target in () if event.revote else event.votes.items():
                self.relations_today[Relation.VOTE, voter, target] = True
                self.broken_votes[voter] += self.declared[voter] not in (NOBODY, target)
        elif isinstance(event, Death):
            self._copy_death(event.seat)
        else:
            self._begin_day()

    def note_topic(self, speaker: int, turn: int, topic: UtteranceKind) -> None:
        """Note the kind of an AIWolf utterance. Several in one turn make a compound sentence."""
        if self.round == 1 and turn < TURNS:
            self.opening[speaker, turn] = (
                topic if self.opening[speaker, turn] == SILENT else UtteranceKind.OPERATOR
            )

    def note_post(self, speaker: int, letters: int) -> None:
        """Note how much somebody wrote in their own words."""
        self.posts[:, speaker] += 1
        self.letters[:, speaker] += letters

    def note_opinion(self, speaker: int, target: int, lean: float) -> None:
        """Note how somebody leant on another in a post."""
        self.leans[:, speaker, target] += lean

    def _count_statement(self, speaker: int, statement: Statement) -> None:
        kind, role, target, _ = statement
        if target is None:
            if role is not None:
                self.denied[speaker, INDEX[role]] = is_among(speaker, self.state.denials.get(role, 0))
        elif kind in _RELATIONS:
            self.relations_today[_RELATIONS[kind], speaker, target] = True
            self.declared[speaker] = self.state.declared_votes.get(speaker, NOBODY)
        elif kind is EventKind.ESTIMATE and role is not None:
            hostile = role.side is Side.WEREWOLF
            self.relations_today[Relation.SUSPECT if hostile else Relation.TRUST, speaker, target] = True

    def _copy_claim_and_result(self, speaker: int, target: int | None) -> None:
        claim = self.state.claims.get(speaker)
        if (index := NO_CLAIM if claim is None else INDEX[claim.role]) != self.claim[speaker]:
            self.claims_dropped[speaker] += self.claim[speaker] > INDEX[Role.VILLAGER]
            self.claim[speaker], self.claim_round[speaker] = index, self.round
            self.claim_order[speaker] = self.state.claim_changes
        if target is not None:
            for role, results in ((Role.SEER, self.divined), (Role.MEDIUM, self.identified)):
                verdict = VERDICT[self.state.results(speaker, role).of(target)]
                self.results_changed[speaker] += results[speaker, target] * verdict < 0
                results[speaker, target] = verdict

    def _copy_death(self, seat: int) -> None:
        if self.alive[seat]:
            self.alive[seat], self.death_round[seat] = False, self.round
            self.executed[seat], self.attacked[seat] = seat in self.state.executed, seat in self.state.killed
            calls = self.relations_today[:, :, seat].sum(axis=1)
            self.pressure[seat] = calls[Relation.ACCUSE] + 3 * calls[Relation.CONDEMN]

    def _begin_day(self) -> None:
        self.day, self.round = self.state.day, self.state.round
        self.relations += self.relations_today
        self.relations_today[:] = False
        self.declared[:] = NOBODY
        self.posts[1] = self.letters[1] = self.leans[1] = 0
