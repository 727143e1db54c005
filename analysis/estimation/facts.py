"""What everybody in a village knows, as arrays over seats.

A stored game and a live one both fill a `Facts`, and every feature is computed from it. It has no
place for a true role, so no feature can see one.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from copy import copy
from enum import IntEnum
from typing import Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from jinrolog.core.records import EventKind, Fate
from jinrolog.core.roles import Role, Species

Floats: TypeAlias = NDArray[np.floating]
Flags: TypeAlias = NDArray[np.bool_]

ROLES = (Role.VILLAGER, Role.SEER, Role.MEDIUM, Role.BODYGUARD, Role.POSSESSED, Role.WEREWOLF)
"""The roles that the networks know."""

INDEX = {role: index for index, role in enumerate(dict.fromkeys((*ROLES, *Role)))}
NOBODY = NO_CLAIM = SILENT = -1
HUMAN, WOLF = 1, -1
VERDICT = {Species.HUMAN: HUMAN, Species.WEREWOLF: WOLF}
TURNS = 10


class Topic(IntEnum):
    """The kinds of utterance in the paper's Table 1."""

    SKIP = 0
    VOTE = 1
    ESTIMATE = 2
    CO = 3
    DIVINED = 4
    IDENTIFIED = 5
    OPERATOR = 6


class Tie(IntEnum):
    """What one player can do to another in public."""

    VOTE = 0
    ACCUSE = 1  # a declared vote, or a call to execute
    PROBE = 2  # a call to divine
    SUSPECT = 3
    TRUST = 4
    SENTENCE = 5  # the leader's final call to execute


_TIES = {
    EventKind.WILL_VOTE: Tie.ACCUSE,
    EventKind.CALL_EXECUTE: Tie.ACCUSE,
    EventKind.CALL_DIVINE: Tie.PROBE,
    EventKind.DECIDE_DIVINE: Tie.PROBE,
    EventKind.DECIDE_EXECUTE: Tie.SENTENCE,
}


