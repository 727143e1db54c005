"""What a player answers when they are addressed, by the public state alone."""

from collections.abc import Callable

from jinrolog.core.public_events import Statement
from jinrolog.core.records import EventKind
from jinrolog.core.roles import Role, Species
from jinrolog.core.state import PublicState, seats_in
from jinrolog.sim.talk.conversation import OpenQuestion
from jinrolog.sim.talk.topics import (
    AGAINST,
    Reply,
    Topic,
    executions_left,
    has_confessed,
    is_against,
    seers_saying,
    statements_of,
)

_RESULT_KINDS = {Role.SEER: EventKind.DIVINED, Role.MEDIUM: EventKind.IDENTIFIED}


def answer_to(
    question: OpenQuestion,
    state: PublicState,
    seat: int,
    vote: Callable[[], int] | None,
    reasons: Callable[[Statement], list[Topic]],
) -> Reply:
    """A statement that the player has made before, their `vote` if they tell it, or words that state none."""
    about, subject, claim = question.about, question.subject, state.claimed(seat)
    stances = [said for said in _own_today(state, seat) if is_against(said)]
    if about == "role" or (about == "trust" and claim is Role.SEER):
        return Reply(statement=Statement(EventKind.CO, claim)) if claim else Reply(Topic("no_claim"))
    if about == "result":
        result = _last_result(state, seat)
        return Reply(statement=result) if result else Reply(Topic("no_result"))
    if about == "plan" and question.plan and vote:
        agrees = (vote() in question.plan.players) != question.plan.is_objection
        declared = Statement(EventKind.WILL_VOTE, None, vote())
        return Reply(Topic("plan_agreed" if agrees else "plan_refused"), statement=declared)
    if about == "opinion" and subject is not None:
        return _opinion(state, seat, subject, reasons(Statement(EventKind.ESTIMATE, Role.WEREWOLF, subject)))
    if about == "suspect" and stances:
        return Reply(statement=stances[-1])
    if about in ("vote", "suspect", "opinion"):
        said = Statement(EventKind.WILL_VOTE, None, vote()) if vote else [None, *stances][-1]
        return Reply(statement=said) if said else Reply(Topic("undecided"))
    if about == "why":
        return _why(question, state, seat, stances, reasons)
    return Reply(_plain_reply(about, state, seat))


def _opinion(state: PublicState, seat: int, subject: int, against: list[Topic]) -> Reply:
    whites = seers_saying(state, subject, Species.HUMAN)
    if against and seat not in whites:
        return Reply(Topic("doubt"), against[0])
    clearing = [Topic("own_white") if by == seat else Topic("white", by=by) for by in whites]
    return Reply(Topic("no_doubt"), clearing[0] if clearing else None)


def _why(
    question: OpenQuestion,
    state: PublicState,
    seat: int,
    stances: list[Statement],
    reasons: Callable[[Statement], list[Topic]],
) -> Reply:
    """The reason for the last stance on whom the question names, else on the asker, else on anybody."""
    target = question.asker if question.subject is None else question.subject
    if seat in seers_saying(state, target, Species.WEREWOLF):
        return Reply(reason=Topic("own_black"))
    meant = [said for said in stances if said.target == target] or stances * (question.subject is None)
    if not meant:
        return Reply(Topic("no_stance"))
    given = reasons(meant[-1])
    return Reply(reason=given[0]) if given else Reply(Topic("no_reason"))


def _own_today(state: PublicState, seat: int) -> list[Statement]:
    return [said for talk, said in statements_of(state) if (talk.day, talk.speaker) == (state.day, seat)]


def stances_today(state: PublicState, seat: int) -> list[Statement]:
    """A player's declared votes and calls for an execution today."""
    return [said for said in _own_today(state, seat) if said.kind in AGAINST]


def _last_result(state: PublicState, seat: int) -> Statement | None:
    claim = state.claimed(seat)
    for talk, said in reversed(statements_of(state)):
        is_own = claim and talk.speaker == seat and said.kind is _RESULT_KINDS.get(claim)
        if claim and is_own and said.target is not None and state.results(seat, claim).of(said.target):
            return said
    return None


def _plain_reply(about: str, state: PublicState, seat: int) -> Topic:
    if about == "trust":
        seers = seats_in(state.claimants(Role.SEER))
        return Topic("sole_seer", seers[0]) if len(seers) == 1 else Topic("no_trust")
    if about == "executions":
        return Topic("executions", number=executions_left(state))
    if about == "ballot":
        votes = [ballot.votes.get(seat) for ballot in state.ballots if ballot.day == state.day - 1]
        return Topic("ballot", votes[-1]) if votes and votes[-1] is not None else Topic("other")
    return Topic("noted" if about == "plan" or (about == "accused" and has_confessed(state, seat)) else about)
