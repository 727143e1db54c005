"""What a player answers when they are addressed, by the public state alone."""

from collections.abc import Callable

from jinrolog.core.public_events import Statement
from jinrolog.core.records import EventKind
from jinrolog.core.roles import Role
from jinrolog.core.state import PublicState, seats_in
from jinrolog.sim.talk.conversation import Question
from jinrolog.sim.talk.topics import AGAINST, Reply, Topic, has_confessed, reasons_for, statements_of

_RESULT_KINDS = {Role.SEER: EventKind.DIVINED, Role.MEDIUM: EventKind.IDENTIFIED}


def answer_to(
    question: Question, state: PublicState, seat: int, vote: Callable[[], int] | None
) -> Statement | Reply:
    """A statement that the player has made before, their `vote` if they tell it, or words that state none."""
    about, subject, claim = question.about, question.subject, state.claimed(seat)
    stances = stances_today(state, seat)
    if about == "role" or (about == "trust" and claim is Role.SEER):
        return Statement(EventKind.CO, claim) if claim else Reply(Topic("no_claim"))
    if about == "result":
        return _last_result(state, seat) or Reply(Topic("no_result"))
    if about == "opinion" and subject is not None:
        reasons = reasons_for(state, seat, Statement(EventKind.ESTIMATE, Role.WEREWOLF, subject))
        return Reply(Topic("doubt"), reasons[0]) if reasons else Reply(Topic("no_doubt"))
    if about in ("vote", "opinion"):
        if vote:
            return Statement(EventKind.WILL_VOTE, None, vote())
        return stances[-1] if stances else Reply(Topic("undecided"))
    if about == "why":
        meant = [said for said in stances if subject in (None, said.target)]
        reasons = reasons_for(state, seat, meant[-1]) if meant else []
        return Reply(None, reasons[0]) if reasons else Reply(Topic("no_reason"))
    return Reply(_plain_reply(about, state, seat))


def stances_today(state: PublicState, seat: int) -> list[Statement]:
    """A player's declared votes and calls for an execution today."""
    own = (said for talk, said in statements_of(state) if (talk.day, talk.speaker) == (state.day, seat))
    return [said for said in own if said.kind in AGAINST]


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
    if about == "ballot":
        votes = [ballot.votes.get(seat) for ballot in state.ballots if ballot.day == state.day - 1]
        return Topic("ballot", votes[-1]) if votes and votes[-1] is not None else Topic("other")
    return Topic("noted" if about == "accused" and has_confessed(state, seat) else about)
