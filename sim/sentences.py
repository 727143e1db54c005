"""Between the engine's statements and the protocol's sentences. The protocol counts seats from 1."""

from jinrolog.core import protocol
from jinrolog.core.records import Event
from jinrolog.sim.view import SKIP, Skip, Statement

WORD_BY_ROLE = {role: word for word, role in protocol.ROLE_BY_WORD.items()}


def sentence_of(said: Statement | Skip | None, speaker: int) -> str:
    """What the player in seat `speaker` sends to say this."""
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
