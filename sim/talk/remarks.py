"""What a player can say who has nothing to state, by the public state alone."""

from collections.abc import Iterator

from jinrolog.core.public_events import Statement
from jinrolog.core.records import EventKind
from jinrolog.core.roles import Role, Species
from jinrolog.core.state import PublicState, seats_in
from jinrolog.sim.talk.topics import (
    POWERS,
    Topic,
    execution_calls,
    executions_left,
    greys,
    has_confessed,
    is_against,
    seers_saying,
    statements_of,
)


def occasion_of(topic: Topic, day: int) -> object:
    """What two remarks share if making both would be a repetition."""
    if topic.key in ("question", "suspected_me", "no_victim"):
        return topic.key, day
    if topic.key in ("black_on_me", "called_on_me"):
        return "protest", topic.target, day
    return topic._replace(by=None)


def protests_for(state: PublicState, seat: int) -> Iterator[Topic]:
    """What has been said against a player today."""
    if not has_confessed(state, seat):
        for by, said in _today(state, EventKind.DIVINED):
            if (said.target, said.species) == (seat, Species.WEREWOLF):
                yield Topic("black_on_me", seat, by)
        if seat in execution_calls(state).values():
            yield Topic("called_on_me", seat)
        elif doubters := [
            by for by, said in _today(state, EventKind.ESTIMATE) if said.target == seat and is_against(said)
        ]:
            yield Topic("suspected_me", seat, doubters[0])


def remarks_for(state: PublicState, seat: int, turn: int) -> Iterator[Topic]:
    """What a player could remark on in this turn of the day, the most pressing first."""
    if state.round < 1:
        yield from (Topic(key, seat) for key in ("greeting", "eve", "resolve"))
        return
    yield from protests_for(state, seat)
    spoken = {talk.speaker for talk, _ in statements_of(state) if talk.day == state.day}
    is_early = not (state.declared_votes or execution_calls(state))
    if is_early:
        yield from _on_the_results(state, seat)
        yield from _on_the_night(state, is_first_word=not spoken)
        yield from _on_the_claims(state, seat)
        if turn and not state.claimants(Role.SEER):
            yield Topic("no_seer")
    left, unjudged = executions_left(state), greys(state)
    yield Topic("executions_left", number=left) if left > 1 else Topic("last_chance", number=len(state.alive))
    if is_early and turn and state.claimants(Role.SEER) and len(unjudged) > 1:
        yield Topic("greys", number=len(unjudged))
    silent = [other for other in state.alive if other != seat and other not in spoken]
    if silent and spoken and turn > 1:
        asked = min(silent, key=lambda other: (other - seat - state.day) % state.size)
        yield Topic("question", asked)


def _today(state: PublicState, kind: EventKind) -> list[tuple[int, Statement]]:
    return [
        (talk.speaker, said)
        for talk, said in statements_of(state)
        if (talk.day, said.kind) == (state.day, kind)
    ]


def _on_the_results(state: PublicState, seat: int) -> Iterator[Topic]:
    for by, (_, _, target, species) in _today(state, EventKind.DIVINED):
        if state.claimed(by) is not Role.SEER or state.claimed(seat) is Role.SEER:
            continue
        if target is None or target not in state.alive:
            continue
        if target == seat:
            if species is Species.HUMAN and not has_confessed(state, seat):
                yield Topic("white_on_me", seat, by)
        elif all(seers_saying(state, target, verdict) for verdict in Species):
            yield Topic("split", target)
        elif species is Species.WEREWOLF:
            yield Topic("black", target, by)
    for by, (_, _, target, species) in _today(state, EventKind.IDENTIFIED):
        is_fresh = target is not None and state.executed.get(target) == state.day - 1
        if is_fresh and state.claimed(seat) is not Role.MEDIUM:
            yield Topic("human_executed" if species is Species.HUMAN else "wolf_executed", target, by)


def _on_the_night(state: PublicState, *, is_first_word: bool) -> Iterator[Topic]:
    victims = [victim for victim, day in state.killed.items() if day == state.day - 1]
    for victim in victims:
        role = state.claimed(victim)
        yield (
            Topic("claimant_victim", victim, role=role)
            if role in (Role.SEER, Role.MEDIUM)
            else Topic("victim", victim)
        )
    if not victims and state.round > 1:
        yield Topic("no_victim")
    elif not victims and is_first_word:
        yield Topic("morning")


def _on_the_claims(state: PublicState, seat: int) -> Iterator[Topic]:
    for role in POWERS:
        claimants = seats_in(state.claimants(role))
        is_news = any(state.claims[claimant].day == state.day for claimant in claimants)
        if is_news and seat not in claimants and state.roles.count(role) == 1:
            if len(claimants) > 1:
                yield Topic("contested", role=role, number=len(claimants))
            else:
                yield Topic("uncontested", claimants[0], role=role)
    yield from (Topic("retracted", by) for by, _ in _today(state, EventKind.RETRACT_CO) if by != seat)
