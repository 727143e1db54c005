"""The AIWolf protocol, versions 0.3 to 0.6: sentences to events, and events to sentences."""

import re
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeAlias

from jinrolog.core.errors import UsageError
from jinrolog.core.records import Event, EventKind
from jinrolog.core.roles import Role, Species

SKIP = "Skip"
OVER = "Over"
ANY = "ANY"

ROLE_BY_WORD = {
    word: Role[word]
    for word in ("VILLAGER", "SEER", "MEDIUM", "BODYGUARD", "POSSESSED", "WEREWOLF", "FREEMASON")
} | {"FOX": Role.HAMSTER}
"""The protocol's roles. Its fox is the third side that 人狼BBS calls the hamster."""

_Content: TypeAlias = tuple[EventKind, Role | None, str | None, Species | None]

_WORD_BY_ROLE = {role: word for word, role in ROLE_BY_WORD.items()}
_AGENT = re.compile(r"Agent\[([0-9]{1,3})\]|ANY")
_NUMBER = re.compile("[0-9]{1,4}")
_ROLE = re.compile("|".join([*ROLE_BY_WORD, ANY]))
_SPECIES = re.compile("HUMAN|WEREWOLF|ANY")
_TALK = (re.compile("TALK|WHISPER"), re.compile("day[0-9]{1,4}"), re.compile("ID:-?[0-9]{1,6}"))
_ARGUMENTS: dict[str, tuple[re.Pattern[str], ...]] = {
    **dict.fromkeys((SKIP, OVER, "ForceSkip", "BECAUSE", "NOT", "AND", "OR", "XOR"), ()),
    **dict.fromkeys(("ESTIMATE", "COMINGOUT"), (_AGENT, _ROLE)),
    **dict.fromkeys(("DIVINED", "IDENTIFIED"), (_AGENT, _SPECIES)),
    **dict.fromkeys(("DIVINATION", "GUARD", "GUARDED", "VOTE", "VOTED", "ATTACK", "ATTACKED"), (_AGENT,)),
    **dict.fromkeys(("REQUEST", "INQUIRE"), (_AGENT,)),
    **dict.fromkeys(("AGREE", "DISAGREE"), _TALK),
    "DAY": (_NUMBER,),
}
_MANY = range(1, 10_000)
_OPERANDS = {"AND": _MANY, "OR": _MANY, "BECAUSE": range(2, 3), "XOR": range(2, 3)} | dict.fromkeys(
    ("REQUEST", "INQUIRE", "DAY", "NOT"), range(1, 2)
)
_MAX_DEPTH = 50
_MAX_LENGTH = 20_000

_STATEMENTS = {
    "COMINGOUT": EventKind.CO,
    "ESTIMATE": EventKind.ESTIMATE,
    "DIVINED": EventKind.DIVINED,
    "IDENTIFIED": EventKind.IDENTIFIED,
    "GUARDED": EventKind.GUARDED,
    "VOTE": EventKind.WILL_VOTE,
}
_REQUESTS = {"VOTE": EventKind.CALL_EXECUTE, "DIVINATION": EventKind.CALL_DIVINE}
_DENIALS = {"COMINGOUT": EventKind.DENY_CO}
_SENTENCES = {
    EventKind.CO: "COMINGOUT {speaker} {role}",
    EventKind.DENY_CO: "NOT (COMINGOUT {speaker} {role})",
    EventKind.ESTIMATE: "ESTIMATE {target} {role}",
    EventKind.DIVINED: "DIVINED {target} {species}",
    EventKind.IDENTIFIED: "IDENTIFIED {target} {species}",
    EventKind.GUARDED: "GUARDED {target}",
    EventKind.WILL_VOTE: "VOTE {target}",
    EventKind.CALL_EXECUTE: "REQUEST ANY (VOTE {target})",
    EventKind.DECIDE_EXECUTE: "REQUEST ANY (VOTE {target})",
    EventKind.CALL_DIVINE: "REQUEST ANY (DIVINATION {target})",
    EventKind.DECIDE_DIVINE: "REQUEST ANY (DIVINATION {target})",
}


@dataclass(frozen=True, slots=True)
class Sentence:
    """A parsed sentence: `[subject] VERB arguments... (operand)...`. Only operators have operands."""

    verb: str
    subject: str | None = None
    arguments: tuple[str, ...] = ()
    operands: tuple["Sentence", ...] = ()


class _UngrammaticalError(Exception):
    """The text is not a sentence of the protocol."""


def seat_name(seat: int) -> str:
    """The protocol's name for a seat, counted from 1: `Agent[03]`."""
    return f"Agent[{seat:02}]"


