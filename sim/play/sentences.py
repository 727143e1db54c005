"""Between the engine's statements and the protocol's sentences. The protocol counts seats from 1."""

import re
from typing import NamedTuple

from jinrolog.core import protocol
from jinrolog.core.records import Event
from jinrolog.sim.play.view import SKIP, Skip, Statement

WORD_BY_ROLE = {role: word for word, role in protocol.ROLE_BY_WORD.items()}


class ProtocolSentence(NamedTuple):
    """A sentence that an agent wrote itself, and all that it states."""

    text: str
    statements: list[Statement | Skip | None]


def read_sentence(text: str, speaker: int, seats: int) -> ProtocolSentence | None:
    """An agent's own sentence, or None if it is ungrammatical or names a seat that the game lacks."""
    text = " ".join(text.split())
    named = re.findall(r"Agent\[([0-9]+)\]", text)
    if protocol.parse_sentence(text) is None or not all(1 <= int(seat) <= seats for seat in named):
        return None
    return ProtocolSentence(text, statements_in(text, speaker, seats))


def sentence_of(said: Statement | ProtocolSentence | Skip | None, speaker: int) -> str:
    """What the player in seat `speaker` sends to say this."""
    if isinstance(said, ProtocolSentence):
        return said.text
    if not isinstance(said, Statement):
        return protocol.OVER if said is None else protocol.SKIP
    target = None if said.target is None else protocol.seat_name(said.target + 1)
    event = Event(0, None, protocol.seat_name(speaker + 1), said.kind, said.role, target, said.species)
    return protocol.write_sentence(event)


def statements_in(sentence: str, speaker: int, seats: int) -> list[Statement | Skip | None]:
    """All that a sentence states. One that states nothing an agent can read is a skip."""
    if sentence == protocol.OVER:
        return [None]
    statements: list[Statement | Skip | None] = []
    for event in protocol.read_events(sentence, speaker=protocol.seat_name(speaker + 1), day=0):
        target = None if event.target is None else protocol.seat_number(event.target) - 1
        if target is None or 0 <= target < seats:
            statements.append(Statement(event.kind, event.role, target, event.species))
    return statements or [SKIP]
