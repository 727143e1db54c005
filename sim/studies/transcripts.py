"""One simulated game as text, with the reason behind each choice."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator

from jinrolog.analysis.model import Model
from jinrolog.core.casts import Cast, Rules, find_cast
from jinrolog.core.records import ActionKind, EventKind
from jinrolog.core.roles import Side
from jinrolog.sim.agents.base import Agent
from jinrolog.sim.agents.registry import find_agent
from jinrolog.sim.play.engine import play
from jinrolog.sim.play.game import Game
from jinrolog.sim.play.view import Reason, Statement
from jinrolog.sim.studies.batches import game_rng
from jinrolog.sim.studies.extrapolation import warn_of_extrapolation

_WORDING = {
    EventKind.CO: "claims {role}",
    EventKind.DENY_CO: "denies being {role}",
    EventKind.RETRACT_CO: "takes back the claim of {role}",
    EventKind.DIVINED: "reports as seer: {target} is {species}",
    EventKind.IDENTIFIED: "reports as medium: {target} was {species}",
    EventKind.RETRACT_RESULT: "takes back that {target} is {species}",
    EventKind.GUARDED: "reports having guarded {target}",
    EventKind.ESTIMATE: "takes {target} for {role}",
    EventKind.WILL_VOTE: "will vote for {target}",
    EventKind.CALL_EXECUTE: "wishes to execute {target}",
    EventKind.CALL_DIVINE: "wishes to divine {target}",
    EventKind.DECIDE_EXECUTE: "calls the execution of {target}",
    EventKind.DECIDE_DIVINE: "calls the divination of {target}",
}
_AT_THE_VOTE = ("execute", "vote")


def transcript(
    agent: str | type[Agent] = "human",
    cast: str | Cast = "bbs16",
    *,
    rules: str | Rules | None = None,
    seed: int = 0,
    model: Model | None = None,
    traceback: bool = False,
) -> str:
    """The first game that `simulate` plays with this seed, with the reason for each choice, as text.

    The arguments are as for `simulate`.

    >>> print(transcript("random", "aiwolf5", seed=1))
    A simulated game of random agents (aiwolf5, seed 1). ...
    """
    maker, cast = find_agent(agent, model=model), find_cast(cast, rules)
    maker.check_cast(cast)
    warn_of_extrapolation([maker], cast)
    game = play(cast, [maker() for _ in cast.roles], game_rng(seed, 0), explain=True)
    lines = [
        f"A simulated game of {maker.name} agents ({cast.label}, seed {seed}). True roles are in brackets."
    ]
    for day in range(cast.rules.first_vote_day - 1, game.board.day + 1):
        talk, evening = _talk(game, day), _evening(game, day)
        faults = [
            f"{_name(game, f.seat)} failed in {f.request}: it {f.cause}" for f in game.faults if f.day == day
        ]
        lines += ["", f"Day {day}", *(f"  {line}" for line in (*talk, *evening, *faults))]
    ending = (
        "Repeated ties end the game in a draw."
        if game.winner is Side.DRAW
        else f"The {game.winner} side wins."
    )
    tracebacks = dict.fromkeys(game.tracebacks.values()) if traceback else ()
    return "\n".join([*lines, "", ending, *tracebacks])


def _talk(game: Game, day: int) -> Iterator[str]:
    for moment, (said_on, _, speaker, said) in enumerate(game.board.talk):
        if said_on != day:
            continue
        reasons = [reason for reason in game.reasons[speaker] if (reason.day, reason.moment) == (day, moment)]
        if isinstance(said, Statement):
            wording = _WORDING.get(said.kind, f"says {said.kind} {{target}}")
            words = wording.format_map(said._asdict() | {"target": _name(game, said.target)})
            yield f"{_name(game, speaker)} {words}"
            yield from _explained(game, reasons)
        else:
            yield from (f"{_name(game, speaker)} says nothing new, {_odds(reason)}" for reason in reasons)


def _evening(game: Game, day: int) -> Iterator[str]:
    board = game.board
    talk_ends = sum(talk.day <= day for talk in board.talk)
    reasons = [
        one for own in game.reasons.values() for one in own if (one.day, one.moment) == (day, talk_ends)
    ]
    for ballot in board.ballots:
        if ballot.day == day:
            tally = Counter(ballot.votes.values()).most_common()
            votes = ", ".join(f"{count} for {board.cast.names[seat]}" for seat, count in tally)
            yield f"{'Revote' if ballot.revote else 'Vote'}: {votes}"
    yield from _explained(game, (reason for reason in reasons if reason.action in _AT_THE_VOTE), named=True)
    yield from (f"{_name(game, seat)} is executed" for seat, died in board.executed.items() if died == day)
    for acted_on, kind, actor, target in game.nights:
        if acted_on == day:
            who = "The werewolves attack" if actor is None else f"{_name(game, actor)} {kind}s"
            passes = board.killed.get(target, day) < day
            yield "The werewolves pass" if passes else f"{who} {_name(game, target)}"
            own = (one for one in reasons if one.action.startswith(kind) and actor in (None, one.seat))
            yield from _explained(game, own)
            if kind is ActionKind.ATTACK and board.killed.get(target) != day and not passes:
                yield "The attack fails"
    yield from (
        f"{_name(game, seat)} dies in the night" for seat, died in board.killed.items() if died == day
    )


def _explained(game: Game, reasons: Iterable[Reason], *, named: bool = False) -> Iterator[str]:
    names = game.board.cast.names
    for reason in reasons:
        choice = names[reason.choice] if isinstance(reason.choice, int) else reason.choice
        if reason.action == "attack" and reason.choice == game.board.cast.dummy:
            choice = "nobody"
        who = f"{names[reason.seat]}, " if named and not reason.for_all else ""
        yield f"    {who}{reason.action} -> {choice}, {_odds(reason)}"


def _odds(reason: Reason) -> str:
    return f"p = {reason.probability:.3f}: {reason.situation}"


def _name(game: Game, seat: int | None) -> str:
    return "" if seat is None else f"{game.board.cast.names[seat]} [{game.roles[seat]}]"