def seat_number(name: str) -> int:
    """The seat, counted from 1, that `Agent[03]` names."""
    match = _AGENT.fullmatch(name)
    if match is None or match[1] is None:
        raise UsageError(f"{name!r} is no AIWolf seat; seats are written like Agent[03].")
    return int(match[1])


def parse_sentence(text: str) -> Sentence | None:
    """The structure of a sentence, or None if it is not in the protocol. INQUESTED becomes IDENTIFIED."""
    return _parse(text) if len(text) <= _MAX_LENGTH else None


def read_events(text: str, *, speaker: str, day: int, post_no: int | None = None) -> tuple[Event, ...]:
    """What `speaker` states in a sentence, each thing once. Text that is no sentence states nothing.

    AND, DAY and both sides of BECAUSE assert their operands. OR, XOR and INQUIRE assert nothing, and nor
    does a sentence about what somebody else did. REQUEST gives calls only, and NOT only a denied role.
    """
    stated = _stated(text, speaker) if len(text) <= _MAX_LENGTH else ()
    return tuple([Event(day, post_no, speaker, *content) for content in stated])


def write_sentence(event: Event) -> str:
    """The sentence that states `event`, or Skip if the protocol has none, as for a retraction."""
    words = {
        "speaker": event.speaker,
        "target": event.target or ANY,
        "role": _WORD_BY_ROLE.get(event.role, ANY) if event.role else ANY,
        "species": event.species.name if event.species else ANY,
    }
    return _SENTENCES.get(event.kind, SKIP).format_map(words)


@lru_cache(maxsize=16384)
def _stated(text: str, speaker: str) -> tuple[_Content, ...]:
    sentence = _parse(text)
    leaves = _assertions(sentence, speaker) if sentence else ()
    return tuple(dict.fromkeys(filter(None, (_content(kind, leaf, speaker) for kind, leaf in leaves))))


@lru_cache(maxsize=4096)
def _parse(text: str) -> Sentence | None:
    words = deque(text.replace("(", " ( ").replace(")", " ) ").split())
    try:
        sentence = _sentence(words, 0)
    except (_UngrammaticalError, IndexError):
        return None
    return None if words else sentence


def _sentence(words: deque[str], depth: int) -> Sentence:
    subject = _argument(words, _AGENT) if _AGENT.fullmatch(words[0]) else None
    verb = words.popleft().replace("INQUESTED", "IDENTIFIED")
    if verb not in _ARGUMENTS or depth > _MAX_DEPTH:
        raise _UngrammaticalError
    if verb == "REQUEST" and words[0] == "(":  # version 0.4 names no addressee
        words.appendleft(ANY)
    arguments = tuple(_argument(words, form) for form in _ARGUMENTS[verb])
    operands = []
    while words and words[0] == "(":
        words.popleft()
        operands.append(_sentence(words, depth + 1))
        if words.popleft() != ")":
            raise _UngrammaticalError
    if len(operands) not in _OPERANDS.get(verb, range(1)):
        raise _UngrammaticalError
    return Sentence(verb, subject, arguments, tuple(operands))


def _argument(words: deque[str], form: re.Pattern[str]) -> str:
    match = form.fullmatch(words.popleft())
    if match is None:
        raise _UngrammaticalError
    return seat_name(int(match[1])) if match.lastindex else match[0]


def _assertions(sentence: Sentence, speaker: str) -> Iterator[tuple[EventKind, Sentence]]:
    if sentence.subject not in (None, speaker):
        return
    if sentence.verb in _STATEMENTS:
        yield _STATEMENTS[sentence.verb], sentence
    for operand in sentence.operands:
        if sentence.verb in ("AND", "DAY", "BECAUSE"):
            yield from _assertions(operand, speaker)
        elif sentence.verb == "REQUEST":
            yield from _requests(operand)
        elif sentence.verb == "NOT" and operand.verb in _DENIALS and operand.subject in (None, speaker):
            yield _DENIALS[operand.verb], operand


def _requests(sentence: Sentence) -> Iterator[tuple[EventKind, Sentence]]:
    if sentence.verb in _REQUESTS:
        yield _REQUESTS[sentence.verb], sentence
    elif sentence.verb == "AND":
        for operand in sentence.operands:
            yield from _requests(operand)


def _content(kind: EventKind, leaf: Sentence, speaker: str) -> _Content | None:
    if ANY in leaf.arguments:
        return None
    target, word = leaf.arguments[0], leaf.arguments[-1]
    if leaf.verb == "COMINGOUT":
        return (kind, ROLE_BY_WORD[word], None, None) if target == speaker else None
    role = ROLE_BY_WORD[word] if leaf.verb == "ESTIMATE" else None
    species = Species[word] if leaf.verb in ("DIVINED", "IDENTIFIED") else None
    return kind, role, target, species
