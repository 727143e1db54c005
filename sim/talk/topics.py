"""The public facts that a player can give as the reason for a statement."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from jinrolog.core.public_events import Statement, TalkTurn
from jinrolog.core.records import EventKind
from jinrolog.core.roles import Role, Side, Species
from jinrolog.core.state import PublicState

AGAINST = (EventKind.WILL_VOTE, EventKind.CALL_EXECUTE, EventKind.DECIDE_EXECUTE)
"""The statements that would have their target executed."""

RESULTS = (EventKind.DIVINED, EventKind.IDENTIFIED)

POWERS = (Role.SEER, Role.MEDIUM, Role.BODYGUARD)


class Topic(NamedTuple):
    """The key of a phrase in phrases.toml, and what fills its slots."""

    key: str
    target: int | None = None
    by: int | None = None
    role: Role | None = None
    number: int = 0


class Reply(NamedTuple):
    """An answer: one of the phrases' [replies], followed by one of their [reasons] or by a statement."""

    phrase: Topic | None = None
    reason: Topic | None = None
    statement: Statement | None = None


_GROUNDS = {
    "forced_win": "forced_win",
    "confessed": "confessed",
    "broken_claim": "broken",
    "own_result": "own_black",
    "proposals": "asked_for",
    "claimed_today": "claimed_today",
    "werewolf_worlds": "likely_werewolf",
    "true_worlds": "likely_fake",
    "werewolf_worlds=100": "certain_werewolf",
    "true_worlds=0": "broken",
    "verdicts=split": "split",
    "claim=none": "no_claim",
    "claim=retracted": "retracted",
    "rivals=attacked": "rival_attacked",
    "rivals=executed": "rival_executed",
}
"""The reason that words a feature of the model, or one value of it."""

_OF_CLAIMANTS: tuple[str, ...] = ("likely_fake", "broken", "claimed_today")
_OF_EXECUTIONS = ("forced_win", "called", "asked_for", "no_claim", "rival_executed")  # no cause for suspicion
_MOST_REASONS = 2


def reasons_from(
    grounds: Iterable[tuple[str, str | int]], state: PublicState, seat: int, said: Statement
) -> list[Topic]:
    """The strongest public features that moved an agent to a statement, of those that a player could say."""
    assert said.target is not None
    reasons = [why for ground in grounds for why in _worded(ground, state, seat, said.target)]
    unfit = () if state.claimed(said.target) in POWERS else _OF_CLAIMANTS
    unfit += _OF_EXECUTIONS if said.kind is EventKind.ESTIMATE else ()
    return [why for why in dict.fromkeys(reasons) if why.key not in unfit][:_MOST_REASONS]


def _worded(ground: tuple[str, str | int], state: PublicState, seat: int, target: int) -> list[Topic]:
    (feature, value), role = ground, state.claimed(target)
    if feature == "call" and isinstance(value, int):
        return [Topic("called", by=value)]
    if feature == "standing":
        return [Topic("suspected")] if state.table_lean(target) > 0 else []
    if ground == ("verdicts", "werewolf"):
        accusers = seers_saying(state, target, Species.WEREWOLF)
        return [Topic("own_black") if by == seat else Topic("black", by=by) for by in accusers]
    if ground == ("rivals", "alive") and role:
        return [Topic("rival") if _are_rivals(state, seat, target) else Topic("contested", role=role)]
    if ground == ("verdicts", "none"):  # the feature does not count the results of a broken seer
        return [Topic("no_result")] if target in greys(state) else []
    key = _GROUNDS.get(f"{feature}={value}", _GROUNDS.get(feature))
    return [Topic(key)] if key else []


def is_against(said: Statement) -> bool:
    """Whether a statement suspects its target or would have them executed."""
    is_suspicion = (
        said.kind is EventKind.ESTIMATE and said.role is not None and said.role.side is Side.WEREWOLF
    )
    return is_suspicion or said.kind in AGAINST


def greys(state: PublicState) -> list[int]:
    """The living who claim no power, and on whom no standing seer has a result."""
    judged = {seat for seat in state.alive for species in Species if seers_saying(state, seat, species)}
    return [
        seat for seat in state.alive if seat not in judged and state.claimed(seat) in (None, Role.VILLAGER)
    ]


