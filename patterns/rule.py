"""A rule and its parts."""

from dataclasses import dataclass, field
from enum import IntEnum, StrEnum
from typing import TYPE_CHECKING, Any

import regex

from jinrolog.core.records import OpenKind
from jinrolog.core.roles import Role, Species
from jinrolog.patterns.compiler import Expression
from jinrolog.patterns.languages import JAPANESE, language_folders
from jinrolog.patterns.required_literals import RequiredLiterals

ON_FIRST_USE: Any = object()
"""Stands for a rule's `compiled` or `need`, which take seconds to work out for the whole rulebook."""


class Dialect(StrEnum):
    """A way of talking. The same words can differ in meaning: `●` is a wish on the BBS, a verdict live.

    The three listed are Japanese. Each other language is one more dialect, named by its code.

    >>> Dialect("en").language, Dialect.LIVE.language
    ('en', 'ja')
    """

    BBS = "bbs"  # 人狼BBS: long posts, with announcements in 【】
    LIVE = "live"  # るる鯖 and わかめて: short posts in real time, with circles for verdicts
    PROSE = "prose"  # AIWolf's natural-language games: whole sentences, addressed with @name

    @classmethod
    def _missing_(cls, value: object) -> Any:
        if value not in dialect_names():
            return None
        other = str.__new__(cls, value)
        other._name_ = other._value_ = str(value)
        return cls._value2member_map_.setdefault(value, other)

    @property
    def language(self) -> str:
        """The code of the language that is spoken."""
        return self.value if self.value in language_folders() else JAPANESE


def dialect_names() -> list[str]:
    """The name of every dialect, of every language."""
    return [*map(str, Dialect), *(code for code in language_folders() if code != JAPANESE)]


class RuleKind(OpenKind):
    """What a match means. A kind that begins with `x_` is a user's own, and is stored as it is found."""

    CO = "co"
    COUNTER_CO = "counter_co"  # a claim of whichever role was last claimed
    DENY_CO = "deny_co"
    RETRACT_CO = "retract_co"
    RESULT = "result"  # a seer's or a medium's, whichever the speaker claims to be
    DIVINED = "divined"
    IDENTIFIED = "identified"
    RETRACT_RESULT = "retract_result"
    GUARDED = "guarded"
    PARTNER = "partner"  # whom a freemason names as the other one
    ESTIMATE = "estimate"  # which role the speaker thinks a player has
    WILL_VOTE = "will_vote"
    CALL_EXECUTE = "call_execute"
    CALL_DIVINE = "call_divine"
    DECIDE_EXECUTE = "decide_execute"
    DECIDE_DIVINE = "decide_divine"
    EXAMINED = "examined"  # whom the speaker looked at, without the result
    ACK_CO = "ack_co"  # somebody else's claim
    ACK_RETRACT = "ack_retract"  # somebody else's retraction
    ACK_RESULT = "ack_result"  # somebody else's result
    ACK_SPLIT = "ack_split"  # that the seers disagree about a player
    ACK_EXECUTE = "ack_execute"  # who was executed
    ACK_ATTACK = "ack_attack"  # who was attacked
    VETO = "veto"  # words in which other rules' matches do not count


EVIDENCE_KINDS = frozenset(
    {RuleKind.EXAMINED, RuleKind.ACK_CO, RuleKind.ACK_RETRACT, RuleKind.ACK_RESULT, RuleKind.ACK_SPLIT}
)
"""Kinds whose matches are no candidates, but speak for or against other matches."""


class Strength(IntEnum):
    """How far a match can be trusted by itself."""

    WEAK = 1  # a hint, which counts only where the rest of the village bears it out
    NORMAL = 2
    STRONG = 3  # a formula that players keep for announcements


@dataclass(frozen=True, slots=True)
class Example:
    """A sentence, and the roles, names and species that its rule must read in it."""

    text: str
    reading: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True, eq=False)
class Rule:
    """One pattern of the rulebook. `role` and `species` apply where the pattern captures none."""

    id: str
    kind: RuleKind
    pattern: str
    source: str  # the rule's file
    compiled: regex.Pattern[str] = field(repr=False)
    need: RequiredLiterals = field(repr=False)  # the words without which the pattern cannot match
    strength: Strength = Strength.NORMAL
    role: Role | None = None
    species: Species | None = None
    blocks: frozenset[RuleKind] = frozenset()  # the kinds that a veto cancels
    examples: tuple[Example, ...] = ()
    counterexamples: tuple[str, ...] = ()
    bundled: bool = False
    dialects: frozenset[Dialect] = frozenset(Dialect)  # the ways of talking in which the rule applies
    expression: Expression | None = field(default=None, repr=False)  # makes what is given as `ON_FIRST_USE`
    any_mood: bool = False  # for a user's own kind: questions, suppositions and the like count too

    def __post_init__(self) -> None:
        for name in ("compiled", "need"):
            if getattr(self, name) is ON_FIRST_USE:
                object.__delattr__(self, name)

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> object:
            """Called only for a field that is not set yet."""
            if name not in ("compiled", "need"):
                raise AttributeError(f"a Rule has no attribute {name!r}")
            value = self.expression.compiled if name == "compiled" else self.expression.required
            object.__setattr__(self, name, value)
            return value


def hint_rule(rule_id: str, kind: RuleKind, pattern: str) -> Rule:
    """A weak rule that no rule file holds. A filter searches for its `pattern`, a cue, by itself."""
    expression = Expression(pattern, {}, fold=False)
    return Rule(
        rule_id, kind, pattern, __name__, ON_FIRST_USE, ON_FIRST_USE, Strength.WEAK, expression=expression
    )
