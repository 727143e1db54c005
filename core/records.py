"""A game as frozen records. Every reader returns these, and so does the simulator."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from jinrolog.core.roles import Role, Side, Species
from jinrolog.core.sources import SOURCES

WITHOUT_FREE_TALK = tuple(name for name, source in SOURCES.items() if not source.free_talk)
"""The sources whose logs bring their own events."""


class Basis(StrEnum):
    """How a fact is known."""

    RECORDED = "recorded"  # by the site or the server
    REPORTED = "reported"  # by the player who did it
    INFERRED = "inferred"


class Fate(StrEnum):
    """How a player's game ended."""

    SURVIVED = "survived"
    EXECUTED = "executed"
    ATTACKED = "attacked"
    SUDDEN = "sudden"
    CURSED = "cursed"  # taken along by a nekomata
    UNKNOWN = "unknown"


class Channel(StrEnum):
    """Who can read a post."""

    PUBLIC = "public"
    WOLF = "wolf"
    GRAVE = "grave"
    PRIVATE = "private"
    FREEMASON = "freemason"
    HAMSTER = "hamster"


class ActionKind(StrEnum):
    """What can be done to a player."""

    VOTE = "vote"
    EXECUTE = "execute"
    ATTACK = "attack"  # the wolves' choice, whether or not it kills
    ATTACK_VOTE = "attack_vote"  # one wolf's ballot, under AIWolf rules
    DIVINE = "divine"
    GUARD = "guard"


class OpenKind(StrEnum):
    """An enum of kinds that also takes a user's own, whose names begin with `x_`.

    >>> EventKind("x_roller").is_own, EventKind("x_roller") is EventKind("x_roller"), EventKind.CO.is_own
    (True, True, False)
    """

    @classmethod
    def _missing_(cls, value: object) -> Any:
        if not isinstance(value, str) or not re.fullmatch(r"x_\w+", value):
            return None
        own = str.__new__(cls, value)
        own._name_, own._value_ = value.upper(), value
        return cls._value2member_map_.setdefault(value, own)

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return type(self), (self.value,)  # by value, as another process may not have met this kind yet

    @property
    def is_own(self) -> bool:
        """Whether this is a user's kind."""
        return self.startswith("x_")


class EventKind(OpenKind):
    """What a public post can state. A user's own kind has whichever fields its rule captures."""

    CO = "co"  # role
    DENY_CO = "deny_co"  # role
    RETRACT_CO = "retract_co"  # role
    DIVINED = "divined"  # target, species
    IDENTIFIED = "identified"  # target, species
    RETRACT_RESULT = "retract_result"  # target, species
    GUARDED = "guarded"  # target
    ESTIMATE = "estimate"  # target, role
    WILL_VOTE = "will_vote"  # target
    CALL_EXECUTE = "call_execute"  # target: a wish (▼) or a request for votes
    CALL_DIVINE = "call_divine"  # target: a wish (●)
    DECIDE_EXECUTE = "decide_execute"  # target: the leader's last call of the day
    DECIDE_DIVINE = "decide_divine"  # target: the leader's last call of the day
    ACK_EXECUTE = "ack_execute"  # target: a remark on who was executed last night
    ACK_ATTACK = "ack_attack"  # target: a remark on who was attacked last night


@dataclass(frozen=True, slots=True)
class Player:
    """A seat in one village. `last_day` is the last day lived; an unknown fate has no basis."""

    name: str
    role: Role | None
    last_day: int
    fate: Fate = Fate.UNKNOWN
    fate_basis: Basis | None = None
    login: str | None = None  # who sat there: a login id, kept only on request, or an AIWolf team


@dataclass(frozen=True, slots=True)
class Post:
    """One utterance. Public posts are numbered from 1; the prologue is day 0."""

    post_no: int | None
    day: int
    speaker: str
    channel: Channel
    text: str
    turn: int | None = None  # AIWolf's talk turn


@dataclass(frozen=True, slots=True)
class PostLabel:
    """What るる鯖 shows beside a public post: its number within the day, or `⑮` if it has none."""

    post_no: int
    label: str


@dataclass(frozen=True, slots=True)
class Link:
    """Where the `words` of a post, such as `>>25` or `>>3:12`, lead on るる鯖.

    `post_no` and `cited_post` are None for a post that is not public.
    """

    day: int
    post_no: int | None
    speaker: str
    words: str
    cited_post: int | None