def executions_left(state: PublicState) -> int:
    """How many executions remain, today's included, if each attack kills."""
    return (len(state.alive) - 1) // 2


def reasons_for(state: PublicState, seat: int, said: Statement) -> list[Topic]:
    """The public facts that speak for a player's statement, the weightiest first."""
    kind, role, target, _ = said
    if target is None:
        is_defence = kind is EventKind.CO and role is not None and role.side is Side.VILLAGE
        return [Topic("threatened")] if is_defence and seat in execution_calls(state).values() else []
    if is_against(said):
        if has_confessed(state, seat):
            return []
        reasons = list(_against(state, seat, target))
        if kind is EventKind.WILL_VOTE and execution_calls(state).get(seat) != target:
            reasons += _majority(state, seat, target)
        is_grey = target not in state.claims and not seers_saying(state, target, Species.HUMAN)
        return reasons + [Topic("no_white")] * (is_grey and bool(state.claimants(Role.SEER)))
    if kind is EventKind.ESTIMATE:
        if role and state.claimants(role) == 1 << target and role is not Role.VILLAGER:
            return [Topic("uncontested")]
        return [Topic("white", by=by) for by in seers_saying(state, target, Species.HUMAN) if by != seat]
    if kind in (EventKind.CALL_DIVINE, EventKind.DECIDE_DIVINE):
        is_new = not any(state.results(by, Role.SEER).of(target) for by in range(state.size))
        return [Topic("no_result")] * is_new
    return []


def statements_of(state: PublicState) -> list[tuple[TalkTurn, Statement]]:
    """All that has been stated, in order."""
    talk = (event for event in state.history if isinstance(event, TalkTurn))
    return [(turn, turn.statement) for turn in talk if isinstance(turn.statement, Statement)]


def execution_calls(state: PublicState) -> dict[int, int]:
    """Whom each player has asked the others to execute today."""
    return state.vote_requests | state.execution_calls


def has_confessed(state: PublicState, seat: int) -> bool:
    """Whether a player claims a role of the werewolves' side."""
    role = state.claimed(seat)
    return role is not None and role.side is Side.WEREWOLF


def _against(state: PublicState, seat: int, target: int) -> Iterator[Topic]:
    accusers, role = seers_saying(state, target, Species.WEREWOLF), state.claimed(target)
    if has_confessed(state, target):
        yield Topic("confessed")
    if seat in accusers:
        yield Topic("own_black")
    if target in seers_saying(state, seat, Species.WEREWOLF):
        yield Topic("accused_me")
    if _are_rivals(state, seat, target):
        yield Topic("rival")
    for by in accusers:
        if by != seat and not _are_rivals(state, seat, by):
            yield Topic("black", by=by)
    if (
        role in POWERS
        and role is not state.claimed(seat)
        and state.claimants(role).bit_count() > state.roles.count(role)
    ):
        yield Topic("contested", role=role)
    said = (said.kind for talk, said in statements_of(state) if talk.speaker == target)
    if EventKind.RETRACT_CO in said:
        yield Topic("retracted")
    if state.ballots and state.ballots[-1].day == state.day - 1:
        voted = state.ballots[-1].votes.get(target)
        if voted == seat:
            yield Topic("voted_for_me")
        elif voted in state.killed:
            yield Topic("voted_for_victim", by=voted)


def _majority(state: PublicState, seat: int, target: int) -> list[Topic]:
    callers = [by for by, called in execution_calls(state).items() if called == target and by != seat]
    voters = [by for by, voted in state.declared_votes.items() if voted == target and by != seat]
    return [Topic("called", by=by) for by in callers[:1]] + [Topic("votes_gather")] * (len(voters) > 1)


def seers_saying(state: PublicState, target: int, species: Species) -> list[int]:
    """The standing seers, dead or alive, who give a player this result."""
    return [results.seat for results in state.standing_results(Role.SEER) if results.of(target) is species]


def _are_rivals(state: PublicState, seat: int, other: int) -> bool:
    """Whether two players claim a power that only one can have."""
    role = state.claimed(seat)
    is_power = role in POWERS
    return is_power and role is state.claimed(other) and state.roles.count(role) == 1