class Facts:
    """The public state of one game. Square arrays go from the speaker's row to the target's column."""

    def __init__(self, cast: Iterable[Role], first_vote_day: int, gerd: int | None = None) -> None:
        counts = Counter(cast)
        self.cast = {role: counts[role] for role in INDEX if counts[role]}
        self.size = size = counts.total()
        self.first_vote_day, self.gerd = first_vote_day, gerd
        self.day = first_vote_day - 1
        self.news = 0  # grows with each claim, result and death
        self.alive = np.ones(size, bool)
        self.executed = np.zeros(size, bool)  # as recorded; talk-only logs record neither
        self.attacked = np.zeros(size, bool)
        self.death_round = np.zeros(size, np.int16)
        self.pressure = np.zeros(size, np.float32)  # how hard the talk of one's last day asked for one's life
        self.said_executed = np.zeros(size, np.int16)  # how many remarks give this cause of death
        self.said_attacked = np.zeros(size, np.int16)
        self.claim = np.full(size, NO_CLAIM, np.int8)
        self.claim_round = np.zeros(size, np.int16)
        self.claim_order = np.zeros(size, np.int32)
        self.claims_dropped = np.zeros(size, np.int16)
        self.denied = np.zeros((size, len(INDEX)), bool)
        self.divined = np.zeros((size, size), np.int8)  # HUMAN, WOLF or 0
        self.identified = np.zeros((size, size), np.int8)
        self.results_changed = np.zeros(size, np.int16)
        self.ties = np.zeros((len(Tie), size, size), np.int16)  # on how many earlier days
        self.ties_today = np.zeros((len(Tie), size, size), bool)
        self.declared = np.full(size, NOBODY, np.int16)
        self.broken_votes = np.zeros(size, np.int16)
        self.opening = np.full((size, TURNS), SILENT, np.int8)  # topics, on the first day with a vote
        self.posts = np.zeros((2, size), np.float32)  # in all, and today
        self.letters = np.zeros((2, size), np.float32)

    @property
    def round(self) -> int:
        """The day, counted so that the first vote is on day 1 whatever the rules."""
        return self.day - self.first_vote_day + 1

    def snapshot(self) -> Self:
        """A copy that later news leaves alone."""
        twin = copy(self)
        vars(twin).update({name: copy(value) for name, value in vars(self).items()})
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

    def hear(
        self, speaker: int, kind: EventKind, role: Role | None, target: int | None, species: Species | None
    ) -> None:
        """Take in one statement. One that lacks a part it needs says nothing."""
        if target is None:
            if role is not None:
                self._hear_claim(speaker, kind, role)
        elif kind in _TIES:
            self.ties_today[_TIES[kind], speaker, target] = True
            if kind is EventKind.WILL_VOTE:
                self.declared[speaker] = target
        elif kind is EventKind.ESTIMATE and role is not None:
            hostile = role in (Role.WEREWOLF, Role.POSSESSED)
            self.ties_today[Tie.SUSPECT if hostile else Tie.TRUST, speaker, target] = True
        elif kind in (EventKind.ACK_EXECUTE, EventKind.ACK_ATTACK):
            (self.said_executed if kind is EventKind.ACK_EXECUTE else self.said_attacked)[target] += 1
        elif kind is EventKind.RETRACT_RESULT:
            self.divined[speaker, target] = self.identified[speaker, target] = 0
            self.news += 1
        elif kind in (EventKind.DIVINED, EventKind.IDENTIFIED) and species is not None:
            self._hear_result(speaker, kind, target, VERDICT[species])

    def note_topic(self, speaker: int, turn: int, topic: Topic) -> None:
        """Note the kind of an AIWolf utterance. Several in one turn make a compound sentence."""
        if self.round == 1 and turn < TURNS:
            self.opening[speaker, turn] = topic if self.opening[speaker, turn] == SILENT else Topic.OPERATOR

    def note_post(self, speaker: int, letters: int) -> None:
        """Note how much somebody wrote in their own words."""
        self.posts[:, speaker] += 1
        self.letters[:, speaker] += letters

    def end_day(self, votes: Mapping[int, int], deaths: Mapping[int, Fate]) -> None:
        """Take in the day's first ballot and who is dead the next morning, and begin that morning."""
        for voter, target in votes.items():
            self.ties_today[Tie.VOTE, voter, target] = True
            self.broken_votes[voter] += self.declared[voter] not in (NOBODY, target)
        for seat, fate in deaths.items():
            self.alive[seat], self.death_round[seat] = False, self.round
            self.executed[seat], self.attacked[seat] = fate is Fate.EXECUTED, fate is Fate.ATTACKED
            calls = self.ties_today[:, :, seat].sum(axis=1)
            self.pressure[seat] = calls[Tie.ACCUSE] + 3 * calls[Tie.SENTENCE]
        self.ties += self.ties_today
        self.ties_today[:] = False
        self.declared[:] = NOBODY
        self.posts[1] = self.letters[1] = 0
        self.day += 1
        self.news += 1

    def _hear_claim(self, speaker: int, kind: EventKind, role: Role) -> None:
        if kind is EventKind.CO:
            self._claim(speaker, INDEX[role])
        elif kind is EventKind.DENY_CO:
            self.denied[speaker, INDEX[role]] = True
        elif kind is EventKind.RETRACT_CO and self.claim[speaker] == INDEX[role]:
            self._claim(speaker, NO_CLAIM)

    def _claim(self, speaker: int, claim: int) -> None:
        if claim != self.claim[speaker]:
            self.news += 1
            self.claims_dropped[speaker] += self.claim[speaker] > INDEX[Role.VILLAGER]
            self.claim[speaker], self.claim_round[speaker] = claim, self.round
            self.claim_order[speaker] = self.news

    def _hear_result(self, speaker: int, kind: EventKind, target: int, verdict: int) -> None:
        seer = kind is EventKind.DIVINED
        results = self.divined if seer else self.identified
        if self.claim[speaker] == NO_CLAIM:  # to report is to claim
            self._claim(speaker, INDEX[Role.SEER if seer else Role.MEDIUM])
        if results[speaker, target] != verdict:
            self.results_changed[speaker] += results[speaker, target] != 0
            results[speaker, target] = verdict
            self.news += 1