@dataclass(frozen=True, slots=True)
class Action:
    """A vote, execution or night action, dated by the day of the decision.

    `actor` is None where the village or the pack acts as one, or nobody knows who acted.
    """

    day: int
    kind: ActionKind
    actor: str | None
    target: str
    basis: Basis = Basis.RECORDED
    revote: int = 0  # 0 for the day's first ballot, 1 for the one after a tie


def inferred_deaths(players: Iterable[Player]) -> list[Action]:
    """The executions and attacks that these players' fates imply."""
    causes = {Fate.EXECUTED: ActionKind.EXECUTE, Fate.ATTACKED: ActionKind.ATTACK}
    dead = [player for player in players if player.fate in causes]
    return [Action(one.last_day, causes[one.fate], None, one.name, Basis.INFERRED) for one in dead]


@dataclass(frozen=True, slots=True)
class Event:
    """What `speaker` stated in public, true or not, dated by the day of the post.

    `span_start` and `span_end` are the character offsets of the words in post `post_no`.
    A candidate that a filter removed says why in `dropped`.
    """

    day: int
    post_no: int | None
    speaker: str
    kind: EventKind
    role: Role | None = None
    target: str | None = None
    species: Species | None = None
    rule_id: str | None = None
    span_start: int | None = None
    span_end: int | None = None
    dropped: str | None = None

    @property
    def provisional(self) -> bool:
        """Whether this is a leader's call that was announced as provisional, as its rule's id says."""
        return self.kind.startswith("decide_") and "provisional" in (self.rule_id or "")


class OpinionForm(StrEnum):
    """How an opinion is stated."""

    PROSE = "prose"  # in a sentence that names the player
    HEADING = "heading"  # in a comment under the player's name
    SCALE = "scale"  # by a place in a grey scale: 白 農＞屋＞者 黒
    CLAIMANTS = "claimants"  # in a guess at who is behind the claims: 農真 屋狂
    PACK = "pack"  # in a guess at the werewolves: 屋者の2狼
    PROTOCOL = "protocol"  # by AIWolf's ESTIMATE


@dataclass(frozen=True, slots=True)
class Opinion:
    """How `speaker` leans on `target` in one post, from -1 (trust) to 1 (suspicion).

    `words` state it, and stand between the character offsets `span_start` and `span_end` of the post.
    """

    day: int
    post_no: int | None
    speaker: str
    target: str
    lean: float
    form: OpinionForm = OpinionForm.PROSE
    words: str = ""
    span_start: int | None = None
    span_end: int | None = None


@dataclass(frozen=True, slots=True)
class Address:
    """A post turns to `target` by name. `form` is `question` (★), `answer` (☆) or `address` (@)."""

    day: int
    post_no: int | None
    speaker: str
    target: str
    form: str


@dataclass(frozen=True, slots=True)
class Notice:
    """A system message that its reader does not know."""

    day: int
    text: str


@dataclass(frozen=True, slots=True)
class Village:
    """One game, with players in seat order and everything else in the order it happened.

    `last_day` is the last day played, so an epilogue is day `last_day + 1`. A village with a
    `problem` is stored, but stays out of all statistics.
    """

    id: str
    source: str  # a key of `core.sources.SOURCES`
    winner: Side | None
    first_vote_day: int
    last_day: int
    players: tuple[Player, ...]
    posts: tuple[Post, ...] = ()
    actions: tuple[Action, ...] = ()
    events: tuple[Event, ...] = ()
    notices: tuple[Notice, ...] = ()
    collection: str | None = None  # the land (G), the contest (gat2017) or the simulated agent
    title: str | None = None
    problem: str | None = None
    finished: bool = True  # a game still in play has no winner, and stays out of all statistics
    opinions: tuple[Opinion, ...] = ()  # found by extraction; never part of a log
    post_labels: tuple[PostLabel, ...] = ()
    links: tuple[Link, ...] = ()


@dataclass(frozen=True, slots=True)
class Findings:
    """What extraction adds to one village. It fills gaps and never overrides the log."""

    village: str
    events: tuple[Event, ...] = ()  # dropped candidates too
    players: tuple[Player, ...] = ()  # those whose fate the talk reveals
    actions: tuple[Action, ...] = ()
    fingerprint: str | None = None  # of all that the findings depend on; equal ones need no second run
    opinions: tuple[Opinion, ...] | None = None  # None leaves the stored ones as they are
    addresses: tuple[Address, ...] | None = None  # likewise
    language: str | None = None  # of the talk: `ja`, `en`, or `unknown` if it could not be read
